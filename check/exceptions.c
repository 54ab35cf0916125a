// What the past has broken. A load is judged by what it is recorded to have held. One that took
// longer than usual has run late, which breaks no rule.
#include "check/score.h"
#include "check/verifier.h"

static const char *load_name(const Verifier *v, const Load *load) {
  const char *place = load_place(v->arena, v->problem, load);
  const char *words = place ? arena_printf(v->arena, "the load on %s", place) : "the load";
  if (load->start == UNTIMED)
    return words;
  return arena_printf(v->arena, "%s at %s", words, when(v, load->start));
}

static void check_size(Verifier *v, const Load *load, const Capacity *capacity) {
  Wide size = load_size(v->problem, load, capacity);
  const char *column = capacity->column ? capacity->column : "orders";
  if (size > (Wide)capacity->limit * capacity->grain)
    VIOLATE(v, RULE_CAPACITY, "%s holds %s %s, over the capacity of %s", load_name(v, load), column,
            decimal(size, 6).text, quantity_text(capacity, capacity->limit).text);
  if (size < (Wide)capacity->least * capacity->grain &&
      holds_known_sizes(v->problem, load, capacity))
    VIOLATE(v, RULE_LEAST_LOAD, "%s holds %s %s, under the minimum of %s", load_name(v, load),
            column, decimal(size, 6).text, quantity_text(capacity, capacity->least).text);
}

static void check_family(Verifier *v, const Load *load, const char *column) {
  const LoadItem *first = NULL;
  const char *family = NULL;
  for (const LoadItem *item = load->items; item < load->items + load->item_count; item++) {
    const char *own = recorded_value(v->problem, item, column);
    if (own && !first) {
      first = item;
      family = own;
    } else if (own && !text_equal(text_fold(v->arena, text_of(own)),
                                  text_fold(v->arena, text_of(family)))) {
      VIOLATE(v, RULE_SEPARATE, "%s mixes %s (%s %s) with %s (%s %s)", load_name(v, load),
              load_item_title(v->arena, first), column, family, load_item_title(v->arena, item),
              column, own);
    }
  }
}

static void check_wait_before(Verifier *v, const Wait *wait, const Load *load,
                              const LoadItem *item) {
  const Problem *problem = v->problem;
  if (!wait->to || load->machine == NOT_KNOWN || !wait->to[load->machine])
    return;
  // A step whose end is a guess shows neither kind of wait to be broken.
  Wait strict = *wait;
  strict.is_longest = true;
  int64_t since = wait_began_before(problem, &strict, item->order, item->step, item->after);
  if (since == UNTIMED)
    return;
  int64_t limit = wait_time(wait, row_on(problem, item->order, item->step, load->machine));
  int64_t waited = load->start - since;
  if (limit == NEVER || waited < 0 || (wait->is_longest ? waited <= limit : waited >= limit))
    return;
  VIOLATE(v, wait->is_longest ? RULE_LONGEST_WAIT : RULE_SHORTEST_WAIT,
          "%s waited %s for %s, but %s %s", name_of(v, item->order), how_long(v, waited),
          load_name(v, load), wait->is_longest ? "may wait at most" : "must wait at least",
          how_long(v, limit));
}

static void check_turn(Verifier *v, const Load *load, const LoadItem *item) {
  const Problem *problem = v->problem;
  int64_t release = problem->orders[item->order].release;
  if (item->step == 0 && release > 0 && load->start < release)
    VIOLATE(v, RULE_RELEASE, "%s began before %s is released at %s", load_name(v, load),
            name_of(v, item->order), when(v, release));
  if (!has_unknown_end(item->after) && load->start < item->after->end)
    VIOLATE(v, RULE_FLOW, "%s began before %s had left %s", load_name(v, load),
            name_of(v, item->order), load_name(v, item->after));
  for (const Wait *wait = problem->waits.items; wait < END_OF(problem->waits); wait++)
    check_wait_before(v, wait, load, item);
}

// A load that is placed is checked as a batch.
static void check_machine(Verifier *v, const Load *load, const LoadItem *item) {
  const Step *step = &order_route(v->problem, item->order)->steps[item->step];
  if (load->machine != NOT_KNOWN && !find_choice(step, load->machine))
    VIOLATE(v, RULE_ROUTE, "%s holds step %d of %s, which belongs on %s", load_name(v, load),
            item->step + 1, name_of(v, item->order), step_title(v->arena, v->problem, step));
}

static void check_load(Verifier *v, const Load *load) {
  for (const LoadItem *item = load->items; item < load->items + load->item_count; item++) {
    if (item->is_repeat)
      VIOLATE(v, RULE_COVERAGE, "%s holds %s, whose step %d had been done already",
              load_name(v, load), load_item_title(v->arena, item), item->step + 1);
    if (is_effective(item) && load->start != UNTIMED)
      check_turn(v, load, item);
    if (is_effective(item) && !is_placed(v->problem, load))
      check_machine(v, load, item);
  }
  if (!is_placed(v->problem, load))
    return;
  const Machine *machine = &v->problem->machines[load->machine];
  for (int i = 0; i < machine->capacities.count; i++)
    check_size(v, load, &machine->capacities.items[i]);
  for (int i = 0; i < machine->separations.count; i++)
    check_family(v, load, machine->separations.items[i].category.column);
}

