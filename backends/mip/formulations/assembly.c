#include "backends/mip/formulations/assembly.h"

#include "backends/mip/formulations/texts.h"

enum { MAX_NESTING = 32 };

typedef struct {
  Text old;
  Text replacement;
} Substitution;

typedef ARRAY(Substitution) Substitutions;

typedef struct {
  Diagnostics *diagnostics;
  Conditions conditions;
  ARRAY(char) text;
} Assembly;

// One file as it is being read.
typedef struct {
  const Source *source;
  Substitutions substitutions;
  int depth;         // of `#@if`
  int skipped_depth; // that of the outermost branch that is not taken, or 0
} Reading;

static const char *built_in_text(const char *name) {
  const BuiltInText *found = BUILT_IN_TEXTS;
  while (found->name && strcmp(found->name, name) != 0)
    found++;
  return found->text;
}

// NULL if there is none of that name.
static const Source *built_in_source(Arena *arena, const char *name) {
  const char *text = built_in_text(name);
  Source source = {.name = arena_printf(arena, "%s.mod", name), .text = text_of(text ? text : "")};
  return text ? CLONE(arena, Source, &source, 1) : NULL;
}

bool rests_on_dominance(const Formulation *formulation) {
  Text text = formulation->own ? formulation->own->text : text_of(built_in_text(formulation->file));
  const char *line = text_trim(text).start;
  const char *mark = strstr(line, DOMINANCE_MARK);
  if (mark && strncmp(line, "/*", 2) == 0)
    return !strstr(line, "*/") || mark < strstr(line, "*/");
  while (*line == '#' && strchr(line, '\n'))
    line = strchr(line, '\n') + 1;
  // Without a blank line below it, the comment is the first statement's.
  return mark && mark < line && line[strspn(line, " \t")] == '\n';
}

static bool starts_with(Text text, Text start) {
  return text.length >= start.length && memcmp(text.start, start.start, (size_t)start.length) == 0;
}

static Text take_until(Text *text, char end) {
  const char *found = memchr(text->start, end, (size_t)text->length);
  Text taken = {text->start, found ? (int)(found - text->start) : text->length};
  *text = text_after(*text, min_int(taken.length + 1, text->length));
  return taken;
}

static Text take_word(Text *text) {
  *text = text_trim(*text);
  return take_until(text, ' ');
}

static void reject(const Assembly *a, const Reading *reading, Text place, const char *message,
                   const char *advice) {
  Span span = {reading->source, (int)(place.start - reading->source->text.start), place.length};
  diagnose(a->diagnostics, E_SYNTAX, span, "%s", message);
  hint(a->diagnostics, "%s", advice);
}

static bool word_holds(const Assembly *a, const Reading *reading, Text word) {
  Suggestion suggestion = {.wanted = word};
  for (const Condition *known = a->conditions.items; known < END_OF(a->conditions); known++)
    if (text_equal(word, text_of(known->word)))
      return known->holds;
  for (const Condition *known = a->conditions.items; known < END_OF(a->conditions); known++)
    suggestion_consider(&suggestion, known->word);
  Arena *arena = a->diagnostics->arena;
  const char *message =
      arena_printf(arena, "there is no condition `%s`", text_excerpt(arena, word));
  reject(a, reading, word, message, "the manual lists them");
  hint_suggestion(a->diagnostics, &suggestion);
  return false;
}

// `not` binds tightest, and then `and`.
static bool condition_holds(const Assembly *a, const Reading *reading, Text words) {
  bool any = false;
  bool all = true;
  bool is_negated = false;
  for (Text word = take_word(&words); word.length > 0; word = take_word(&words)) {
    if (text_is(word, "or")) {
      any |= all;
      all = true;
    } else if (text_is(word, "not")) {
      is_negated = !is_negated;
    } else if (!text_is(word, "and")) {
      all &= word_holds(a, reading, word) != is_negated;
      is_negated = false;
    }
  }
  return any || all;
}

static void append(Assembly *a, Text text) {
  for (int i = 0; i < text.length; i++)
    PUSH(a->diagnostics->arena, a->text, text.start[i]);
}

static void append_line(Assembly *a, const Reading *reading, Text line) {
  while (line.length > 0) {
    const Substitution *found = reading->substitutions.items;
    while (found < END_OF(reading->substitutions) && !starts_with(line, found->old))
      found++;
    bool is_replaced = found < END_OF(reading->substitutions);
    append(a, is_replaced ? found->replacement : (Text){line.start, 1});
    line = text_after(line, is_replaced ? found->old.length : 1);
  }
  append(a, text_of("\n"));
}

static Text take_quoted(Text *text) {
  take_until(text, '"');
  return take_until(text, '"');
}

static void read_file(Assembly *a, Reading reading);

// A part inherits the substitutions of the one that includes it.
static void include(Assembly *a, const Reading *reading, Text words) {
  Arena *arena = a->diagnostics->arena;
  Text name = take_word(&words);
  Reading part = {
      .source = built_in_source(arena, arena_printf(arena, "parts/%s", text_copy(arena, name)))};
  if (!part.source) {
    reject(a, reading, name, "there is no such part",
           "those of models/formulations/parts are built in");
    return;
  }
  while (text_is(take_word(&words), "with")) {
    Substitution substitution = {.old = take_quoted(&words)};
    substitution.replacement = take_quoted(&words);
    if (substitution.old.length > 0)
      PUSH(arena, part.substitutions, substitution);
  }
  for (int i = 0; i < reading->substitutions.count; i++)
    PUSH(arena, part.substitutions, reading->substitutions.items[i]);
  read_file(a, part);
}

