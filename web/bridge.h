#ifndef WEB_BRIDGE_H
#define WEB_BRIDGE_H

#include "include/batchwright.h"

typedef void DiagnosticListener(bool is_error, const char *file, int line, int column, int length,
                                const char *message, const char *hint);
void page_list_diagnostics(const bw_session *session, DiagnosticListener *listen);

typedef void ProgressListener(const char *bound, const char *plan);
void page_set_watcher(bw_session *session, ProgressListener *listen);

// Fills in a loader's answer.
void page_supply_file(const char **bytes, size_t *length, const char *content, size_t size);

#endif
