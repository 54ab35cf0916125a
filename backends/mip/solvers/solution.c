#include "backends/mip/solvers/solution.h"
#include "backends/mip/solvers/markup.h"
#include "backends/mip/solvers/variable_names.h"

#include <stdlib.h>
#include <strings.h>

#define WHOLE_WITHIN 1e-4

enum { VERDICT_BYTES = 200 };

typedef enum {
  NAME_FIRST,  // a name and its value, perhaps after a number or a mark
  NAME_LAST,   // HiGHS's table
  NUMBERED,    // GLPK's raw layout, which HiGHS copies: a column's number in place of its name
  VALUES_ONLY, // HiGHS's oldest layout: a line for each column in turn
} Layout;

// A file may hold several solutions. Values that were read before `start` are an earlier one's.
typedef struct {
  Arena *arena;
  const Linear *linear;
  VariableNames names;
  double *values;
  int *read_at; // by variable: the offset of the line with its value, or -1
  int line;     // an offset, as are the next three
  int paragraph;
  int start;
  int heading; // of the latest solution; -1 before the first
  const char *fault;
  int fault_at;

  Layout layout;
  int awaited;         // a variable whose value is on the next line, or -1
  int next_column;     // for VALUES_ONLY
  bool is_past_values; // later sections repeat the names, with duals or a basis
  bool is_basis;       // GLPK's layout for a linear program has a status before each value
  bool is_renamed;     // the problem has its file's name, as from MathProg or HiGHS
} Scanner;

// Commas in the brackets of a MathProg name belong to it, as does all that is quoted there.
static Text next_word(Text *line) {
  *line = text_trim(*line);
  Text word = {line->start, 0};
  bool is_quoted = false;
  for (bool is_inside = false; word.length < line->length; word.length++) {
    char c = word.start[word.length];
    is_quoted ^= is_inside && c == '\'';
    if (is_quoted)
      continue;
    is_inside = c == '[' || c == '(' || (is_inside && c != ']' && c != ')');
    if (c == ' ' || c == '\t' || c == '=' || (c == ',' && !is_inside))
      break;
  }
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

// GLPK's report on a linear program has one before each value.
static bool is_basis_status(Text word) {
  return text_is(word, "B") || text_is(word, "NL") || text_is(word, "NU") || text_is(word, "NF") ||
         text_is(word, "NS");
}

static const char *check_value(const Scanner *s, int variable, double value) {
  const Variable *column = &s->linear->variables.items[variable];
  const char *name = s->names.safe.keys.items[variable].start;
  if (!column->is_integer)
    return NULL;
  if (fabs(value - round(value)) > WHOLE_WITHIN)
    return arena_printf(s->arena, "`%s` is fractional, at %g, as in an LP relaxation", name, value);
  double slack = PRINTED_WITHIN * fabs(value);
  if (round(value) + slack < column->lower || round(value) - slack > column->upper)
    return arena_printf(s->arena, "`%s` is out of its bounds, at %g", name, value);
  return NULL;
}

// A solution begins with its first value, so a heading with nothing under it ends none. In a list
// without headings, a name that comes again shows that the next one has begun.
static void find_start(Scanner *s, int variable) {
  int earlier = s->read_at[variable];
  if (s->heading >= 0)
    s->start = s->heading;
  else if (earlier >= s->start)
    s->start = earlier < s->paragraph ? s->paragraph : s->line;
}

static const char *take_value(Scanner *s, int variable, Text rest) {
  Text word = next_word(&rest);
  if (text_is(word, "*") || text_is(word, "=") || s->is_basis || is_basis_status(word))
    word = next_word(&rest);
  s->awaited = word.length == 0 && s->awaited < 0 ? variable : -1;
  if (s->awaited >= 0)
    return NULL;
  double value = 0;
  bool is_number = read_number(word, &value);
  if (is_number)
    find_start(s, variable);
  if (s->read_at[variable] >= s->start)
    return NULL;
  if (!is_number)
    return arena_printf(s->arena, "`%s` has no number for a value",
                        s->names.safe.keys.items[variable].start);
  const Variable *column = &s->linear->variables.items[variable];
  s->values[variable] =
      column->is_integer ? fmax(column->lower, fmin(round(value), column->upper)) : value;
  s->read_at[variable] = s->line;
  return check_value(s, variable, value);
}

static const char *check_column_count(const Scanner *s, Text word) {
  double count = 0;
  if (read_number(word, &count) && count == s->linear->variables.count)
    return NULL;
  return "the number of columns is not this formulation's";
}

static const char *read_numbered_line(Scanner *s, Text line) {
  Text first = next_word(&line);
  if (text_is(first, "s")) {
    s->is_basis = text_is(next_word(&line), "bas");
    next_word(&line);
    return check_column_count(s, next_word(&line));
  }
  if (!text_is(first, "j"))
    return NULL;
  double number = 0;
  if (!read_number(next_word(&line), &number) || number < 1 || number > s->linear->variables.count)
    return "a column's number is out of range";
  return take_value(s, (int)number - 1, line);
}

static const char *read_unnamed_line(Scanner *s, Text line) {
  Text rest = line;
  Text first = next_word(&rest);
  if (text_contains(line, ':')) {
    s->next_column = 0;
    return check_column_count(s, first);
  }
  if (!read_number(first, &(double){0}) || s->next_column == s->linear->variables.count)
    return NULL;
  return take_value(s, s->next_column++, line);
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
    variable = find_variable(&s->names, word);
  }
  return variable < 0 || value.length == 0 ? NULL : take_value(s, variable, value);
}

