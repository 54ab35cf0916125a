// Whether some rows of a sheet add up the others, as subtotals, group heads and grand totals do.
#include "compiler/sums.h"
#include "grammar/local_number.h"

// One way to add up a column.
typedef struct {
  int column;
  char mark;
  bool sums_come_first;
  bool skips_filtered;
} Way;

// Text counts as 0, as it does in a spreadsheet's sum. Returns false for it.
static bool number_at(const Audit *a, int row, Way way, Wide *number) {
  Cell cell = table_cell(a->table, row, way.column);
  char mark = (char)(cell.kind == CELL_NUMBER ? '.' : way.mark);
  int64_t value = 0;
  if (cell.length == 0 || parse_local_number(cell_text(cell), mark, &value) <= NUMBER_ROUNDED) {
    *number = value;
    return true;
  }
  if (parse_length(cell_text(cell), number))
    return true;
  *number = 0;
  return false;
}

// Replaces the latest sums that make up the number by it. Returns false if none do.
static bool close_sums(Wide *sums, int *count, Wide number) {
  Wide closed = 0;
  while (*count > 0 && closed < number)
    closed += sums[--*count];
  sums[(*count)++] = number;
  return closed == number && number > 0;
}

// Walks the table with each suspect after its group. A suspect that has none must add up several
// groups, and so may the last row.
static Tally tally_column(const Audit *a, Way way) {
  int count = a->book->row_count;
  Tally tally = {0};
  Wide group = 0;
  Wide all = 0;
  int members = 0;
  int open_count = 0;
  for (int i = 1; i <= count; i++) {
    int row = way.sums_come_first ? count + 1 - i : i;
    Wide number = 0;
    bool is_number = number_at(a, row, way, &number);
    if (a->is_suspect[row] && !is_number)
      return (Tally){0};
    if (a->is_suspect[row] && members > 0) {
      if (number != group)
        return (Tally){0};
      tally.groups++;
      tally.largest = max_int(tally.largest, members);
      a->open_sums[open_count++] = group;
      group = members = 0;
    } else if (a->is_suspect[row]) {
      if (!close_sums(a->open_sums, &open_count, number))
        return (Tally){0};
    } else if (i == count && members == 0 && number == all) {
      tally.grand_total = a->is_known[row] ? 0 : row;
    } else if (!way.skips_filtered || !a->is_filtered[row]) {
      group += number;
      all += number;
      members++;
    }
  }
  return members == 0 && all != 0 ? tally : (Tally){0};
}

Tally tally_suspects(const Audit *a) {
  bool has_filtered = memchr(a->is_filtered, true, (size_t)a->table->rows.count);
  Tally best = {0};
  uint64_t columns = 0;
  for (int column = 0; column < a->width; column++) {
    if (a->names && column == a->names->index)
      continue;
    for (int i = 0; i < (has_filtered ? 8 : 4); i++) {
      Tally tally = tally_column(a, (Way){column, i & 1 ? ',' : '.', i & 2, i & 4});
      columns |= (uint64_t)(tally.groups > 0) << column;
      if (tally.groups + tally.largest > best.groups + best.largest)
        best = tally;
    }
  }
  best.columns = columns;
  return best;
}

bool equals_rows_above(const Audit *a, int row) {
  for (int i = 0; i < 2 * a->width; i++) {
    Way way = {.column = i / 2, .mark = i % 2 ? ',' : '.'};
    Wide rest = 0;
    if (!number_at(a, row, way, &rest) || rest <= 0)
      continue;
    for (int above = row - 1; rest > 0 && above >= 1 && !a->is_labelled[above]; above--) {
      Wide number = 0;
      number_at(a, above, way, &number);
      rest -= number;
    }
    if (rest == 0)
      return true;
  }
  return false;
}
