#include "backends/mip/solvers/solution.h"
#include "backends/mip/solvers/markup.h"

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
  int awaited;           // a variable whose value is on the next line, or -1
  bool is_basis;         // GLPK's layout for a linear program has a status before each value
  bool is_indexed;       // GLPK's layout, with numbers in place of names
  bool has_last_names;   // HiGHS's table, whose lines end with the name
  bool is_from_mathprog; // GLPK then names the problem after the file
} Scanner;

// A comma inside brackets belongs to a MathProg name.
static Text next_word(Text *line) {
  *line = text_trim(*line);
  Text word = {line->start, 0};
  for (bool is_inside = false; word.length < line->length; word.length++) {
    char c = word.start[word.length];
    is_inside = c == '[' || c == '(' || (is_inside && c != ']' && c != ')');
    if (c == ' ' || c == '\t' || c == '=' || (c == ',' && !is_inside))
      break;
  }
  *line = text_after(*line, min_int(word.length + 1, line->length));
  return word.length == 0 && line->length > 0 ? (Text){"=", 1} : word;
}

// `assign['A',1]` and `assign(A,1)` are `assign_A_1`, and a part 0 is left out. Returns -1 for a
// name that the formulation lacks.
static int find_variable(const Scanner *s, Text word) {
  char name[sizeof(MemberName)];
  int length = 0;
  for (int i = 0; i < word.length && length < (int)sizeof name; i++) {
    char c = word.start[i];
    bool opens_part = c == '[' || c == '(' || c == ',';
    if (opens_part && i + 2 < word.length && word.start[i + 1] == '0' &&
        strchr(",])", word.start[i + 2]))
      i++;
    else if (!strchr("])'\"", c))
      name[length++] = (char)(opens_part ? '_' : c);
  }
  return names_find(&s->names, (Text){name, length});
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

// GLPK's report on a linear program has one before each value.
static bool is_basis_status(Text word) {
  return text_is(word, "B") || text_is(word, "NL") || text_is(word, "NU") || text_is(word, "NF") ||
         text_is(word, "NS");
}

static const char *take_value(Scanner *s, int variable, Text rest) {
  Text word = next_word(&rest);
  if (text_is(word, "*") || text_is(word, "=") || s->is_basis || is_basis_status(word))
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
    return arena_printf(s->arena, "`%s` is fractional, at %g, as in an LP relaxation", name, value);
  double slack = PRINTED_WITHIN * fabs(value);
  if (column->is_integer &&
      (round(value) + slack < column->lower || round(value) - slack > column->upper))
    return arena_printf(s->arena, "`%s` is out of its bounds, at %g", name, value);
  s->values[variable] =
      column->is_integer ? fmax(column->lower, fmin(round(value), column->upper)) : value;
  s->seen[variable] = true;
  s->seen_count++;
  return NULL;
}

static const char *read_indexed_line(Scanner *s, Text first, Text line) {
  double number = 0;
  if (text_is(first, "s") && s->is_from_mathprog)
    return "it numbers the columns in MathProg's own order; have glpsol write it with -o";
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

// Each line has a number, perhaps a status, two bounds and the value, and ends with the name.
static const char *read_line_with_last_name(Scanner *s, Text line) {
  int variable = -1;
  Text value = {0};
  int numbers = 0;
  for (Text rest = line, word = next_word(&rest); word.length > 0; word = next_word(&rest)) {
    double number = 0;
    bool is_number = read_number(word, &number) || text_is(word, "inf") || text_is(word, "-inf");
    if (is_number && ++numbers == 4)
      value = word;
    variable = find_variable(s, word);
  }
  return variable < 0 || value.length == 0 ? NULL : take_value(s, variable, value);
}

static const char *read_line(Scanner *s, Text line) {
  if (s->awaited >= 0)
    return take_value(s, s->awaited, line);
  Text whole = line;
  Text word = next_word(&line);
  Text rest = line;
  Text second = next_word(&rest);
  if (text_is(word, "c") && text_is(second, "Problem:"))
    s->is_from_mathprog = text_trim(rest).length > 0 && !text_is(text_trim(rest), "batchwright");
  s->is_indexed |= text_is(word, "s") && (text_is(second, "mip") || text_is(second, "bas"));
  if (s->is_indexed)
    return read_indexed_line(s, word, line);
  s->has_last_names |= text_is(word, "Index") && text_is(second, "Status");
  if (s->has_last_names)
    return read_line_with_last_name(s, whole);
  // CBC and GLPK put a number, CBC perhaps a mark, and Xpress a `C` before the name.
  for (int skipped = 0; skipped < 2 && word.length > 0 &&
                        (is_digit(word.start[0]) || word.start[0] == '*' || text_is(word, "C"));
       skipped++)
    word = next_word(&line);
  int variable = find_variable(s, word);
  return variable < 0 ? NULL : take_value(s, variable, line);
}

Solution read_solution(Arena *arena, const Linear *linear, Text text) {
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
  Text lines = as_named_lines(arena, text);
  for (int start = 0, end = 0; start < lines.length; start = ++end) {
    while (end < lines.length && lines.start[end] != '\n')
      end++;
    const char *fault = read_line(&s, (Text){lines.start + start, end - start});
    if (fault)
      return (Solution){s.values, s.seen_count, fault, lines.start == text.start ? start : 0};
  }
  return (Solution){s.values, s.seen_count,
                    s.seen_count > 0 ? NULL : "no variable of this formulation has a value", 0};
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
