// What the compiler's passes share. Numbers are in millionths until the last pass scales them.
#ifndef COMPILER_CONTEXT_H
#define COMPILER_CONTEXT_H

#include "base/calendar.h"
#include "base/names.h"
#include "compiler/compile.h"
#include "grammar/syntax.h"

#define BLANK INT64_MIN

typedef struct {
  const Statement *statement;
  const Syntax *syntax; // the model's, or that of a -D option
  enum { UNVISITED, VISITING, VISITED } state;
  bool valid;
  Fraction value;
} Param;

// A table with a header: the orders, the routing table or the progress table.
typedef struct {
  const Statement *statement; // NULL if --orders stands in for it
  Table table;
  char separator;   // of a file; 0 for a table in the model
  int row_count;    // without the header
  IntArray numbers; // by row: its number before any rows were left out; empty if none were
  bool has_letters; // its columns are called A, B, C
  Names column_names;
  ARRAY(struct Column *) columns; // by the number of their name; NULL where two columns share it
} Book;

typedef struct Column {
  const Book *book;
  int index; // in the table; of a joined or computed column, that of one that it comes from
  const char *name;
  const Cell *cells;                  // by row; NULL if they are the table's
  ARRAY(const struct Column *) parts; // that it joins
  struct Formula *formula;            // NULL unless it is computed
  bool is_read;                       // by the model,
  bool holds_numbers;                 // as numbers,
  bool holds_times;                   // which may be lengths of time
  int64_t *numbers;                   // once they have been read
  int64_t *times;                     // the same, where it may hold dates
} Column;

// The header is row -1.
static inline Cell cell_in(const Column *column, int row) {
  return column->cells && row >= 0 ? column->cells[row]
                                   : table_cell(&column->book->table, row + 1, column->index);
}

// The one that stands for a row where no other does.
static inline Cell first_cell(const Book *book, int row) {
  for (int i = 0; i < book->columns.count; i++)
    if (book->columns.items[i])
      return cell_in(book->columns.items[i], row);
  return table_cell(&book->table, min_int(row + 1, book->table.rows.count - 1), 0);
}

// Each role is scaled by itself, so has its own copy of a field's numbers.
typedef enum { AS_TIME, AS_WAIT, AS_SIZE, AS_WEIGHT, AS_RANGE, AS_AMOUNT, ROLE_COUNT } Role;

// A column's name as the model reads it: by order, or by row, where the routing table comes first.
typedef struct {
  const char *name;
  bool is_by_order;
  Column *of_steps; // either may be NULL
  Column *of_orders;
  int count; // of orders or rows
  int64_t *numbers[ROLE_COUNT];
  Category category;
  Names category_keys;
  bool is_questioned;   // for odd values
  Names settled_values; // that the model names, or that have been reported
} Field;

// Where a row of the problem comes from.
typedef struct {
  int order;
  int step_row; // of the routing table
} RowOrigin;

typedef enum {
  ASSUME_TIMES_OF_DAY,
  ASSUME_ELAPSED_TIMES,
  ASSUME_LOCAL_TIMES,
  ASSUME_NEAREST_YEAR,
  ASSUME_PLACEHOLDERS,
  ASSUME_OPEN_MONDAY,
  ASSUME_DECIMAL_POINT,
  ASSUME_DECIMAL_COMMA,
  ASSUME_CONTINUED_ROWS,
  ASSUME_SEPARATE_ROWS,
  ASSUME_QUICKER_ROWS,
  ASSUME_UNUSED,
  ASSUMPTION_COUNT
} Assumption;

// The cells of a row of the progress table that errors point at.
typedef struct {
  Span machine, unit, step, redo, amount, state, part;
} ProgressPlaces;

enum { MAX_CHANGEOVER_BLOCKS = 8 };

// A machine's `changeover` blocks as they are written, and what its families are made of.
typedef struct {
  ARRAY(Changeover) list;
  Names combinations; // of one value for each block, by family; none where one block is all
} ChangeoverBlocks;

