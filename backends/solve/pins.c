#include "backends/solve/pins.h"

#include "backends/plan/salvage.h"
#include "base/names.h"
#include "check/verify.h"

enum { MOST_NAMED = 5 };

// Which of the batches that are asked to stay are pinned.
typedef enum { PIN_ALL_SOUND, PIN_UNAFFECTED, PIN_NONE } Pinning;

typedef struct {
  const char *title;
  bool is_asked_to_stay;
  bool is_broken;
  const char *fault; // the first rule that it breaks, if that is listed
} PlannedBatch;

typedef struct {
  Arena *arena;
  Jobs jobs;
  Earlier *earlier;
  const PlannedBatch **planned; // by batch of the earlier plan; NULL for a bypass
  bool has_bypasses;
} Pinner;

// A batch is known again by these, once its orders have been dealt to the jobs.
static Text place_key(Arena *arena, Seat seat, int64_t start) {
  int64_t key[] = {seat.machine, seat.unit, start};
  return (Text){(const char *)CLONE(arena, int64_t, key, COUNT_OF(key)), sizeof key};
}

static Text key_of(Arena *arena, const Batch *batch) {
  return place_key(arena, (Seat){batch->machine, batch->unit}, batch->start);
}

// The plan is held against the model, so that its faults are told in the planner's terms.
static void find_faults(Arena *arena, const Problem *model, const Revision *revision,
                        const Names *places, PlannedBatch *planned) {
  Schedule whole = with_past(model, revision->schedule);
  Verdict verdict = verify_schedule(arena, model, &whole);
  for (int b = 0; verdict.is_blamed && b < whole.batches.count; b++)
    if (verdict.is_blamed[b])
      planned[names_find(places, key_of(arena, &whole.batches.items[b]))].is_broken = true;
  for (int i = verdict.listed.count - 1; i >= 0; i--) {
    Violation found = verdict.listed.items[i];
    if (found.batch >= 0)
      planned[names_find(places, key_of(arena, &whole.batches.items[found.batch]))].fault =
          found.message;
  }
  schedule_free(&whole);
}

static void examine_plan(Pinner *p, const Revision *revision) {
  const Problem *model = p->jobs.model;
  const Schedule *given = revision->schedule;
  Names places = {0};
  PlannedBatch *planned = NEW(p->arena, PlannedBatch, given->batches.count);
  for (int b = 0; b < given->batches.count; b++) {
    const Batch *batch = &given->batches.items[b];
    PlannedBatch *own = &planned[names_intern(&places, p->arena, key_of(p->arena, batch))];
    own->is_asked_to_stay |= revision->is_marked && revision->is_marked[b];
    own->is_asked_to_stay |= batch->start >= now_of(model) && batch->start < revision->frozen_until;
    if (own->is_asked_to_stay)
      own->title = arena_printf(p->arena, "%s at %s",
                                lane_name(p->arena, model, batch->machine, batch->unit),
                                time_in_words(p->arena, model, batch->start));
  }
  find_faults(p->arena, model, revision, &places, planned);
  const Schedule *dealt = &p->earlier->schedule;
  p->planned = NEW(p->arena, const PlannedBatch *, dealt->batches.count);
  for (int b = 0; b < dealt->batches.count; b++) {
    const Batch *batch = &dealt->batches.items[b];
    if (p->jobs.problem.machines[batch->machine].is_bypass)
      continue;
    Seat seat = jobs_origin(&p->jobs, batch->machine, batch->unit);
    p->planned[b] = &planned[names_find(&places, place_key(p->arena, seat, batch->start))];
  }
}

// By operation.
static bool *find_losses(const Pinner *p, Pinning pinning) {
  const Problem *problem = &p->jobs.problem;
  const Schedule *schedule = &p->earlier->schedule;
  bool *is_lost = find_misfits(p->arena, problem, &p->jobs.class);
  for (int b = 0; b < schedule->batches.count; b++) {
    const Batch *batch = &schedule->batches.items[b];
    const Item *items = batch_items(schedule, batch);
    if (!p->planned[b] || !p->planned[b]->is_broken)
      continue;
    for (const Item *item = items; item < items + batch->item_count; item++) {
      int first = pinning == PIN_ALL_SOUND ? item->step : steps_bypassed(problem, item->order);
      for (int step = first; step <= item->step; step++)
        is_lost[operation_of(problem, item->order, step)] = true;
    }
  }
  spread_losses(problem, is_lost);
  return is_lost;
}

