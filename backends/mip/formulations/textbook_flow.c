// The three models of the batch flow shop paper, linearised. Free batches keep their numbers as
// their sequence. Batches that keep their orders are sequenced by a binary for each pair, which
// the permutation model shares among the machines.
#include "backends/mip/formulations/assignment.h"
#include "backends/mip/formulations/goals.h"

typedef struct {
  Encoding *e;
  int batch_count;
  bool is_free;
  Holder *holders; // of the present machine, as are the next two
  int *starts;
  int *ends;
  int *before; // by pair of batches
  int *done;   // by order
  Outcome outcome;
} Builder;

static void fix_assignments(Encoding *e, const int *assigns, int batch) {
  for (int order = 0; e->fixed_batch && order < e->problem->order_count; order++) {
    Variable *variable = &e->linear.variables.items[assigns[order]];
    variable->lower = variable->upper = e->fixed_batch[order] == batch;
  }
}

static void add_batches(Builder *b, int m, int label) {
  Encoding *e = b->e;
  for (int i = 0; i < b->batch_count; i++) {
    const int *assigns = b->holders[i].amounts;
    if (b->is_free || m == 0)
      assigns = add_assignments(e, m, AT(b->is_free ? label : 0, i + 1));
    fix_assignments(e, assigns, i);
    b->holders[i] = (Holder){AT(label, i + 1), m, assigns};
  }
  if (b->is_free || m == 0)
    add_placement_rows(e, b->holders, b->batch_count, b->is_free ? label : 0);
}

static void add_pair_rows(Builder *b, int m, int label, int first, int second) {
  // For one sequence at each stage, and for one that all share.
  static const Family BEFORE[] = {{"before", "\\gamma_{ii'k} \\in \\{0, 1\\}",
                                   "1 if batch i runs before batch i' at the stage, for i < i'"},
                                  {"before", "\\gamma_{ii'} \\in \\{0, 1\\}",
                                   "1 if batch i runs before batch i' at every stage, for i < i'"}};
  static const Family AHEAD[] = {
      {"ahead", "S_{(i',k)} \\ge E_{(i,k)} - H (1 - \\gamma_{ii'k}) \\quad \\forall i < i', k",
       "batches do not overlap if i is first"},
      {"ahead", "S_{(i',k)} \\ge E_{(i,k)} - H (1 - \\gamma_{ii'}) \\quad \\forall i < i', k",
       "batches do not overlap if i is first"}};
  static const Family BEHIND[] = {
      {"behind", "S_{(i,k)} \\ge E_{(i',k)} - H \\gamma_{ii'k} \\quad \\forall i < i', k",
       "nor if i' is first"},
      {"behind", "S_{(i,k)} \\ge E_{(i',k)} - H \\gamma_{ii'} \\quad \\forall i < i', k",
       "nor if i' is first"}};
  Encoding *e = b->e;
  bool shared = e->problem->flow == FLOW_PERMUTATION;
  int *before = &b->before[first * b->batch_count + second];
  if (m == 0 || !shared)
    *before =
        linear_binary(&e->linear, &BEFORE[shared], AT(shared ? 0 : label, first + 1, second + 1));
  add_conditional_row(e, &AHEAD[shared], AT(label, first + 1, second + 1), b->ends[first],
                      b->starts[second], *before);
  add_order_row(e, &BEHIND[shared], AT(label, first + 1, second + 1), b->ends[second],
                b->starts[first]);
  linear_term(&e->linear, *before, user_time(e, encoding_horizon(e)));
}

