// The makespan of a line whose batches are formed anew at each stage, with no big-M. A wave has one
// position at each stage, which may be empty, and moves down the line like a batch of a permutation
// flow. An order may drop back to a later wave between stages, but never move up.
//
// Every schedule has this form. List the last stage's batches in their order, each after those that
// it waits for, and start a new wave wherever the stage does not rise. A batch then follows only
// those at earlier stages that it has to wait for anyway.
#include "backends/mip/formulations/lengths.h"
#include "backends/mip/formulations/line.h"

// Up to here HiGHS proves models sooner on `disjunctive`. Beyond it, it finds no schedule there.
enum { MOST_ORDERS_FOR_PAIRS = 8 };

// Each stage after the first shares at least one wave with the one before it.
static int wave_count(const Line *line) {
  const Encoding *e = line->e;
  int count = 1;
  for (int stage = 0; stage < e->problem->stage_count; stage++) {
    int most_orders = most_in_a_batch(e->arena, e->problem, e->class->limits[stage]);
    count += most_batches_at(line, stage, most_orders) - 1;
  }
  return count;
}

static void add_drop_rows(const Line *line, const Holder *earlier, int label) {
  static const Family DROPS = {"drops",
                               "\\sum_{b \\in B_k} w_b x_{jb} \\ge \\sum_{b \\in B_{k-1}} w_b "
                               "x_{jb} \\quad \\forall j \\in J, k > 1",
                               "an order stays in its wave, or drops back to a later one"};
  Encoding *e = line->e;
  for (int order = 0; order < e->problem->order_count; order++) {
    linear_row(&e->linear, &DROPS, AT(order_label(e, order), label), AT_LEAST, 0);
    for (int wave = 0; wave < line->count; wave++) {
      linear_term(&e->linear, line->batches[wave].amounts[order], wave + 1);
      linear_term(&e->linear, earlier[wave].amounts[order], -(wave + 1));
    }
  }
}

static void build(Encoding *e) {
  Line line = line_open(e);
  line_set_count(&line, wave_count(&line));
  linear_set(&e->linear, "b \\in B_k", "a stage's positions, one in each wave; some stay empty");
  linear_parameter(&e->linear, "w_b", "the number of the position's wave");
  for (int stage = 0; stage < e->problem->stage_count; stage++) {
    int label = linear_label(&e->linear, e->problem->machines[stage].name);
    const Holder *earlier = CLONE(e->arena, Holder, line.batches, line.count);
    for (int wave = 0; wave < line.count; wave++) {
      Index index = AT(label, wave + 1);
      line.batches[wave] =
          (Holder){.index = index, .machine = stage, .amounts = add_assignments(e, stage, index)};
    }
    add_placement_rows(e, line.batches, line.count, label);
    if (stage > 0)
      add_drop_rows(&line, earlier, label);
    add_line_stage(&line, stage, label, true);
  }
}

// Deals a schedule's batches to waves, as the head of this file describes.
typedef struct {
  const Encoding *e;
  const Schedule *schedule;
  double *values;
  int wave_count;
  int *next;      // by stage: its first batch that has no wave yet
  int *stages_in; // by order: how many of its batches have a wave
  int wave;
  int last_stage;
} Dealer;

// Returns false if the waves run out.
static bool deal_next(Dealer *d, int stage) {
  const Batch *batch = &d->schedule->batches.items[d->next[stage]++];
  const Item *items = batch_items(d->schedule, batch);
  for (int i = 0; i < batch->item_count; i++)
    while (d->stages_in[items[i].order] < stage)
      if (!deal_next(d, stage - 1))
        return false;
  d->wave += stage <= d->last_stage;
  d->last_stage = stage;
  if (d->wave >= d->wave_count)
    return false;
  const Slot *slot = &d->e->slots.items[stage * d->wave_count + d->wave];
  for (int i = 0; i < batch->item_count; i++) {
    d->values[d->e->placements.items[slot->first_placement + items[i].order].variable] = 1;
    d->stages_in[items[i].order]++;
  }
  return true;
}

static bool encode(const Encoding *e, const Schedule *schedule, double *values) {
  int stages = e->problem->stage_count;
  Dealer d = {.e = e,
              .schedule = schedule,
              .values = values,
              .wave_count = e->slots.count / stages,
              .next = NEW(e->arena, int, stages),
              .stages_in = NEW(e->arena, int, e->problem->order_count),
              .last_stage = -1};
  for (int p = 0; p < e->placements.count; p++)
    values[e->placements.items[p].variable] = 0;
  for (int b = schedule->batches.count - 1; b >= 0; b--)
    d.next[schedule->batches.items[b].machine] = b;
  while (d.next[stages - 1] < schedule->batches.count)
    if (!deal_next(&d, stages - 1))
      return false;
  return true;
}

static double nonzeros(const Problem *problem, const Class *class) {
  double waves = (double)problem->order_count * problem->stage_count;
  double total = 0;
  for (int m = 0; m < problem->machine_count; m++)
    total += waves * problem->order_count * (5 + 2 * class->limits[m].count);
  return total;
}

static const char *declines(const Problem *problem, const Class *class) {
  return problem->flow == FLOW_FREE ? declines_instant_batches(problem, class)
                                    : "batches keep their orders";
}

static bool suits(const Problem *problem, const Class *class) {
  (void)class;
  return problem->order_count > MOST_ORDERS_FOR_PAIRS;
}

const Formulation WAVES = {
    .name = "waves",
    .summary = "for a free flow's makespan: waves pass down the line, and orders may drop back",
    .scope = {.features = HAS_STAGES | ANY_LIMITS | HAS_LONGEST_TIME,
              .goals = GOALS(GOAL_MAKESPAN),
              .needs = HAS_STAGES,
              .lacking = "there is only one stage",
              .declines = declines},
    .suits = suits,
    .auto_nonzeros = 3000,
    .auto_share = 0.3,
    .nonzeros = nonzeros,
    .build = build,
    .decode = decode_slots,
    .encode = encode,
};