static const char *read_line_with_first_name(Scanner *s, Text line) {
  Text word = next_word(&line);
  // CBC and GLPK put a number, CBC perhaps a mark, and Xpress a `C` before the name.
  for (int skipped = 0; skipped < 2 && word.length > 0 &&
                        (is_digit(word.start[0]) || word.start[0] == '*' || text_is(word, "C"));
       skipped++)
    word = next_word(&line);
  int variable = find_variable(&s->names, word);
  return variable < 0 ? NULL : take_value(s, variable, line);
}

typedef struct {
  const char *pattern; // of the line's start, in which `*` stands for a word
  Layout layout;
} Opening;

static const Opening OPENINGS[] = {
    {"Actual values of the variables:", NAME_FIRST}, // lp_solve
    {"* - objective value", NAME_FIRST},             // CBC
    {"* * - objective value", NAME_FIRST},
    {"Stopped on", NAME_FIRST},
    {"No. Column name", NAME_FIRST}, // GLPK
    {"s mip", NUMBERED},
    {"s bas", NUMBERED},
    {"s ipt", NUMBERED},
    {"objective value:", NAME_FIRST}, // SCIP
    {"Objective", NAME_FIRST},        // HiGHS
    {"Index Status", NAME_LAST},
    {"* * : Number of columns", VALUES_ONLY},
    {"# Objective value", NAME_FIRST},      // Gurobi
    {"Variable Name Solution", NAME_FIRST}, // CPLEX
    {"NAME", NAME_FIRST},                   // Xpress
};

static const char *const CLOSINGS[] = {"Actual values of the constraints:",
                                       "Objective function limits:",
                                       "Dual value",
                                       "Dual values",
                                       "# Rows",
                                       "# Dual solution",
                                       "# Basis",
                                       "Rows"};

static bool matches(Text line, const char *pattern) {
  for (Text rest = text_of(pattern); rest.length > 0;) {
    Text wanted = next_word(&rest);
    Text found = next_word(&line);
    if (!text_equal(wanted, found) && !text_is(wanted, "*"))
      return false;
  }
  return true;
}

static void open_solution(Scanner *s, Layout layout) {
  s->layout = layout;
  s->heading = s->line;
  s->is_past_values = false;
  s->is_basis = false;
}