typedef struct {
  Arena *arena;   // lives as long as the problem
  Arena *scratch; // freed when compiling ends
  Diagnostics *diagnostics;
  const CompileOptions *options;
  Syntax syntax;
  const Statement *sole[STATEMENT_KIND_COUNT]; // of the statements that may appear once
  Problem *problem;

  const Statement *assumed[ASSUMPTION_COUNT]; // NULL where it is not
  Names unused_columns;
  Moment clock_start;

  Names param_names;
  ARRAY(Param) params;
  int param_depth;

  Book orders;
  Book steps;
  Book reports; // the progress table
  Names machine_names;
  ARRAY(const Statement *) machine_statements; // by the number of their name
  int *machine_number;                         // by the same: its place in the problem
  ChangeoverBlocks *changeovers;               // by machine

  IntArray *step_rows;       // by route: its rows of the routing table
  const int *first_portion;  // by entry of the order book, and one more; NULL if each is one order
  const Column *cut_column;  // NULL if no order is cut
  const int64_t *part_sizes; // by order
  const RowOrigin *origins;  // by row; NULL without a routing table
  ARRAY(Field *) fields;
  Names order_names; // by entry, once a statement has named an order
  Names resource_names;
  int64_t *fees; // the problem's

  bool has_now;                          // the caller or the earlier plan gives one
  Wide now;                              // it may be before time 0
  Wide plan_now;                         // the earlier plan's own, or 0
  ScheduleFile *progress;                // the rows that report something; NULL without a table
  ARRAY(ProgressPlaces) progress_places; // by those
  bool counts_operations;                // its steps have the routing table's numbers
  bool has_history;                      // some row may be past
  IntArray *planned_rows;                // by entry
  const bool **gained_steps; // by entry and step; NULL for a route that is as the plan had it

  bool has_met_zone;
  bool has_met_yearless;
  bool reads_lengths;       // such as "90 min"
  bool has_rounded_seconds; // some time is a whole number of seconds that has no decimal
} Compiler;

// None if the model has no statement for the book.
static inline RenamingList renamings_of(const Book *book) {
  return book->statement ? book->statement->table.renamings : (RenamingList){0};
}

static inline const char *shown(const Compiler *c, Text text) {
  return text_excerpt(c->arena, text);
}

// statements.c
void report_repeat(Compiler *c, Span span, const char *what, Span earlier);
int choose_word(Compiler *c, Name word, const char *what, const char *const *choices, int count);
// The next top-level statement of the kind after `previous`, which may be NULL; NULL after the
// last.
const Statement *next_statement(const Compiler *c, StatementKind kind, const Statement *previous);
void compile_clock(Compiler *c);

// recovery.c
void drop_faulty_statements(Syntax *syntax);
// Whether the mistake would be there too if the text that was skipped had been right.
bool is_independent(const Syntax *syntax, const Diagnostic *mistake);
// For when the orders cannot be laid out.
void check_without_orders(Compiler *c);

// assumptions.c
void compile_assumptions(Compiler *c);
bool is_unused(Compiler *c, Text column);
// The key of a value after `keep`, `drop` or `known`, where "-" is a blank.
Text listed_key(Compiler *c, Text value);
// Adds the keys that the statements of this kind list for the column, which may be NULL.
void add_listed_values(Compiler *c, StatementKind kind, const Column *column, Names *values);
// For hints: a value, a column and a statement such as `drop state held`, as they must be typed.
const char *as_in_model(Compiler *c, Text value);
const char *column_in_model(Compiler *c, const Column *column);
const char *listing(Compiler *c, const char *keyword, const Column *column, Text value);

// goals.c
// -1 after an error.
int choose_goal(Compiler *c, Name name);
void compile_goals(Compiler *c);
// Once the goals have their grains.
void scale_requirements(Compiler *c);

// expressions.c. The functions that return bool have reported an error when they return false.
void compile_params(Compiler *c);
// The expression's only term, if that is a name that no param has.
const Name *bare_name(Compiler *c, Expression expression);
// Whether the name is a quoted length of time, and no param.
bool is_length(Compiler *c, Name name);
bool is_param(Compiler *c, Text name);
// Of a term that is a number, a param or a length of time.
bool evaluate_operand(Compiler *c, Term term, Fraction *value);
bool round_to_millionths(Compiler *c, Fraction value, Span span, int64_t *millionths);
bool evaluate(Compiler *c, Expression expression, int64_t *millionths);
bool evaluate_amount(Compiler *c, Expression expression, const char *what, int64_t *millionths);
// The name that the expression starts from, unless it is a factor; otherwise NULL.
const Name *leading_name(const Syntax *syntax, Expression expression);
// Refuses an expression for a moment that starts from what could be a time of day.
bool check_moment(Compiler *c, Expression expression);
bool accept_number(Compiler *c, NumberStatus status, Span span);

// operators.c. Turns a call into its function. Returns false after an error.
bool resolve_call(Compiler *c, Term *term);
// The first operand becomes the result. Returns false, and reports nothing, for a division by zero.
bool apply_operator(Term term, Fraction *operands);

