// A table of figures that can be written as aligned text, CSV, JSON, HTML or LaTeX.
#ifndef REPORT_GRID_H
#define REPORT_GRID_H

#include "base/writer.h"

typedef struct {
  const char *name;
  enum {
    OF_TEXT,
    OF_NUMBERS,
    OF_DATES,
    OF_MEASURES
  } kind; // measures are text that lines up as numbers do
} Heading;

typedef struct {
  Arena *arena;
  const Heading *headings;
  int width;
  ARRAY(const char *) cells; // NULL where there is nothing to say
  int row_start;
  bool has_decimal_comma; // in CSV, and semicolons between the cells
  bool is_continued;      // in CSV, so that it has no header
  const char *footnote;   // in LaTeX; may be NULL
} Grid;

typedef enum { GRID_TEXT, GRID_CSV, GRID_JSON, GRID_HTML, GRID_LATEX } GridStyle;

Grid grid_create(Arena *arena, const Heading *headings, int width);
PRINTF_LIKE(2, 3) void grid_add(Grid *grid, const char *format, ...);

// The text is copied, and may be NULL.
void grid_add_text(Grid *grid, const char *text);

// Leaves the rest of the row empty.
void grid_end_row(Grid *grid);

static inline int grid_rows(const Grid *grid) {
  return grid->cells.count / grid->width - 1;
}

// Whether any cell below the heading says something.
bool grid_uses_column(const Grid *grid, int column);

// As text, HTML or LaTeX, a column with nothing in it is left out.
void put_grid(Writer *out, const Grid *grid, GridStyle style);

#endif
