// The lines of a `machine` block.
#include "compiler/context.h"

static void compile_capacities(Compiler *c, const Statement *line, Machine *machine) {
  for (int i = 0; i < line->entries.count; i++) {
    const Entry *entry = entry_at(c, line, i);
    Capacity capacity = {.grain = MILLION, .place = span_join(entry->name.span, entry->value.span)};
    evaluate_amount(c, entry->value, "the capacity", &capacity.limit);
    if (text_is(entry->name.text, "orders") && !is_quoted(entry->name)) {
      capacity.limit /= MILLION;
    } else {
      Column *column = require_column(c, entry->name);
      if (!column)
        continue;
      capacity.column = column->name;
      capacity.size = column_numbers(c, column, AS_SIZE);
    }
    PUSH(c->arena, machine->capacities, capacity);
  }
}

static void compile_duration(Compiler *c, const Statement *line, Machine *machine) {
  static const char *const functions[] = {"max", "sum"};
  machine->duration_place = line->span;
  if (!is_present(line->option)) {
    evaluate_amount(c, line->value, "the duration", &machine->fixed_time);
    return;
  }
  int function = choose_word(c, line->option, "kind of duration", functions, COUNT_OF(functions));
  machine->duration = function == 1 ? DURATION_SUM : DURATION_MAX;
  Column *column = require_column(c, line->name);
  if (column) {
    machine->time = column_numbers(c, column, AS_TIME);
    machine->time_column = column->name;
  }
}

static void compile_units(Compiler *c, const Statement *line, Machine *machine) {
  int64_t units = 0;
  if (!evaluate(c, line->value, &units))
    return;
  if (units >= MILLION && units % MILLION == 0 && units / MILLION <= MAX_UNITS) {
    machine->units = (int)(units / MILLION);
    return;
  }
  diagnose(c->diagnostics, E_OUT_OF_RANGE, line->value.span, "`units` is %s",
           decimal(units, 6).text);
  hint(c->diagnostics, "it must be a whole number from 1 to %d", MAX_UNITS);
}

static void compile_separations(Compiler *c, const Statement *line, Machine *machine) {
  for (int i = 0; i < line->entries.count; i++) {
    Name name = entry_at(c, line, i)->name;
    Column *column = require_column(c, name);
    if (column)
      PUSH(c->arena, machine->separations, (Separation){*column_category(c, column), name.span});
  }
}

static void compile_acceptance(Compiler *c, const Statement *line, Machine *machine) {
  Column *column = require_column(c, line->name);
  if (!column)
    return;
  const Category *category = column_category(c, column);
  bool *allowed = NEW(c->arena, bool, category->label_count);
  for (int i = 0; i < line->entries.count; i++) {
    int value = named_value(c, column, entry_at(c, line, i)->name);
    if (value >= 0)
      allowed[value] = true;
  }
  PUSH(c->arena, machine->acceptances, (Acceptance){*category, allowed, line->span});
}

static void compile_line(Compiler *c, const Statement *line, Machine *machine) {
  switch (line->kind) {
  case LINE_CAPACITY:
    compile_capacities(c, line, machine);
    break;
  case LINE_DURATION:
    compile_duration(c, line, machine);
    break;
  case LINE_SETUP:
    machine->setup_place = line->span;
    evaluate_amount(c, line->value, "the setup", &machine->setup);
    break;
  case LINE_UNITS:
    compile_units(c, line, machine);
    break;
  case LINE_SEPARATE:
    compile_separations(c, line, machine);
    break;
  case LINE_ACCEPTS:
    compile_acceptance(c, line, machine);
    break;
  default: // the other lines depend on each other, and are compiled together
    break;
  }
}

void compile_machine(Compiler *c, const Statement *statement, Machine *machine) {
  static const char *const once_only[STATEMENT_KIND_COUNT] = {[LINE_DURATION] = "`duration`",
                                                              [LINE_SETUP] = "`setup`",
                                                              [LINE_UNITS] = "`units`",
                                                              [LINE_CHANGEOVER] = "`changeover`",
                                                              [LINE_INITIAL] = "`initial`"};
  *machine = (Machine){.name = text_copy(c->arena, statement->name.text),
                       .place = statement->name.span,
                       .units = 1,
                       .changeover.initial = -1};
  const Statement *first[STATEMENT_KIND_COUNT] = {0};
  for (int i = 0; i < statement->lines.count; i++) {
    const Statement *line = &c->syntax.lines.items[statement->lines.first + i];
    if (first[line->kind] && once_only[line->kind]) {
      report_repeat(c, line->span, once_only[line->kind], first[line->kind]->span);
      continue;
    }
    first[line->kind] = line;
    compile_line(c, line, machine);
  }
  if (!first[LINE_DURATION]) {
    diagnose(c->diagnostics, E_MISSING, machine->place, "machine `%s` has no duration",
             machine->name);
    hint(c->diagnostics, "add `duration 2`, `duration max(time)` or `duration sum(time)`");
  }
  if (machine->capacities.count + machine->separations.count + machine->acceptances.count >
      MAX_CAPACITIES) {
    diagnose(c->diagnostics, E_LIMIT, machine->place, "machine `%s` has too many conditions",
             machine->name);
    hint(c->diagnostics, "`capacity`, `separate` and `accepts` may name %d columns in all",
         MAX_CAPACITIES);
  }
  compile_changeover(c, first[LINE_CHANGEOVER], first[LINE_INITIAL], machine);
  compile_closures(c, statement, &machine->closed);
}
