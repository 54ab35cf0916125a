// Finds the table of orders, in the model or in a CSV file, and its columns by name.
#include "compiler/context.h"
#include "grammar/csv.h"

static const char *const FIXED_COLUMNS[] = {"name", "count", "release", "due", "deadline"};

typedef struct {
  Names all;
  Names numeric;
} Wanted;

static void want(Compiler *c, Wanted *wanted, Text name, bool is_numeric) {
  Text key = header_key(c->scratch, name);
  names_intern(&wanted->all, c->scratch, key);
  if (is_numeric)
    names_intern(&wanted->numeric, c->scratch, key);
}

// The columns that the model reads, by its own names for them.
static Wanted wanted_columns(Compiler *c) {
  Wanted wanted = {0};
  for (int i = 0; i < COUNT_OF(FIXED_COLUMNS); i++)
    want(c, &wanted, text_of(FIXED_COLUMNS[i]), i > 0);
  for (const Statement *line = c->syntax.lines.items; line < END_OF(c->syntax.lines); line++) {
    if (is_present(line->name))
      want(c, &wanted, line->name.text, line->kind == LINE_DURATION);
    bool lists_columns = line->kind == LINE_CAPACITY || line->kind == LINE_SEPARATE;
    for (int e = 0; lists_columns && e < line->entries.count; e++)
      want(c, &wanted, entry_at(c, line, e)->name.text, line->kind == LINE_CAPACITY);
  }
  const Statement *goals = c->sole[STATEMENT_MINIMIZE];
  for (int e = 0; goals && e < goals->entries.count; e++)
    if (is_present(entry_at(c, goals, e)->other))
      want(c, &wanted, entry_at(c, goals, e)->other.text, true);
  return wanted;
}

// The headers by which the header row of a CSV file is known.
static Names wanted_headers(Compiler *c, const Statement *orders) {
  Wanted wanted = wanted_columns(c);
  for (int e = 0; orders && e < orders->entries.count; e++)
    want(c, &wanted, entry_at(c, orders, e)->other.text, false);
  return wanted.all;
}

static const char *path_beside_model(Compiler *c, Text name) {
  const char *model = c->syntax.source->name;
  const char *slash = strrchr(model, '/');
  const char *path = text_copy(c->arena, name);
  if (path[0] == '/')
    return path;
  if (!slash)
    return strcmp(path, "-") == 0 ? "./-" : path;
  return arena_printf(c->arena, "%.*s%s", (int)(slash + 1 - model), model, path);
}

static bool load_table(Compiler *c, const Statement *statement) {
  const Source *source = NULL;
  if (c->options->orders) {
    source = c->options->orders;
  } else if (statement && is_present(statement->name)) {
    source = read_source(c->diagnostics, path_beside_model(c, statement->name.text),
                         statement->name.span);
    if (!source)
      hint(c->diagnostics, "the file is looked for beside the model, and must be CSV");
  } else {
    c->table = c->syntax.table;
    return statement != NULL;
  }
  Names wanted = wanted_headers(c, statement);
  Sheet sheet;
  if (!source || !read_sheet(c->scratch, source, &wanted, c->diagnostics, &sheet))
    return false;
  c->table = sheet.table;
  c->separator = sheet.separator;
  return true;
}

static void name_column(Compiler *c, Text name, Column *column, bool replaces) {
  int index = names_intern(&c->column_names, c->scratch, header_key(c->scratch, name));
  if (index == c->columns.count)
    PUSH(c->scratch, c->columns, column);
  else
    c->columns.items[index] = replaces ? column : NULL;
}

static void index_columns(Compiler *c) {
  for (int i = 0; i < c->table.rows.items[0].count; i++) {
    Cell cell = table_cell(&c->table, 0, i);
    if (cell.length == 0)
      continue;
    Column *column = NEW(c->scratch, Column, 1);
    *column = (Column){.index = i, .name = text_copy(c->arena, cell_text(cell))};
    int known = c->columns.count;
    name_column(c, cell_text(cell), column, false);
    // A spreadsheet may repeat a header that the model never reads.
    if (c->columns.count == known && !c->separator)
      report_repeat(c, cell_span(&c->table, cell),
                    arena_printf(c->scratch, "column `%s`", shown(c, cell_text(cell))),
                    cell_span(&c->table, cell));
  }
}

// All headers are looked up before any is renamed, so that two may swap names.
static void rename_columns(Compiler *c, const Statement *statement) {
  Column **found = NEW(c->scratch, Column *, statement->entries.count);
  for (int i = 0; i < statement->entries.count; i++)
    found[i] = require_column(c, entry_at(c, statement, i)->other);
  Names given = {0};
  for (int i = 0; i < statement->entries.count; i++) {
    Name name = entry_at(c, statement, i)->name;
    int known = given.keys.count;
    if (names_intern(&given, c->scratch, header_key(c->scratch, name.text)) < known)
      report_repeat(c, name.span, arena_printf(c->scratch, "column `%s`", shown(c, name.text)),
                    statement->span);
    else if (found[i])
      name_column(c, name.text, found[i], true);
  }
}

Column *find_column(Compiler *c, Text name) {
  int index = names_find(&c->column_names, header_key(c->scratch, name));
  if (index < 0)
    return NULL;
  if (!c->columns.items[index] && c->separator) {
    diagnose(c->diagnostics, E_AMBIGUOUS, cell_span(&c->table, table_cell(&c->table, 0, 0)),
             "two columns are called `%s`", shown(c, name));
    hint(c->diagnostics, "rename one of them");
  }
  return c->columns.items[index];
}

