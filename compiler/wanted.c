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

static void want_weights(Compiler *c, Wanted *wanted, GoalSums sums) {
  for (const GoalSum *sum = sums.items; sum < END_OF(sums); sum++)
    for (const GoalNode *goal = sum->items; goal < END_OF(*sum); goal++)
      want_name(c, wanted, &goal->weight, AS_NUMBERS);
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
    want_name(c, wanted, &statement->overlap.low, AS_TIMES);
    want_name(c, wanted, &statement->overlap.high, AS_TIMES);
    break;
  case STATEMENT_OPTIONAL:
    want_name(c, wanted, &statement->optional_by, AS_NUMBERS);
    break;
  case STATEMENT_CUT:
    want_name(c, wanted, &statement->cut.column, AS_NUMBERS);
    break;
  case LINE_ACCEPTS:
  case STATEMENT_KEEP:
  case STATEMENT_DROP:
    want_name(c, wanted, &statement->listing.column, AS_KINDS);
    break;
  case LINE_CHANGEOVER:
    want_name(c, wanted, &statement->changeover.column, AS_KINDS);
    break;
  case LINE_INITIAL:
    want_name(c, wanted, &statement->initial.column, AS_KINDS);
    break;
  case STATEMENT_FLOW_BY:
    want_name(c, wanted, &statement->flow_by.column, AS_KINDS);
    break;
  case STATEMENT_PRECEDE:
    want_name(c, wanted, &statement->precede.column, AS_KINDS);
    break;
  case STATEMENT_STEPS:
    want_name(c, wanted, &statement->table.key, AS_KINDS);
    break;
  case STATEMENT_RESOURCE:
    want_name(c, wanted, &statement->resource.per, AS_KINDS);
    break;
  case STATEMENT_WAIT:
    want_operands(c, wanted, statement->wait.time, AS_TIMES);
    break;
  case STATEMENT_COLUMN:
    want_operands(c, wanted, statement->definition.value, AS_TIMES);
    break;
  case LINE_COMPLETE:
    want_operands(c, wanted, statement->value, AS_TIMES);
    break;
  case STATEMENT_HOLD:
    want_operands(c, wanted, statement->hold.amount, AS_NUMBERS);
    break;
  case LINE_COST:
    want_operands(c, wanted, statement->cost.amount, AS_NUMBERS);
    break;
  case LINE_CAPACITY:
    for (int i = 0; i < statement->capacities.count; i++)
      want_name(c, wanted, &statement->capacities.items[i].column, AS_NUMBERS);
    break;
  case LINE_SEPARATE:
    for (int i = 0; i < statement->separate.count; i++)
      want_name(c, wanted, &statement->separate.items[i], AS_KINDS);
    break;
  case STATEMENT_MINIMIZE:
  case STATEMENT_REQUIRE:
    want_weights(c, wanted, goal_sums(statement));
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
  RenamingList renamings = renamings_of(book);
  for (const RenamingNode *own = renamings.items; own < END_OF(renamings); own++)
    for (const Name *header = own->headers.items; header < END_OF(own->headers); header++)
      names_intern(&headers, c->scratch, header_key(c->scratch, header->text));
  return headers;
}
