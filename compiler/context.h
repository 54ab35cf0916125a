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

typedef enum { AS_TIME, AS_SIZE, AS_WEIGHT, ROLE_COUNT } Role;

typedef struct {
  int index; // in the table
  const char *name;
  bool holds_numbers;           // the model reads it as numbers
  int64_t *numbers[ROLE_COUNT]; // each role is scaled by itself, so has its own copy
  Category category;
  Names category_keys;
} Column;

typedef struct {
  Arena *arena;   // lives as long as the problem
  Arena *scratch; // freed when compiling ends
  Diagnostics *diagnostics;
  const CompileOptions *options;
  Syntax syntax;
  const Statement *sole[STATEMENT_KIND_COUNT]; // of the statements that may appear once
  Problem *problem;

  Names param_names;
  ARRAY(Param) params;
  int param_depth;

  Table table;
  char separator; // of a CSV file; 0 for a table in the model
  Names column_names;
  ARRAY(Column *) columns; // by the number of their name; NULL where two columns share it
  DateOrder date_order;
} Compiler;

static inline const Entry *entry_at(const Compiler *c, const Statement *statement, int i) {
  return &c->syntax.entries.items[statement->entries.first + i];
}

static inline const char *shown(const Compiler *c, Text text) {
  return text_excerpt(c->arena, text);
}

// statements.c
void report_repeat(Compiler *c, Span span, const char *what, Span earlier);
int choose_word(Compiler *c, Name word, const char *what, const char *const *choices, int count);
void compile_clock(Compiler *c);
void compile_objectives(Compiler *c);

// expressions.c. The functions that return bool have reported an error when they return false.
void compile_params(Compiler *c);
bool is_param(Compiler *c, Name name);
bool evaluate(Compiler *c, Expression expression, int64_t *millionths);
bool evaluate_amount(Compiler *c, Expression expression, const char *what, int64_t *millionths);
bool accept_number(Compiler *c, NumberStatus status, Span span);

// book.c
bool load_book(Compiler *c);
Column *find_column(Compiler *c, Text name);
Column *require_column(Compiler *c, Name name);

// rows.c
void check_rows(Compiler *c);

// cells.c
typedef struct {
  const Column *column;
  char mark; // the column's decimal mark; 0 while nothing settles it
} NumberStyle;

Text text_of_cell(const Compiler *c, int order, const Column *column);
int64_t read_number(Compiler *c, NumberStyle *style, int order, bool may_be_negative);
const int64_t *column_numbers(Compiler *c, Column *column, Role role);
const Category *column_category(Compiler *c, Column *column);
int category_value(Compiler *c, Column *column, Text value);
// The same, with a warning if no order has the value.
int named_value(Compiler *c, Column *column, Name name);
Span place_of_cell(const Compiler *c, int order, const Column *column);

// dates.c
bool moment_to_time(Compiler *c, int64_t seconds_from_origin, Span span, int64_t *millionths);
bool read_date(Compiler *c, Text text, Span span, DateOrder order, Moment *moment);
const int64_t *column_times(Compiler *c, const Column *column, bool is_start);

// orders.c
void compile_orders(Compiler *c);
void check_blanks(Compiler *c);
void check_fits(Compiler *c);

// machine.c, changeover.c, closed.c and flow.c
void compile_machine(Compiler *c, const Statement *statement, Machine *machine);
// Either line may be NULL.
void compile_changeover(Compiler *c, const Statement *line, const Statement *initial,
                        Machine *machine);
void compile_closures(Compiler *c, const Statement *statement, Closures *closed);
void compile_flow(Compiler *c);
void compile_split(Compiler *c);

// scale.c
void scale_numbers(Compiler *c);
void check_magnitude(Compiler *c);

#endif
