// Rows of text cells, as written in a model or read from a CSV file or a workbook.
#ifndef GRAMMAR_TABLE_H
#define GRAMMAR_TABLE_H

#include "base/number.h"
#include "base/source.h"

enum { MAX_CELLS = 40000000, MAX_COLUMNS = 20000 };

// A workbook says what a cell holds. Its numbers have a decimal point, and its dates are ISO ones.
typedef enum { CELL_TEXT, CELL_NUMBER, CELL_FAULT } CellKind;

// Without its quotes. A blank has length 0.
typedef struct {
  const char *start;
  unsigned length : 30;
  CellKind kind : 2;
  int offset; // in the source, or past its end in the annex
} Cell;

static inline Cell cell_of(Text text, CellKind kind, int offset) {
  return (Cell){text.start, (unsigned)text.length & 0x3FFFFFFFU, kind & 3U, offset};
}

typedef struct {
  int first;
  int count;
} Range;

// The first row is the header.
typedef struct {
  const Source *source;
  const Source *annex; // of further rows, or NULL
  ARRAY(Cell) cells;
  ARRAY(Range) rows;
} Table;

static inline Text cell_text(Cell cell) {
  return (Text){cell.start, cell.length};
}

// Spaces around a cell's text mean nothing, and `-` is a blank.
static inline Text tidy_text(Text text) {
  text = text_trim(text);
  return text_is(text, "-") ? text_of("") : text;
}

static inline Span cell_span(const Table *table, Cell cell) {
  Span span = {table->source, cell.offset, cell.length};
  if (cell.offset > table->source->text.length)
    span = (Span){table->annex, cell.offset - table->source->text.length - 1, cell.length};
  if (span.source->text.start[span.offset] == '"')
    span.length += 2;
  span.length = min_int(span.length, span.source->text.length - span.offset);
  return span;
}

// Past the end of a short row, a blank at the row's last cell.
static inline Cell table_cell(const Table *table, int row, int column) {
  Range range = table->rows.items[row];
  if (column < range.count)
    return table->cells.items[range.first + column];
  return (Cell){.start = "", .offset = table->cells.items[range.first + range.count - 1].offset};
}

static inline bool is_blank_at(const Table *table, int row, int column) {
  return cell_text(table_cell(table, row, column)).length == 0;
}

static inline int filled_cells(const Table *table, int row) {
  int filled = 0;
  for (int column = 0; row < table->rows.count && column < table->rows.items[row].count; column++)
    filled += !is_blank_at(table, row, column);
  return filled;
}

#endif
