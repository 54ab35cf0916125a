// Which columns the model reads. A sheet's header row is known by them, and so are its slips.
#include "compiler/context.h"

#include "grammar/header.h"

typedef enum { AS_KINDS, AS_NUMBERS, AS_TIMES } Reading;

static void want(Compiler *c, Wanted *wanted, Text name, Reading reading) {
  Text key = header_key(c->scratch, name);
  names_intern(&wanted->all, c->scratch, key);
  if (reading >= AS_NUMBERS)
    names_intern(&wanted->numeric, c->scratch, key);
  if (reading == AS_TIMES)
    names_intern(&wanted->timed, c->scratch, key);
}

static void want_name(Compiler *c, Wanted *wanted, const Name *name, Reading reading) {
  if (name && is_present(*name))
    want(c, wanted, name->text, reading);
}

static void want_entries(Compiler *c, Wanted *wanted, const Statement *statement, Reading reading) {
  bool is_goal = statement->kind == STATEMENT_MINIMIZE || statement->kind == STATEMENT_REQUIRE;
  for (int e = 0; e < statement->entries.count; e++)
    want_name(c, wanted,
              is_goal ? &entry_at(c, statement, e)->other : &entry_at(c, statement, e)->name,
              reading);
}

static void want_operands(Compiler *c, Wanted *wanted, Expression expression, Reading reading) {
  for (int i = 0; i < expression.terms.count; i++) {
    const Term *term = &c->syntax.terms.items[expression.terms.first + i];
    if (term->kind == TERM_NAME && !is_param(c, term->token.text) && !is_length(c, term->token))
      want_name(c, wanted, &term->token, reading);
  }
}

static void want_arguments(Compiler *c, Wanted *wanted, Expression duration) {
  const Term *terms = &c->syntax.terms.items[duration.terms.first];
  for (int i = 1; i < duration.terms.count; i++)
    if (terms[i].kind == TERM_CALL && terms[i].operand_count == 1 && terms[i - 1].kind == TERM_NAME)
      want_name(c, wanted, &terms[i - 1].token, AS_TIMES);
}

static void want_of(Compiler *c, Wanted *wanted, const Statement *statement) {
  switch (statement->kind) {
  case LINE_DURATION:
    want_arguments(c, wanted, statement->value);
    break;
  case LINE_OVERLAP:
    want_name(c, wanted, &statement->name, AS_TIMES);
    want_name(c, wanted, &statement->option, AS_TIMES);
    break;
  case STATEMENT_OPTIONAL:
  case STATEMENT_CUT:
    want_name(c, wanted, &statement->name, AS_NUMBERS);
    break;
  case LINE_ACCEPTS:
  case LINE_CHANGEOVER:
  case LINE_INITIAL:
  case STATEMENT_FLOW_BY:
  case STATEMENT_PRECEDE:
  case STATEMENT_KEEP:
  case STATEMENT_DROP:
    want_name(c, wanted, &statement->name, AS_KINDS);
    break;
  case STATEMENT_STEPS:
  case STATEMENT_RESOURCE:
    want_name(c, wanted, &statement->option, AS_KINDS);
    break;
  case STATEMENT_WAIT:
  case STATEMENT_COLUMN:
  case LINE_COMPLETE:
    want_operands(c, wanted, statement->value, AS_TIMES);
    break;
  case STATEMENT_HOLD:
  case LINE_COST:
    want_operands(c, wanted, statement->value, AS_NUMBERS);
    break;
  case LINE_CAPACITY:
  case STATEMENT_MINIMIZE:
  case STATEMENT_REQUIRE:
  case LINE_SEPARATE:
    want_entries(c, wanted, statement, statement->kind == LINE_SEPARATE ? AS_KINDS : AS_NUMBERS);
    break;
  default: // the others read no column
    break;
  }
}

static Wanted wanted_of_progress(Compiler *c) {
  static const char *const kinds[] = {"order", "machine", "state", "part"};
  static const char *const numbers[] = {"step",   "operation", "unit", "copy",
                                        "amount", "count",     "redo"};
  Wanted wanted = {0};
  for (int i = 0; i < COUNT_OF(kinds); i++)
    want(c, &wanted, text_of(kinds[i]), AS_KINDS);
  for (int i = 0; i < COUNT_OF(numbers); i++)
    want(c, &wanted, text_of(numbers[i]), AS_NUMBERS);
  want(c, &wanted, text_of("start"), AS_TIMES);
  want(c, &wanted, text_of("end"), AS_TIMES);
  return wanted;
}

Wanted wanted_columns(Compiler *c, const Book *book) {
  if (book == &c->reports)
    return wanted_of_progress(c);
  static const char *const timed[] = {"release", "due", "deadline"};
  Wanted wanted = {0};
  if (book == &c->steps) {
    want(c, &wanted, text_of("machine"), AS_KINDS);
    want(c, &wanted, text_of("step"), AS_NUMBERS);
  } else {
    want(c, &wanted, text_of("name"), AS_KINDS);
    want(c, &wanted, text_of("count"), AS_NUMBERS);
    for (int i = 0; i < COUNT_OF(timed); i++)
      want(c, &wanted, text_of(timed[i]), AS_TIMES);
  }
  for (int i = 0; i < c->syntax.lines.count; i++)
    want_of(c, &wanted, &c->syntax.lines.items[i]);
  for (int i = 0; i < c->syntax.statements.count; i++)
    want_of(c, &wanted, &c->syntax.statements.items[i]);
  return wanted;
}

Names wanted_headers(Compiler *c, const Book *book) {
  Names headers = wanted_columns(c, book).all;
  for (int e = 0; book->statement && e < book->statement->entries.count; e++)
    names_intern(&headers, c->scratch,
                 header_key(c->scratch, entry_at(c, book->statement, e)->other.text));
  return headers;
}
