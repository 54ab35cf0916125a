// Publishes a model's mistakes. One in a book is shown there, and where the model names the book.
#include "cli/lsp/document.h"
#include "cli/lsp/transport.h"

#include <string.h>

enum { SEVERITY_ERROR = 1, SEVERITY_WARNING = 2, FIRST_WARNING_CODE = 900 };

typedef struct {
  Arena *arena;
  const Document *document;
  json_t *of_model;
  json_t *of_books; // lists, by URI
  const char *book; // the latest that had a mistake, and its text
  Text book_text;
} Findings;

static json_t *diagnostic_at(Arena *arena, const bw_diagnostic *found, const char *prefix,
                             json_t *range) {
  const char *message = arena_printf(arena, "%s%s%s%s", prefix, found->message,
                                     found->hint ? "\nhint: " : "", found->hint ? found->hint : "");
  const char *code =
      arena_printf(arena, "%c%d", found->code < FIRST_WARNING_CODE ? 'E' : 'W', found->code);
  return json_pack("{s:o, s:i, s:s*, s:s, s:s}", "range", range, "severity",
                   found->is_error ? SEVERITY_ERROR : SEVERITY_WARNING, "code",
                   found->code > 0 ? code : NULL, "source", "batchwright", "message", message);
}

static Stretch stretch_of_diagnostic(const bw_diagnostic *found) {
  int length = found->length > 0 ? found->length : 1;
  return (Stretch){found->line, found->column, found->line, found->column + length};
}

static json_t *list_of_book(Findings *f, const char *uri) {
  if (!json_object_get(f->of_books, uri))
    json_object_set_new(f->of_books, uri, json_array());
  return json_object_get(f->of_books, uri);
}

static void add_finding_in_book(Findings *f, const bw_diagnostic *found) {
  if (!f->book || strcmp(f->book, found->file) != 0) {
    f->book = found->file;
    f->book_text = text_of_file(f->arena, f->document, found->file);
  }
  const char *name = strrchr(found->file, '/') ? strrchr(found->file, '/') + 1 : found->file;
  Text model = document_text(f->document);
  bool has_lines = f->book_text.length > 0;
  const char *prefix = has_lines ? arena_printf(f->arena, "%s, line %d: ", name, found->line)
                                 : arena_printf(f->arena, "%s: ", name);
  json_t *mention =
      diagnostic_at(f->arena, found, prefix, range_of(model, first_mention(model, name)));
  if (has_lines) {
    const char *uri = uri_of_path(f->arena, found->file);
    json_t *range = range_of(f->book_text, stretch_of_diagnostic(found));
    json_object_set_new(mention, "relatedInformation",
                        json_pack("[{s:{s:s, s:O}, s:s}]", "location", "uri", uri, "range", range,
                                  "message", found->message));
    json_array_append_new(list_of_book(f, uri), diagnostic_at(f->arena, found, "", range));
  }
  json_array_append_new(f->of_model, mention);
}

static void add_finding(Findings *f, const bw_diagnostic *found) {
  if (found->file && strcmp(found->file, document_path(f->arena, f->document)) != 0) {
    add_finding_in_book(f, found);
    return;
  }
  json_t *range = range_of(document_text(f->document), stretch_of_diagnostic(found));
  json_array_append_new(f->of_model, diagnostic_at(f->arena, found, "", range));
}

static void publish(const char *uri, json_t *version, json_t *diagnostics) {
  send_notification("textDocument/publishDiagnostics",
                    json_pack("{s:s, s:O*, s:o}", "uri", uri, "version", version, "diagnostics",
                              diagnostics ? json_incref(diagnostics) : json_array()));
}

// Takes over the lists.
static void publish_books(Document *document, json_t *lists) {
  json_object_update_missing(document->books, lists);
  for (void *at = json_object_iter(document->books); at;
       at = json_object_iter_next(document->books, at))
    publish(json_object_iter_key(at), NULL, json_object_get(lists, json_object_iter_key(at)));
  json_decref(document->books);
  document->books = lists;
}

void publish_diagnostics(Document *document) {
  Arena arena = {0};
  Findings findings = {&arena, document, json_array(), json_object(), .book = NULL};
  bw_session *session = session_on(&arena, document);
  bw_diagnostic found;
  if (session)
    bw_compile(session, document_path(&arena, document), NULL, 0);
  for (int i = 0; session && bw_diagnostic_at(session, i, &found); i++)
    add_finding(&findings, &found);
  publish_books(document, findings.of_books);
  publish(json_string_value(document->uri), document->version, findings.of_model);
  document->is_diagnosed = true;
  json_decref(findings.of_model);
  bw_close(session);
  arena_free(&arena);
}

void withdraw_diagnostics(Document *document) {
  publish_books(document, json_object());
  publish(json_string_value(document->uri), NULL, NULL);
}
