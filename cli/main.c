#include "cli/output.h"
#include "cli/signals.h"

typedef struct {
  Call call;
  int count;
  char **arguments;
  bw_code code;
} Program;

static void tell_of_interrupt(bw_code code) {
  if (code == BW_OK)
    fputs("batchwright: interrupted; the result is the best so far\n", stderr);
  else
    fputs("batchwright: interrupted\n", stderr);
}

static void run(void *context) {
  Program *program = context;
  Call *call = &program->call;
  call->diagnostics.arena = &call->arena;
  if (parse_call(call, program->count, program->arguments, &program->code)) {
    Outputs outputs = plan_outputs(call);
    program->code = outputs.count > 0 ? open_session(call) : BW_WRONG_CALL;
    if (program->code == BW_OK)
      program->code = call->command->run(call, outputs);
  }
  flush_diagnostics(call);
}

int main(int count, char **arguments) {
  watch_signals();
  Program program = {.count = count, .arguments = arguments};
  Account account;
  account_open(&account);
  bool had_memory = account_run(&account, run, &program) && program.code != BW_NO_MEMORY;
  close_session(&program.call);
  account_close(&account);
  end_if_signalled();
  if (was_interrupted())
    tell_of_interrupt(program.code);
  if (!had_memory)
    fputs("batchwright: error: out of memory\n", stderr);
  return had_memory ? (int)program.code : BW_FAULT;
}