static bool has_lost_any(const Pinner *p, const Batch *batch, const bool *is_lost) {
  const Item *items = batch_items(&p->earlier->schedule, batch);
  for (const Item *item = items; item < items + batch->item_count; item++)
    if (is_lost[operation_of(&p->jobs.problem, item->order, item->step)])
      return true;
  return false;
}

// Returns how many it has pinned.
static int pin_batches(Pinner *p, Pinning pinning) {
  Earlier *earlier = p->earlier;
  const bool *is_lost = find_losses(p, pinning);
  int pins = 0;
  for (int b = 0; b < earlier->schedule.batches.count; b++) {
    const PlannedBatch *planned = p->planned[b];
    if (!planned)
      continue;
    earlier->standing[b] = planned->is_broken ? BATCH_BROKEN : BATCH_FREE;
    if (pinning == PIN_NONE || !planned->is_asked_to_stay ||
        has_lost_any(p, &earlier->schedule.batches.items[b], is_lost))
      continue;
    earlier->standing[b] = BATCH_PINNED;
    pins++;
  }
  earlier->has_pins = p->has_bypasses || pins > 0;
  jobs_refresh(p->arena, &p->jobs);
  return pins;
}

static bool is_unpinned(const Pinner *p, int b) {
  return p->planned[b] && p->planned[b]->is_asked_to_stay &&
         p->earlier->standing[b] != BATCH_PINNED;
}

// Names the unpinned batches that have not been told of yet, after these words.
static void tell_of_rest(const Pinner *p, bool *is_told, const char *words, Words *warnings) {
  int count = 0;
  for (int b = 0; b < p->earlier->schedule.batches.count; b++) {
    if (is_told[b] || !is_unpinned(p, b))
      continue;
    is_told[b] = true;
    if (++count <= MOST_NAMED)
      words = arena_printf(p->arena, "%s%s %s", words, count > 1 ? "," : ":", p->planned[b]->title);
  }
  if (count > MOST_NAMED)
    words = arena_printf(p->arena, "%s and %d more", words, count - MOST_NAMED);
  if (count > 0)
    PUSH(p->arena, *warnings, words);
}

static void tell_of_unsound(const Pinner *p, bool *is_told, Words *warnings) {
  for (int b = 0; b < p->earlier->schedule.batches.count; b++) {
    is_told[b] = is_unpinned(p, b) && p->planned[b]->fault;
    if (is_told[b])
      PUSH(p->arena, *warnings,
           arena_printf(p->arena, "%s, so it cannot stay", p->planned[b]->fault));
  }
  tell_of_rest(p, is_told,
               "these fixed or frozen batches cannot stay, since other steps of the same orders "
               "must move",
               warnings);
}

Pinned settle_pins(Arena *arena, const Jobs *jobs, const Revision *revision,
                   const Settings *settings) {
  Pinner p = {.arena = arena, .jobs = *jobs};
  p.jobs.problem.objective_count = unspelled(jobs)->objective_count;
  p.earlier = jobs_recall(arena, &p.jobs, revision->schedule);
  p.has_bypasses = p.earlier->has_pins;
  examine_plan(&p, revision);
  Pinned pinned = {.first.status = STATUS_UNKNOWN};
  bool *is_told = NEW(arena, bool, p.earlier->schedule.batches.count);
  int pins = pin_batches(&p, PIN_ALL_SOUND);
  tell_of_unsound(&p, is_told, &pinned.warnings);
  for (Pinning pinning = PIN_UNAFFECTED; pins > 0; pinning++) {
    pinned.first = find_any_plan(arena, &p.jobs, settings);
    if (has_schedule(&pinned.first) || pinned.first.reason || is_cancelled())
      break;
    schedule_free(&pinned.first.schedule);
    pins = pin_batches(&p, pinning);
  }
  tell_of_rest(&p, is_told,
               "no plan was found that keeps all fixed or frozen batches, so these may move",
               &pinned.warnings);
  pinned.jobs = p.jobs;
  return pinned;
}
