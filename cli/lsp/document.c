#include "cli/lsp/document.h"

#include "base/source.h"

#include <string.h>

typedef struct {
  Arena *arena;
  const Document *document;
} Files;

const char *document_path(Arena *arena, const Document *document) {
  return path_of_uri(arena, json_string_value(document->uri));
}

// The model comes from the editor, and its books from the disk.
static const char *load(void *context, const char *path, const char **bytes, size_t *length) {
  const Files *files = context;
  Text text = document_text(files->document);
  bool is_model = strcmp(path, document_path(files->arena, files->document)) == 0;
  const char *failure = is_model ? NULL : read_bytes(files->arena, path, &text);
  *bytes = text.start;
  *length = (size_t)text.length;
  return failure;
}

bw_session *session_on(Arena *arena, const Document *document) {
  Files *files = NEW(arena, Files, 1);
  *files = (Files){arena, document};
  const char *path = document_path(arena, document);
  bw_session *session = bw_open();
  if (!session)
    return NULL;
  bw_set_loader(session, load, files);
  bw_set(session, "model", path);
  return session;
}

Text text_of_file(Arena *arena, const Document *document, const char *path) {
  if (strcmp(path, document_path(arena, document)) == 0)
    return document_text(document);
  Source source;
  return source_read(arena, path, &source) || source.is_workbook ? text_of("") : source.text;
}
