#include "compiler/schedule_file.h"

#include "grammar/header.h"
#include "grammar/local_number.h"
#include "grammar/sheet.h"

#include <jansson.h>

enum { EXACT_DIGITS = 15 };

typedef struct {
  Arena *arena;
  Diagnostics *diagnostics;
  const Source *source;
  ScheduleFile *file;
} FileReader;

// Times can pass the limit on numbers in a model, so they are read as fractions.
static bool parse_wide(Text text, Wide *millionths) {
  Fraction value = fraction_multiply(fraction_parse(text), (Fraction){MILLION, 1});
  if (value.denominator == 0 || max_wide(value.numerator, -value.numerator) > WIDE_INFINITY / 4)
    return false;
  *millionths = floor_div_wide(2 * value.numerator + value.denominator, 2 * value.denominator);
  return true;
}

static void report_json(const FileReader *r, const char *where, const char *fault) {
  diagnose(r->diagnostics, E_BAD_SCHEDULE_FILE, (Span){r->source, 0, 0}, "%s %s", where, fault);
  hint(r->diagnostics, "any plan that Batchwright has saved as JSON shows the layout");
}

// Jansson holds numbers as doubles, so those with more digits than fit are put in quotes first.
static Text with_long_numbers_quoted(Arena *arena, Text text) {
  char *quoted = NEW(arena, char, (size_t)text.length + text.length / 4 + 4);
  int length = 0;
  bool in_string = false;
  for (int i = 0; i < text.length;) {
    int run = in_string ? 0 : (int)strspn(text.start + i, "-+.0123456789eE");
    if (run > EXACT_DIGITS)
      quoted[length++] = '"';
    int copied = run > 0 ? run : in_string && text.start[i] == '\\' && i + 1 < text.length ? 2 : 1;
    in_string ^= text.start[i] == '"';
    memcpy(quoted + length, text.start + i, (size_t)copied);
    length += copied;
    i += copied;
    if (run > EXACT_DIGITS)
      quoted[length++] = '"';
  }
  return (Text){quoted, length};
}

static Wide json_millionths(const FileReader *r, const json_t *object, const char *key,
                            const char *where) {
  const json_t *value = json_object_get(object, key);
  char digits[32];
  Wide millionths = NOT_GIVEN;
  snprintf(digits, sizeof digits, "%.15g", json_number_value(value));
  bool readable = json_is_number(value) || json_is_string(value);
  if (value && !json_is_null(value) &&
      !(readable && parse_wide(text_of(json_is_string(value) ? json_string_value(value) : digits),
                               &millionths)))
    report_json(r, where, arena_printf(r->arena, "has a `%s` that is not a number", key));
  return millionths;
}

static Text json_name(const FileReader *r, const json_t *object, const char *key,
                      const char *where) {
  const char *name = json_string_value(json_object_get(object, key));
  if (!name)
    report_json(r, where, arena_printf(r->arena, "has no `%s` in quotes", key));
  return text_of(name ? text_copy(r->arena, text_of(name)) : "");
}

static ListedTime json_time(const FileReader *r, const json_t *object, const char *key,
                            const char *where) {
  const char *date =
      json_string_value(json_object_get(object, arena_printf(r->arena, "%s_date", key)));
  return (ListedTime){.number = json_millionths(r, object, key, where),
                      .date = text_of(date ? text_copy(r->arena, text_of(date)) : ""),
                      .place.source = r->source};
}

// Empty if the key is absent.
static Text json_text(const FileReader *r, const json_t *value) {
  const char *text = json_string_value(value);
  if (json_is_number(value))
    text = arena_printf(r->arena, "%.15g", json_number_value(value));
  return text_of(text ? text_copy(r->arena, text_of(text)) : "");
}

static void read_json_order(const FileReader *r, const json_t *order, ListedItem *item) {
  const char *where = item->where;
  item->order = json_name(r, order, "name", where);
  item->amount =
      json_millionths(r, order, json_object_get(order, "amount") ? "amount" : "count", where);
  item->step = json_millionths(r, order, "step", where);
  item->part = json_millionths(r, order, "part", where);
  item->copy = json_millionths(r, order, "copy", where);
  item->redo = json_millionths(r, order, "redo", where);
  if (json_object_get(order, "state"))
    item->state_word = json_text(r, json_object_get(order, "state"));
  json_t *columns = json_object_get(order, "columns");
  for (void *at = json_object_iter(columns); at; at = json_object_iter_next(columns, at)) {
    Text name = text_of(text_copy(r->arena, text_of(json_object_iter_key(at))));
    PUSH(r->arena, item->values,
         (ListedValue){header_key(r->arena, name), json_text(r, json_object_iter_value(at))});
  }
}

