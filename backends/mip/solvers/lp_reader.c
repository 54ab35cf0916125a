#include "backends/mip/solvers/lp_reader.h"

#include "backends/mip/solvers/lp_tokens.h"

// Writers give an infinite bound as 1e20, 1e30 or more.
#define LEAST_INFINITY 1e20

typedef enum {
  NO_SECTION,
  MINIMIZE,
  MAXIMIZE,
  ROWS,
  BOUNDS,
  UNSUPPORTED,
  GENERALS, // from here on, no sign can follow the keyword
  BINARIES,
  END
} Section;

typedef struct {
  const char *word;
  const char *second_word; // may be NULL
  Section section;
} Keyword;

static const Keyword KEYWORDS[] = {{"min", NULL, MINIMIZE},      {"minimize", NULL, MINIMIZE},
                                   {"minimise", NULL, MINIMIZE}, {"minimum", NULL, MINIMIZE},
                                   {"max", NULL, MAXIMIZE},      {"maximize", NULL, MAXIMIZE},
                                   {"maximise", NULL, MAXIMIZE}, {"maximum", NULL, MAXIMIZE},
                                   {"subject", "to", ROWS},      {"such", "that", ROWS},
                                   {"st", NULL, ROWS},           {"s.t.", NULL, ROWS},
                                   {"st.", NULL, ROWS},          {"lazy", "constraints", ROWS},
                                   {"bounds", NULL, BOUNDS},     {"bound", NULL, BOUNDS},
                                   {"gen", NULL, GENERALS},      {"general", NULL, GENERALS},
                                   {"generals", NULL, GENERALS}, {"integer", NULL, GENERALS},
                                   {"integers", NULL, GENERALS}, {"bin", NULL, BINARIES},
                                   {"binary", NULL, BINARIES},   {"binaries", NULL, BINARIES},
                                   {"semi", NULL, UNSUPPORTED},  {"semis", NULL, UNSUPPORTED},
                                   {"sos", NULL, UNSUPPORTED},   {"end", NULL, END}};

typedef struct {
  int variable;
  double factor;
} Term;

typedef struct {
  Text text;
  LpToken token;
  Linear *linear;
  Names columns;
  ARRAY(Term) terms; // of the latest sum
  double constant;   // of the same
  const char *fault;
} Reader;

static LpToken peek(const Reader *r) {
  return next_lp_token(r->text, &r->token);
}

static void advance(Reader *r) {
  r->token = peek(r);
}

static bool fail(Reader *r, const char *wanted) {
  Arena *arena = r->linear->arena;
  int line = 1;
  for (const char *c = r->text.start; c < r->token.text.start; c++)
    line += *c == '\n';
  if (r->token.kind == LP_END)
    r->fault = arena_printf(arena, "it ends where %s should be", wanted);
  else
    r->fault = arena_printf(arena, "line %d has `%s` where %s should be", line,
                            text_excerpt(arena, r->token.text), wanted);
  return false;
}

static const Keyword *find_keyword(Text word, Text next_word) {
  for (const Keyword *keyword = KEYWORDS; keyword < KEYWORDS + COUNT_OF(KEYWORDS); keyword++)
    if (text_is(word, keyword->word) &&
        (!keyword->second_word || text_is(next_word, keyword->second_word)))
      return keyword;
  return NULL;
}

// Keywords are not reserved: a row or a variable may be called `end` or `bin`.
static const Keyword *keyword_here(const Reader *r) {
  if (r->token.kind != LP_NAME || !r->token.starts_line)
    return NULL;
  if (r->token.is_indented && names_find(&r->columns, r->token.text) >= 0)
    return NULL;
  LpToken next = peek(r);
  if (next.kind == LP_COLON || (next.kind == LP_RELATION && !next.starts_line))
    return NULL;
  const Keyword *keyword = find_keyword(r->token.text, next.text);
  bool opens_sum = next.kind == LP_SIGN && !next.starts_line;
  return keyword && keyword->section >= GENERALS && opens_sum ? NULL : keyword;
}

static bool ends_section(const Reader *r) {
  return r->token.kind == LP_END || keyword_here(r);
}

