// How machines relate, `flow`, and whether orders may spread over batches, `split`.
#include "compiler/context.h"

// Every machine keeps a flag for every order.
#define MAX_ORDERS_TIMES_MACHINES INT64_C(200000000)

typedef struct {
  Names names;
  ARRAY(const Statement *) statements;
  bool *placed;
} Declared;

static Declared declared_machines(Compiler *c) {
  Declared declared = {0};
  declared.statements.capacity = c->syntax.statements.count;
  declared.statements.items = NEW(c->scratch, const Statement *, declared.statements.capacity);
  for (int i = 0; i < c->syntax.statements.count; i++) {
    const Statement *statement = &c->syntax.statements.items[i];
    if (statement->kind != STATEMENT_MACHINE)
      continue;
    int index =
        names_intern(&declared.names, c->scratch, text_fold(c->scratch, statement->name.text));
    if (index == declared.statements.count)
      PUSH(c->scratch, declared.statements, statement);
    else
      report_repeat(c, statement->name.span,
                    arena_printf(c->scratch, "machine `%s`", shown(c, statement->name.text)),
                    declared.statements.items[index]->span);
  }
  declared.placed = NEW(c->scratch, bool, declared.statements.count);
  return declared;
}

static void place_machine(Compiler *c, Declared *declared, int index, bool opens_stage) {
  Problem *problem = c->problem;
  if (opens_stage || problem->stage_count == 0)
    problem->stages[problem->stage_count++].first = problem->machine_count;
  problem->stages[problem->stage_count - 1].count++;
  Machine *machine = &problem->machines[problem->machine_count++];
  compile_machine(c, declared->statements.items[index], machine);
  machine->stage = problem->stage_count - 1;
  declared->placed[index] = true;
}

static void place_named_machine(Compiler *c, Declared *declared, const Entry *entry) {
  Name name = entry->name;
  int index = names_find(&declared->names, text_fold(c->scratch, name.text));
  if (index >= 0 && !declared->placed[index]) {
    place_machine(c, declared, index, entry->opens_stage);
  } else if (index >= 0) {
    diagnose(c->diagnostics, E_BAD_FLOW, name.span, "`%s` is in the flow twice",
             shown(c, name.text));
    hint(c->diagnostics, "an order passes each machine once at most");
  } else if (!diagnostics_full(c->diagnostics)) {
    diagnose(c->diagnostics, E_UNKNOWN_NAME, name.span, "there is no machine `%s`",
             shown(c, name.text));
    Suggestion suggestion = {.wanted = name.text};
    for (int i = 0; i < declared->statements.count; i++)
      suggestion_consider(&suggestion,
                          text_copy(c->scratch, declared->statements.items[i]->name.text));
    if (!hint_suggestion(c->diagnostics, &suggestion))
      hint(c->diagnostics, "describe it in a `machine` block");
  }
}

static void compile_flow_form(Compiler *c, Name form) {
  static const char *const forms[] = {"consistent", "permutation"};
  Problem *problem = c->problem;
  int choice = choose_word(c, form, "kind of flow", forms, COUNT_OF(forms));
  problem->flow = choice == 1 ? FLOW_PERMUTATION : FLOW_CONSISTENT;
  for (int m = 0; problem->flow == FLOW_PERMUTATION && m < problem->machine_count; m++) {
    const Machine *machine = &problem->machines[m];
    if (machine->units > 1 || problem->stages[machine->stage].count > 1) {
      diagnose(c->diagnostics, E_BAD_FLOW, form.span, "`permutation` needs one unit at each stage");
      hint(c->diagnostics, "the stage of `%s` has more; use `consistent`", machine->name);
      return;
    }
  }
}

