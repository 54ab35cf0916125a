#include "report/grid.h"

enum { LONGEST_UNWRAPPED = 40 };

Grid grid_create(Arena *arena, const Heading *headings, int width) {
  Grid grid = {.arena = arena, .headings = CLONE(arena, Heading, headings, width), .width = width};
  for (int i = 0; i < width; i++)
    PUSH(arena, grid.cells, headings[i].name);
  grid.row_start = width;
  return grid;
}

void grid_add(Grid *grid, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  PUSH(grid->arena, grid->cells, arena_vprintf(grid->arena, format, arguments));
  va_end(arguments);
}

void grid_add_text(Grid *grid, const char *text) {
  PUSH(grid->arena, grid->cells, text ? text_copy(grid->arena, text_of(text)) : NULL);
}

void grid_end_row(Grid *grid) {
  grid->row_start += grid->width;
  while (grid->cells.count < grid->row_start)
    PUSH(grid->arena, grid->cells, NULL);
}

// 0 for a column with nothing below its heading.
static int *column_widths(Arena *arena, const Grid *grid) {
  int *widths = NEW(arena, int, grid->width);
  for (int i = grid->cells.count - 1; i >= 0; i--)
    if (grid->cells.items[i] && (i >= grid->width || widths[i] > 0))
      widths[i % grid->width] =
          max_int(widths[i % grid->width], max_int(1, text_width(text_of(grid->cells.items[i]))));
  return widths;
}

bool grid_uses_column(const Grid *grid, int column) {
  for (int i = grid->width + column; i < grid->cells.count; i += grid->width)
    if (grid->cells.items[i])
      return true;
  return false;
}

static bool aligns_right(const Grid *grid, int column) {
  return grid->headings[column].kind == OF_NUMBERS || grid->headings[column].kind == OF_MEASURES;
}

static void put_text_row(Writer *out, const Grid *grid, const char *const *cells,
                         const int *widths) {
  int owed = 0; // spaces, held back so that no line ends in any
  for (int i = 0; i < grid->width; i++) {
    Text text = text_of(cells[i] ? cells[i] : "");
    int padding = widths[i] - text_width(text);
    if (widths[i] == 0)
      continue;
    owed += aligns_right(grid, i) ? padding : 0;
    if (text.length > 0) {
      put_repeated(out, " ", owed);
      put_printable(out, text);
      owed = 0;
    }
    owed += 2 + (aligns_right(grid, i) ? 0 : padding);
  }
  put_char(out, '\n');
}

static void put_csv_row(Writer *out, const Grid *grid, const char *const *cells) {
  bool is_head = cells == grid->cells.items;
  for (int i = 0; i < grid->width && !(is_head && grid->is_continued); i++) {
    if (cells[i] && (is_head || grid->headings[i].kind != OF_NUMBERS))
      put_csv_text(out, cells[i]);
    else
      for (const char *c = cells[i] ? cells[i] : ""; *c; c++)
        put_char(out, (char)(*c == '.' && grid->has_decimal_comma ? ',' : *c));
    put(out, i + 1 == grid->width ? "\n" : grid->has_decimal_comma ? ";" : ",");
  }
}

static void put_latex_row(Writer *out, const Grid *grid, const char *const *cells,
                          const int *widths) {
  bool is_head = cells == grid->cells.items;
  if (is_head) {
    put(out, "\\begin{tabular}{");
    for (int i = 0; i < grid->width; i++)
      if (widths[i] > 0)
        put_char(out, aligns_right(grid, i) ? 'r' : 'l');
    put(out, "}\n\\hline\n");
  }
  for (int i = 0, written = 0; i < grid->width; i++) {
    if (widths[i] == 0)
      continue;
    put(out, written++ > 0 ? " & " : "");
    put_latex(out, cells[i] ? cells[i] : "");
  }
  put(out, is_head ? " \\\\\n\\hline\n" : " \\\\\n");
}

static void put_latex_end(Writer *out, const Grid *grid, const int *widths) {
  put(out, "\\hline\n");
  if (grid->footnote) {
    int shown = 0;
    for (int i = 0; i < grid->width; i++)
      shown += widths[i] > 0;
    put_format(out, "\\multicolumn{%d}{l}{\\footnotesize ", shown);
    put_latex(out, grid->footnote);
    put(out, "} \\\\\n");
  }
  put(out, "\\end{tabular}\n");
}

static void put_json_row(Writer *out, const Grid *grid, const char *const *cells) {
  for (int i = 0; i < grid->width; i++) {
    put(out, i == 0 ? "\n  {" : ", ");
    put_json_string(out, grid->headings[i].name);
    put(out, ": ");
    if (cells[i] && grid->headings[i].kind != OF_NUMBERS)
      put_json_string(out, cells[i]);
    else
      put(out, cells[i] ? cells[i] : "null");
  }
  put(out, cells + grid->width < END_OF(grid->cells) ? "}," : "}");
}

// A long list may wrap, between its members if it can.
static void put_html_list(Writer *out, Arena *arena, const char *list) {
  put(out, "<td class=\"list\">");
  for (const char *end = list; *end; list = end + 1) {
    const char *comma = strstr(list, ", ");
    end = comma ? comma + 1 : list + strlen(list);
    put(out, "<span>");
    put_markup(out, arena_string(arena, list, (size_t)(end - list)));
    put(out, comma ? "</span> " : "</span>");
  }
  put(out, "</td>");
}

static void put_html_row(Writer *out, const Grid *grid, const char *const *cells,
                         const int *widths) {
  bool is_head = cells == grid->cells.items;
  put(out, is_head ? "<thead><tr>" : "<tr>");
  for (int i = 0; i < grid->width; i++) {
    if (widths[i] == 0)
      continue;
    if (cells[i] && strlen(cells[i]) > LONGEST_UNWRAPPED) {
      put_html_list(out, grid->arena, cells[i]);
      continue;
    }
    put_format(out, "<%s%s>", is_head ? "th" : "td",
               aligns_right(grid, i) ? " class=\"number\"" : "");
    put_markup(out, cells[i] ? cells[i] : "");
    put(out, is_head ? "</th>" : "</td>");
  }
  put(out, is_head ? "</tr></thead>\n" : "</tr>\n");
}

void put_grid(Writer *out, const Grid *grid, GridStyle style) {
  static const char *const openings[] = {"", "", "{\"format\": 1, \"rows\": [", "<table>\n", ""};
  static const char *const closings[] = {"", "", "]}\n", "</table>\n", ""};
  Arena scratch = {0};
  const int *widths =
      style == GRID_CSV || style == GRID_JSON ? NULL : column_widths(&scratch, grid);
  put(out, openings[style]);
  for (const char *const *row = grid->cells.items; row < END_OF(grid->cells); row += grid->width) {
    switch (style) {
    case GRID_TEXT:
      put_text_row(out, grid, row, widths);
      break;
    case GRID_CSV:
      put_csv_row(out, grid, row);
      break;
    case GRID_JSON:
      if (row > grid->cells.items)
        put_json_row(out, grid, row);
      break;
    case GRID_HTML:
      put_html_row(out, grid, row, widths);
      break;
    case GRID_LATEX:
      put_latex_row(out, grid, row, widths);
      break;
    }
  }
  if (style == GRID_LATEX)
    put_latex_end(out, grid, widths);
  put(out, closings[style]);
  arena_free(&scratch);
}
