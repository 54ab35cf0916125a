#include "cli/output.h"

#include <signal.h>

typedef struct {
  Call call;
  int count;
  char **arguments;
  bw_code code;
} Program;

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
  // A closed pipe or a file size limit then shows up as a failed write.
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  signal(SIGCHLD, SIG_DFL);
  Program program = {.count = count, .arguments = arguments};
  Account account;
  account_open(&account);
  bool had_memory = account_run(&account, run, &program) && program.code != BW_NO_MEMORY;
  close_session(&program.call);
  account_close(&account);
  if (!had_memory)
    fputs("batchwright: error: out of memory\n", stderr);
  return had_memory ? (int)program.code : BW_FAULT;
}