// book.c and annex.c
bool load_books(Compiler *c);
// `source` replaces what the book's statement says, unless it is NULL.
bool load_book(Compiler *c, Book *book, const Table *in_model, const Source *source);
// Only names the columns.
bool load_header(Compiler *c, Book *book, const Table *in_model);
// Adds the file's orders to the book's, but for those that it has already.
bool add_new_orders(Compiler *c, const Source *source);

// columns.c
void name_columns(Compiler *c, Book *book);
void name_column(Compiler *c, Book *book, Text name, Column *column);
void join_columns(Compiler *c, Book *book);
// Spreadsheets and databases give a plain date the time 00:00.
Text without_midnight(Text date);
// The sheet for the floor has our headers, whatever the model calls those of its usual export.
bool is_our_own_sheet(Compiler *c, const Book *book);
Column *find_column(Compiler *c, const Book *book, Text name);
Column *require_column(Compiler *c, const Book *book, Name name);
bool has_column(Compiler *c, const Book *book, Text name);
// The hint draws on the other book too, which may be NULL.
void report_unknown_column(Compiler *c, const Book *book, const Book *other, Name name);

// wanted.c: the columns that the model reads, by its own names for them.
typedef struct {
  Names all;
  Names numeric;
  Names timed;
} Wanted;

Wanted wanted_columns(Compiler *c, const Book *book);
// The same, and the file's own headers for them.
Names wanted_headers(Compiler *c, const Book *book);

// unread.c
void question_unread_columns(Compiler *c);
// Once the orders have their routes.
void refuse_limits_in_steps(Compiler *c);

// lookalikes.c
enum { MOST_VALUES_COMPARED = 300 };

// Whether two values look the same, or are words that differ by one letter.
bool is_slip(Compiler *c, Text odd, Text usual);
// Reports a cell that could be the model's value, read in the wrong encoding, and says if it did.
bool refuse_garbled(Compiler *c, Name value, Text cell, Span place);
void add_known_values(Compiler *c, const Field *field, Names *values);
void hint_slip(Compiler *c, const Field *field, Text odd, Text usual);
// `is_named` is by value, and may be NULL: whether a changeover names it.
void question_odd_values(Compiler *c, Field *field, const bool *is_named);
void warn_of_idle_visits(Compiler *c);

// rows.c, totals.c, continuations.c and filters.c. Marks are by row of the table, where the header
// is row 0.
void settle_rows(Compiler *c, Book *book);
void mark_sums(Compiler *c, const Book *book, bool *is_left_out);
void fill_continuations(Compiler *c, Book *book);
bool has_statement_for(Compiler *c, const Book *book, StatementKind kind);
// The rows that `drop` or `known` lists, or that a `keep` does not.
void mark_rows_of(Compiler *c, const Book *book, StatementKind kind, bool *marks);
void mark_filtered(Compiler *c, const Book *book, bool *is_left_out);
void question_filters(Compiler *c, const Book *book);
void check_filters(Compiler *c);

// formulas.c
void compile_formulas(Compiler *c);
// Whether the value differs between an entry's parts or steps.
bool varies_within_entries(const Compiler *c, const Column *column);
// `step_row` may be -1. The result may be BLANK.
int64_t formula_value(Compiler *c, const Column *column, int order, int step_row);

// cells.c. Rows count from 0, after the header.
typedef struct {
  const Column *column;
  char mark; // the column's decimal mark; 0 while nothing settles it
} NumberStyle;

Text text_of_cell(const Column *column, int row);
Span place_of_cell(const Column *column, int row);
int64_t read_number(Compiler *c, NumberStyle *style, int row, bool may_be_negative);
bool is_any_number(Text text);
// With BLANK for a blank.
int64_t *column_numbers(Compiler *c, Column *column, bool may_be_negative);
// The decimal mark by which the column's values are compared, and the key that compares them.
char category_mark(const Column *column);
Text category_key(Compiler *c, Text value, char mark, bool is_from_sheet);
// Takes the next of the names that `|` joins. Returns false after the last.
bool next_alternative(Text *list, Text *name);

// fields.c. Those that return a field have reported an error when they return NULL.
Field *require_field(Compiler *c, Name name);
Field *require_order_field(Compiler *c, Name name);

// Whether the routing table has such a column, besides the one that chooses the route.
bool steps_have_column(Compiler *c, Name name);

