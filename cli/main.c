#include "cli/call.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

_Noreturn void out_of_memory(void) {
  fputs("batchwright: error: out of memory\n", stderr);
  _exit(EXIT_FAULT);
}

int main(int count, char **arguments) {
  // A closed pipe or a file size limit then shows up as a failed write.
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  signal(SIGCHLD, SIG_DFL);
  Call call = {.start = seconds_now()};
  call.diagnostics.arena = &call.arena;
  call.errors = NEW(&call.arena, Writer, 1);
  call.errors->file = stderr;
  ExitCode code = EXIT_DONE;
  if (parse_call(&call, count, arguments, &code))
    code = call.command->run(&call);
  writer_flush(call.errors);
  arena_free(&call.arena);
  return (int)code;
}
