// Leaves out the rows of a sheet that only add up others, and refuses those that may.
//
// One row may equal a sum by chance. So rows are suspected as a set, of all that have a label, the
// same blanks or an odd name, and count as sums only if together they account for the whole table.
#include "compiler/sums.h"

enum {
  MOST_PATTERNS = 16,
  BEYOND_CHANCE = 5, // rows, whose sum no order without a name would equal
  LONGEST_CODE = 2,  // letters in a name such as `B`
};

// Without a column of names, the first one stands in.
static int naming_column(const Audit *a) {
  return a->names ? a->names->index : 0;
}

static Text name_in(const Audit *a, int row) {
  return cell_text(table_cell(a->table, row, naming_column(a)));
}

// Orders are numbered alike, so a name with a digit sets the shape. Among plain words, only a far
// longer one is odd.
static void find_odd_names(Audit *a) {
  uint64_t usual = 0;
  int lead = 0;
  double letters = 0;
  for (int row = 1; row < a->table->rows.count; row++) {
    Text name = name_in(a, row);
    if (name.length == 0)
      continue;
    letters += name.length;
    if (lead == 0 && (row == 1 || a->book->row_count > 2))
      usual = shape_of(name);
    lead += shape_of(name) == usual ? 1 : -1;
  }
  for (int row = 1; row < a->table->rows.count; row++) {
    Text name = name_in(a, row);
    double others = (letters - name.length) / max_int(1, a->book->row_count - 1);
    bool is_long = !text_has_digit(name) && name.length > 2 * others + 2;
    bool is_measure = !a->names && is_any_number(name);
    a->has_odd_name[row] = !is_measure && (shape_of(name) != usual || is_long);
  }
}

// Beside an order's own name, the word is a customer's.
static bool has_label(const Audit *a, int row) {
  bool may_stand_elsewhere = !a->names || a->has_odd_name[row] || name_in(a, row).length == 0;
  for (int column = 0; column < a->width; column++) {
    if (column != naming_column(a) && !may_stand_elsewhere)
      continue;
    Text text = cell_text(table_cell(a->table, row, column));
    if (mentions_total(text))
      return true;
  }
  return false;
}

static bool has_only_numbers(const Audit *a, int row) {
  for (int column = 0; column < a->width; column++) {
    Text text = cell_text(table_cell(a->table, row, column));
    if (text.length > 0 && !is_any_number(text) && !parse_length(text, &(Wide){0}))
      return false;
  }
  return true;
}

static bool is_bare(const Audit *a, int row) {
  return (!a->names || name_in(a, row).length == 0) && has_only_numbers(a, row);
}

static int first_filled(const Audit *a, int row) {
  int first = 0;
  while (is_blank_at(a->table, row, first))
    first++;
  return first;
}

static Span place_of_row(const Audit *a, int row) {
  return cell_span(a->table, table_cell(a->table, row, first_filled(a, row)));
}

// NULL if it has no header of its own.
static const Column *column_at(const Audit *a, int index) {
  for (Column **column = a->book->columns.items; column < END_OF(a->book->columns); column++)
    if (*column && (*column)->index == index && (*column)->parts.count == 0)
      return *column;
  return NULL;
}

// Several sums are best told by a cell that they all leave blank, and no other row does.
static void hint_drop_or_known(const Audit *a, int row, uint64_t own_blanks) {
  Compiler *c = a->c;
  const Column *by_name = column_at(a, a->names ? a->names->index : first_filled(a, row));
  const Column *by_blank = own_blanks ? column_at(a, __builtin_ctzll(own_blanks)) : NULL;
  if (!by_name) {
    hint(c->diagnostics, "give its column a header, so that `drop` or `known` can name the row");
    return;
  }
  Text name = text_of_cell(by_name, row - 1);
  const char *dropping =
      by_blank ? listing(c, "drop", by_blank, text_of("")) : listing(c, "drop", by_name, name);
  hint(c->diagnostics, "add %s to the model if it is a total, or %s to keep it", dropping,
       listing(c, "known", by_name, name));
}

