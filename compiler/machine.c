// The lines of a `machine` block.
#include "base/sort.h"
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

static int known_value(Compiler *c, Column *column, Name name) {
  int value = category_value(c, column, name.text);
  if (value >= 0 || c->diagnostics->warnings > MAX_DIAGNOSTICS)
    return value;
  diagnose(c->diagnostics, W_UNUSED_VALUE, name.span, "no order has %s `%s`", column->name,
           shown(c, name.text));
  Suggestion suggestion = {.wanted = name.text};
  for (int i = 0; i < column->category.label_count; i++)
    suggestion_consider(&suggestion, column->category.labels[i]);
  hint_suggestion(c->diagnostics, &suggestion);
  return value;
}

static void compile_acceptance(Compiler *c, const Statement *line, Machine *machine) {
  Column *column = require_column(c, line->name);
  if (!column)
    return;
  const Category *category = column_category(c, column);
  bool *allowed = NEW(c->arena, bool, category->label_count);
  for (int i = 0; i < line->entries.count; i++) {
    int value = known_value(c, column, entry_at(c, line, i)->name);
    if (value >= 0)
      allowed[value] = true;
  }
  PUSH(c->arena, machine->acceptances, (Acceptance){*category, allowed, line->span});
}

// A changeover may start from a value that no order has, if the machine is set up for it at first.
static int add_initial_value(Compiler *c, Column *column, Name name, Category *category) {
  int value = category_value(c, column, name.text);
  if (value >= 0)
    return value;
  const char **labels = NEW(c->arena, const char *, category->label_count + 1);
  for (int i = 0; i < category->label_count; i++)
    labels[i] = category->labels[i];
  labels[category->label_count] = text_copy(c->arena, name.text);
  category->labels = labels;
  return category->label_count++;
}

static void compile_gaps(Compiler *c, const Statement *line, Column *column, Name initial,
                         Changeover *changeover) {
  Transition *pairs = NEW(c->scratch, Transition, line->entries.count);
  int64_t *keys = NEW(c->scratch, int64_t, line->entries.count);
  IntArray known = {0};
  for (int i = 0; i < line->entries.count; i++) {
    const Entry *entry = entry_at(c, line, i);
    bool is_initial = is_present(initial) && text_equal(text_fold(c->scratch, initial.text),
                                                        text_fold(c->scratch, entry->name.text));
    pairs[i].from = is_initial ? changeover->initial : known_value(c, column, entry->name);
    pairs[i].to = known_value(c, column, entry->other);
    keys[i] = (int64_t)pairs[i].from * changeover->category.label_count + pairs[i].to;
    if (evaluate_amount(c, entry->value, "the changeover", &pairs[i].gap) && pairs[i].from >= 0 &&
        pairs[i].to >= 0)
      PUSH(c->scratch, known, i);
  }
  sort_by_key(known.items, known.count, keys, ASCENDING);
  for (int k = 0; k < known.count; k++) {
    int i = known.items[k];
    if (k > 0 && keys[i] == keys[known.items[k - 1]])
      report_repeat(c, entry_at(c, line, i)->name.span, "this pair",
                    entry_at(c, line, known.items[k - 1])->name.span);
    PUSH(c->arena, changeover->gaps, pairs[i]);
  }
}

static void compile_changeover(Compiler *c, const Statement *line, const Statement *initial,
                               Machine *machine) {
  Column *column = line ? require_column(c, line->name) : NULL;
  if (initial && (!line || (column && column != find_column(c, initial->name.text)))) {
    diagnose(c->diagnostics, E_BAD_CHANGEOVER, initial->name.span,
             "the machine has no changeover on `%s`", shown(c, initial->name.text));
    hint(c->diagnostics, "`initial` names the value that the first changeover starts from");
    return;
  }
  if (!column)
    return;
  Changeover *changeover = &machine->changeover;
  *changeover =
      (Changeover){.category = *column_category(c, column), .initial = -1, .place = line->span};
  bool separated = false;
  for (int i = 0; i < machine->separations.count; i++)
    separated |= machine->separations.items[i].category.value == changeover->category.value;
  if (!separated) {
    diagnose(c->diagnostics, E_BAD_CHANGEOVER, line->name.span, "a batch could mix values of `%s`",
             column->name);
    hint(c->diagnostics, "add `separate %s` to the machine", shown(c, span_text(line->name.span)));
  }
  if (initial)
    changeover->initial = add_initial_value(c, column, initial->option, &changeover->category);
  compile_gaps(c, line, column, initial ? initial->option : (Name){0}, changeover);
  bool leaves_initial = false;
  for (int i = 0; i < changeover->gaps.count; i++)
    leaves_initial |= changeover->gaps.items[i].from == changeover->initial;
  if (initial && !leaves_initial)
    known_value(c, column, initial->option);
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