void compile_flow(Compiler *c) {
  Problem *problem = c->problem;
  const Statement *flow = c->sole[STATEMENT_FLOW];
  Declared declared = declared_machines(c);
  int count = declared.statements.count;
  if (count > MAX_MACHINES || (int64_t)count * problem->order_count > MAX_ORDERS_TIMES_MACHINES) {
    diagnose(c->diagnostics, E_LIMIT, LAST(declared.statements)->name.span,
             "there are too many machines");
    hint(c->diagnostics,
         "the limit is %d, and fewer with very many orders; `units` stands for identical ones",
         MAX_MACHINES);
    return;
  }
  problem->machines = NEW(c->arena, Machine, count);
  problem->stages = NEW(c->arena, Stage, count);
  int errors_before = c->diagnostics->errors;
  for (int i = 0; flow && i < flow->entries.count; i++)
    place_named_machine(c, &declared, entry_at(c, flow, i));
  bool explained = c->diagnostics->errors > errors_before;
  for (int i = 0; i < count; i++) {
    Name name = declared.statements.items[i]->name;
    if (declared.placed[i])
      continue;
    if (!explained && (flow || i > 0)) {
      diagnose(c->diagnostics, E_BAD_FLOW, name.span, "machine `%s` is in no flow",
               shown(c, name.text));
      hint(c->diagnostics, "`flow a -> b` puts machines in a row, and `flow a | b` side by side");
    }
    place_machine(c, &declared, i, true);
  }
  if (flow && is_present(flow->option))
    compile_flow_form(c, flow->option);
  if (problem->stage_count == 1)
    problem->flow = FLOW_FREE;
}

static void refuse_split(Compiler *c, Span span, const char *need) {
  diagnose(c->diagnostics, E_BAD_SPLIT, span, "splitting orders needs %s", need);
  hint(c->diagnostics, "change that, or drop `split orders`");
}

// Several lines on the one column all hold, so the tightest stands for them.
static bool keep_sole_capacity(Machine *machine, const int64_t *quantity) {
  Capacity *capacities = machine->capacities.items;
  for (int i = 0; i < machine->capacities.count; i++) {
    if (!quantity || capacities[i].size != quantity)
      return false;
    if (capacities[i].limit < capacities[0].limit)
      capacities[0] = capacities[i];
  }
  machine->capacities.count = min_int(machine->capacities.count, 1);
  return machine->capacities.count == 1;
}

static void check_split_orders(Compiler *c, const int64_t *quantity) {
  Problem *problem = c->problem;
  for (int i = 0; i < problem->order_count; i++) {
    if (problem->orders[i].count > 1)
      refuse_split(c, problem->orders[i].place, "orders with no `count`");
    else if (quantity[i] <= 0)
      refuse_split(c, problem->orders[i].place, "positive quantities");
    problem->whole_pieces &= quantity[i] % MILLION == 0;
  }
}

void compile_split(Compiler *c) {
  static const char *const ways[] = {"share"};
  const Statement *statement = c->sole[STATEMENT_SPLIT];
  Problem *problem = c->problem;
  if (!statement)
    return;
  bool by_share = is_present(statement->option) &&
                  choose_word(c, statement->option, "way to split", ways, 1) == 0;
  problem->split = by_share ? SPLIT_BY_SHARE : SPLIT_LAST_PIECE;
  problem->whole_pieces = true;
  if (problem->stage_count > 1)
    refuse_split(c, statement->span, "a single stage");
  for (int i = 0; by_share && i < problem->objective_count; i++) {
    if (problem->objectives[i].goal != GOAL_TOTAL_COMPLETION) {
      diagnose(c->diagnostics, E_BAD_SPLIT, statement->option.span,
               "`by share` has no meaning for `%s`", goal_name(problem->objectives[i].goal));
      hint(c->diagnostics, "it goes with `total_completion` only");
    }
  }
  const Machine *first = &problem->machines[0];
  const int64_t *quantity = first->capacities.count > 0 ? first->capacities.items[0].size : NULL;
  for (int m = 0; m < problem->machine_count; m++) {
    Machine *machine = &problem->machines[m];
    if (machine->duration != DURATION_FIXED)
      refuse_split(c, machine->duration_place, "fixed durations");
    if (!keep_sole_capacity(machine, quantity)) {
      refuse_split(c, machine->place,
                   "every machine to limit the same one column and nothing else");
      return;
    }
    problem->whole_pieces &= machine->capacities.items[0].limit % MILLION == 0;
  }
  if (quantity)
    check_split_orders(c, quantity);
}
