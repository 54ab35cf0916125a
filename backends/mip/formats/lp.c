// lp_solve's LP format and CPLEX's, in the subset that every reader takes the same way: every
// column is in the objective, in order, every row is labelled, and both bounds are given.
#include "backends/mip/formats/format.h"

enum { TERMS_PER_LINE = 5 };

typedef struct {
  const char *comment;
  const char *objective;
  const char *constraints;
  const char *bounds;
  const char *integers;
  const char *indent;
  const char *terminator;
  const char *before_integer;
  const char *infinity;
  const char *ending;
} Dialect;

static void put_term(Writer *out, const Linear *linear, int place, int variable, double factor) {
  if (place > 0 && place % TERMS_PER_LINE == 0)
    put(out, "\n   ");
  put(out, factor < 0 ? " - " : " + ");
  if (fabs(factor) != 1) {
    put_double(out, fabs(factor));
    put_char(out, ' ');
  }
  put_variable(out, linear, variable);
}

static void put_row(Writer *out, const Linear *linear, const Dialect *dialect, int index) {
  static const char *const senses[] = {[AT_MOST] = " <= ", [AT_LEAST] = " >= ", [EQUAL_TO] = " = "};
  const Row *row = &linear->rows.items[index];
  put(out, dialect->indent);
  put_row_name(out, linear, index);
  put_char(out, ':');
  for (int term = row->first_term; term < row_end(linear, index); term++)
    put_term(out, linear, term - row->first_term, linear->term_variables.items[term],
             linear->term_factors.items[term]);
  if (row->first_term == row_end(linear, index))
    put_term(out, linear, 0, 0, 0);
  put(out, senses[row->sense]);
  put_double(out, row->right_side);
  put(out, dialect->terminator);
}

static void put_bound(Writer *out, const Dialect *dialect, double bound) {
  if (isinf(bound)) {
    put_char(out, bound < 0 ? '-' : '+');
    put(out, dialect->infinity);
  } else {
    put_double(out, bound);
  }
}

static void put_columns(Writer *out, const Linear *linear, const Dialect *dialect) {
  put(out, dialect->bounds);
  for (int i = 0; i < linear->variables.count; i++) {
    put(out, dialect->indent);
    put_bound(out, dialect, linear->variables.items[i].lower);
    put(out, " <= ");
    put_variable(out, linear, i);
    put(out, " <= ");
    put_bound(out, dialect, linear->variables.items[i].upper);
    put(out, dialect->terminator);
  }
  put(out, dialect->integers);
  for (int i = 0; i < linear->variables.count; i++) {
    if (!linear->variables.items[i].is_integer)
      continue;
    put(out, dialect->before_integer);
    put_variable(out, linear, i);
    put(out, dialect->terminator);
  }
}

static void put_lp(Writer *out, const Linear *linear, const Dialect *dialect) {
  Arena scratch = {0};
  put_preamble(out, linear, dialect->comment);
  put(out, dialect->objective);
  for (int i = 0; i < linear->variables.count; i++)
    put_term(out, linear, i, i, linear->variables.items[i].cost);
  put(out, dialect->terminator);
  put(out, dialect->constraints);
  const int *rows = rows_by_family(&scratch, linear);
  for (int i = 0; i < linear->rows.count; i++) {
    int family = linear->rows.items[rows[i]].family;
    if (i == 0 || family != linear->rows.items[rows[i - 1]].family) {
      put_char(out, '\n');
      put_family_comment(out, linear->families.items[family].family, dialect->comment);
    }
    put_row(out, linear, dialect, rows[i]);
  }
  if (linear->rows.count == 0) {
    put_format(out, "\n%s Some readers need a row.\n%snothing:", dialect->comment, dialect->indent);
    put_term(out, linear, 0, 0, 0);
    put_format(out, " >= 0%s", dialect->terminator);
  }
  put_columns(out, linear, dialect);
  put(out, dialect->ending);
  arena_free(&scratch);
}

static void put_lp_solve(Writer *out, const Linear *linear) {
  static const Dialect dialect = {"//", "\nmin:", "",     "\n// bounds\n", "\n// integers\n",
                                  "",   ";\n",    "int ", "1e30",          ""};
  put(out,
      "// This is lp_solve's dialect. For other solvers, emit with --format cplex-lp or mps.\n");
  put_lp(out, linear, &dialect);
}

static void put_cplex(Writer *out, const Linear *linear) {
  static const Dialect dialect = {"\\",           "\nMinimize\n objective:",
                                  "\nSubject To", "\nBounds\n",
                                  "\nGeneral\n",  " ",
                                  "\n",           " ",
                                  "inf",          "\nEnd\n"};
  put_lp(out, linear, &dialect);
}

const Format LP_SOLVE_FORMAT = {"lp", "lp_solve's LP format", SHOWS_ROWS, put_lp_solve};
const Format CPLEX_FORMAT = {"cplex-lp", "CPLEX's LP format, for CBC, GLPK, HiGHS, SCIP and others",
                             SHOWS_ROWS, put_cplex};