static Section take_section(Reader *r) {
  const Keyword *keyword = keyword_here(r);
  if (!keyword)
    return NO_SECTION;
  advance(r);
  if (keyword->second_word)
    advance(r);
  // CPLEX and Gurobi head a section `semi-continuous`, even an empty one.
  if (keyword->section == UNSUPPORTED && text_is(peek(r).text, "continuous")) {
    advance(r);
    advance(r);
  }
  return keyword->section;
}

static bool is_at_variable(const Reader *r) {
  return r->token.kind == LP_NAME && !keyword_here(r) && peek(r).kind != LP_COLON;
}

static int take_variable(Reader *r) {
  static const Family COLUMN = {"column", "a column of the file"};
  int variable = names_intern(&r->columns, r->linear->arena, r->token.text);
  if (variable == r->linear->variables.count)
    linear_real(r->linear, &COLUMN, AT(variable + 1), 0, INFINITY);
  advance(r);
  return variable;
}

static void skip_label(Reader *r) {
  if ((r->token.kind == LP_NAME || r->token.kind == LP_NUMBER) && peek(r).kind == LP_COLON) {
    advance(r);
    advance(r);
  }
}

static double take_signs(Reader *r) {
  double sign = 1;
  for (; r->token.kind == LP_SIGN; advance(r))
    sign *= r->token.number;
  return sign;
}

static bool is_infinity(Text word) {
  return text_is(word, "inf") || text_is(word, "infinity");
}

static bool read_limit(Reader *r, double *limit) {
  double sign = take_signs(r);
  if (r->token.kind != LP_NUMBER && !is_infinity(r->token.text))
    return fail(r, "a number");
  bool is_finite = r->token.kind == LP_NUMBER && r->token.number < LEAST_INFINITY;
  *limit = sign * (is_finite ? r->token.number : INFINITY);
  advance(r);
  return true;
}

static bool read_term(Reader *r) {
  double factor = take_signs(r);
  bool has_number = r->token.kind == LP_NUMBER;
  if (has_number && r->token.number >= LEAST_INFINITY)
    return fail(r, "a finite number");
  if (has_number) {
    factor *= r->token.number;
    advance(r);
  }
  if (is_at_variable(r)) {
    Term term = {take_variable(r), factor};
    PUSH(r->linear->arena, r->terms, term);
  } else if (has_number) {
    r->constant += factor;
  } else {
    return fail(r, "a linear term");
  }
  return true;
}

// It may be empty.
static bool read_sum(Reader *r) {
  r->terms.count = 0;
  r->constant = 0;
  if (r->token.kind == LP_RELATION || ends_section(r))
    return true;
  do {
    if (!read_term(r))
      return false;
  } while (r->token.kind == LP_SIGN);
  return true;
}

static bool read_relation(Reader *r, Sense *sense) {
  if (r->token.kind != LP_RELATION)
    return fail(r, "`<=`, `>=` or `=`");
  *sense = r->token.sense;
  advance(r);
  return true;
}

static Sense reversed(Sense sense) {
  static const Sense senses[] = {[AT_MOST] = AT_LEAST, [AT_LEAST] = AT_MOST, [EQUAL_TO] = EQUAL_TO};
  return senses[sense];
}

// What a row or a variable is held to.
typedef struct {
  double lower; // NAN where nothing is said
  double upper;
} Range;

static void narrow(Range *range, Sense sense, double limit) {
  if (sense != AT_MOST)
    range->lower = limit;
  if (sense != AT_LEAST)
    range->upper = limit;
}

static bool is_at_left_limit(Reader ahead) {
  take_signs(&ahead);
  bool is_limit = ahead.token.kind == LP_NUMBER || is_infinity(ahead.token.text);
  if (!is_limit || peek(&ahead).kind != LP_RELATION)
    return false;
  // In `0 >= 1`, the first number is the row's sum.
  advance(&ahead);
  advance(&ahead);
  take_signs(&ahead);
  if (ahead.token.kind == LP_NUMBER)
    advance(&ahead);
  return is_at_variable(&ahead);
}

// Reads `3 <=`, if that comes next.
static void read_left_limit(Reader *r, Range *range) {
  double limit = 0;
  Sense sense = EQUAL_TO;
  if (is_at_left_limit(*r) && read_limit(r, &limit) && read_relation(r, &sense))
    narrow(range, reversed(sense), limit);
}

