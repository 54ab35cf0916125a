#include "grammar/header.h"

#include <string.h>

Text header_key(Arena *arena, Text header) {
  char *key = NEW(arena, char, header.length + 1);
  int length = 0;
  while (header.length > 0) {
    Text character = {header.start, header.length};
    text_next(&header);
    character.length -= header.length;
    if (text_trim(character).length > 0) {
      memcpy(key + length, character.start, (size_t)character.length);
      length += character.length;
    } else if (length > 0 && key[length - 1] != ' ') {
      key[length++] = ' ';
    }
  }
  return text_fold(arena, (Text){key, length});
}

// With no header recognised, a row of several cells beats a title, but not an earlier such row.
bool is_likelier_header(HeaderGuess guess, HeaderGuess best) {
  bool is_wider = guess.filled > best.filled && (guess.known > 0 || best.filled < 2);
  return guess.known > best.known || (guess.known == best.known && is_wider);
}

static bool has_figures(const Table *table, int row) {
  for (int column = 0; column < table->rows.items[row].count; column++) {
    Text text = cell_text(table_cell(table, row, column));
    if (text.length > 0 && is_digit(text.start[0]))
      return true;
  }
  return false;
}

// The widest row of words. Each row as long as it speaks for it, as a known header would.
static HeaderGuess guess_by_shape(const Table *table) {
  int rows = min_int(table->rows.count, ROWS_SEARCHED_FOR_HEADER);
  HeaderGuess best = {0};
  for (int row = 0; row < rows; row++)
    if (filled_cells(table, row) > best.filled && !has_figures(table, row))
      best = (HeaderGuess){.row = row, .filled = filled_cells(table, row)};
  for (int row = best.row; row < rows && best.filled > 1; row++)
    best.known += table->rows.items[row].count == table->rows.items[best.row].count;
  return best;
}

HeaderGuess guess_header(const Table *table, const Names *wanted) {
  if (wanted->keys.count == 0)
    return guess_by_shape(table);
  Arena scratch = {0};
  HeaderGuess best = {0};
  for (int row = 0; row < min_int(table->rows.count, ROWS_SEARCHED_FOR_HEADER) && !best.has_orders;
       row++) {
    HeaderGuess guess = {.row = row, .filled = filled_cells(table, row)};
    for (int column = 0; column < min_int(table->rows.items[row].count, MAX_COLUMNS); column++)
      guess.known +=
          names_find(wanted, header_key(&scratch, cell_text(table_cell(table, row, column)))) >= 0;
    guess.has_orders = guess.known > 1 && 2 * guess.known > guess.filled &&
                       filled_cells(table, row + 1) == guess.filled;
    // The rows above a header are dropped, so a second header must not displace the first.
    bool is_second = guess.known > 0 && guess.known == best.known && best.filled > 1;
    if (!is_second && is_likelier_header(guess, best))
      best = guess;
  }
  arena_free(&scratch);
  return best;
}

static bool is_wanted(Arena *arena, Cell cell, const Names *wanted) {
  return cell.length > 0 && names_find(wanted, header_key(arena, cell_text(cell))) >= 0;
}

// Whether a wanted header is merged over this row and the next, which then hold the same cell.
static bool reaches_down(Arena *arena, const Table *table, int row, const Names *wanted) {
  if (row < 0 || row + 1 >= table->rows.count)
    return false;
  for (int column = 0; column < table->rows.items[row].count; column++) {
    Cell cell = table_cell(table, row, column);
    Cell below = table_cell(table, row + 1, column);
    if (below.length > 0 && below.offset == cell.offset && is_wanted(arena, cell, wanted))
      return true;
  }
  return false;
}

int join_header_rows(Arena *arena, Table *table, int header, const Names *wanted) {
  int top = header;
  int bottom = header;
  while (reaches_down(arena, table, top - 1, wanted))
    top--;
  while (bottom < top + ROWS_SEARCHED_FOR_HEADER && reaches_down(arena, table, bottom, wanted))
    bottom++;
  if (top == bottom)
    return header;
  Range joined = {table->cells.count, 0};
  for (int row = top; row <= bottom; row++)
    joined.count = max_int(joined.count, table->rows.items[row].count);
  for (int column = 0; column < joined.count; column++) {
    Cell chosen = table_cell(table, header, column);
    for (int row = bottom; row >= top && !is_wanted(arena, chosen, wanted); row--) {
      Cell cell = table_cell(table, row, column);
      if (chosen.length == 0 || is_wanted(arena, cell, wanted))
        chosen = cell;
    }
    PUSH(arena, table->cells, chosen);
  }
  table->rows.items[top] = joined;
  memmove(table->rows.items + top + 1, table->rows.items + bottom + 1,
          (size_t)(table->rows.count - bottom - 1) * sizeof(Range));
  table->rows.count -= bottom - top;
  return top;
}