Column *require_column(Compiler *c, Name name) {
  if (names_find(&c->column_names, header_key(c->scratch, name.text)) >= 0)
    return find_column(c, name.text);
  if (diagnostics_full(c->diagnostics))
    return NULL;
  diagnose(c->diagnostics, E_UNKNOWN_COLUMN, name.span, "the orders have no column `%s`",
           shown(c, name.text));
  Suggestion suggestion = {.wanted = name.text};
  const char *list = "";
  for (int i = 0; i < c->columns.count; i++) {
    if (!c->columns.items[i])
      continue;
    suggestion_consider(&suggestion, c->columns.items[i]->name);
    if (i < 20)
      list =
          arena_printf(c->scratch, "%s%s`%s`", list, *list ? ", " : "", c->columns.items[i]->name);
  }
  if (!hint_suggestion(c->diagnostics, &suggestion))
    hint(c->diagnostics, "they have %s", list);
  return NULL;
}

static bool looks_like(Text header, const char *fixed) {
  int length = (int)strlen(fixed);
  Suggestion suggestion = {.wanted = header};
  suggestion_consider(&suggestion, fixed);
  bool has_suffix = header.length > length && text_is((Text){header.start, length}, fixed) &&
                    strchr(" _(", header.start[length]);
  return has_suffix || (suggestion.best && suggestion.distance == 1);
}

// A column such as `dedline` or `Release date` would be carried along, and its limits ignored.
static void warn_of_lookalikes(Compiler *c, const Statement *statement) {
  static const char *const limiting[] = {"release", "deadline"};
  Names wanted = wanted_headers(c, statement);
  for (int i = 0; i < c->columns.count * COUNT_OF(limiting); i++) {
    const char *fixed = limiting[i % COUNT_OF(limiting)];
    const Column *column = c->columns.items[i / COUNT_OF(limiting)];
    Text key = c->column_names.keys.items[i / COUNT_OF(limiting)];
    bool is_renamed = column && !text_equal(key, header_key(c->scratch, text_of(column->name)));
    if (!column || is_renamed || names_find(&wanted, key) >= 0 || !looks_like(key, fixed) ||
        find_column(c, text_of(fixed)))
      continue;
    diagnose(c->diagnostics, W_LOOKALIKE,
             cell_span(&c->table, table_cell(&c->table, 0, column->index)),
             "column `%s` is not read", column->name);
    if (c->separator)
      hint(c->diagnostics, "if it is meant, add { %s = \"%s\" } after the file's name", fixed,
           column->name);
    else
      hint(c->diagnostics, "did you mean `%s`?", fixed);
  }
}

// `quantity = "Qty"` would be accepted and ignored, where `count` is meant.
static void warn_of_unread_names(Compiler *c, const Statement *statement, const Names *read) {
  for (int i = 0; i < statement->entries.count; i++) {
    Name name = entry_at(c, statement, i)->name;
    if (names_find(read, header_key(c->scratch, name.text)) >= 0)
      continue;
    diagnose(c->diagnostics, W_LOOKALIKE, name.span, "nothing in the model reads `%s`",
             shown(c, name.text));
    Suggestion suggestion = {.wanted = name.text};
    for (int k = 0; k < read->keys.count; k++)
      suggestion_consider(&suggestion, text_copy(c->scratch, read->keys.items[k]));
    if (!hint_suggestion(c->diagnostics, &suggestion))
      hint(c->diagnostics,
           "only `name`, `count`, `release`, `due` and `deadline` have a meaning of their own");
  }
}

static void mark_read_columns(Compiler *c, const Statement *statement) {
  Wanted wanted = wanted_columns(c);
  for (int i = 0; i < c->columns.count; i++)
    if (c->columns.items[i] && names_find(&wanted.numeric, c->column_names.keys.items[i]) >= 0)
      c->columns.items[i]->holds_numbers = true;
  if (statement)
    warn_of_unread_names(c, statement, &wanted.all);
}

bool load_book(Compiler *c) {
  const Statement *statement = c->sole[STATEMENT_ORDERS];
  int errors_before = c->diagnostics->errors;
  if (!load_table(c, statement))
    return false;
  Span place = c->separator || !statement ? (Span){c->table.source, 0, 0} : statement->span;
  if (c->table.rows.count < 2) {
    diagnose(c->diagnostics, E_MISSING, place, "there are no orders");
    hint(c->diagnostics, "the first row names the columns, and each further row is an order");
    return false;
  }
  if (c->table.rows.count - 1 > MAX_ORDERS || c->table.rows.items[0].count > MAX_COLUMNS) {
    diagnose(c->diagnostics, E_LIMIT, place, "there are more than %d orders or %d columns",
             MAX_ORDERS, MAX_COLUMNS);
    hint(c->diagnostics, "a `count` column lets one row stand for many equal orders");
    return false;
  }
  index_columns(c);
  if (statement)
    rename_columns(c, statement);
  check_rows(c);
  mark_read_columns(c, statement);
  warn_of_lookalikes(c, statement);
  c->problem->order_count = c->table.rows.count - 1;
  return c->diagnostics->errors == errors_before;
}
