#include "grammar/worksheet.h"

#include <stdlib.h>

enum { LAST_ROW = 1048576, LAST_COLUMN = 16384, ESCAPE_LENGTH = 7 };

typedef struct {
  int row; // from 0, as is the column
  int column;
} Address;

typedef struct {
  Address first;
  int last_row;
} Merge;

typedef struct {
  Workbook *workbook;
  Table *table;
  Writer *text; // the sheet as lines and tabs, which gives each cell a place
  int length;
  int written_row;      // where that has come to
  IntArray row_numbers; // by row of the table
  ARRAY(Merge) merges;
  int hidden_rows;
  int first_hidden; // an offset

  Address at;
  bool is_row_hidden;
  char type; // the first letter of the cell's type, or `f` for a formula's text
  CellFormat format;
  bool has_formula;
  bool has_value;
  RichText value;
} SheetReader;

void rich_text_start(RichText *text, const char *element) {
  text->is_in_guide |= strcmp(element, "rPh") == 0;
}

// Control characters, which come as _x000D_ or as themselves, become blanks.
void rich_text_end(RichText *text, Arena *arena, const char *element, Text content) {
  if (strcmp(element, "rPh") == 0)
    text->is_in_guide = false;
  if (text->is_in_guide || (strcmp(element, "t") != 0 && strcmp(element, "v") != 0))
    return;
  for (int i = 0; i < content.length; i++) {
    char c = content.start[i];
    if (c == '_' && i + ESCAPE_LENGTH <= content.length &&
        strncmp(content.start + i, "_x00", 4) == 0 && content.start[i + ESCAPE_LENGTH - 1] == '_') {
      c = (char)(strtol(content.start + i + 2, NULL, 16) & 0x7F);
      i += ESCAPE_LENGTH - 1;
    }
    PUSH(arena, text->bytes, (char)((unsigned char)c < ' ' ? ' ' : c));
  }
}

static int whole_number(const char *text, int absent) {
  return text ? (int)max64(-1, min64(strtol(text, NULL, 10), INT32_MAX)) : absent;
}

static Address address_of(const char *name) {
  Text letters = {name, (int)strcspn(name, "0123456789")};
  return (Address){whole_number(name + letters.length, 0) - 1, lettered_column(letters)};
}

static void start_cell(SheetReader *r, const char **attributes) {
  const char *name = xml_attribute(attributes, "r");
  const char *type = xml_attribute(attributes, "t");
  int style = whole_number(xml_attribute(attributes, "s"), 0);
  r->at.column = name ? address_of(name).column : r->at.column + 1;
  r->type = (char)(type ? type[0] : 'n');
  if (type && strcmp(type, "str") == 0)
    r->type = 'f';
  r->format = style >= 0 && style < r->workbook->formats.count ? r->workbook->formats.items[style]
                                                               : (CellFormat){0};
  r->has_formula = r->has_value = false;
  r->value.bytes.count = 0;
}

static void note_merge(SheetReader *r, const char *range) {
  const char *colon = range ? strchr(range, ':') : NULL;
  if (colon)
    PUSH(r->workbook->arena, r->merges, (Merge){address_of(range), address_of(colon + 1).row});
}

static void on_start(void *context, const char *element, const char **attributes) {
  SheetReader *r = context;
  if (strcmp(element, "c") == 0) {
    start_cell(r, attributes);
  } else if (strcmp(element, "row") == 0) {
    const char *hidden = xml_attribute(attributes, "hidden");
    r->at = (Address){
        whole_number(xml_attribute(attributes, "r"), min_int(r->at.row, LAST_ROW) + 2) - 1, -1};
    r->is_row_hidden = hidden && (*hidden == '1' || *hidden == 't');
  } else if (strcmp(element, "mergeCell") == 0) {
    note_merge(r, xml_attribute(attributes, "ref"));
  } else {
    r->has_formula |= strcmp(element, "f") == 0;
    r->has_value |= strcmp(element, "v") == 0;
    rich_text_start(&r->value, element);
  }
}

static Text value_of_cell(SheetReader *r, CellKind *kind) {
  Workbook *workbook = r->workbook;
  PUSH(workbook->arena, r->value.bytes, '\0');
  const char *stored = r->value.bytes.items;
  *kind = r->type == 'e' ? CELL_FAULT : CELL_TEXT;
  if (r->has_formula && (!r->has_value || (r->type == 'n' && !*stored))) {
    *kind = CELL_FAULT;
    return text_of("=");
  }
  if (!*stored)
    return text_of("");
  if (r->type == 'b')
    return text_of(*stored == '0' ? "FALSE" : "TRUE");
  if (r->type == 's') {
    int index = whole_number(stored, -1);
    if (index >= 0 && index < workbook->strings.count)
      return workbook->strings.items[index];
    workbook->package.fault = "a cell names a text that it lacks";
    return text_of("");
  }
  Digits number = {""};
  if (r->type == 'n')
    number = formatted_number(stored, r->format, workbook->counts_from_1904, kind);
  Text text = text_trim(text_of(r->type == 'n' ? number.text : stored));
  return (Text){text_copy(workbook->arena, text), text.length};
}

