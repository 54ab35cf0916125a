// Which columns the model reads. A sheet's header row is known by them, and so are its slips.
#include "compiler/context.h"

#include "grammar/csv.h"

static void want(Compiler *c, Wanted *wanted, Text name, bool is_numeric) {
  Text key = header_key(c->scratch, name);
  names_intern(&wanted->all, c->scratch, key);
  if (is_numeric)
    names_intern(&wanted->numeric, c->scratch, key);
}

static void want_name(Compiler *c, Wanted *wanted, const Name *name, bool is_numeric) {
  if (name && is_present(*name))
    want(c, wanted, name->text, is_numeric);
}

static void want_of(Compiler *c, Wanted *wanted, const Statement *statement) {
  StatementKind kind = statement->kind;
  bool names_numbers = kind == LINE_DURATION || kind == LINE_OVERLAP || kind == STATEMENT_CUT;
  bool names_kinds = kind == LINE_ACCEPTS || kind == LINE_CHANGEOVER || kind == LINE_INITIAL ||
                     kind == STATEMENT_FLOW_BY || kind == STATEMENT_PRECEDE;
  if (names_numbers || names_kinds)
    want_name(c, wanted, &statement->name, names_numbers);
  if (kind == LINE_OVERLAP || kind == STATEMENT_STEPS || kind == STATEMENT_RESOURCE)
    want_name(c, wanted, &statement->option, kind == LINE_OVERLAP);
  if (kind == STATEMENT_WAIT || kind == STATEMENT_HOLD)
    want_name(c, wanted, bare_name(c, statement->value), true);
  for (int e = 0; e < statement->entries.count; e++) {
    const Entry *entry = entry_at(c, statement, e);
    if (kind == LINE_CAPACITY || kind == LINE_SEPARATE)
      want_name(c, wanted, &entry->name, kind == LINE_CAPACITY);
    if (kind == STATEMENT_MINIMIZE || kind == STATEMENT_REQUIRE)
      want_name(c, wanted, &entry->other, true);
  }
}

Wanted wanted_columns(Compiler *c, const Book *book) {
  static const char *const numeric[] = {"count", "release", "due", "deadline"};
  Wanted wanted = {0};
  if (book == &c->steps) {
    want(c, &wanted, text_of("machine"), false);
    want(c, &wanted, text_of("step"), true);
  } else {
    want(c, &wanted, text_of("name"), false);
    for (int i = 0; i < COUNT_OF(numeric); i++)
      want(c, &wanted, text_of(numeric[i]), true);
  }
  for (int i = 0; i < c->syntax.lines.count; i++)
    want_of(c, &wanted, &c->syntax.lines.items[i]);
  for (int i = 0; i < c->syntax.statements.count; i++)
    want_of(c, &wanted, &c->syntax.statements.items[i]);
  return wanted;
}
