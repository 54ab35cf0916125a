// Finds the rows of a sheet that only add up others: subtotals, group heads and grand totals.
//
// One row may equal a sum by chance. So rows are suspected as a set, of all that have the same
// blanks or an odd name, and count as sums only if together they account for the whole table.
#include "compiler/context.h"
#include "grammar/local_number.h"

enum { MOST_PATTERNS = 16, PATTERN_COLUMNS = 64 };

typedef struct {
  Compiler *c;
  const Book *book;
  const Table *table;
  int names;          // a column of the table; -1 if there is none
  uint64_t *blanks;   // by row: a bit for each blank cell
  bool *has_odd_name; // by row
  bool *is_suspect;   // by row
} Audit;

// A name with each run of letters and of digits cut down to one mark: WO-1017 is like A-2.
static uint64_t shape_of(Text name) {
  uint64_t shape = 0;
  unsigned char last = 0;
  for (int i = 0; i < name.length; i++) {
    unsigned char mark = (unsigned char)name.start[i];
    if (is_digit((char)mark))
      mark = '0';
    else if (is_ascii_letter((char)mark) || mark >= 0x80)
      mark = 'a';
    if (mark != last)
      shape = shape * 131 + mark;
    last = mark;
  }
  return shape;
}

static Text name_in(const Audit *a, int row) {
  return cell_text(table_cell(a->table, row, max_int(a->names, 0)));
}

// Orders are numbered alike, so a name with a digit sets the shape. Among plain words, only a far
// longer one is odd.
static void find_odd_names(Audit *a) {
  uint64_t usual = 0;
  int lead = 0;
  double letters = 0;
  for (int row = 1; row < a->table->rows.count; row++) {
    uint64_t shape = shape_of(name_in(a, row));
    letters += name_in(a, row).length;
    if (lead == 0)
      usual = shape;
    lead += shape == usual ? 1 : -1;
  }
  for (int row = 1; row < a->table->rows.count; row++) {
    Text name = name_in(a, row);
    double others = (letters - name.length) / max_int(1, a->book->row_count - 1);
    a->has_odd_name[row] =
        shape_of(name) != usual || (!text_has_digit(name) && name.length > 2 * others + 2);
  }
}

static bool number_at(const Audit *a, int row, int column, char mark, Wide *number) {
  Cell cell = table_cell(a->table, row, column);
  int64_t value = 0;
  bool is_number =
      cell.length == 0 ||
      parse_local_number(cell_text(cell), (char)(cell.kind == CELL_NUMBER ? '.' : mark), &value) <=
          NUMBER_ROUNDED;
  *number = value;
  return is_number;
}

typedef struct {
  int groups;
  int largest; // the most rows in a group
} Tally;

// Walks the table with each suspect after its group. A suspect that has none must add up several
// groups, and so may the last row. Returns no groups if the column does not add up so.
static Tally tally_column(const Audit *a, int column, char mark, bool sums_come_first) {
  int count = a->book->row_count;
  Tally tally = {0};
  Wide group = 0;
  Wide all = 0;
  int members = 0;
  for (int i = 1; i <= count; i++) {
    int row = sums_come_first ? count + 1 - i : i;
    Wide number = 0;
    if (!number_at(a, row, column, mark, &number))
      return (Tally){0};
    bool is_grand_total = i == count && members == 0 && number == all;
    if (!a->is_suspect[row] && !is_grand_total) {
      group += number;
      all += number;
      members++;
    } else if (members > 0) {
      if (number != group)
        return (Tally){0};
      tally = (Tally){tally.groups + 1, max_int(tally.largest, members)};
      group = members = 0;
    } else if (number > all || number <= 0) {
      return (Tally){0};
    }
  }
  return members == 0 && all != 0 ? tally : (Tally){0};
}

static Tally best_tally(const Audit *a) {
  Tally best = {0};
  for (int column = 0; column < min_int(a->table->rows.items[0].count, PATTERN_COLUMNS); column++) {
    for (int way = 0; way < 4 && column != a->names; way++) {
      Tally tally = tally_column(a, column, way % 2 ? ',' : '.', way >= 2);
      if (tally.groups + tally.largest > best.groups + best.largest)
        best = tally;
    }
  }
  return best;
}

static Span place_of_row(const Table *table, int row) {
  int first = 0;
  while (is_blank_at(table, row, first))
    first++;
  return cell_span(table, table_cell(table, row, first));
}

// Returns whether the suspects are sums, which it then marks.
static bool judge_suspects(const Audit *a, bool have_blanks, bool *is_left_out) {
  Tally tally = best_tally(a);
  if (tally.groups + tally.largest < 3)
    return false;
  int count = 0;
  int first = 0;
  bool have_odd_names = true;
  for (int row = a->book->row_count; row >= 1; row--) {
    count += a->is_suspect[row];
    first = a->is_suspect[row] ? row : first;
    have_odd_names &= !a->is_suspect[row] || a->has_odd_name[row] || name_in(a, row).length == 0;
  }
  int signs =
      have_blanks + have_odd_names + (tally.groups + tally.largest > 3 && tally.largest > 1);
  Diagnostics *diagnostics = a->c->diagnostics;
  if (signs < 2) {
    diagnose(diagnostics, W_ROWS, place_of_row(a->table, first),
             "this row equals the sum of others, but is read like them");
    hint(diagnostics, "if it is a total, delete it or leave it out with `drop`");
    return false;
  }
  diagnose(diagnostics, W_ROWS, place_of_row(a->table, first),
           "this row only adds up others, so it is left out");
  if (count > 1)
    hint(diagnostics, "so %s %d more like it", count == 2 ? "is" : "are", count - 1);
  else
    hint(diagnostics, "if it is an order after all, fill in its cells and name it like the others");
  memcpy(is_left_out, a->is_suspect, (size_t)a->table->rows.count);
  return true;
}

