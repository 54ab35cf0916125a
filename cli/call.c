#include "cli/call.h"

#include "cli/signals.h"

#include <stdlib.h>
#include <unistd.h>

#define QUIET_SECONDS 0.5

int to_errors(void *context, const char *bytes, size_t length) {
  (void)context;
  fwrite(bytes, 1, length, stderr);
  return 0;
}

static bool wants_colour(void) {
  const char *terminal = getenv("TERM");
  return isatty(STDERR_FILENO) && !getenv("NO_COLOR") &&
         !(terminal && strcmp(terminal, "dumb") == 0);
}

void refuse(Call *call, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  diagnose(&call->diagnostics, E_CALL, (Span){0}, "%s",
           arena_vprintf(&call->arena, format, arguments));
  va_end(arguments);
}

void flush_diagnostics(Call *call) {
  Writer *errors = writer_to_sink(&call->arena, to_errors, NULL);
  put_diagnostics(errors, &call->diagnostics, wants_colour());
  writer_flush(errors);
  call->diagnostics = (Diagnostics){.arena = &call->arena};
}

bw_code heard(Call *call, bw_code code) {
  if (call->shows_progress)
    fputs("\r\33[K", stderr);
  call->shows_progress = false;
  if (!is_signalled())
    bw_write_diagnostics(call->session, wants_colour(), to_errors, NULL);
  return code;
}

static void show_progress(void *context, const bw_progress *progress) {
  Call *call = context;
  if (progress->seconds < QUIET_SECONDS)
    return;
  call->shows_progress = true;
  fprintf(stderr, "\r\33[K%5.1f s   best %s   bound %s   (Ctrl-C takes the best so far)",
          progress->seconds, progress->value ? progress->value : "-",
          progress->bound ? progress->bound : "-");
}

void close_session(Call *call) {
  cancel_on_signal(NULL);
  bw_close(call->session);
  call->session = NULL;
}

bw_code open_session(Call *call) {
  close_session(call);
  call->session = bw_open();
  cancel_on_signal(call->session);
  if (!call->session)
    return BW_NO_MEMORY;
  if (option_of(call, OPTION_VERBOSE))
    bw_set_solver_log(call->session, to_errors, NULL);
  else if (isatty(STDERR_FILENO))
    bw_set_watcher(call->session, show_progress, call);
  for (int id = 0; id < OPTION_COUNT; id++) {
    const char *name = session_option(call, (OptionId)id);
    for (int i = 0; name && i < call->options[id].count; i++) {
      bw_code code = bw_set(call->session, name, call->options[id].items[i]);
      if (code != BW_OK)
        return heard(call, code);
    }
  }
  return BW_OK;
}