// Whether the row's sizes and times are all sums.
static bool adds_up_throughout(const Audit *a, int row, Tally tally) {
  for (Column **each = a->book->columns.items; each < END_OF(a->book->columns); each++) {
    const Column *column = *each;
    if (!column || !column->holds_numbers || column->index >= a->width ||
        is_moment_column(a->c, column) || is_blank_at(a->table, row, column->index))
      continue;
    if (!(tally.columns >> column->index & 1))
      return false;
  }
  return true;
}

typedef enum { IS_ORDER, IS_IN_DOUBT, IS_SUM } Verdict;

// `has_blanks`: the row leaves a cell blank that all orders fill.
static Verdict judge_row(const Audit *a, int row, Tally tally, bool has_blanks) {
  Text name = name_in(a, row);
  if (a->is_labelled[row]) {
    bool is_beyond_chance = tally.groups > 1 || tally.largest >= BEYOND_CHANCE;
    return is_beyond_chance || is_plain_label(name) ? IS_SUM : IS_IN_DOUBT;
  }
  if (tally.groups + tally.largest < 3 || (a->has_keep && !a->is_filtered[row] && name.length > 0))
    return IS_ORDER;
  bool is_odd = a->has_odd_name[row];
  bool adds_up = adds_up_throughout(a, row, tally);
  if (is_odd && has_blanks && tally.groups > 1 && tally.largest > 1)
    return IS_SUM;
  if (is_bare(a, row) && has_blanks && adds_up && tally.largest >= BEYOND_CHANCE)
    return IS_SUM;
  if (a->book->statement && a->book->statement->kind != STATEMENT_ORDERS)
    return IS_ORDER;
  if (is_odd)
    return has_blanks || adds_up ? IS_IN_DOUBT : IS_ORDER;
  if (!has_blanks || !adds_up)
    return IS_ORDER;
  if (a->names)
    return text_has_digit(name) || name.length <= LONGEST_CODE ? IS_ORDER : IS_IN_DOUBT;
  return tally.largest > 2 || __builtin_popcountll(tally.columns) > 1 ? IS_IN_DOUBT : IS_ORDER;
}

// Returns whether that settles the suspects, as sums, which it then marks, or by an error.
static bool judge_suspects(const Audit *a, uint64_t own_blanks, bool *is_left_out) {
  Tally tally = tally_suspects(a);
  if (tally.groups == 0)
    return false;
  IntArray sums = {0};
  IntArray doubtful = {0};
  for (int row = 1; row < a->table->rows.count; row++) {
    if (!a->is_suspect[row] && row != tally.grand_total)
      continue;
    Verdict verdict = judge_row(a, row, tally, own_blanks != 0);
    if (verdict == IS_ORDER && a->is_suspect[row])
      return false;
    if (verdict == IS_SUM)
      PUSH(a->c->scratch, sums, row);
    else if (!a->is_filtered[row])
      PUSH(a->c->scratch, doubtful, row);
    // Once it is left out, it cannot be taken for a further line of the order above.
    else if (a->names && is_bare(a, row))
      is_left_out[row] = true;
  }
  for (int i = 0; i < sums.count; i++)
    is_left_out[sums.items[i]] = true;
  Diagnostics *diagnostics = a->c->diagnostics;
  if (doubtful.count > 0) {
    diagnose(diagnostics, E_AMBIGUOUS, place_of_row(a, doubtful.items[0]),
             "this row equals the sum of others, so it could be a total or an order");
    hint_drop_or_known(a, doubtful.items[0], doubtful.count > 1 ? own_blanks : 0);
  } else if (sums.count > 0 && !a->is_filtered[sums.items[0]]) {
    diagnose(diagnostics, W_ROWS, place_of_row(a, sums.items[0]),
             "this row only adds up others, so it is left out");
    if (sums.count > 1)
      hint(diagnostics, "so %s %d more like it", sums.count == 2 ? "is" : "are", sums.count - 1);
    else
      hint(diagnostics, "if it is an order after all, list one of its cells after `known`");
  }
  return true;
}

