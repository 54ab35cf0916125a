// `assume` and `known`, by which a model settles what its data leaves in doubt.
#include "compiler/context.h"
#include "grammar/header.h"

static const char *const WORDS[ASSUMPTION_COUNT] = {
    [ASSUME_TIMES_OF_DAY] = "times_of_day",     [ASSUME_ELAPSED_TIMES] = "elapsed_times",
    [ASSUME_LOCAL_TIMES] = "local_times",       [ASSUME_NEAREST_YEAR] = "nearest_year",
    [ASSUME_PLACEHOLDERS] = "placeholders",     [ASSUME_OPEN_MONDAY] = "open_monday",
    [ASSUME_DECIMAL_POINT] = "decimal_point",   [ASSUME_DECIMAL_COMMA] = "decimal_comma",
    [ASSUME_CONTINUED_ROWS] = "continued_rows", [ASSUME_SEPARATE_ROWS] = "separate_rows",
    [ASSUME_QUICKER_ROWS] = "quicker_rows",     [ASSUME_UNUSED] = "unused"};

static void check_operands(Compiler *c, const AssumeNode *assume, Assumption assumption) {
  if (assumption == ASSUME_UNUSED && assume->columns.count == 0) {
    diagnose(c->diagnostics, E_SYNTAX, assume->word.span, "`unused` needs a column");
    hint(c->diagnostics, "write it as: assume unused \"Release date\"");
  } else if (assumption != ASSUME_UNUSED && assume->columns.count > 0) {
    diagnose(c->diagnostics, E_SYNTAX, assume->columns.items[0].span, "`%s` takes nothing after it",
             WORDS[assumption]);
    hint(c->diagnostics, "it holds for the whole model; give each `assume` a line of its own");
  }
}

static void allow_one_of(Compiler *c, Assumption one, Assumption other) {
  if (!c->assumed[one] || !c->assumed[other])
    return;
  diagnose(c->diagnostics, E_REPEATED, c->assumed[other]->span, "`%s` contradicts `%s`",
           WORDS[other], WORDS[one]);
  hint(c->diagnostics, "the other is on line %d; keep one", span_line(c->assumed[one]->span).line);
}

void compile_assumptions(Compiler *c) {
  for (const Statement *statement = next_statement(c, STATEMENT_ASSUME, NULL); statement;
       statement = next_statement(c, STATEMENT_ASSUME, statement)) {
    const AssumeNode *assume = &statement->assume;
    int choice = choose_word(c, assume->word, "assumption", WORDS, ASSUMPTION_COUNT);
    if (choice < 0)
      continue;
    check_operands(c, assume, (Assumption)choice);
    c->assumed[choice] = statement;
    for (const Name *column = assume->columns.items; column < END_OF(assume->columns); column++)
      names_intern(&c->unused_columns, c->scratch, header_key(c->scratch, column->text));
  }
  allow_one_of(c, ASSUME_TIMES_OF_DAY, ASSUME_ELAPSED_TIMES);
  allow_one_of(c, ASSUME_DECIMAL_POINT, ASSUME_DECIMAL_COMMA);
  allow_one_of(c, ASSUME_CONTINUED_ROWS, ASSUME_SEPARATE_ROWS);
}

bool is_unused(Compiler *c, Text column) {
  return names_find(&c->unused_columns, header_key(c->scratch, column)) >= 0;
}

Text listed_key(Compiler *c, Text value) {
  return category_key(c, text_is(value, "-") ? text_of("") : value, '.', false);
}

void add_listed_values(Compiler *c, StatementKind kind, const Column *column, Names *values) {
  for (const Statement *statement = next_statement(c, kind, NULL); statement && column;
       statement = next_statement(c, kind, statement)) {
    const ListingNode *listed = &statement->listing;
    if (find_column(c, column->book, listed->column.text) != column)
      continue;
    for (const Name *value = listed->values.items; value < END_OF(listed->values); value++)
      names_intern(values, c->scratch, listed_key(c, value->text));
  }
}

const char *as_in_model(Compiler *c, Text value) {
  return value.length == 0 ? "\"-\"" : as_name_token(c->scratch, value);
}

const char *column_in_model(Compiler *c, const Column *column) {
  Text name = text_of(column->name);
  return as_in_model(c, text_contains(name, '\n') ? header_key(c->scratch, name) : name);
}

const char *listing(Compiler *c, const char *keyword, const Column *column, Text value) {
  return arena_printf(c->scratch, "`%s %s %s`", keyword, column_in_model(c, column),
                      as_in_model(c, value));
}
