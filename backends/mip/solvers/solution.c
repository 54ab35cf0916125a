#include "backends/mip/solvers/solution.h"

#include <stdlib.h>
#include <strings.h>

#define WHOLE_WITHIN 1e-4

enum { VERDICT_BYTES = 200 };

typedef struct {
  Arena *arena;
  const Linear *linear;
  Names names;
  double *values;
  bool *seen;
  int seen_count;
  int awaited;     // a variable whose value is on the next line, or -1
  bool is_basis;   // GLPK's layout for a linear program has a status before each value
  bool is_indexed; // GLPK's layout, with numbers in place of names
} Scanner;

static Text next_word(Text *line) {
  *line = text_trim(*line);
  Text word = {line->start, 0};
  while (word.length < line->length && !strchr(" \t,=", word.start[word.length]))
    word.length++;
  *line = text_after(*line, min_int(word.length + 1, line->length));
  return word.length == 0 && line->length > 0 ? (Text){"=", 1} : word;
}

static bool read_number(Text word, double *number) {
  char text[64] = {0};
  if (word.length == 0 || word.length >= (int)sizeof text)
    return false;
  memcpy(text, word.start, (size_t)word.length);
  char *end = NULL;
  *number = strtod(text, &end);
  return *end == '\0' && isfinite(*number);
}

static const char *take_value(Scanner *s, int variable, Text rest) {
  Text word = next_word(&rest);
  if (text_is(word, "*") || text_is(word, "=") || s->is_basis)
    word = next_word(&rest);
  s->awaited = word.length == 0 && s->awaited < 0 ? variable : -1;
  // Later sections repeat the names, with duals or a basis.
  if (s->awaited >= 0 || s->seen[variable])
    return NULL;
  const Variable *column = &s->linear->variables.items[variable];
  const char *name = s->names.keys.items[variable].start;
  double value = 0;
  if (!read_number(word, &value))
    return arena_printf(s->arena, "`%s` has no number for a value", name);
  if (column->is_integer && fabs(value - round(value)) > WHOLE_WITHIN)
    return arena_printf(s->arena, "`%s` is fractional, at %g", name, value);
  if (column->is_integer && (round(value) < column->lower || round(value) > column->upper))
    return arena_printf(s->arena, "`%s` is out of its bounds, at %g", name, value);
  s->values[variable] = column->is_integer ? round(value) : value;
  s->seen[variable] = true;
  s->seen_count++;
  return NULL;
}

static const char *read_indexed_line(Scanner *s, Text first, Text line) {
  double number = 0;
  if (text_is(first, "s")) {
    s->is_basis = text_is(next_word(&line), "bas");
    next_word(&line);
    if (!read_number(next_word(&line), &number) || number != s->linear->variables.count)
      return "the number of columns is not this formulation's";
  } else if (text_is(first, "j")) {
    if (!read_number(next_word(&line), &number) || number < 1 ||
        number > s->linear->variables.count)
      return "a column's number is out of range";
    return take_value(s, (int)number - 1, line);
  }
  return NULL;
}

static const char *read_line(Scanner *s, Text line) {
  if (s->awaited >= 0)
    return take_value(s, s->awaited, line);
  Text word = next_word(&line);
  Text rest = line;
  Text second = next_word(&rest);
  s->is_indexed |= text_is(word, "s") && (text_is(second, "mip") || text_is(second, "bas"));
  if (s->is_indexed)
    return read_indexed_line(s, word, line);
  // CBC and GLPK put a number, and CBC perhaps a mark, before the name.
  for (int skipped = 0;
       skipped < 2 && word.length > 0 && (is_digit(word.start[0]) || word.start[0] == '*');
       skipped++)
    word = next_word(&line);
  int variable = names_find(&s->names, word);
  return variable < 0 ? NULL : take_value(s, variable, line);
}

const char *read_solution(Arena *arena, const Linear *linear, Text text, double **values,
                          int *offset) {
  int count = linear->variables.count;
  Scanner s = {arena, linear, .values = NEW(arena, double, count), .seen = NEW(arena, bool, count),
               .awaited = -1};
  names_reserve(&s.names, arena, count);
  for (int i = 0; i < count; i++) {
    MemberName name;
    name_member(linear, linear->variables.items[i].family, &linear->variables.items[i].index,
                &name);
    names_intern(&s.names, arena,
                 (Text){arena_string(arena, name.text, (size_t)name.length), name.length});
  }
  for (int start = 0, end = 0; start < text.length; start = ++end) {
    while (end < text.length && text.start[end] != '\n')
      end++;
    const char *fault = read_line(&s, (Text){text.start + start, end - start});
    if (fault && offset)
      *offset = start;
    if (fault)
      return fault;
  }
  *values = s.values;
  return s.seen_count > 0 ? NULL : "no variable of this formulation has a value";
}

bool reports_no_solution(Text text) {
  static const char *const phrases[] = {"infeasible",   "no integer solution", "no solution",
                                        "values\nnone", "integer empty",       "integer undefined"};
  for (int at = 0; at < min_int(text.length, VERDICT_BYTES); at++)
    for (int i = 0; i < COUNT_OF(phrases); i++)
      if (strncasecmp(text.start + at, phrases[i], strlen(phrases[i])) == 0)
        return true;
  return false;
}
