// Hands the library's structures to JavaScript as plain arguments, so that it need know no layout.
#include "web/bridge.h"

void page_list_diagnostics(const bw_session *session, DiagnosticListener *listen) {
  bw_diagnostic found;
  for (int i = 0; bw_diagnostic_at(session, i, &found); i++)
    listen(found.is_error, found.file, found.line, found.column, found.length, found.message,
           found.hint);
}

static void pass_on_progress(void *listener, const bw_progress *progress) {
  (*(ProgressListener **)listener)(progress->bound, progress->plan);
}

// A worker has one thread, and one session at a time.
void page_set_watcher(bw_session *session, ProgressListener *listen) {
  static ProgressListener *listener;
  listener = listen;
  bw_set_watcher(session, pass_on_progress, &listener);
}

void page_supply_file(const char **bytes, size_t *length, const char *content, size_t size) {
  *bytes = content;
  *length = size;
}