// Work that is past, but on no unit or at no known time, stands in a list of its own.
static void read_json_batch(FileReader *r, const json_t *batch, int index, bool is_placed) {
  const char *where =
      arena_printf(r->arena, "entry %d of `%s`", index + 1, is_placed ? "batches" : "unplaced");
  ListedItem item = {.machine = is_placed ? json_name(r, batch, "machine", where)
                                          : json_text(r, json_object_get(batch, "machine")),
                     .batch = text_of(is_placed ? arena_printf(r->arena, "%d", index + 1) : ""),
                     .state_word = json_text(r, json_object_get(batch, "state")),
                     .is_estimated = json_is_true(json_object_get(batch, "estimated")),
                     .step = NOT_GIVEN,
                     .part = NOT_GIVEN,
                     .copy = NOT_GIVEN,
                     .redo = NOT_GIVEN,
                     .unit = json_millionths(r, batch, "unit", where),
                     .start = json_time(r, batch, "start", where),
                     .end = json_time(r, batch, "end", where),
                     .is_fixed = json_is_true(json_object_get(batch, "fixed")),
                     .amount = NOT_GIVEN,
                     .where = where};
  const json_t *orders = json_object_get(batch, "orders");
  if (!json_is_array(orders))
    report_json(r, where, "has no list of `orders`");
  if (json_array_size(orders) == 0)
    PUSH(r->arena, r->file->items, item);
  for (size_t i = 0; i < json_array_size(orders); i++) {
    ListedItem own = item;
    read_json_order(r, json_array_get(orders, i), &own);
    PUSH(r->arena, r->file->items, own);
  }
}

// The fault is looked for in the text as it stands, where its place is the one that the user sees.
static void report_invalid_json(const FileReader *r) {
  Text text = r->source->text;
  json_error_t error = {0};
  json_decref(json_loadb(text.start, (size_t)text.length,
                         JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &error));
  if (json_error_code(&error) == json_error_out_of_memory)
    out_of_memory();
  int offset = max_int(0, min_int(error.position, text.length) - 1);
  diagnose(r->diagnostics, E_BAD_SCHEDULE_FILE, (Span){r->source, offset, 0},
           "this is not valid JSON: %s", error.text);
  hint(r->diagnostics, text.start[offset] == '/' || text.start[offset] == '#'
                           ? "JSON has no comments"
                           : "the file may be cut short, or a comma or bracket may be missing");
}

static void release_json(void *root) {
  json_decref(root);
}

static void read_json(FileReader *r) {
  Text text = with_long_numbers_quoted(r->arena, r->source->text);
  json_t *root = json_loadb(text.start, (size_t)text.length, JSON_REJECT_DUPLICATES, NULL);
  Cleanup releasing;
  cleanup_push(&releasing, release_json, root);
  const json_t *batches = json_object_get(root, "batches");
  if (!root)
    report_invalid_json(r);
  else if (json_number_value(json_object_get(root, "format")) > 1)
    report_json(r, "the file", "has a newer `format` than this version reads");
  else if (!json_is_array(batches))
    report_json(r, "the file", "has no list of `batches`");
  else
    r->file->now = json_time(r, root, "now", "the file");
  for (size_t i = 0; i < json_array_size(batches) && !diagnostics_full(r->diagnostics); i++)
    read_json_batch(r, json_array_get(batches, i), (int)i, true);
  const json_t *unplaced = json_object_get(root, "unplaced");
  for (size_t i = 0; i < json_array_size(unplaced) && !diagnostics_full(r->diagnostics); i++)
    read_json_batch(r, json_array_get(unplaced, i), (int)i, false);
  r->file->has_states = json_object_get(root, "exceptions") != NULL;
  cleanup_pop(&releasing);
}

typedef enum {
  MACHINE,
  BATCH,
  ORDER,
  UNIT,
  START,
  END,
  COUNT,
  AMOUNT,
  START_DATE,
  END_DATE,
  FIXED,
  NOW,
  STEP,
  PART,
  COPY,
  STATE,
  REDO,
  ESTIMATED,
  FOLLOWS,
  HEADER_COUNT
} Header;

static const char *const HEADERS[HEADER_COUNT] = {
    "machine", "batch",      "order",    "unit",      "start",  "end",  "count",
    "amount",  "start_date", "end_date", "fixed",     "now",    "step", "part",
    "copy",    "state",      "redo",     "estimated", "follows"};

