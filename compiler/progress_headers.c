// Columns of a progress table that nothing reads, but that look as if they said what has happened.
#include "compiler/header_words.h"
#include "compiler/history.h"
#include "compiler/time_of_day.h"
#include "grammar/header.h"

static const char QUANTITY[] = " amount count quantity qty copies pieces pcs ";

// Empty if the column is.
static Text first_text(const Column *column) {
  for (int row = 0; row < column->book->row_count; row++)
    if (text_of_cell(column, row).length > 0)
      return text_of_cell(column, row);
  return text_of("");
}

static bool holds_a_state(const Column *column) {
  for (int row = 0; row < column->book->row_count; row++)
    if (state_called(text_of_cell(column, row)) != STATE_NONE)
      return true;
  return false;
}

// Such as `order_kg`, where the book has `kg`.
static bool is_record(Compiler *c, Text key) {
  return take_record_prefix(&key) &&
         (has_column(c, &c->orders, key) || has_column(c, &c->steps, key));
}

static bool is_unread(Compiler *c, const Column *column) {
  const Book *book = &c->reports;
  if (!column || column->is_read || first_text(column).length == 0)
    return false;
  for (int i = 0; i < book->columns.count; i++) {
    Text key = book->column_names.keys.items[i];
    if (book->columns.items[i] == column &&
        (is_unused(c, key) || has_any_word(key, WORDS_OF_NO_REPORT) || is_record(c, key)))
      return false;
  }
  return true;
}

// `sources` are the headers that would give the column.
static void refuse_unread(Compiler *c, Column *column, const char *meant, const char *sources) {
  diagnose(c->diagnostics, E_AMBIGUOUS, place_of_cell(column, -1),
           "column `%s` is not read, but could give the progress rows' `%s`", column->name, meant);
  const char *edit =
      c->reports.separator
          ? arena_printf(c->scratch, "write `progress from \"FILE\" { %s = %s }` in the model",
                         meant, sources)
          : arena_printf(c->scratch, "call it `%s`", meant);
  hint(c->diagnostics, "if it does, %s; if not, add `assume unused %s`", edit,
       column_in_model(c, column));
  column->is_read = true;
}

// The first unread column whose header has one of these words; NULL if there is none.
static Column *unread_with(Compiler *c, const char *words) {
  const Book *book = &c->reports;
  for (int i = 0; i < book->columns.count; i++)
    if (has_any_word(book->column_names.keys.items[i], words) &&
        is_unread(c, book->columns.items[i]))
      return book->columns.items[i];
  return NULL;
}

static bool table_has(Compiler *c, const char *name) {
  return has_column(c, &c->reports, text_of(name));
}

static void question_lack(Compiler *c, Synonyms synonyms) {
  Column *column = table_has(c, synonyms.column) ? NULL : unread_with(c, synonyms.words);
  if (column)
    refuse_unread(c, column, synonyms.column, column_in_model(c, column));
}

static void question_states(Compiler *c) {
  const Book *book = &c->reports;
  for (int i = 0; !table_has(c, STATE_WORDS.column) && i < book->columns.count; i++) {
    Column *column = book->columns.items[i];
    if (is_unread(c, column) &&
        (has_any_word(book->column_names.keys.items[i], STATE_WORDS.words) ||
         holds_a_state(column)))
      refuse_unread(c, column, STATE_WORDS.column, column_in_model(c, column));
  }
}

// A date would be taken for its midnight, beside a column with its time of day.
static void question_times(Compiler *c, Synonyms synonyms) {
  question_lack(c, synonyms);
  Column *dates = find_column(c, &c->reports, text_of(synonyms.column));
  Column *times = dates && dates->parts.count == 0 ? unread_with(c, synonyms.words) : NULL;
  if (!times || !is_time_of_day(first_text(times), &(int64_t){0}) ||
      text_contains(without_midnight(first_text(dates)), ':'))
    return;
  refuse_unread(
      c, times, synonyms.column,
      arena_printf(c->scratch, "%s, %s", column_in_model(c, dates), column_in_model(c, times)));
}

static void question_quantities(Compiler *c) {
  const Statement *cut = c->sole[STATEMENT_CUT];
  bool has_copies = false;
  for (int entry = 0; entry < c->problem->order_count; entry++)
    has_copies |= c->problem->orders[entry].count > 1;
  if (table_has(c, "amount") || table_has(c, "count") || table_has(c, "copy"))
    return;
  if (has_copies || c->sole[STATEMENT_SPLIT])
    question_lack(c, (Synonyms){has_copies ? "count" : "amount", QUANTITY});
  if (!cut || table_has(c, "part"))
    return;
  const char *size = text_copy(c->scratch, header_key(c->scratch, cut->cut.column.text));
  question_lack(c, (Synonyms){arena_printf(c->scratch, "order_%s", size),
                              arena_printf(c->scratch, "%s%s ", QUANTITY, size)});
}

void question_progress_headers(Compiler *c) {
  const Problem *problem = c->problem;
  bool has_steps = false;
  for (int route = 0; route < problem->route_count; route++)
    has_steps |= problem->routes[route].step_count > 1;
  question_states(c);
  question_times(c, START_WORDS);
  question_times(c, END_WORDS);
  if (has_steps && !table_has(c, "operation"))
    question_lack(c, STEP_WORDS);
  if (problem->machine_count > 1)
    question_lack(c, MACHINE_WORDS);
  question_quantities(c);
}
