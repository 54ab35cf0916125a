// Gives the steps of the best itinerary their starts, and puts them into the plan.
#include "backends/plan/itinerary_labels.h"
#include "backends/plan/journal.h"
#include "core/journey.h"

// A change that costs so much more than was foreseen has upset other batches.
#define SURPRISE 2.0

Itineraries *itineraries_create(Plan *plan, Random *random) {
  Itineraries *t = NEW(plan->arena, Itineraries, 1);
  *t = (Itineraries){.plan = plan,
                     .random = random,
                     .openings = {.plan = plan, .random = random},
                     .journey = journey_create(plan),
                     .starts = NEW(plan->arena, int64_t, longest_route(plan->problem)),
                     .chosen = NEW(plan->arena, int, longest_route(plan->problem))};
  return t;
}

// The latest end of the step that leaves time for the shortest waits that begin there.
static int64_t end_for_spanning_waits(const Itineraries *t, int step, const Label *label) {
  const Problem *problem = t->plan->problem;
  int64_t end = NEVER;
  for (const Wait *wait = problem->waits.items; wait < END_OF(problem->waits); wait++) {
    if (!wait->spans_steps || wait->is_longest || wait_at_step(wait, label->machine) != WAIT_BEGINS)
      continue;
    int later = step + 1;
    while (later < t->journey.last_step &&
           wait_at_step(wait, t->labels.items[t->chosen[later]].machine) == WAIT_GOES_BY)
      later++;
    int machine = t->labels.items[t->chosen[later]].machine;
    int64_t time = wait->to[machine]
                       ? wait_time(wait, row_on(problem, t->journey.order, later, machine))
                       : NEVER;
    if (time != NEVER)
      end = min64(end, t->starts[later] - time);
  }
  return end;
}

// The starts that the label may still have, once the later steps have theirs.
static Window starts_left(const Itineraries *t, int step, const Label *label) {
  const Machine *machine = machine_of(t, label);
  const Label *next = &t->labels.items[t->chosen[step + 1]];
  WaitLimits wait = journey_wait(&t->journey, step + 1, label->machine, next->machine);
  int64_t end_by = t->starts[step + 1] - wait.least;
  for (int later = step + 1; t->journey.comes_back && later <= t->journey.last_step; later++) {
    const Opening *again = &t->labels.items[t->chosen[later]].place;
    if (lane_number(t, again) == lane_number(t, &label->place))
      end_by = min64(end_by, t->starts[later] -
                                 changeover_gap(machine, label->place.family, again->family));
  }
  if (t->plan->class->features & HAS_SPANNING_WAITS)
    end_by = min64(end_by, end_for_spanning_waits(t, step, label));
  Window starts = {.from = label->place.earliest,
                   .to = start_to_end_by(machine,
                                         min64(label->place.latest, label->place.last_unsqueezed),
                                         end_by, label->place.length)};
  if (t->starts[step + 1] - wait.most > label->first_end)
    starts.from = start_to_end_at(machine, t->starts[step + 1] - wait.most, label->place.length);
  return starts;
}

static void choose_starts(Itineraries *t, const Label *label) {
  const Journey *journey = &t->journey;
  for (int step = journey->last_step; step >= journey->first_step; step--) {
    const Machine *machine = machine_of(t, label);
    t->chosen[step] = (int)(label - t->labels.items);
    if (step == journey->last_step) {
      int64_t end = journey_best_end(journey, ends_of(label));
      t->starts[step] = max64(label->place.earliest, start_to_end_by(machine, label->place.latest,
                                                                     end, label->place.length));
    } else {
      Window starts = starts_left(t, step, label);
      bool is_free = !label->place.joins && machine->prices.count == 0;
      bool starts_late =
          t->preferences.starts_late || (t->plan->class->features & HAS_SPANNING_WAITS);
      t->starts[step] = starts_late && is_free ? max64(starts.from, starts.to) : starts.from;
    }
    label = &t->labels.items[label->before];
  }
}

// An earlier step of the order may have opened a batch in the same gap.
static int last_in_gap(const Itineraries *t, int step, int anchor) {
  const Plan *plan = t->plan;
  for (int earlier = t->journey.first_step; t->journey.comes_back && earlier < step; earlier++)
    if (plan->batches[t->chosen[earlier]].previous == anchor &&
        plan->batches[t->chosen[earlier]].size == 1 && t->starts[earlier] <= t->starts[step])
      anchor = t->chosen[earlier];
  return anchor;
}

static bool follow_itinerary(Itineraries *t) {
  Plan *plan = t->plan;
  const Journey *journey = &t->journey;
  for (int step = journey->first_step; step <= journey->last_step; step++) {
    const Opening *place = &t->labels.items[t->chosen[step]].place;
    int batch = place->batch;
    if (!place->joins) {
      bool continues_block = plan->block > 1 && step > 0;
      batch = continues_block ? t->chosen[step - 1] + 1 : plan_new_batch(plan, 0);
      if (batch == NOWHERE)
        return false;
      if (!continues_block || !plan->fronts)
        plan_put_after(plan, batch, last_in_gap(t, step, place->batch));
    }
    t->chosen[step] = batch;
    plan_delay(plan, batch, t->starts[step]);
    if (plan->block == 1 || step == journey->last_step)
      plan_move(plan, operation_of(plan->problem, journey->order, step), batch);
  }
  return true;
}

static bool try_itinerary(Itineraries *t, int64_t from, double tolerated) {
  Plan *plan = t->plan;
  // A later step may fill a minimum load, and so win back what an earlier one costs.
  t->ceiling = (plan->class->features & HAS_LEAST_LOADS) || t->preferences.thrift > 0
                   ? INFINITY
                   : tolerated + t->preferences.noise * (t->journey.last_step + 1);
  const Label *last = NULL;
  for (int sweep = 0; !last && sweep < t->preferences.sweeps && from < NEVER / 2; sweep++)
    last = find_itinerary(t, &from);
  if (!last)
    return false;
  choose_starts(t, last);
  plan_begin(plan);
  double foreseen = last->promise + SURPRISE + fabs(last->promise) / 2;
  bool is_placed =
      follow_itinerary(t) &&
      plan_evaluate(plan, t->openings.may_shift ? fmin(tolerated, foreseen) : tolerated);
  if (is_placed)
    plan_keep(plan);
  else
    plan_undo(plan);
  t->preferences.may_shift &= last->promise <= tolerated && !is_placed;
  return is_placed;
}

bool place_order(Itineraries *t, int order, int64_t from, Preferences preferences,
                 double tolerated) {
  journey_begin(&t->journey, order);
  t->preferences = preferences;
  t->has_ties_between_steps = t->journey.comes_back || t->plan->block > 1;
  t->openings.order = order;
  t->openings.holds = t->journey.holds;
  t->openings.reach = preferences.reach;
  t->openings.may_shift = preferences.may_shift;
  t->openings.thrift = preferences.thrift;
  t->openings.squeeze = preferences.squeeze;
  from = max64(from, t->journey.ready);
  if (try_itinerary(t, from, tolerated))
    return true;
  // Shifting a batch may have cost more than it seemed to.
  bool deserves_retry = t->preferences.may_shift && t->label_count > 0;
  t->openings.may_shift = false;
  t->openings.squeeze = 0;
  return deserves_retry && try_itinerary(t, from, tolerated);
}