// The different sets of blanks in the table, if there are several.
static int list_patterns(const Audit *a, uint64_t *patterns) {
  int count = 0;
  for (int row = 1; row < a->table->rows.count; row++) {
    int known = 0;
    while (known < count && patterns[known] != a->blanks[row])
      known++;
    // The last row may be the only sum, so it always has a place.
    if (known == count && (count < MOST_PATTERNS - 1 || row == a->book->row_count))
      patterns[count++] = a->blanks[row];
  }
  return count > 1 ? count : 0;
}

static bool judge_marked(const Audit *a, const bool *marks, bool *is_left_out) {
  for (int row = 1; row < a->table->rows.count; row++)
    a->is_suspect[row] = marks[row] && !a->is_known[row];
  return memchr(a->is_suspect, true, (size_t)a->table->rows.count) &&
         judge_suspects(a, 0, is_left_out);
}

static bool judge_by_blanks(const Audit *a, bool *is_left_out) {
  uint64_t patterns[MOST_PATTERNS];
  int count = list_patterns(a, patterns);
  for (int i = 0; i < count; i++) {
    uint64_t own_blanks = patterns[i];
    for (int row = 1; row < a->table->rows.count; row++) {
      a->is_suspect[row] = (a->blanks[row] & patterns[i]) == patterns[i] && !a->is_known[row];
      if (!a->is_suspect[row])
        own_blanks &= ~a->blanks[row];
    }
    if (own_blanks && judge_suspects(a, own_blanks, is_left_out))
      return true;
  }
  return false;
}

// A total of a filtered list does not add up. Its word is no proof either: it may be a customer's.
static void refuse_named_totals(const Audit *a, bool *is_left_out) {
  for (int row = 1; row < a->table->rows.count && !diagnostics_full(a->c->diagnostics); row++) {
    if (is_left_out[row] || a->is_known[row])
      continue;
    int first = first_filled(a, row);
    Text label = cell_text(table_cell(a->table, row, first));
    if (!a->is_labelled[row] && !mentions_total(label))
      continue;
    if (a->is_filtered[row]) {
      is_left_out[row] = a->names && name_in(a, row).length == 0;
      continue;
    }
    uint64_t usual = a->blanks[row > 1 ? row - 1 : min_int(2, a->book->row_count)];
    bool stands_out = (a->blanks[row] & ~usual) || (a->has_odd_name[row] && is_plain_label(label));
    if (!stands_out && !(a->is_labelled[row] && equals_rows_above(a, row)))
      continue;
    diagnose(a->c->diagnostics, E_AMBIGUOUS, place_of_row(a, row),
             "this looks like a totals row, not an order");
    hint_drop_or_known(a, row, 0);
  }
}

void mark_sums(Compiler *c, const Book *book, bool *is_left_out) {
  Arena scratch = {0};
  int rows = book->table.rows.count;
  bool *is_filtered = NEW(&scratch, bool, rows);
  bool *is_known = NEW(&scratch, bool, rows);
  mark_filtered(c, book, is_filtered);
  mark_rows_of(c, book, STATEMENT_KNOWN, is_known);
  Audit a = {.c = c,
             .book = book,
             .table = &book->table,
             .width = min_int(book->table.rows.items[0].count, AUDITED_COLUMNS),
             .names = find_column(c, book, text_of("name")),
             .is_filtered = is_filtered,
             .is_known = is_known,
             .has_keep = has_statement_for(c, book, STATEMENT_KEEP),
             .blanks = NEW(&scratch, uint64_t, rows),
             .has_odd_name = NEW(&scratch, bool, rows),
             .is_labelled = NEW(&scratch, bool, rows),
             .is_suspect = NEW(&scratch, bool, rows),
             .open_sums = NEW(&scratch, Wide, rows)};
  find_odd_names(&a);
  for (int row = 1; row < rows; row++) {
    a.is_labelled[row] = has_label(&a, row);
    for (int column = 0; column < a.width; column++)
      a.blanks[row] |= (uint64_t)is_blank_at(a.table, row, column) << column;
  }
  if (!judge_by_blanks(&a, is_left_out) && !judge_marked(&a, a.is_labelled, is_left_out))
    judge_marked(&a, a.has_odd_name, is_left_out);
  refuse_named_totals(&a, is_left_out);
  arena_free(&scratch);
}
