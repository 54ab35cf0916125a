// Sorts an earlier plan's batches into facts, pins, and those that are free to move.
#include "backends/plan/salvage.h"
#include "backends/solve/replan.h"
#include "check/verify.h"
#include "core/horizon.h"
#include "core/journey.h"
#include "core/machine.h"

typedef struct {
  Arena *arena;
  const Revision *revision;
  Groundwork work;
  Problem *problem;
  const Schedule *schedule;
  Standing *standing;
  IntArray origins; // by batch: the revision's own
} Surveyor;

const char *why_only_a_start(const Jobs *jobs) {
  Features unplanned = jobs->class.features & (HAS_SPLIT | HAS_COUNTS);
  return unplanned ? feature_phrase(unplanned & -unplanned) : NULL;
}

PRINTF_LIKE(2, 3) static void warn(Surveyor *s, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  PUSH(s->arena, s->work.warnings, arena_vprintf(s->arena, format, arguments));
  va_end(arguments);
}

static bool is_fact(const Surveyor *s, int order, int step) {
  return standing_of(s->problem, operation_of(s->problem, order, step)) == BATCH_STARTED;
}

static void index_batches(Surveyor *s) {
  int *batch_of = NEW(s->arena, int, s->problem->operation_count);
  for (int operation = 0; operation < s->problem->operation_count; operation++)
    batch_of[operation] = -1;
  for (int b = 0; b < s->schedule->batches.count; b++) {
    const Batch *batch = &s->schedule->batches.items[b];
    for (const Item *item = batch_items(s->schedule, batch);
         item < batch_items(s->schedule, batch) + batch->item_count; item++)
      batch_of[operation_of(s->problem, item->order, item->step)] = b;
    s->standing[b] =
        s->revision->now > 0 && batch->start < s->revision->now ? BATCH_STARTED : BATCH_FREE;
    s->work.earlier->has_pins |= s->standing[b] == BATCH_STARTED;
  }
  s->work.earlier->batch_of = batch_of;
}

// No plan can be built around a step that has run before time 0, on a strange machine, or
// before the step before it.
static const char *fault_of_facts(const Surveyor *s, int order, int step) {
  const Problem *problem = s->problem;
  int operation = operation_of(problem, order, step);
  const Batch *batch = earlier_batch(problem, operation);
  const char *lead = arena_printf(
      s->arena, "%s has started on %s at %s", order_title(s->arena, problem, order),
      problem->machines[batch->machine].name, time_in_words(s->arena, problem, batch->start));
  if (batch->start < 0)
    return arena_printf(s->arena, "%s, before the model's time 0", lead);
  if (!find_choice(&order_route(problem, order)->steps[step], batch->machine))
    return arena_printf(s->arena, "%s, but its step %d is not done there", lead, step + 1);
  const Batch *before = step > 0 ? earlier_batch(problem, operation - 1) : NULL;
  bool is_in_turn =
      before && before != batch && (before->start < batch->start || before->end == batch->start);
  return step == 0 || is_in_turn
             ? NULL
             : arena_printf(s->arena, "%s, but its step %d had not", lead, step);
}

static void drop_overtaken_pairs(Surveyor *s) {
  Problem *problem = s->problem;
  Precedence *pairs =
      CLONE(s->arena, Precedence, problem->precedences.items, problem->precedences.count);
  int kept = 0;
  for (int i = 0; i < problem->precedences.count; i++)
    if (!is_fact(s, pairs[i].after, 0))
      pairs[kept++] = pairs[i];
  problem->precedences.items = pairs;
  problem->precedences.count = problem->precedences.capacity = kept;
  OrderSets together = {0};
  for (const OrderSet *set = problem->together.items; set < END_OF(problem->together); set++) {
    bool is_whole = true;
    for (int i = 1; i < set->orders.count; i++) {
      for (int step = 0; step <= last_step(problem, set->orders.items[0]); step++) {
        int first = operation_of(problem, set->orders.items[0], step);
        int other = operation_of(problem, set->orders.items[i], step);
        bool has_begun =
            is_fact(s, set->orders.items[0], step) || is_fact(s, set->orders.items[i], step);
        is_whole &= !has_begun || earlier_batch(problem, first) == earlier_batch(problem, other);
      }
    }
    if (is_whole)
      PUSH(s->arena, together, *set);
  }
  problem->together = together;
}

// The facts have been blamed for these rules already.
static void drop_overtaken_rules(Surveyor *s) {
  Problem *problem = s->problem;
  problem->orders = CLONE(s->arena, Order, problem->orders, problem->order_count);
  problem->machines = CLONE(s->arena, Machine, problem->machines, problem->machine_count);
  for (int order = 0; order < problem->order_count; order++)
    if (is_fact(s, order, last_step(problem, order)))
      problem->orders[order].deadline = NEVER;
  drop_overtaken_pairs(s);
  problem_derive(problem, s->arena);
}

