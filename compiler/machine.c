// The lines of a `machine` block.
#include "compiler/context.h"

static void read_load_limits(Compiler *c, const CapacityNode *node, Capacity *capacity) {
  if (!is_given(node->least)) {
    evaluate_amount(c, node->most, "the capacity", &capacity->limit);
    return;
  }
  if (!evaluate_amount(c, node->least, "the minimum load", &capacity->least) ||
      !evaluate_amount(c, node->most, "the capacity", &capacity->limit) ||
      capacity->least <= capacity->limit)
    return;
  diagnose(c->diagnostics, E_OUT_OF_RANGE, capacity->place,
           "the minimum load of %s is above the capacity of %s", decimal(capacity->least, 6).text,
           decimal(capacity->limit, 6).text);
  hint(c->diagnostics, "write the smaller number first");
}

static void compile_capacities(Compiler *c, CapacityList capacities, Machine *machine) {
  for (const CapacityNode *node = capacities.items; node < END_OF(capacities); node++) {
    Capacity capacity = {.grain = MILLION, .place = span_join(node->column.span, node->most.span)};
    read_load_limits(c, node, &capacity);
    if (text_is(node->column.text, "orders") && !is_quoted(node->column)) {
      capacity.least = ceil_div(capacity.least, MILLION);
      capacity.limit /= MILLION;
    } else {
      Field *field = require_field(c, node->column);
      if (!field)
        continue;
      capacity.column = field->name;
      capacity.size = field_numbers(c, field, AS_SIZE);
      record_numbers(c, node->column, field);
    }
    PUSH(c->arena, machine->capacities, capacity);
  }
}

