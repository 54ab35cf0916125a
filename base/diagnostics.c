#include "base/diagnostics.h"

enum { FIRST_WARNING = 900, CONTEXT_WIDTH = 60, LINE_WIDTH = 120 };

void diagnose(Diagnostics *diagnostics, Code code, Span span, const char *format, ...) {
  int *seen = (int)code >= FIRST_WARNING ? &diagnostics->warnings : &diagnostics->errors;
  diagnostics->dropped_last = ++*seen > MAX_DIAGNOSTICS;
  if (diagnostics->dropped_last)
    return;
  va_list arguments;
  va_start(arguments, format);
  const char *message = arena_vprintf(diagnostics->arena, format, arguments);
  va_end(arguments);
  PUSH(diagnostics->arena, diagnostics->list, (Diagnostic){code, span, message, NULL});
}

void hint(Diagnostics *diagnostics, const char *format, ...) {
  if (diagnostics->dropped_last)
    return;
  va_list arguments;
  va_start(arguments, format);
  LAST(diagnostics->list).hint = arena_vprintf(diagnostics->arena, format, arguments);
  va_end(arguments);
}

bool hint_suggestion(Diagnostics *diagnostics, const Suggestion *suggestion) {
  if (suggestion->best)
    hint(diagnostics, "did you mean `%s`?", suggestion->best);
  return suggestion->best != NULL;
}

bool diagnosed(const Diagnostics *diagnostics, Code code) {
  for (int i = 0; i < diagnostics->list.count; i++)
    if (diagnostics->list.items[i].code == code)
      return true;
  return false;
}

const Source *read_source(Diagnostics *diagnostics, const char *path, Span blame) {
  Source *source = NEW(diagnostics->arena, Source, 1);
  const char *failure = source_read(diagnostics->arena, path, source);
  if (!failure)
    return source;
  diagnose(diagnostics, E_UNREADABLE, blame.source ? blame : (Span){source, 0, 0},
           "cannot read `%s`: %s", source->name, failure);
  return NULL;
}

void put_place(Writer *out, Span span) {
  LineView position = span_line(span);
  put_printable(out, text_of(span.source->name));
  put_format(out, ":%d:%d", position.line, position.column);
}

// The longest start of `text` that fits in `width` columns, counting each character as one at
// least so that a run of zero-width ones is cut too.
static Text clipped(Text text, int width) {
  Text rest = text;
  while (rest.length > 0 && width > 0)
    width -= max_int(1, character_width(text_next(&rest)));
  return (Text){text.start, text.length - rest.length};
}

static void put_source_line(Writer *out, Span span, const char *tint, const char *plain) {
  LineView position = span_line(span);
  if (position.before.length + position.after.length == 0)
    return;
  Text before = position.before;
  for (int surplus = position.column - 1 - CONTEXT_WIDTH; surplus > 0; surplus--)
    text_next(&before);
  const char *cut = before.length < position.before.length ? "…" : "";
  int indent = text_width(text_of(cut)) + text_width(before);
  Text after = clipped(position.after, max_int(LINE_WIDTH - indent, 1));
  put_format(out, "%5d | %s", position.line, cut);
  put_printable(out, before);
  put_printable(out, after);
  put(out, after.length < position.after.length ? "…\n" : "\n");
  put_repeated(out, " ", max_int(5, (int)strlen(decimal(position.line, 0).text)));
  put_format(out, " | %*s%s^", indent, "", tint);
  put_repeated(out, "~", text_width((Text){after.start, min_int(span.length, after.length)}) - 1);
  put_format(out, "%s\n", plain);
}

static void put_clipped(Writer *out, const char *message) {
  Text text = text_of(message);
  Text shown = clipped(text, 3 * LINE_WIDTH);
  put_printable(out, shown);
  put(out, shown.length < text.length ? "…" : "");
}

static void put_diagnostic(Writer *out, const Diagnostic *diagnostic, bool colour) {
  bool warning = (int)diagnostic->code >= FIRST_WARNING;
  const char *tint = warning ? "\33[1;35m" : "\33[1;31m";
  const char *plain = "\33[0m";
  if (!colour)
    tint = plain = "";
  put_place(out, diagnostic->span);
  put_format(out, ": %s%s:%s ", tint, warning ? "warning" : "error", plain);
  put_clipped(out, diagnostic->message);
  put_format(out, " [%c%d]\n", warning ? 'W' : 'E', (int)diagnostic->code);
  put_source_line(out, diagnostic->span, tint, plain);
  if (diagnostic->hint) {
    put(out, "  hint: ");
    put_clipped(out, diagnostic->hint);
    put_char(out, '\n');
  }
}

void put_diagnostics(Writer *out, const Diagnostics *diagnostics, bool colour) {
  for (int i = 0; i < diagnostics->list.count; i++)
    put_diagnostic(out, &diagnostics->list.items[i], colour);
  if (diagnostics->errors > MAX_DIAGNOSTICS)
    put_format(out, "Only the first %d errors are shown.\n", MAX_DIAGNOSTICS);
  if (diagnostics->warnings > MAX_DIAGNOSTICS)
    put_format(out, "Only the first %d warnings are shown.\n", MAX_DIAGNOSTICS);
}