// The different sets of blanks in the table, if there are several.
static int list_patterns(Audit *a, uint64_t *patterns) {
  int width = min_int(a->table->rows.items[0].count, PATTERN_COLUMNS);
  int count = 0;
  for (int row = 1; row < a->table->rows.count; row++) {
    for (int column = 0; column < width; column++)
      a->blanks[row] |= (uint64_t)is_blank_at(a->table, row, column) << column;
    int known = 0;
    while (known < count && patterns[known] != a->blanks[row])
      known++;
    // The last row may be the only sum, so it always has a place.
    if (known == count && (count < MOST_PATTERNS - 1 || row == a->book->row_count))
      patterns[count++] = a->blanks[row];
  }
  return count > 1 ? count : 0;
}

static bool find_sums(Audit *a, bool *is_left_out) {
  uint64_t patterns[MOST_PATTERNS];
  int count = list_patterns(a, patterns);
  for (int i = 0; i < count; i++) {
    uint64_t elsewhere = 0;
    for (int row = 1; row < a->table->rows.count; row++) {
      a->is_suspect[row] = (a->blanks[row] & patterns[i]) == patterns[i];
      elsewhere |= a->is_suspect[row] ? 0 : a->blanks[row];
    }
    if ((patterns[i] & ~elsewhere) && judge_suspects(a, true, is_left_out))
      return true;
  }
  memcpy(a->is_suspect, a->has_odd_name, (size_t)a->table->rows.count);
  return memchr(a->is_suspect, true, (size_t)a->table->rows.count) &&
         judge_suspects(a, false, is_left_out);
}

static bool names_a_total(Text label) {
  static const char *const words[] = {"total", "totals", "grand",  "subtotal", "sum",
                                      "summe", "gesamt", "totaal", "totale",   "somme"};
  Text word = {label.start, 0};
  while (word.length < label.length && !strchr(" :", label.start[word.length]))
    word.length++;
  for (int i = 0; word.length >= 3 && i < COUNT_OF(words); i++)
    if (text_is(word, words[i]))
      return true;
  return false;
}

static bool equals_rows_above(const Audit *a, int row) {
  for (int way = 0; way < 2 * min_int(a->table->rows.items[0].count, PATTERN_COLUMNS); way++) {
    char mark = way % 2 ? ',' : '.';
    Wide rest = 0;
    Wide number = 0;
    bool is_number = number_at(a, row, way / 2, mark, &rest) && rest > 0;
    for (int above = row - 1; is_number && rest > 0 && above >= 1; above--) {
      is_number = number_at(a, above, way / 2, mark, &number) &&
                  !names_a_total(span_text(place_of_row(a->table, above)));
      rest -= number;
    }
    if (is_number && rest == 0)
      return true;
  }
  return false;
}

// A total of a filtered list does not add up. Its word is no proof either: it may be a customer's.
static void refuse_named_totals(const Audit *a, const bool *is_left_out) {
  for (int row = 1; row < a->table->rows.count && !diagnostics_full(a->c->diagnostics); row++) {
    int first = __builtin_ctzll(~a->blanks[row] | UINT64_C(1) << (PATTERN_COLUMNS - 1));
    if (is_left_out[row] || !names_a_total(cell_text(table_cell(a->table, row, first))))
      continue;
    uint64_t usual = a->blanks[row > 1 ? row - 1 : min_int(2, a->book->row_count)];
    bool is_name = first == a->names || a->names < 0;
    if (!(a->blanks[row] & ~usual) && !(is_name && equals_rows_above(a, row)))
      continue;
    diagnose(a->c->diagnostics, E_AMBIGUOUS, place_of_row(a->table, row),
             "this looks like a totals row, not an order");
    hint(a->c->diagnostics, "delete the row, or rename the order");
  }
}

void mark_sums(Compiler *c, const Book *book, bool *is_left_out) {
  Arena scratch = {0};
  const Column *names = find_column(c, book, text_of("name"));
  int rows = book->table.rows.count;
  Audit audit = {c,
                 book,
                 &book->table,
                 names ? names->index : -1,
                 NEW(&scratch, uint64_t, rows),
                 NEW(&scratch, bool, rows),
                 NEW(&scratch, bool, rows)};
  find_odd_names(&audit);
  // A grand total may be all that is left to find, once the subtotals are marked.
  if (find_sums(&audit, is_left_out)) {
    int last = book->row_count;
    is_left_out[last] |= is_left_out[last - 1] && !is_left_out[1];
    is_left_out[1] |= last > 2 && is_left_out[2] && !is_left_out[last];
  }
  refuse_named_totals(&audit, is_left_out);
  arena_free(&scratch);
}
