// Rows of text cells, as written in a model or read from a CSV file.
#ifndef GRAMMAR_TABLE_H
#define GRAMMAR_TABLE_H

#include "base/source.h"

enum { MAX_CELLS = 40000000, MAX_COLUMNS = 20000 };

// Without its quotes. A blank has length 0.
typedef struct {
  const char *start;
  int length;
  int offset; // in the source
} Cell;

typedef struct {
  int first;
  int count;
} Range;

// The first row is the header.
typedef struct {
  const Source *source;
  ARRAY(Cell) cells;
  ARRAY(Range) rows;
} Table;

static inline Text cell_text(Cell cell) {
  return (Text){cell.start, cell.length};
}

static inline Span cell_span(const Table *table, Cell cell) {
  bool quoted = table->source->text.start[cell.offset] == '"';
  return (Span){table->source, cell.offset, cell.length + (quoted ? 2 : 0)};
}

// Past the end of a short row, a blank at the row's last cell.
static inline Cell table_cell(const Table *table, int row, int column) {
  Range range = table->rows.items[row];
  if (column < range.count)
    return table->cells.items[range.first + column];
  return (Cell){"", 0, table->cells.items[range.first + range.count - 1].offset};
}

#endif