static void follow_directive(Assembly *a, Reading *reading, Text line) {
  Text words = text_after(line, 2);
  Text verb = take_word(&words);
  bool is_taken = reading->skipped_depth == 0;
  if (text_is(verb, "if")) {
    reading->depth++;
    if (!condition_holds(a, reading, words) && is_taken)
      reading->skipped_depth = reading->depth;
  } else if (text_is(verb, "else") && reading->depth > 0) {
    if (is_taken || reading->skipped_depth == reading->depth)
      reading->skipped_depth = is_taken ? reading->depth : 0;
  } else if (text_is(verb, "end") && reading->depth > 0) {
    if (reading->skipped_depth == reading->depth--)
      reading->skipped_depth = 0;
  } else if (!text_is(verb, "include")) {
    reject(a, reading, line, "this directive has no meaning here",
           "write `#@if`, `#@else`, `#@end` or `#@include`");
  } else if (is_taken) {
    include(a, reading, words);
  }
}

static void read_file(Assembly *a, Reading reading) {
  Text rest = reading.source->text;
  while (rest.length > 0) {
    Text line = take_until(&rest, '\n');
    if (starts_with(line, text_of("#@")))
      follow_directive(a, &reading, line);
    else if (reading.skipped_depth == 0)
      append_line(a, &reading, line);
  }
  if (reading.depth > 0)
    reject(a, &reading, rest, "an `#@if` is never closed", "end it with `#@end`");
}

// A file without directives stays as it is, so that errors have their own lines.
static const Source *assembled(Assembly *a, const Source *source) {
  Arena *arena = a->diagnostics->arena;
  if (!starts_with(source->text, text_of("#@")) && !strstr(source->text.start, "\n#@"))
    return source;
  a->text.count = 0;
  read_file(a, (Reading){.source = source});
  Source whole = {
      .name = arena_printf(arena, "%s, as assembled", source->name),
      .text = {arena_string(arena, a->text.items, (size_t)a->text.count), a->text.count}};
  return CLONE(arena, Source, &whole, 1);
}

static bool is_declaration(const MpStatement *statement) {
  return statement->kind == MP_SET || statement->kind == MP_PARAM;
}

bool *statements_in_use(Arena *arena, const MpModel *model) {
  bool *is_used = NEW(arena, bool, model->statements.count);
  for (int i = model->statements.count - 1; i >= 0; i--) {
    const MpStatement *statement = &model->statements.items[i];
    if (statement->is_dropped || statement->kind == MP_PRINTING)
      continue;
    is_used[i] |=
        !is_declaration(statement) || starts_with(text_of(statement->name), text_of(START_PREFIX));
    for (int use = 0; is_used[i] && use < statement->uses.count; use++)
      is_used[statement->uses.items[use]] = true;
  }
  return is_used;
}

// Statements that are added stay, whatever their comments say.
static void drop_statements(Encoding *e, const Source *formulation) {
  const Source *built_in = e->formulation->own ? NULL : formulation;
  MpStatement *statements = e->model.statements.items;
  for (int i = 0; e->is_plain && i < e->model.statements.count; i++)
    statements[i].is_dropped |=
        statements[i].place.source == formulation && strstr(statements[i].comment, DOMINANCE_MARK);
  const bool *is_used = statements_in_use(e->arena, &e->model);
  for (int i = 0; i < e->model.statements.count; i++)
    statements[i].is_dropped |= !is_used[i] && statements[i].place.source == built_in;
}

bool added_rows_read(const MpModel *model, const char *name) {
  int wanted = mp_find(model, name);
  const Source *built_in = model->statements.items->place.source;
  for (const MpStatement *s = model->statements.items; s < END_OF(model->statements); s++)
    for (int i = 0; s->place.source != built_in && i < s->uses.count; i++)
      if (s->uses.items[i] == wanted)
        return true;
  return false;
}

bool assemble_model(Encoding *e, const Formulation *formulation) {
  Diagnostics *diagnostics = e->diagnostics;
  int errors_before = diagnostics->errors;
  e->formulation = formulation;
  Assembly assembly = {diagnostics, .conditions = conditions_of(e)};
  const Source *text = formulation->own;
  if (!text)
    text = built_in_source(diagnostics->arena, formulation->file);
  Sources sources = {0};
  PUSH(e->arena, sources, assembled(&assembly, text));
  for (int i = 0; i < e->added.count; i++)
    PUSH(e->arena, sources, assembled(&assembly, e->added.items[i]));
  if (e->keeps_to_steps)
    PUSH(e->arena, sources, built_in_source(diagnostics->arena, "parts/whole-steps"));
  if (diagnostics->errors > errors_before ||
      !mp_parse(sources.items, sources.count, diagnostics, &e->model))
    return false;
  if (e->model.statements.count == 0) {
    diagnose(diagnostics, E_SYNTAX, (Span){text, 0, 0}, "this formulation has no statements");
    hint(diagnostics, "%s gives one to start from", spelled("`emit --format gmpl`"));
    return false;
  }
  drop_statements(e, sources.items[0]);
  return true;
}