// Without the apostrophe that keeps a name in CSV from running as a formula.
static Text unguarded(const Sheet *sheet, Text text) {
  Text bare = text;
  bool is_guarded = text_take(&bare, '\'') && csv_needs_apostrophe(bare);
  return is_guarded && !sheet->table.source->sheet ? bare : text;
}

static Text exact_name(const Sheet *sheet, int row, int column) {
  return unguarded(sheet, cell_text(table_cell(&sheet->table, row, column)));
}

static Text sheet_name(const Sheet *sheet, int row, int column) {
  if (column < 0)
    return text_of("");
  return unguarded(sheet, tidy_text(cell_text(table_cell(&sheet->table, row, column))));
}

static Wide sheet_millionths(const FileReader *r, const Sheet *sheet, int row, int column) {
  Text text = sheet_name(sheet, row, column);
  Wide millionths = NOT_GIVEN;
  int64_t local = 0;
  if (text.length == 0 || parse_wide(text, &millionths))
    return millionths;
  // A spreadsheet that saves with semicolons has turned our points into commas.
  char mark = (char)(sheet->separator == ';' ? ',' : implied_mark(text));
  if (mark && parse_local_number(text, mark, &local) <= NUMBER_ROUNDED)
    return local;
  diagnose(r->diagnostics, E_NOT_A_NUMBER,
           cell_span(&sheet->table, table_cell(&sheet->table, row, column)),
           "`%s` is not a plain number", text_excerpt(r->arena, text));
  hint(r->diagnostics, "times are numbers in the model's unit; clear `start` and `end` to start "
                       "each batch as early as it can");
  return NOT_GIVEN;
}

// A date may also stand in the column of the number.
static ListedTime sheet_time(const FileReader *r, const Sheet *sheet, int row, int numbers,
                             int dates) {
  Moment unused;
  Text text = sheet_name(sheet, row, numbers);
  bool is_date = text.length > 0 && !parse_wide(text, &(Wide){0}) && !implied_mark(text) &&
                 (parse_date(text, DAY_FIRST, &unused) || parse_date(text, MONTH_FIRST, &unused));
  if (is_date)
    dates = numbers;
  return (ListedTime){
      .number = is_date ? NOT_GIVEN : sheet_millionths(r, sheet, row, numbers),
      .date = sheet_name(sheet, row, dates),
      .place = cell_span(&sheet->table,
                         table_cell(&sheet->table, row, dates >= 0 ? dates : max_int(numbers, 0)))};
}

// A planner's own column may have such a name, so it is judged only if the model needs it.
static Wide sheet_ordinal(const Sheet *sheet, int row, int column) {
  Text text = sheet_name(sheet, row, column);
  Wide millionths = NOT_GIVEN;
  return text.length == 0 || parse_wide(text, &millionths) ? millionths : -MILLION;
}

static bool find_headers(const FileReader *r, const Sheet *sheet, const Names *wanted,
                         int *columns) {
  for (int i = 0; i < HEADER_COUNT; i++)
    columns[i] = -1;
  for (int column = sheet->table.rows.count > 0 ? sheet->table.rows.items[0].count - 1 : -1;
       column >= 0; column--) {
    int header = names_find(wanted, header_key(r->arena, sheet_name(sheet, 0, column)));
    if (header >= 0)
      columns[header] = column;
  }
  for (int i = MACHINE; i <= ORDER; i++) {
    if (columns[i] < 0) {
      diagnose(r->diagnostics, E_BAD_SCHEDULE_FILE, (Span){r->source, 0, 0},
               "the schedule has no column `%s`", HEADERS[i]);
      hint(r->diagnostics, "its header is machine,unit,batch,start,end,order,count; unit, times "
                           "and count may be left out");
      return false;
    }
  }
  return true;
}

bool take_record_prefix(Text *header) {
  static const char prefix[] = "order_";
  int length = (int)sizeof prefix - 1;
  if (header->length <= length || memcmp(header->start, prefix, (size_t)length) != 0)
    return false;
  *header = text_after(*header, length);
  return true;
}

// By column: the name of the order's column that it records; empty for the others.
static Text *recorded_headers(const FileReader *r, const Sheet *sheet) {
  Text *keys = NEW(r->arena, Text, sheet->table.rows.items[0].count);
  for (int column = 0; column < sheet->table.rows.items[0].count; column++) {
    Text key = header_key(r->arena, sheet_name(sheet, 0, column));
    if (take_record_prefix(&key))
      keys[column] = key;
  }
  return keys;
}

