// cc library.c $(pkg-config --cflags --libs batchwright)
#include <batchwright.h>

#include <stdio.h>
#include <string.h>

static const char MODEL[] = "machine oven { capacity size 15; duration 2 }\n"
                            "orders { name size; A 4; B 7; C 9; D 3; E 8 }\n"
                            "minimize total_completion\n";

static void print_plan(const bw_session *session) {
  bw_objective objective;
  if (bw_objective_at(session, 0, &objective))
    printf("%s: %s %g\n", bw_status(session), objective.name, objective.value);
  bw_batch batch;
  for (int b = 0; bw_batch_at(session, b, &batch); b++) {
    printf("%s from %g to %g:", batch.machine, batch.start, batch.end);
    bw_item item;
    for (int i = 0; bw_item_at(session, b, i, &item); i++)
      printf(" %s", item.order);
    printf("\n");
  }
}

int main(void) {
  bw_session *session = bw_open();
  if (!session)
    return BW_NO_MEMORY;
  bw_set(session, "time-limit", "2");
  bw_code code = bw_compile(session, "oven.bsm", MODEL, strlen(MODEL));
  if (code == BW_OK)
    code = bw_solve(session);
  bw_diagnostic diagnostic;
  for (int i = 0; bw_diagnostic_at(session, i, &diagnostic); i++)
    fprintf(stderr, "line %d: %s\n", diagnostic.line, diagnostic.message);
  print_plan(session);
  bw_close(session);
  return (int)code;
}
