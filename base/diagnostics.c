#include "base/diagnostics.h"

enum { CONTEXT_WIDTH = 60, LINE_WIDTH = 120 };

// Returns whether it is to be listed.
static bool count_diagnostic(Diagnostics *diagnostics, Code code) {
  int *seen = code >= W_ADVICE ? &diagnostics->warnings : &diagnostics->errors;
  diagnostics->dropped_last = ++*seen > MAX_DIAGNOSTICS;
  return !diagnostics->dropped_last;
}

// The list never moves, so the arena may change from one diagnostic to the next.
static void add_to_list(Diagnostics *diagnostics, Diagnostic found) {
  if (!diagnostics->list.items) {
    diagnostics->list.capacity = 2 * MAX_DIAGNOSTICS;
    diagnostics->list.items = NEW(diagnostics->arena, Diagnostic, diagnostics->list.capacity);
  }
  diagnostics->list.items[diagnostics->list.count++] = found;
}

void diagnose(Diagnostics *diagnostics, Code code, Span span, const char *format, ...) {
  if (!count_diagnostic(diagnostics, code))
    return;
  va_list arguments;
  va_start(arguments, format);
  const char *message = arena_vprintf(diagnostics->arena, format, arguments);
  va_end(arguments);
  if (span.source && span.source->sheet) {
    LineView cell = span_line(span);
    message = arena_printf(diagnostics->arena, "sheet `%s`, cell %s%d: %s", span.source->sheet,
                           column_letters(diagnostics->arena, cell.column - 1), cell.line, message);
  }
  add_to_list(diagnostics, (Diagnostic){code, span, message, NULL});
}

void pass_on_diagnostic(Diagnostics *diagnostics, Diagnostic found) {
  if (count_diagnostic(diagnostics, found.code))
    add_to_list(diagnostics, found);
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

int choose(Diagnostics *diagnostics, const char *what, const char *word, Words choices) {
  Suggestion suggestion = {.wanted = text_of(word)};
  const char *list = "";
  for (int i = 0; i < choices.count; i++) {
    if (strcmp(choices.items[i], word) == 0)
      return i;
    suggestion_consider(&suggestion, choices.items[i]);
    if (i == 0 || strcmp(choices.items[i], choices.items[i - 1]) != 0)
      list = arena_printf(diagnostics->arena, "%s%s%s", list, i > 0 ? ", " : "", choices.items[i]);
  }
  if (suggestion.best)
    diagnose(diagnostics, E_CALL, (Span){0}, "unknown %s `%s`; did you mean `%s`?", what, word,
             suggestion.best);
  else
    diagnose(diagnostics, E_CALL, (Span){0}, "unknown %s `%s`; choose from %s", what, word, list);
  return -1;
}

const char *first_error(const Diagnostics *diagnostics) {
  for (int i = 0; i < diagnostics->list.count; i++)
    if (!is_warning(&diagnostics->list.items[i]))
      return diagnostics->list.items[i].message;
  return "it was interrupted";
}

bool diagnosed(const Diagnostics *diagnostics, Code code) {
  for (int i = 0; i < diagnostics->list.count; i++)
    if (diagnostics->list.items[i].code == code)
      return true;
  return false;
}

static const char *load(const Diagnostics *diagnostics, const char *path, Source *source) {
  const Loader *loader = &diagnostics->loader;
  path = text_copy(diagnostics->arena, text_of(path));
  if (loader->note)
    loader->note(loader->context, path);
  if (!loader->load)
    return source_read(diagnostics->arena, path, source);
  Text bytes = text_of("");
  *source = (Source){.name = path, .text = bytes};
  const char *failure = loader->load(loader->context, path, &bytes);
  return failure ? failure : source_decode(diagnostics->arena, path, bytes, source);
}

bool require_text(Diagnostics *diagnostics, const Source *source, const char *what) {
  if (!source->is_workbook)
    return true;
  diagnose(diagnostics, E_UNREADABLE, (Span){source, 0, 0},
           "this is a workbook or an archive, not %s", what);
  hint(diagnostics, "a model reads a workbook with `orders from \"book.xlsx\"`");
  return false;
}

const Source *read_source(Diagnostics *diagnostics, const char *path, Span blame) {
  Source *source = NEW(diagnostics->arena, Source, 1);
  const char *failure = load(diagnostics, path, source);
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
  if (position.before.length + position.after.length == 0 || span.source->is_workbook)
    return;
  Text before = position.before;
  for (int surplus = position.characters - CONTEXT_WIDTH; surplus > 0; surplus--)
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
  Text shown = clipped(text, 8 * LINE_WIDTH);
  put_printable(out, shown);
  put(out, shown.length < text.length ? "…" : "");
}

static void put_diagnostic(Writer *out, const Diagnostic *diagnostic, bool colour) {
  bool warning = is_warning(diagnostic);
  const char *tint = warning ? "\33[1;35m" : "\33[1;31m";
  const char *plain = "\33[0m";
  if (!colour)
    tint = plain = "";
  if (diagnostic->code == W_ADVICE) {
    put(out, "hint: ");
    put_clipped(out, diagnostic->message);
    put_char(out, '\n');
    return;
  }
  if (diagnostic->span.source)
    put_place(out, diagnostic->span);
  else
    put(out, "batchwright");
  put_format(out, ": %s%s:%s ", tint, warning ? "warning" : "error", plain);
  put_clipped(out, diagnostic->message);
  if (is_numbered(diagnostic))
    put_format(out, " [%c%d]", warning ? 'W' : 'E', (int)diagnostic->code);
  put_char(out, '\n');
  if (diagnostic->span.source)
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