// Where either could be meant.
void check_param_is_no_column(Compiler *c, Term term);
// The column that a wait or a hold takes its number from; NULL if the number is an expression.
const Name *column_named_by(Compiler *c, Expression expression);
const int64_t *field_numbers(Compiler *c, Field *field, Role role);
const Category *field_category(Compiler *c, Field *field);
int category_value(Compiler *c, Field *field, Text value);
// The same, with a warning if no order has the value.
int named_value(Compiler *c, Field *field, Name name);
ShownColumn shown_column(Compiler *c, const Field *field, Text name);
void compile_shown_columns(Compiler *c);
// The cell that the field reads for an order or row.
Span place_in_field(const Compiler *c, const Field *field, int index);
// The field whose `name` is this very pointer.
Field *field_called(const Compiler *c, const char *name);

// exports.c
void compile_exports(Compiler *c);

// dates.c
bool require_clock(Compiler *c, Span span, const char *what);
bool length_to_time(Compiler *c, Wide microseconds, Span span, int64_t *millionths);
bool moment_to_time(Compiler *c, int64_t seconds_from_origin, Span span, int64_t *millionths);
bool read_date(Compiler *c, Text text, Span span, DateOrder order, Moment *moment);

// times.c: `release`, `due` or `deadline`, with BLANK for a blank.
const int64_t *column_times(Compiler *c, Column *column, bool is_start);
bool is_moment_column(Compiler *c, const Column *column);

// orders.c, which compiles an order for each entry, and portions.c, which may then make several.
void compile_orders(Compiler *c);
void compile_portions(Compiler *c);

// fits.c
void check_blanks(Compiler *c);
void check_fits(Compiler *c);

// flow.c and routes.c
bool declare_machines(Compiler *c);
// The number of the machine's name; -1 after an error.
int find_declared_machine(Compiler *c, Text name, Span place);
void compile_line(Compiler *c);
void compile_flow_form(Compiler *c);
void compile_routes(Compiler *c);
void number_rows(Compiler *c);

// machine.c, duration.c, costs.c, changeover.c, combined_changeovers.c and hours.c
void compile_machines(Compiler *c);
// By row: the number or the column that the line gives, which may have BLANKs. NULL after an error.
int64_t *numbers_by_row(Compiler *c, Expression expression, const char *what, const char **column);
void compile_duration(Compiler *c, const Statement *line, Machine *machine);
// Once the times are scaled.
void add_up_durations(Compiler *c);
void compile_cost(Compiler *c, const Statement *line, Machine *machine);
void check_price_count(Compiler *c, const Machine *machine);
void compile_changeovers(Compiler *c, Range lines, Machine *machine);
// `initial` may be NULL. Returns false after an error.
bool compile_changeover(Compiler *c, const Statement *line, const InitialNode *initial,
                        const Machine *machine, Changeover *changeover);
// The family of a machine that has these values, one for each of its blocks.
int combined_family(const ChangeoverBlocks *blocks, const Changeover *combined, const int *values);
// The value that the changeovers know by this name, or else the one for an unknown family.
int family_called(Compiler *c, const Changeover *changeover, Text name);
// From those of the lines that are of this kind.
Hours compile_hours(Compiler *c, Range lines, StatementKind kind);
void compile_closed_hours(Compiler *c, Range lines, Machine *machine);

// optional.c
void compile_optional(Compiler *c);
// Once the past is known.
void withdraw_fees(Compiler *c);

// waits.c, pairs.c, resources.c and split.c
void compile_waits(Compiler *c);
// By machine: whether it is named, as all are by no name. NULL after an error.
const bool *compile_machine_set(Compiler *c, NameList names);
void compile_pairs(Compiler *c);
void compile_resources(Compiler *c);
void compile_use(Compiler *c, const Statement *line, Machine *machine);
void compile_holds(Compiler *c);
void compile_split(Compiler *c);

// history.c, before the orders are cut; records.c; and replay.c, once the numbers are scaled.
void read_history(Compiler *c);
void record_numbers(Compiler *c, Name name, Field *field);
void record_kinds(Compiler *c, Name name, Field *field);
// For what an order holds: its pool or its amount. Returns the column, or NULL if it has none.
const char *record_holding(Compiler *c, Name name, bool is_number);
bool has_run_with(Compiler *c, Name column, Name value);
void compile_records(Compiler *c);
void compile_past(Compiler *c);

// scale.c
void scale_numbers(Compiler *c);
void check_magnitude(Compiler *c);

#endif