// For an order's first step that has not started. A longest wait that has run out is excused. One
// that will run out before any machine's hours allow a start leaves no plan.
static void examine_longest_wait(Surveyor *s, int order, int step) {
  const Problem *problem = s->problem;
  const Batch *before =
      step > 0 ? earlier_batch(problem, operation_of(problem, order, step - 1)) : NULL;
  int64_t since = before ? before->end : problem->orders[order].release;
  const Step *next = &order_route(problem, order)->steps[step];
  const Machine *last_chance = NULL;
  int64_t latest = 0;
  bool can_start = false;
  for (const Choice *choice = next->choices; choice < next->choices + next->choice_count;
       choice++) {
    const Machine *machine = &problem->machines[choice->machine];
    int row = row_of(problem, order, choice);
    if (!machine->takes[row])
      continue;
    WaitLimits wait =
        wait_limits(problem, before ? before->machine : AT_RELEASE, choice->machine, row);
    int64_t limit = since + wait.most;
    if (limit < s->revision->now) {
      s->work.earlier->has_excuses = true;
      warn(s, "%s had to start on %s by %s, which has passed, so it is planned without that limit",
           order_title(s->arena, problem, order), machine->name,
           time_in_words(s->arena, problem, limit));
      return;
    }
    can_start |=
        earliest_start(machine, max64(since, s->revision->now), solo_length(machine, row)) <= limit;
    if (limit >= latest) {
      latest = limit;
      last_chance = machine;
    }
  }
  if (can_start || !before || !last_chance)
    return;
  s->work.is_trapped = true;
  warn(s,
       "%s must start on %s by %s to keep its `wait`, and the hours allow no start by then; "
       "lengthen that wait, or delete its earlier step from the plan to do it again",
       order_title(s->arena, problem, order), last_chance->name,
       time_in_words(s->arena, problem, latest));
}

static void examine_facts(Surveyor *s, const Verdict *verdict) {
  const bool *is_depleted = s->revision->is_depleted;
  for (const Violation *found = verdict->excused.items; found < END_OF(verdict->excused); found++) {
    s->work.earlier->has_excuses = true;
    bool is_explained = is_depleted && is_depleted[s->origins.items[found->batch]] &&
                        (found->rule == RULE_DURATION || found->rule == RULE_LEAST_LOAD);
    if (!is_explained)
      warn(s, "%s; it has started, so it stays", found->message);
  }
  for (int order = 0; order < s->problem->order_count; order++) {
    for (int step = 0; step <= last_step(s->problem, order) && !s->work.fault; step++) {
      if (is_fact(s, order, step))
        s->work.fault = fault_of_facts(s, order, step);
      else if (s->problem->waits.count > 0 && (step == 0 || is_fact(s, order, step - 1)))
        examine_longest_wait(s, order, step);
    }
  }
}

static void mark_broken(Surveyor *s, const Verdict *verdict, Pinning pinning, bool *is_lost) {
  const Problem *problem = s->problem;
  for (int b = 0; verdict->is_blamed && b < s->schedule->batches.count; b++) {
    const Batch *batch = &s->schedule->batches.items[b];
    if (!verdict->is_blamed[b] || s->standing[b] == BATCH_STARTED)
      continue;
    s->standing[b] = BATCH_BROKEN;
    for (const Item *item = batch_items(s->schedule, batch);
         item < batch_items(s->schedule, batch) + batch->item_count; item++)
      for (int step = pinning == PIN_ALL_SOUND ? item->step : 0; step <= item->step; step++)
        is_lost[operation_of(problem, item->order, step)] |= !is_fact(s, item->order, step);
  }
}

static const char *first_violation(const Verdict *verdict, int batch) {
  for (const Violation *found = verdict->listed.items; found < END_OF(verdict->listed); found++)
    if (found->batch == batch)
      return found->message;
  return NULL;
}

static void pin_batches(Surveyor *s, const Verdict *verdict, Pinning pinning) {
  bool *is_lost = find_misfits(s->arena, s->problem, &s->work.jobs.class);
  mark_broken(s, verdict, pinning, is_lost);
  spread_losses(s->problem, is_lost);
  int followers = 0;
  for (int b = 0; b < s->schedule->batches.count && pinning != PIN_NONE; b++) {
    const Batch *batch = &s->schedule->batches.items[b];
    bool is_marked = s->revision->is_marked && s->revision->is_marked[s->origins.items[b]];
    if (s->standing[b] == BATCH_STARTED ||
        (!is_marked && batch->start >= s->revision->frozen_until))
      continue;
    bool can_stay = true;
    for (const Item *item = batch_items(s->schedule, batch);
         item < batch_items(s->schedule, batch) + batch->item_count; item++)
      can_stay &= !is_lost[operation_of(s->problem, item->order, item->step)];
    if (can_stay)
      s->standing[b] = BATCH_PINNED;
    else if (first_violation(verdict, b))
      warn(s, "%s, so it cannot stay", first_violation(verdict, b));
    else
      followers++;
    s->work.pins += can_stay;
  }
  if (followers > 0)
    warn(s,
         "%d more fixed or frozen batch%s cannot stay, since other steps of the same orders must "
         "move",
         followers, followers == 1 ? "" : "es");
  s->work.earlier->has_pins |= s->work.pins > 0;
}

Groundwork lay_groundwork(Arena *arena, const Jobs *jobs, const Revision *revision,
                          Pinning pinning) {
  Surveyor s = {.arena = arena,
                .revision = revision,
                .work = {.jobs = *jobs, .earlier = NEW(arena, Earlier, 1)}};
  Earlier *earlier = s.work.earlier;
  earlier->schedule = jobs_deal(jobs, revision->schedule, &s.origins);
  earlier->standing = s.standing = NEW(arena, Standing, earlier->schedule.batches.count);
  earlier->now = revision->now;
  s.schedule = &earlier->schedule;
  s.problem = &s.work.jobs.problem;
  s.problem->objective_count = jobs->model->objective_count;
  s.problem->earlier = earlier;
  index_batches(&s);
  Verdict verdict = verify_schedule(arena, s.problem, s.schedule);
  examine_facts(&s, &verdict);
  drop_overtaken_rules(&s);
  if (!s.work.fault && !values_fit(s.problem, s.problem->horizon))
    s.work.fault = "its times are too large to compute with";
  if (!s.work.fault)
    pin_batches(&s, &verdict, pinning);
  s.work.jobs.class = classify(arena, s.problem);
  return s.work;
}