static void check_deadline(Verifier *v, const Cohort *cohort) {
  int64_t deadline = v->problem->orders[cohort->order].deadline;
  if (is_finished(v->problem, cohort) && !has_unknown_end(cohort->last) &&
      cohort->completion > deadline)
    VIOLATE(v, RULE_DEADLINE, "%s ends at %s, after its deadline of %s", name_of(v, cohort->order),
            when(v, cohort->completion), when(v, deadline));
}

// The planned step that ends a wait which has begun; -1 if none does.
static int step_ending(const Problem *problem, const Wait *wait, const Cohort *cohort,
                       const Batch **own) {
  for (int step = cohort->steps_done; step <= last_step(problem, cohort->order) && own[step];
       step++) {
    if (wait->to[own[step]->machine])
      return step;
    if (!wait->spans_steps || (wait->from && wait->from[own[step]->machine]))
      break;
  }
  return -1;
}

// `own` holds the batches of the order's steps.
static void check_begun_wait(Verifier *v, const Wait *wait, const Cohort *cohort,
                             const Batch **own) {
  const Problem *problem = v->problem;
  int step = has_begun(problem, wait, cohort) ? step_ending(problem, wait, cohort, own) : -1;
  if (step < 0)
    return;
  const Batch *next = own[step];
  int64_t limit = wait_time(wait, row_on(problem, cohort->order, step, next->machine));
  int64_t waited = next->start - wait_began(problem, wait, cohort);
  if (waited > limit)
    VIOLATE(v, RULE_LONGEST_WAIT, "%s waits %s for %s, which is %s more than it may",
            name_of(v, cohort->order), how_long(v, waited), batch_name(v, next),
            how_long(v, waited - limit));
}

static void check_cohorts(Verifier *v, const Batch **batch_of) {
  const Problem *problem = v->problem;
  for (const Cohort *cohort = problem->past->cohorts;
       cohort < first_cohort(problem, problem->order_count); cohort++) {
    check_deadline(v, cohort);
    if (cohort->is_overrun)
      VIOLATE(v, RULE_BLOCKING, "%s had not been taken out of %s when that unit ran again",
              name_of(v, cohort->order), load_name(v, cohort->last));
    for (int i = 0; !is_finished(problem, cohort) && i < problem->waits.count; i++)
      check_begun_wait(v, &problem->waits.items[i], cohort,
                       &batch_of[operation_of(problem, cohort->order, 0)]);
  }
}

static void check_requirements(Verifier *v) {
  const Problem *problem = v->problem;
  for (const Requirement *required = problem->requirements.items;
       required < END_OF(problem->requirements); required++) {
    if (!limit_after_past(problem, required, v->schedule).is_passed)
      continue;
    Wide value = score_objective(problem, &required->measure, v->schedule, FINISHED_WORK);
    VIOLATE(v, RULE_REQUIRE, "%s is %s already, but the model requires %s", required->measure.name,
            value_text(&required->measure, value).text, required->words);
  }
}

// Batches can be held against each other only if every step that is done has one.
static bool is_wholly_placed(const Verifier *v, Arena *scratch) {
  const Problem *problem = v->problem;
  const Schedule *schedule = v->schedule;
  int64_t *placed = NEW(scratch, int64_t, problem->operation_count);
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++) {
    const Item *items = batch_items(schedule, batch);
    for (int i = 0; batch->load && i < batch->item_count; i++)
      placed[operation_of(problem, items[i].order, items[i].step)] += items[i].amount;
  }
  for (int operation = 0; operation < problem->operation_count; operation++)
    if (placed[operation] != problem->past->done[operation])
      return false;
  return true;
}

static void check_batches(Verifier *v, Arena *scratch, const Batch **batch_of) {
  const Schedule *schedule = v->schedule;
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++) {
    v->blamed = batch;
    if (batch->load && batch->item_count > 0)
      verify_contents(v, batch);
    if (batch->load)
      verify_timing(v, batch);
  }
  if (v->problem->flow != FLOW_FREE && is_wholly_placed(v, scratch))
    verify_kept_batches(v);
  verify_pairs(v, batch_of);
  verify_resources(v, batch_of);
}

Verdict find_exceptions(Arena *arena, const Problem *problem, const Schedule *schedule) {
  if (!problem->past)
    return (Verdict){0};
  Arena scratch = {0};
  Verifier v = {.arena = arena,
                .problem = problem,
                .schedule = schedule,
                .number = batch_numbers(&scratch, schedule),
                .blockages = blockages_of(&scratch, problem, schedule),
                .examines_past = true};
  const Batch **batch_of = batches_by_operation(&scratch, problem, schedule);
  // What can still be acted on comes first.
  check_cohorts(&v, batch_of);
  check_requirements(&v);
  for (int i = 0; i < problem->past->loads.count; i++)
    check_load(&v, problem->past->loads.items[i]);
  check_batches(&v, &scratch, batch_of);
  arena_free(&scratch);
  return v.verdict;
}
