// The moves that change where and when batches run.
#include "backends/plan/move_kinds.h"

#include <math.h>

enum { LONGEST_TAIL = 64, LONGEST_CAMPAIGN = 256 };

// The stages of a block at which a move acts.
typedef struct {
  int first;
  int count;
} Stages;

// In a consistent flow, some stages around the operation's; in any other, a move at one is enough.
static Stages draw_stages(const Mover *mover, int operation) {
  const Plan *plan = mover->plan;
  int step = plan->operations[operation].step;
  if (plan->problem->flow != FLOW_CONSISTENT)
    return (Stages){step, 1};
  if (one_in(mover, 2))
    return (Stages){0, plan->block};
  int first = random_below(mover->random, step + 1);
  return (Stages){first, random_between(mover->random, step, plan->block - 1) - first + 1};
}

bool shift_batch(Mover *mover, int operation) {
  Stages stages = draw_stages(mover, operation);
  int anchor = draw_anchor(mover, operation);
  int batch = batch_of(mover, operation);
  if (anchor != batch)
    put_beside(mover, batch, anchor, operation, stages.first, stages.count);
  return true;
}

void exchange_batches(Plan *plan, int a, int b) {
  int before_a = plan->batches[a].previous;
  int before_b = plan->batches[b].previous;
  plan_put_after(plan, a, before_b == a ? b : before_b);
  if (before_b != a)
    plan_put_after(plan, b, before_a == b ? a : before_a);
}

bool swap_batches(Mover *mover, int operation) {
  Plan *plan = mover->plan;
  int own = batch_of(mover, operation);
  int other = draw_anchor(mover, operation);
  if (other == own || is_head(plan, other))
    return false;
  Stages stages = draw_stages(mover, operation);
  int first = stages.first - plan->operations[operation].step;
  for (int a = own + first, b = other + first; a < own + first + stages.count; a++, b++)
    exchange_batches(plan, a, b);
  return true;
}

static void move_run(Plan *plan, int first, int count, int after) {
  for (; count > 0; count--) {
    int next = plan->batches[first].next;
    plan_put_after(plan, first, after);
    after = first;
    first = next;
  }
}

static int run_length(const Plan *plan, int first, int most) {
  int length = 0;
  for (; !is_head(plan, first) && length < most; first = plan->batches[first].next)
    length++;
  return length;
}

// Two units exchange what they do from about the same time on.
bool swap_tails(Mover *mover, int operation) {
  Plan *plan = mover->plan;
  int a = batch_of(mover, operation);
  int lane = plan->batches[draw_anchor(mover, operation)].lane;
  if (lane == plan->batches[a].lane)
    return false;
  int before_a = plan->batches[a].previous;
  int before_b = batch_at_time(&mover->survey, lane, plan->batches[a].time.start);
  int b = plan->batches[before_b].next;
  int most = one_in(mover, 2) ? LONGEST_TAIL : random_between(mover->random, 2, 4);
  int length_b = run_length(plan, b, most);
  move_run(plan, a, run_length(plan, a, most), before_b);
  move_run(plan, b, length_b, before_a);
  return true;
}

// The last batch in a row with this one that has its family, going backwards or forwards.
static int campaign_edge(const Plan *plan, int batch, bool forwards, int *count) {
  for (int passed = 0; passed < LONGEST_CAMPAIGN; passed++, ++*count) {
    int beyond = forwards ? plan->batches[batch].next : plan->batches[batch].previous;
    if (is_head(plan, beyond) || plan->batches[beyond].family != plan->batches[batch].family)
      break;
    batch = beyond;
  }
  return batch;
}

// Moves a run of batches of one family, or its end, to where another run ends.
bool shift_campaign(Mover *mover, int operation) {
  Plan *plan = mover->plan;
  int batch = batch_of(mover, operation);
  int partner = one_in(mover, 2) ? draw_partner(mover, operation) : NOWHERE;
  int anchor = partner == NOWHERE ? draw_anchor(mover, operation) : batch_of(mover, partner);
  int count = 1;
  int first = one_in(mover, 4) ? batch : campaign_edge(plan, batch, false, &count);
  campaign_edge(plan, batch, true, &count);
  int passed = 0;
  if (!is_head(plan, anchor))
    anchor = campaign_edge(plan, anchor, true, &passed);
  plan->work += count + passed;
  for (int member = first, i = 0; i < count; i++, member = plan->batches[member].next)
    if (member == anchor)
      return false;
  move_run(plan, first, count, anchor);
  return true;
}

// Any distance up to the farthest, either way, with each doubling as likely as the last.
static int64_t draw_distance(const Mover *mover, double farthest) {
  int64_t distance = (int64_t)pow(farthest, random_unit(mover->random));
  return one_in(mover, 2) ? distance : -distance;
}

// A start at which the batch just meets a change of price.
static int64_t start_beside_price(const Mover *mover, const Machine *machine,
                                  const PlanBatch *batch) {
  const Tariff *tariff = &machine->tariff;
  int drawn = random_below(mover->random, machine->prices.count);
  if (drawn < tariff->recurring.count) {
    const Hours *hours = &tariff->recurring.items[drawn].hours;
    Window window = window_after(hours, batch->time.start - batch->length);
    return one_in(mover, 2) ? window.to : window.from - batch->length;
  }
  int count = tariff->changes.count;
  if (count == 0)
    return 0;
  int64_t change = change_in_force(tariff, batch->time.start) + draw_distance(mover, count + 1);
  int64_t time = tariff->changes.items[max64(0, min64(change, count - 1))].time;
  return one_in(mover, 2) ? time : time - batch->length;
}

static int64_t draw_start(const Mover *mover, int operation) {
  const Plan *plan = mover->plan;
  const PlanBatch *batch = &plan->batches[batch_of(mover, operation)];
  const Machine *machine = plan->lanes[batch->lane].machine;
  const Operation *own = &plan->operations[operation];
  int64_t due = plan->problem->orders[own->order].due;
  if (one_in(mover, 6))
    return 0;
  if (machine->prices.count > 0 && one_in(mover, 2))
    return start_beside_price(mover, machine, batch);
  if (plan->rates.reads_earliness && own->is_last && due != NEVER && one_in(mover, 2))
    return due - batch->finish.longest_lag - batch->length;
  return batch->time.start + draw_distance(mover, 4 * (double)batch->length + 2);
}

bool delay_batch(Mover *mover, int operation) {
  Plan *plan = mover->plan;
  int batch = batch_of(mover, operation);
  int64_t start = max64(0, min64(draw_start(mover, operation), plan->problem->horizon));
  int64_t gain = plan->batches[batch].time.start - start;
  plan_delay(plan, batch, start);
  // The batches just before it may have to make way.
  bool pushes = gain > 0 && one_in(mover, 2);
  for (int moved = 0; pushes && moved < LONGEST_TAIL; moved++) {
    batch = plan->batches[batch].previous;
    const Timing *time = &plan->batches[batch].time;
    if (is_head(plan, batch) || time->end <= start)
      break;
    start = max64(0, start - (time->end - time->start));
    plan_delay(plan, batch, start);
  }
  return gain != 0;
}

// Touching a batch lets it go, and it is held again only as far as it still must be.
bool release_batch(Mover *mover, int operation) {
  int batch = batch_of(mover, operation);
  if (mover->plan->batches[batch].time.held_until == 0)
    return false;
  plan_delay(mover->plan, batch, mover->plan->batches[batch].not_before);
  return true;
}
