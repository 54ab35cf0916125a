#include "check/score.h"
#include "check/verifier.h"
#include "core/horizon.h"

static int blamed_index(const Verifier *v) {
  return v->blamed ? (int)(v->blamed - v->schedule->batches.items) : -1;
}

bool verifier_counts(Verifier *v, Rule rule, Wide breach) {
  Verdict *verdict = &v->verdict;
  if (v->blamed && !is_examined(v, v->blamed))
    return false;
  if (v->blamed && !verdict->is_blamed)
    verdict->is_blamed = NEW(v->arena, bool, v->schedule->batches.count);
  if (v->blamed)
    verdict->is_blamed[blamed_index(v)] = true;
  verdict->by_rule[rule]++;
  verdict->broken++;
  verdict->breach += min_wide(breach, NEVER);
  return verdict->broken <= MAX_LISTED_VIOLATIONS || (breach == 0 && !verdict->fault);
}

void verifier_lists(Verifier *v, Rule rule, Wide breach, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = arena_vprintf(v->arena, format, arguments);
  va_end(arguments);
  if (v->verdict.listed.count < MAX_LISTED_VIOLATIONS)
    PUSH(v->arena, v->verdict.listed, (Violation){rule, message, blamed_index(v)});
  if (breach == 0 && !v->verdict.fault)
    v->verdict.fault = message;
}

const char *batch_name(const Verifier *v, const Batch *batch) {
  return arena_printf(v->arena, "batch %d on %s", v->number[batch - v->schedule->batches.items],
                      lane_name(v->arena, v->problem, batch->machine, batch->unit));
}

bool can_be_scored(const Problem *problem, const Schedule *schedule, const Verdict *verdict) {
  int64_t reach = 0;
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++)
    reach = max64(reach, max64(batch->end, -batch->start));
  return verdict->by_rule[RULE_COVERAGE] == 0 &&
         (reach <= problem->horizon || values_fit(problem, reach));
}

static const char *pool_name(const Verifier *v, const Usage *usage) {
  const Resource *resource = &v->problem->resources.items[usage->resource];
  if (!resource->per.value)
    return resource->name;
  return arena_printf(v->arena, "%s for %s %s", resource->name, resource->per.column,
                      resource->per.labels[usage->pool]);
}

static const Batch *taker_of(const Verifier *v, const Batch **batch_of, const Usage *usage) {
  for (int step = 0; !usage->batch && step <= last_step(v->problem, usage->order); step++) {
    const Batch *batch = batch_of[operation_of(v->problem, usage->order, step)];
    if (batch && batch->start == usage->time)
      return batch;
  }
  return usage->batch;
}

void verify_resources(Verifier *v, const Batch **batch_of) {
  Arena scratch = {0};
  Usages usages = resource_usage(&scratch, v->problem, v->schedule);
  for (const Usage *usage = usages.items; usage < END_OF(usages); usage++) {
    const Resource *resource = &v->problem->resources.items[usage->resource];
    if (usage->level <= resource->limit)
      continue;
    // Every level above 0 is followed by another of its pool.
    int64_t duration = usage[1].time - usage->time;
    if (!usage->batch && usage->order < 0) {
      // What the past has taken may stay over the limit, and that is nobody's breach.
      v->verdict.breach += v->verdict.by_rule[RULE_RESOURCE] > 0 ? duration : 0;
      continue;
    }
    v->blamed = taker_of(v, batch_of, usage);
    BREACH(v, RULE_RESOURCE, duration,
           "%s starts at %s and brings %s in use to %s, over the limit of %s",
           usage->batch ? batch_name(v, usage->batch) : name_of(v, usage->order),
           when(v, usage->time), pool_name(v, usage), resource_text(resource, usage->level).text,
           resource_text(resource, resource->limit).text);
  }
  arena_free(&scratch);
}

static void verify_requirements(Verifier *v) {
  const Problem *problem = v->problem;
  v->blamed = NULL;
  if (problem->requirements.count == 0 || !can_be_scored(problem, v->schedule, &v->verdict))
    return;
  for (const Requirement *required = problem->requirements.items;
       required < END_OF(problem->requirements); required++) {
    StandingLimit limit = limit_after_past(problem, required, v->schedule);
    Wide value = score_objective(problem, &required->measure, v->schedule, limit.work);
    Wide excess = max_wide(value - limit.most, required->least - value);
    if (excess > 0)
      BREACH(v, RULE_REQUIRE, excess, "%s is %s, but the model requires %s", required->measure.name,
             value_text(&required->measure, value).text, required->words);
  }
}

Verdict verify_schedule(Arena *arena, const Problem *problem, const Schedule *schedule) {
  Arena scratch = {0};
  Verifier v = {.arena = arena,
                .problem = problem,
                .schedule = schedule,
                .number = batch_numbers(&scratch, schedule),
                .blockages = blockages_of(&scratch, problem, schedule),
                .is_left_out = orders_left_out(&scratch, problem, schedule)};
  for (int b = 0; b < schedule->batches.count; b++) {
    const Batch *batch = &schedule->batches.items[b];
    v.blamed = batch;
    if (batch->load)
      continue;
    if (batch->item_count == 0) {
      VIOLATE(&v, RULE_EMPTY_BATCH, "%s is empty", batch_name(&v, batch));
      continue;
    }
    verify_contents(&v, batch);
    verify_timing(&v, batch);
  }
  verify_flow(&v);
  verify_kept_batches(&v);
  int journey_rules = problem->waits.count + problem->precedences.count + problem->together.count +
                      problem->apart.count;
  bool follows_operations = journey_rules > 0 || problem->resources.count > 0 || problem->earlier;
  const Batch **batch_of =
      follows_operations ? batches_by_operation(&scratch, problem, schedule) : NULL;
  if (journey_rules > 0) {
    verify_waits(&v, batch_of);
    verify_pairs(&v, batch_of);
  }
  if (problem->resources.count > 0)
    verify_resources(&v, batch_of);
  if (problem->earlier)
    verify_pins(&v, batch_of);
  verify_requirements(&v);
  arena_free(&scratch);
  return v.verdict;
}
