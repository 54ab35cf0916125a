// Free MPS. Readers disagree on the default bounds of integers, so every bound is given.
#include "backends/mip/formats/format.h"

static void put_entry(Writer *out, const Linear *linear, int variable, int row, double value) {
  put(out, "  ");
  if (variable >= 0)
    put_variable(out, linear, variable);
  else
    put(out, "RHS");
  put_char(out, ' ');
  if (row >= 0)
    put_row_name(out, linear, row);
  else
    put(out, "objective");
  put_char(out, ' ');
  put_double(out, value);
  put_char(out, '\n');
}

static void put_row_list(Writer *out, const Linear *linear, const int *rows) {
  static const char *const senses[] = {
      [AT_MOST] = "  L ", [AT_LEAST] = "  G ", [EQUAL_TO] = "  E "};
  put(out, "ROWS\n  N objective\n");
  for (int i = 0; i < linear->rows.count; i++) {
    const Row *row = &linear->rows.items[rows[i]];
    const Family *family = linear->families.items[row->family].family;
    if (i == 0 || row->family != linear->rows.items[rows[i - 1]].family)
      put_family_comment(out, family, "*");
    put(out, senses[row->sense]);
    put_row_name(out, linear, rows[i]);
    put_char(out, '\n');
  }
}

static void put_matrix(Writer *out, Arena *scratch, const Linear *linear) {
  Chains chains = chain_by_variable(scratch, linear);
  put(out, "COLUMNS\n");
  bool in_integers = false;
  for (int i = 0; i <= linear->variables.count; i++) {
    bool is_integer = i < linear->variables.count && linear->variables.items[i].is_integer;
    if (is_integer != in_integers)
      put_format(out, "  MARKER 'MARKER' '%s'\n", is_integer ? "INTORG" : "INTEND");
    in_integers = is_integer;
    if (i == linear->variables.count)
      break;
    put_entry(out, linear, i, -1, linear->variables.items[i].cost);
    for (int term = chains.first[i]; term > 0; term = chains.next[term - 1])
      put_entry(out, linear, i, chains.row[term - 1], linear->term_factors.items[term - 1]);
  }
}

static void put_bound(Writer *out, const Linear *linear, const char *kind, int variable,
                      double value) {
  put(out, kind);
  put_variable(out, linear, variable);
  if (!isinf(value)) {
    put_char(out, ' ');
    put_double(out, value);
  }
  put_char(out, '\n');
}

static void put_mps(Writer *out, const Linear *linear) {
  Arena scratch = {0};
  put_preamble(out, linear, "*");
  put(out, "NAME batchwright FREE\n");
  const int *rows = rows_by_family(&scratch, linear);
  put_row_list(out, linear, rows);
  put_matrix(out, &scratch, linear);
  put(out, "RHS\n");
  for (int i = 0; i < linear->rows.count; i++)
    if (linear->rows.items[rows[i]].right_side != 0)
      put_entry(out, linear, -1, rows[i], linear->rows.items[rows[i]].right_side);
  put(out, "BOUNDS\n");
  for (int i = 0; i < linear->variables.count; i++) {
    const Variable *variable = &linear->variables.items[i];
    if (isinf(variable->lower) && isinf(variable->upper)) {
      put_bound(out, linear, "  FR BND ", i, INFINITY);
      continue;
    }
    put_bound(out, linear, isinf(variable->lower) ? "  MI BND " : "  LO BND ", i, variable->lower);
    put_bound(out, linear, isinf(variable->upper) ? "  PL BND " : "  UP BND ", i, variable->upper);
  }
  put(out, "ENDATA\n");
  arena_free(&scratch);
}

const Format MPS_FORMAT = {"mps", "free MPS", SHOWS_ROWS, put_mps};