static void read_values(const FileReader *r, const Sheet *sheet, const Text *keys, int row,
                        ListedItem *item) {
  for (int column = 0; column < sheet->table.rows.items[0].count; column++) {
    Text text = keys[column].length > 0 ? sheet_name(sheet, row, column) : (Text){0};
    int64_t number = 0;
    if (text.length == 0)
      continue;
    if (sheet->separator == ';' && text_contains(text, ',') &&
        parse_local_number(text, ',', &number) <= NUMBER_ROUNDED)
      text = text_of(text_copy(r->arena, text_of(decimal(number, 6).text)));
    PUSH(r->arena, item->values, (ListedValue){keys[column], text});
  }
}

static ListedItem read_row(const FileReader *r, const Sheet *sheet, const int *columns, int row) {
  const Table *table = &sheet->table;
  return (ListedItem){
      .machine = exact_name(sheet, row, columns[MACHINE]),
      .batch = sheet_name(sheet, row, columns[BATCH]),
      .order = sheet_name(sheet, row, columns[ORDER]),
      .exact_order = exact_name(sheet, row, columns[ORDER]),
      .state_word = sheet_name(sheet, row, columns[STATE]),
      .unit = sheet_millionths(r, sheet, row, columns[UNIT]),
      .start = sheet_time(r, sheet, row, columns[START], columns[START_DATE]),
      .end = sheet_time(r, sheet, row, columns[END], columns[END_DATE]),
      .amount = sheet_millionths(r, sheet, row, columns[columns[AMOUNT] >= 0 ? AMOUNT : COUNT]),
      .step = sheet_ordinal(sheet, row, columns[STEP]),
      .part = sheet_ordinal(sheet, row, columns[PART]),
      .copy = sheet_ordinal(sheet, row, columns[COPY]),
      .redo = sheet_ordinal(sheet, row, columns[REDO]),
      .is_fixed = sheet_name(sheet, row, columns[FIXED]).length > 0,
      .is_estimated = sheet_name(sheet, row, columns[ESTIMATED]).length > 0,
      .place = cell_span(table, table_cell(table, row, 0)),
      .order_place = cell_span(table, table_cell(table, row, columns[ORDER]))};
}

static void read_rows(FileReader *r) {
  Names wanted = {0};
  for (int i = 0; i < HEADER_COUNT; i++)
    names_intern(&wanted, r->arena, text_of(HEADERS[i]));
  Sheet sheet;
  int columns[HEADER_COUNT];
  SheetQuery query = {
      .headers = &wanted, .name = "Plan", .is_name_a_wish = true, .is_verbatim = true};
  if (!read_sheet(r->arena, r->source, &query, r->diagnostics, &sheet))
    return;
  drop_titles(&sheet);
  if (!find_headers(r, &sheet, &wanted, columns))
    return;
  r->file->is_sheet = true;
  r->file->has_states = columns[STATE] >= 0;
  r->file->has_follows = columns[FOLLOWS] >= 0 && columns[UNIT] < 0;
  const Text *keys = recorded_headers(r, &sheet);
  for (int row = 1; row < sheet.table.rows.count && !diagnostics_full(r->diagnostics); row++) {
    ListedItem item = read_row(r, &sheet, columns, row);
    read_values(r, &sheet, keys, row, &item);
    if (item.batch.length == 0 && item.state_word.length == 0) {
      diagnose(r->diagnostics, E_BAD_SCHEDULE_FILE, item.place, "this row has no `batch`");
      hint(r->diagnostics, "number the batches of each unit in running order");
    }
    if (sheet_name(&sheet, row, columns[NOW]).length > 0)
      r->file->now = sheet_time(r, &sheet, row, columns[NOW], -1);
    PUSH(r->arena, r->file->items, item);
  }
}

bool read_schedule_file(const Source *source, Diagnostics *diagnostics, ScheduleFile *file) {
  *file = (ScheduleFile){.source = source, .now.number = NOT_GIVEN};
  FileReader reader = {diagnostics->arena, diagnostics, source, file};
  int errors_before = diagnostics->errors;
  Text text = source->is_workbook ? source->text : text_trim(source->text);
  if (!source->is_workbook && (text_take(&text, '{') || text_take(&text, '[')))
    read_json(&reader);
  else
    read_rows(&reader);
  for (ListedItem *item = file->items.items; item < END_OF(file->items); item++) {
    item->stated_step = item->step;
    item->stated_redo = item->redo;
  }
  return diagnostics->errors == errors_before;
}