static void note_heading(Scanner *s, Text line) {
  Text rest = line;
  next_word(&rest);
  bool has_number = read_number(next_word(&rest), &(double){0});
  // Most lines are a name and a number, and of the headings only HiGHS's looks so.
  if (has_number && rest.length == 0 && !matches(line, "Objective"))
    return;
  if (matches(line, "c Problem:"))
    s->is_renamed = text_trim(rest).length > 0 && !text_is(text_trim(rest), "batchwright");
  for (int i = 0; i < COUNT_OF(CLOSINGS); i++)
    s->is_past_values |= matches(line, CLOSINGS[i]);
  // HiGHS heads the rows as it does the columns, and logs begin many a line with `Objective`.
  if ((matches(line, "Index") && s->is_past_values) || (matches(line, "Objective") && !has_number))
    return;
  if (matches(line, "Columns"))
    s->is_past_values = false;
  for (int i = 0; i < COUNT_OF(OPENINGS); i++)
    if (matches(line, OPENINGS[i].pattern))
      open_solution(s, OPENINGS[i].layout);
}

static const char *read_line(Scanner *s, Text line) {
  if (s->awaited >= 0)
    return take_value(s, s->awaited, line);
  if (line.length == 0 || line.start[0] == '#')
    s->paragraph = s->line;
  note_heading(s, line);
  if (s->is_past_values)
    return NULL;
  switch (s->layout) {
  case NAME_FIRST:
    return read_line_with_first_name(s, line);
  case NAME_LAST:
    return read_line_with_last_name(s, line);
  case NUMBERED:
    return read_numbered_line(s, line);
  case VALUES_ONLY:
    return read_unnamed_line(s, line);
  }
  return NULL;
}

// Keeps the first fault of the last solution. One in an earlier solution, which may be a
// relaxation's, does not matter.
static void read_lines(Scanner *s, Text lines) {
  for (int end = 0; s->line < lines.length; s->line = ++end) {
    while (end < lines.length && lines.start[end] != '\n')
      end++;
    const char *fault = read_line(s, text_trim((Text){lines.start + s->line, end - s->line}));
    if (s->fault_at < s->start)
      s->fault = NULL;
    if (fault && !s->fault) {
      s->fault = fault;
      s->fault_at = s->line;
    }
  }
}

static bool keeps_rows(const Linear *linear, const double *values) {
  for (int i = 0; i < linear->rows.count; i++) {
    const Row *row = &linear->rows.items[i];
    double excess = linear_activity(linear, i, values) - row->right_side;
    double largest = fmax(1, fabs(row->right_side));
    for (int term = row->first_term; term < row_end(linear, i); term++)
      largest = fmax(largest, fabs(linear->term_factors.items[term]));
    double slack = WHOLE_WITHIN * largest;
    if ((row->sense != AT_LEAST && excess > slack) || (row->sense != AT_MOST && excess < -slack))
      return false;
  }
  return true;
}

static Solution last_solution(const Scanner *s) {
  Solution solution = {.values = s->values, .fault = s->fault, .offset = s->fault_at};
  for (int i = 0; i < s->linear->variables.count; i++) {
    if (s->read_at[i] >= s->start)
      solution.named++;
    else
      solution.values[i] = 0;
  }
  // Only the rows can tell HiGHS's answer to our file from glpsol's to the MathProg.
  if (s->layout == NUMBERED && s->is_renamed && (s->fault || !keeps_rows(s->linear, s->values)))
    solution.fault = "its columns are not numbered as this formulation's; have them written by "
                     "name, as glpsol does with -o";
  if (!solution.fault && solution.named == 0)
    solution.fault = "no variable of this formulation has a value";
  if (!solution.fault)
    solution.offset = 0;
  return solution;
}

Solution read_solution(Arena *arena, const Linear *linear, Text text) {
  int count = linear->variables.count;
  Scanner s = {.arena = arena,
               .linear = linear,
               .names = variable_names(arena, linear),
               .values = NEW(arena, double, count),
               .read_at = NEW(arena, int, count),
               .heading = -1,
               .awaited = -1};
  for (int i = 0; i < count; i++)
    s.read_at[i] = -1;
  Text lines = as_named_lines(arena, text);
  read_lines(&s, lines);
  Solution solution = last_solution(&s);
  if (lines.start != text.start)
    solution.offset = 0;
  return solution;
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