static void add_batch_times(Builder *b, int m, int i, const int *limits) {
  Encoding *e = b->e;
  const Machine *machine = &e->problem->machines[m];
  const Holder *holder = &b->holders[i];
  double horizon = user_time(e, encoding_horizon(e));
  int earlier_end = b->ends[i];
  b->starts[i] = linear_real(&e->linear, &START, holder->index, 0, horizon);
  b->ends[i] = linear_real(&e->linear, &END, holder->index, 0, horizon);
  add_slot(e, holder, 0, b->is_free ? -1 : b->starts[i], b->ends[i]);
  int used = -1;
  if (counts_batches(e) || (machine->duration == DURATION_SUM && machine->setup > 0)) {
    used = linear_binary(&e->linear, &USED, holder->index);
    add_opening_rows(e, holder->amounts, holder->index, used);
    PUSH(e->arena, b->outcome.used, used);
  }
  add_capacity_rows(e, holder, limits, -1);
  add_length_rows(e, m, holder->index, holder->amounts, used, b->starts[i], b->ends[i]);
  if (b->is_free && i > 0)
    add_order_row(e, &FOLLOWS, holder->index, b->ends[i - 1], b->starts[i]);
  if (!b->is_free && m > 0)
    add_order_row(e, &MOVES, holder->index, earlier_end, b->starts[i]);
  for (int other = 0; !b->is_free && other < i; other++)
    add_pair_rows(b, m, holder->index.parts[0], other, i);
}

static void add_order_times(Builder *b, int m, int label) {
  Encoding *e = b->e;
  bool is_last = m + 1 == e->problem->machine_count;
  bool is_read = is_last ? needs_order_ends(e) : b->is_free;
  for (int order = 0; order < e->problem->order_count; order++) {
    int name = order_label(e, order);
    for (int i = 0; b->is_free && m > 0 && i < b->batch_count; i++)
      add_arrival_row(e, AT(name, label, i + 1), b->starts[i], b->done[order],
                      b->holders[i].amounts[order]);
    if (!is_read)
      continue;
    b->done[order] = add_order_end_variable(e, AT(name, is_last ? 0 : label));
    for (int i = 0; i < b->batch_count; i++)
      add_departure_row(e, AT(name, label, i + 1), b->done[order], b->ends[i],
                        b->holders[i].amounts[order]);
  }
}

static void build(Encoding *e) {
  const Problem *problem = e->problem;
  int count = e->fixed_batch ? 0 : problem->order_count;
  for (int order = 0; e->fixed_batch && order < problem->order_count; order++)
    count = max_int(count, e->fixed_batch[order] + 1);
  Builder b = {e,
               count,
               problem->flow == FLOW_FREE && !e->fixed_batch,
               NEW(e->arena, Holder, count),
               NEW(e->arena, int, count),
               NEW(e->arena, int, count),
               NULL,
               NEW(e->arena, int, problem->order_count),
               {0}};
  b.before = NEW(e->arena, int, b.is_free ? 0 : count *count);
  e->shares_batches = !b.is_free;
  declare_timed_batches(
      e, b.is_free ? "each machine's batches in running order, as many as there are orders"
                   : "each machine's batches, as many as there are orders");
  for (int m = 0; m < problem->machine_count; m++) {
    int label =
        problem->machine_count > 1 ? linear_label(&e->linear, problem->machines[m].name) : 0;
    const int *limits = limit_labels(e, m);
    add_batches(&b, m, label);
    for (int i = 0; i < count; i++)
      add_batch_times(&b, m, i, limits);
    add_order_times(&b, m, label);
  }
  for (int i = b.is_free ? count - 1 : 0; i < count; i++)
    PUSH(e->arena, b.outcome.final_ends, b.ends[i]);
  b.outcome.done = needs_order_ends(e) ? b.done : NULL;
  add_timed_goals(e, &b.outcome);
}

static double nonzeros(const Problem *problem, const Class *class) {
  return pow(problem->order_count, 2) * problem->machine_count * (10 + class->limits[0].count);
}

const Formulation TEXTBOOK_FLOW = {
    .name = "textbook",
    .summary = "for flows and other single machines: batches with start times and big-M rows",
    .source = "the batch flow shop paper",
    .scope = {.features = HAS_STAGES | ANY_LIMITS | ANY_DURATION | ANY_GOALS,
              .goals = CLASSIC_GOALS},
    .keeps_capacities = true,
    .nonzeros = nonzeros,
    .build = build,
    .decode = decode_slots,
    .encode = encode_slots,
};
