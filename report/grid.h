// A table of figures that can be written as aligned text, CSV, JSON or HTML.
#ifndef REPORT_GRID_H
#define REPORT_GRID_H

#include "base/writer.h"

typedef struct {
  const char *name;
  bool is_number;
} Heading;

typedef struct {
  Arena *arena;
  const Heading *headings;
  int width;
  ARRAY(const char *) cells; // NULL where there is nothing to say
  int row_start;
} Grid;

typedef enum { GRID_TEXT, GRID_CSV, GRID_JSON, GRID_HTML } GridStyle;

Grid grid_create(Arena *arena, const Heading *headings, int width);
PRINTF_LIKE(2, 3) void grid_add(Grid *grid, const char *format, ...);

// The text is copied, and may be NULL.
void grid_add_text(Grid *grid, const char *text);

// Leaves the rest of the row empty.
void grid_end_row(Grid *grid);

// As text or HTML, a column with nothing in it is left out.
void put_grid(Writer *out, const Grid *grid, GridStyle style);

#endif