static void open_row(SheetReader *r) {
  for (; r->written_row < r->at.row; r->written_row++, r->length++)
    put_char(r->text, '\n');
  PUSH(r->workbook->arena, r->table->rows, (Range){r->table->cells.count, 0});
  PUSH(r->workbook->arena, r->row_numbers, r->at.row);
  if (r->is_row_hidden && r->hidden_rows++ == 0)
    r->first_hidden = r->length;
}

static const char *objection_to(const SheetReader *r, Text text) {
  bool is_in_row = r->table->rows.count > 0 && r->at.row == r->written_row;
  if (r->at.row < r->written_row || r->at.row >= LAST_ROW || r->at.column >= LAST_COLUMN ||
      r->at.column < (is_in_row ? LAST(r->table->rows).count : 0))
    return "its cells are out of order";
  if (r->table->cells.count > MAX_CELLS || r->length + text.length > MAX_SOURCE_BYTES)
    return "the sheet holds more than the limit of 40 million cells or 200 MB";
  return NULL;
}

static void end_cell(SheetReader *r) {
  CellKind kind;
  Text text = value_of_cell(r, &kind);
  if (text.length == 0 || text_is(text, "-"))
    return;
  r->workbook->package.fault = objection_to(r, text);
  if (r->workbook->package.fault)
    return;
  if (r->table->rows.count == 0 || r->at.row > r->written_row)
    open_row(r);
  Range *row = &LAST(r->table->rows);
  for (; row->count <= r->at.column; row->count++) {
    if (row->count > 0) {
      put_char(r->text, '\t');
      r->length++;
    }
    PUSH(r->workbook->arena, r->table->cells,
         cell_of(row->count == r->at.column ? text : text_of(""), CELL_TEXT, r->length));
  }
  LAST(r->table->cells) = cell_of(text, kind, r->length);
  put_text(r->text, text);
  r->length += text.length;
}

static void on_end(void *context, const char *element, Text content) {
  SheetReader *r = context;
  if (strcmp(element, "c") == 0)
    end_cell(r);
  else
    rich_text_end(&r->value, r->workbook->arena, element, content);
}

static int first_row_from(const SheetReader *r, int number) {
  int low = 0;
  for (int high = r->row_numbers.count; low < high;) {
    int middle = low + (high - low) / 2;
    if (r->row_numbers.items[middle] < number)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

// A row ends with its last filled cell, and so may have to move to grow.
static Cell *cell_to_fill(SheetReader *r, int row, int column) {
  Table *table = r->table;
  Range *range = &table->rows.items[row];
  if (column >= range->count) {
    int first = table->cells.count;
    for (int i = 0; i <= column; i++) {
      Cell cell = table_cell(table, row, i);
      PUSH(r->workbook->arena, table->cells, cell);
    }
    *range = (Range){first, column + 1};
  }
  return &table->cells.items[range->first + column];
}

// A cell that is merged over several rows speaks for each of them.
static void fill_merges(SheetReader *r) {
  int budget = MAX_CELLS;
  for (const Merge *merge = r->merges.items; merge < END_OF(r->merges); merge++) {
    int top = first_row_from(r, merge->first.row);
    if (top == r->row_numbers.count || r->row_numbers.items[top] != merge->first.row ||
        merge->first.column < 0)
      continue;
    Cell cell = table_cell(r->table, top, merge->first.column);
    for (int row = top + 1;
         row < r->row_numbers.count && r->row_numbers.items[row] <= merge->last_row; row++) {
      budget -= 1 + merge->first.column;
      if (budget < 0) {
        r->workbook->package.fault = "too many of its cells are merged";
        return;
      }
      *cell_to_fill(r, row, merge->first.column) = cell;
    }
  }
}

void read_worksheet(Workbook *workbook, const char *path, Source *source, Diagnostics *diagnostics,
                    Table *table) {
  *table = (Table){.source = source};
  SheetReader r = {.workbook = workbook,
                   .table = table,
                   .text = writer_to_memory(diagnostics->arena),
                   .at.row = -1};
  if (!read_part(&workbook->package, path, (XmlHandler){&r, on_start, on_end})) {
    if (!workbook->package.fault)
      workbook->package.fault = "one of its sheets is missing";
    return;
  }
  source->text = writer_text(r.text);
  fill_merges(&r);
  if (r.hidden_rows == 0)
    return;
  diagnose(diagnostics, W_ROWS, (Span){source, r.first_hidden, 0},
           "%d hidden row%s read like the others", r.hidden_rows,
           r.hidden_rows == 1 ? " is" : "s are");
  hint(diagnostics, "a filter in the sheet does not count; `keep` and `drop` filter rows");
}