// Reads `<= 3`, which may be left out after a limit on the left.
static bool read_right_limit(Reader *r, Range *range) {
  double limit = 0;
  Sense sense = EQUAL_TO;
  if (r->token.kind != LP_RELATION && !(isnan(range->lower) && isnan(range->upper)))
    return true;
  if (!read_relation(r, &sense) || !read_limit(r, &limit))
    return false;
  narrow(range, sense, limit);
  if (range->lower == INFINITY || range->upper == -INFINITY)
    r->fault = "a limit is infinite on the wrong side";
  return !r->fault;
}

static void add_row(Reader *r, Sense sense, double limit) {
  static const Family ROW = {"row", "a row of the file"};
  if (!isfinite(limit))
    return;
  linear_row(r->linear, &ROW, AT(r->linear->rows.count + 1), sense, limit - r->constant);
  for (const Term *term = r->terms.items; term < END_OF(r->terms); term++)
    linear_term(r->linear, term->variable, term->factor);
}

static bool read_row(Reader *r) {
  Range range = {NAN, NAN};
  skip_label(r);
  read_left_limit(r, &range);
  if (!read_sum(r) || !read_right_limit(r, &range))
    return false;
  if (range.lower == range.upper) {
    add_row(r, EQUAL_TO, range.lower);
  } else {
    add_row(r, AT_LEAST, range.lower);
    add_row(r, AT_MOST, range.upper);
  }
  return true;
}

static bool read_bound(Reader *r) {
  Range range = {NAN, NAN};
  read_left_limit(r, &range);
  if (!is_at_variable(r))
    return fail(r, "a variable");
  int index = take_variable(r);
  if (text_is(r->token.text, "free")) {
    range = (Range){-INFINITY, INFINITY};
    advance(r);
  } else if (!read_right_limit(r, &range)) {
    return false;
  }
  Variable *variable = &r->linear->variables.items[index];
  if (!isnan(range.lower))
    variable->lower = range.lower;
  if (!isnan(range.upper))
    variable->upper = range.upper;
  return true;
}

static bool read_integer(Reader *r, bool is_binary) {
  if (!is_at_variable(r))
    return fail(r, "a variable");
  int index = take_variable(r);
  Variable *variable = &r->linear->variables.items[index];
  variable->is_integer = true;
  if (is_binary) {
    variable->lower = fmax(variable->lower, 0);
    variable->upper = fmin(variable->upper, 1);
  }
  return true;
}

static bool read_entry(Reader *r, Section section) {
  switch (section) {
  case ROWS:
    return read_row(r);
  case BOUNDS:
    return read_bound(r);
  case GENERALS:
  case BINARIES:
    return read_integer(r, section == BINARIES);
  case UNSUPPORTED:
    r->fault = "it has semicontinuous variables or special ordered sets";
    return false;
  default:
    return fail(r, "`subject to`");
  }
}

static bool read_objective(Reader *r) {
  skip_label(r);
  if (!read_sum(r))
    return false;
  for (const Term *term = r->terms.items; term < END_OF(r->terms); term++)
    r->linear->variables.items[term->variable].cost += term->factor;
  return true;
}

// A file without its `end` may have been cut short.
static bool read_sections(Reader *r) {
  for (Section section = MINIMIZE; section != END; section = take_section(r)) {
    while (!ends_section(r))
      if (!read_entry(r, section))
        return false;
    if (r->token.kind == LP_END)
      return fail(r, "`end`");
  }
  return true;
}

bool is_cplex_lp(Text text) {
  Reader r = {.text = text, .token = next_lp_token(text, NULL)};
  Section first = take_section(&r);
  return first == MINIMIZE || first == MAXIMIZE;
}

const char *read_cplex_lp(Text text, Linear *linear) {
  Reader r = {.text = text, .token = next_lp_token(text, NULL), .linear = linear};
  if (take_section(&r) != MINIMIZE)
    return "it minimises nothing";
  if (!read_objective(&r))
    return r.fault;
  double constant = r.constant;
  if (!read_sections(&r))
    return r.fault;
  linear_add_constant(linear, constant);
  return NULL;
}