int64_t *numbers_by_row(Compiler *c, Expression expression, const char *what, const char **column) {
  const Name *name = column_named_by(c, expression);
  Field *field = name ? require_field(c, *name) : NULL;
  int64_t number = 0;
  if (name ? !field : !evaluate_amount(c, expression, what, &number))
    return NULL;
  int rows = row_count(c->problem);
  if (field) {
    *column = field->name;
    return CLONE(c->arena, int64_t, field_numbers(c, field, AS_AMOUNT), rows);
  }
  int64_t *numbers = NEW(c->arena, int64_t, rows);
  for (int row = 0; row < rows; row++)
    numbers[row] = number;
  return numbers;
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

static void compile_separations(Compiler *c, NameList columns, Machine *machine) {
  for (int i = 0; i < columns.count; i++) {
    Name name = columns.items[i];
    Field *field = require_field(c, name);
    if (!field)
      continue;
    PUSH(c->arena, machine->separations, (Separation){*field_category(c, field), name.span});
    record_kinds(c, name, field);
  }
}

static void compile_acceptance(Compiler *c, const Statement *line, Machine *machine) {
  Field *field = require_field(c, line->listing.column);
  if (!field)
    return;
  const Category *category = field_category(c, field);
  bool *allowed = NEW(c->arena, bool, category->label_count);
  for (int i = 0; i < line->listing.values.count; i++) {
    Name name = line->listing.values.items[i];
    int value = category_value(c, field, name.text);
    if (value < 0 && !has_run_with(c, line->listing.column, name))
      named_value(c, field, name);
    if (value >= 0)
      allowed[value] = true;
  }
  PUSH(c->arena, machine->acceptances, (Acceptance){*category, allowed, line->span});
}

static void compile_overlap(Compiler *c, const Statement *line, Machine *machine) {
  Field *low = require_field(c, line->overlap.low);
  Field *high = require_field(c, line->overlap.high);
  if (!low || !high)
    return;
  Overlap overlap = {.low_column = low->name,
                     .high_column = high->name,
                     .low = field_numbers(c, low, AS_RANGE),
                     .high = field_numbers(c, high, AS_RANGE),
                     .place = line->span};
  PUSH(c->arena, machine->overlaps, overlap);
}

static void compile_pausing(Compiler *c, const Statement *line, Machine *machine) {
  machine->is_pausable = true;
  if (hours_are_given(&machine->open)) {
    diagnose(c->diagnostics, E_BAD_RULE, line->span, "`pausable` cannot be combined with `open`");
    hint(c->diagnostics, "a batch pauses during `closed` hours; give those instead");
  } else if (machine->drop_time) {
    diagnose(c->diagnostics, E_BAD_RULE, line->span,
             "`pausable` cannot be combined with `complete after`");
    hint(c->diagnostics, "use `wait %s -> done at least …`, which counts from the batch's end",
         machine->name);
  } else if (!hours_are_given(&machine->closed) && machine->unit_closures.count == 0) {
    diagnose(c->diagnostics, W_IDLE_RULE, line->span, "machine `%s` never pauses", machine->name);
    hint(c->diagnostics, "a batch pauses during `closed` hours, and there are none");
  }
}

// Whether the machine may do some route's last step or, if not `is_last`, one before that.
static bool does_step(const Compiler *c, const Machine *machine, bool is_last) {
  const Problem *problem = c->problem;
  for (const Route *route = problem->routes; route < problem->routes + problem->route_count;
       route++)
    for (int step = 0; step < route->step_count; step++)
      if ((step + 1 == route->step_count) == is_last &&
          find_choice(&route->steps[step], (int)(machine - problem->machines)))
        return true;
  return false;
}

static void compile_blocking(Compiler *c, const Statement *line, Machine *machine) {
  static const char *const ends[] = {"emptied"};
  Name until = line->blocking_until;
  if (is_present(until) && choose_word(c, until, "end of blocking", ends, 1) < 0)
    return;
  machine->blocking_place = line->span;
  if (does_step(c, machine, false)) {
    machine->blocking = is_present(until) ? BLOCKS_UNTIL_EMPTIED : BLOCKS_UNTIL_STARTED;
  } else if (c->diagnostics->errors == 0) {
    diagnose(c->diagnostics, W_IDLE_RULE, line->span, "machine `%s` is never blocked",
             machine->name);
    hint(c->diagnostics, "an order at its last step leaves when its batch ends");
  }
}

static void compile_drops(Compiler *c, const Statement *line, Machine *machine) {
  const int64_t *times = numbers_by_row(c, line->value, "the time", &machine->drop_column);
  machine->drop_place = line->span;
  if (does_step(c, machine, true)) {
    machine->drop_time = times;
  } else if (c->diagnostics->errors == 0) {
    diagnose(c->diagnostics, W_IDLE_RULE, line->span, "no order is completed on `%s`",
             machine->name);
    hint(c->diagnostics, "`complete after` holds for an order's last step");
  }
}

static void compile_machine_line(Compiler *c, const Statement *line, Machine *machine) {
  switch (line->kind) {
  case LINE_CAPACITY:
    compile_capacities(c, line->capacities, machine);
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
    compile_separations(c, line->separate, machine);
    break;
  case LINE_ACCEPTS:
    compile_acceptance(c, line, machine);
    break;
  case LINE_OVERLAP:
    compile_overlap(c, line, machine);
    break;
  case LINE_COST:
    compile_cost(c, line, machine);
    break;
  case LINE_BLOCKING:
    compile_blocking(c, line, machine);
    break;
  case LINE_COMPLETE:
    compile_drops(c, line, machine);
    break;
  case LINE_USES:
    compile_use(c, line, machine);
    break;
  default: // the other lines depend on each other, and are compiled together
    break;
  }
}

static void compile_machine(Compiler *c, const MachineNode *node, Machine *machine) {
  static const char *const once_only[STATEMENT_KIND_COUNT] = {[LINE_DURATION] = "`duration`",
                                                              [LINE_SETUP] = "`setup`",
                                                              [LINE_UNITS] = "`units`",
                                                              [LINE_PAUSABLE] = "`pausable`",
                                                              [LINE_BLOCKING] = "`blocking`",
                                                              [LINE_CLEANUP] = "`cleanup`",
                                                              [LINE_COMPLETE] = "`complete after`"};
  *machine = (Machine){.name = text_copy(c->arena, node->name.text),
                       .place = node->name.span,
                       .stage = machine->stage,
                       .units = 1,
                       .changeover = {.initial = -1, .unknown = -1}};
  const Statement *first[STATEMENT_KIND_COUNT] = {0};
  for (int i = 0; i < node->lines.count; i++) {
    const Statement *line = &c->syntax.lines.items[node->lines.first + i];
    if (first[line->kind] && once_only[line->kind]) {
      report_repeat(c, line->span, once_only[line->kind], first[line->kind]->span);
      continue;
    }
    first[line->kind] = line;
    compile_machine_line(c, line, machine);
  }
  if (!first[LINE_DURATION]) {
    diagnose(c->diagnostics, E_MISSING, machine->place, "machine `%s` has no duration",
             machine->name);
    hint(c->diagnostics, "add `duration 2`, `duration max(time)` or `duration sum(time)`");
  }
  if (machine->capacities.count + machine->separations.count + machine->acceptances.count +
          machine->overlaps.count >
      MAX_CAPACITIES) {
    diagnose(c->diagnostics, E_LIMIT, machine->place, "machine `%s` has too many conditions",
             machine->name);
    hint(c->diagnostics,
         "`capacity`, `separate`, `accepts` and `overlap` may name %d columns in all",
         MAX_CAPACITIES);
  }
  check_price_count(c, machine);
  compile_changeovers(c, node->lines, machine);
  for (int i = 0; i < machine->separations.count; i++)
    question_odd_values(c, field_called(c, machine->separations.items[i].category.column), NULL);
  compile_closed_hours(c, node->lines, machine);
  machine->open = compile_hours(c, node->lines, LINE_OPEN);
  machine->loading = compile_hours(c, node->lines, LINE_LOADING);
  if (first[LINE_PAUSABLE])
    compile_pausing(c, first[LINE_PAUSABLE], machine);
}

void compile_machines(Compiler *c) {
  c->changeovers = NEW(c->scratch, ChangeoverBlocks, c->problem->machine_count);
  for (int i = 0; i < c->machine_statements.count; i++)
    compile_machine(c, &c->machine_statements.items[i]->machine,
                    &c->problem->machines[c->machine_number[i]]);
}
