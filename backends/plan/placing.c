#include "backends/plan/placing.h"

#include "core/journey.h"

#include <assert.h>
#include <math.h>

enum { MOST_LANES_TRIED = 6, PLACES_TRIED = 6, STEPS_PER_PLACE = 3 };

// Waiting too long is mended by holding back the step before, which pushes what follows that one.
#define OVERWAITING 2.0
// Opening a batch below its minimum load is as bad as this many batches' work.
#define UNDERLOADING 4

typedef struct {
  int batch; // to join, or to go after
  bool joins;
  Timing time; // as foreseen
  int family;
  double score;
} Place;

typedef struct {
  Plan *plan;
  const Survey *survey;
  Placing placing;
  int operation;
  int came_from;   // a machine, or AT_RELEASE
  int64_t left_at; // when the order left that one
  int64_t earliest;
  int64_t rank; // of all that it waits for
  bool may_join;
  Place best;

  // On the machine being tried.
  int64_t ready;
  int64_t latest;
  int64_t length;
  int family;
  bool is_underloaded; // by itself
} Placer;

Placing random_placing(Random *random) {
  Placing placing = {.pushing = 0.3 * pow(100, random_unit(random))};
  placing.machine_time = 0.1 * pow(100, random_unit(random));
  return placing;
}

// Returns false if the machine cannot take the operation together with its companions.
static bool study_machine(Placer *p, int m) {
  const Plan *plan = p->plan;
  const Problem *problem = plan->problem;
  const Operation *own = &plan->operations[p->operation];
  Contents *contents = plan->contents;
  contents_open(contents, m);
  int order = own->order;
  do {
    int row = row_on(problem, order, own->step, m);
    if (!contents_admit(contents, order, row))
      return false;
    contents_add(contents, order, row, 1);
    order = plan->companions[order];
  } while (order != own->order);
  WaitLimits wait = wait_limits(problem, p->came_from, m, row_on(problem, order, own->step, m));
  p->ready = max64(p->earliest, p->left_at + wait.least);
  p->latest = p->left_at + wait.most;
  p->length = contents_length(contents);
  p->family = contents->family;
  p->is_underloaded = contents->has_conditions && contents_shortfall(contents) > 0;
  return true;
}

// `added` is the machine time that the place takes.
static void consider(Placer *p, Place place, int next, int64_t added) {
  const Plan *plan = p->plan;
  const Machine *machine = lane_of(plan, place.batch)->machine;
  int64_t push = 0;
  if (!is_head(plan, next)) {
    if (!plan->is_staged && plan->batches[next].time.rank <= place.time.rank)
      return;
    int64_t gap = changeover_gap(machine, place.family, plan->batches[next].family);
    push = max64(0, place.time.end + gap - plan->batches[next].time.start);
    if (push > 0 && is_pinned(plan, next))
      return;
    if (!place.joins)
      added += gap - changeover_gap(machine, plan->batches[place.batch].family,
                                    plan->batches[next].family);
  }
  if (place.joins)
    push = max64(push, place.time.end - plan->batches[place.batch].time.end);
  place.score = (double)place.time.end + p->placing.pushing * (double)push +
                p->placing.machine_time * (double)added +
                OVERWAITING * (double)max64(0, place.time.start - p->latest);
  if (place.score < p->best.score)
    p->best = place;
}

static void consider_joining(Placer *p, int b) {
  const Plan *plan = p->plan;
  const PlanBatch *batch = &plan->batches[b];
  if (!p->may_join || is_head(plan, b) || is_pinned(plan, b) || batch->time.end < p->ready ||
      (!plan->is_staged && batch->time.rank <= p->rank) || batch->size == 0 ||
      !plan_admits(plan, b, p->operation, NOWHERE))
    return;
  const Machine *machine = lane_of(plan, b)->machine;
  int64_t length = max64(batch->length, p->length);
  if (adds_times(machine))
    length =
        max64(p->length,
              batch->length + added_time(machine, operation_row(plan, p->operation,
                                                                lane_of(plan, b)->machine_number)));
  Place place = {.batch = b, .joins = true, .time = batch->time, .family = batch->family};
  if (p->ready > batch->time.start || length > batch->length) {
    place.time.start = earliest_start(machine, max64(p->ready, batch->time.start), length);
    place.time.end = batch_end(machine, place.time.start, length);
  }
  // Filling a minimum load is worth as much as the batch.
  consider(p, place, batch->next, length - batch->length - (int64_t)batch->underload);
}

static void consider_opening(Placer *p, int anchor) {
  const PlanBatch *before = &p->plan->batches[anchor];
  const Machine *machine = lane_of(p->plan, anchor)->machine;
  int64_t gap = changeover_gap(machine, before->family, p->family);
  Place place = {.batch = anchor, .family = p->family};
  place.time.start = batch_start(machine, before->time.free, gap, p->ready, p->length);
  place.time.start = min64(place.time.start, NEVER / 2);
  place.time.end = batch_end(machine, place.time.start, p->length);
  place.time.rank = max64(p->rank, before->time.rank) + 1;
  consider(p, place, before->next, p->length * (p->is_underloaded ? UNDERLOADING : 1) + gap);
}

