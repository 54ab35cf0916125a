#include "core/exports.h"

// Capitals and underscores do not tell columns or params apart.
static bool is_same_name(const char *a, const char *b) {
  Arena scratch = {0};
  bool is_same = text_equal(text_fold(&scratch, text_skeleton(&scratch, text_of(a))),
                            text_fold(&scratch, text_skeleton(&scratch, text_of(b))));
  arena_free(&scratch);
  return is_same;
}

const ExportedColumn *exported_column(const Exports *exports, const char *name) {
  for (int i = 0; exports && i < exports->columns.count; i++)
    if (is_same_name(exports->columns.items[i].name, name))
      return &exports->columns.items[i];
  return NULL;
}

const char *exported_param(const Exports *exports, const char *name) {
  for (int i = 0; exports && i < exports->params.count; i++)
    if (is_same_name(exports->params.items[i].name, name))
      return exports->params.items[i].number;
  return NULL;
}

int exported_row(Arena *arena, const Problem *problem, int order) {
  const Exports *exports = problem->exports;
  int title = names_find(&exports->titles, text_of(order_title(arena, problem, order)));
  if (title < 0)
    title = names_find(&exports->titles, text_of(problem->orders[order].name));
  return exports->order_of_title.items[max_int(title, 0)];
}