static void try_lane(Placer *p, int lane) {
  Plan *plan = p->plan;
  int last = plan->batches[lane].previous;
  int batch = p->placing.appends ? last : batch_at_time(p->survey, lane, p->ready);
  for (int tried = 0; batch != last && tried < PLACES_TRIED; tried++) {
    if ((double)plan->batches[batch].time.start > p->best.score)
      return;
    consider_joining(p, batch);
    consider_opening(p, batch);
    batch = plan->batches[batch].next;
    plan->work += STEPS_PER_PLACE;
  }
  consider_joining(p, last);
  consider_opening(p, last);
  plan->work += STEPS_PER_PLACE;
}

static void find_place(Placer *p) {
  const Plan *plan = p->plan;
  const Operation *own = &plan->operations[p->operation];
  const Step *step = &order_route(plan->problem, own->order)->steps[own->step];
  Random *random = p->survey->random;
  p->best.score = INFINITY;
  int lanes_left = p->placing.appends ? plan->lane_count : MOST_LANES_TRIED;
  int first_choice = random_below(random, step->choice_count);
  for (int i = 0; i < step->choice_count && lanes_left > 0; i++) {
    int m = step->choices[(first_choice + i) % step->choice_count].machine;
    if (!study_machine(p, m))
      continue;
    int units = plan->first_lane[m + 1] - plan->first_lane[m];
    int first_unit = random_below(random, units);
    for (int unit = 0; unit < units && lanes_left > 0; unit++, lanes_left--)
      try_lane(p, plan->first_lane[m] + (first_unit + unit) % units);
  }
}

// Takes note of a batch that the next step must wait for.
static void await(Placer *p, int batch) {
  if (batch == NOWHERE)
    return;
  p->earliest = max64(p->earliest, p->plan->batches[batch].time.end);
  p->rank = max64(p->rank, p->plan->batches[batch].time.rank);
}

static void begin_at(Placer *p, int order, int step) {
  const Plan *plan = p->plan;
  const Problem *problem = plan->problem;
  if (step > 0) {
    int before = plan->operations[operation_of(problem, order, step - 1)].batch;
    assert(before != NOWHERE);
    await(p, before);
    p->came_from = lane_of(plan, before)->machine_number;
    p->left_at = plan->batches[before].time.end;
    return;
  }
  p->came_from = AT_RELEASE;
  p->left_at = problem->orders[order].release;
  for (int i = 0; i < list_length(problem->predecessors, order); i++) {
    int before = list_item(problem->predecessors, order, i);
    await(p, plan->operations[last_operation(problem, before)].batch);
  }
}

// `fresh` is the new batch for this step, where batches come in blocks and the first has been
// opened. Returns the batch taken, or NOWHERE.
static int take_place(Placer *p, int fresh) {
  Plan *plan = p->plan;
  Place place = p->best;
  int batch = place.batch;
  if (!place.joins) {
    batch = fresh == NOWHERE ? plan_new_batch(plan, 0) : fresh;
    if (batch == NOWHERE)
      return NOWHERE;
    plan_put_after(plan, batch, place.batch);
    plan_foresee(plan, batch, place.time, place.family);
  }
  p->came_from = lane_of(plan, batch)->machine_number;
  p->left_at = place.time.end;
  p->rank = place.time.rank;
  return batch;
}

static bool place_block(Placer *p) {
  Plan *plan = p->plan;
  int first_operation = p->operation;
  find_place(p);
  int first = p->best.score < INFINITY ? take_place(p, NOWHERE) : NOWHERE;
  bool is_settled = p->best.joins || plan->problem->flow == FLOW_PERMUTATION;
  p->may_join = false;
  for (int stage = 1; first != NOWHERE && !is_settled && stage < plan->block; stage++) {
    p->operation++;
    find_place(p);
    if (p->best.score == INFINITY)
      return false;
    take_place(p, first + stage);
  }
  if (first != NOWHERE)
    plan_move(plan, first_operation, first);
  return first != NOWHERE;
}

bool place_steps(Plan *plan, const Survey *survey, int order, Steps steps, int64_t time,
                 Placing placing) {
  int first = operation_of(plan->problem, order, 0);
  int end = first + steps.end;
  int first_step = plan->block > 1 ? 0 : steps.first;
  for (int operation = first + first_step; operation < end; operation += plan->block)
    plan_move(plan, operation, NOWHERE);
  plan_drop_empty_batches(plan);
  Placer p = {.plan = plan,
              .survey = survey,
              .placing = placing,
              .earliest = time,
              .may_join = !placing.appends};
  begin_at(&p, order, first_step);
  for (int operation = first + first_step; operation < end; operation += plan->block) {
    p.operation = operation;
    p.may_join = !placing.appends;
    if (!place_block(&p))
      return false;
  }
  return true;
}
