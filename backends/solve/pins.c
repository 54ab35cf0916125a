#include "backends/solve/pins.h"

#include "backends/plan/salvage.h"
#include "base/names.h"
#include "check/changes.h"
#include "check/verify.h"

enum { MOST_NAMED = 5 };

static const char OTHER_STEPS_MOVE[] =
    "these fixed or frozen batches cannot stay, since steps that they depend on must move";
static const char NO_PLAN_KEEPS_ALL[] =
    "no plan was found that keeps all fixed or frozen batches, so these may move";

// Which of the batches that are asked to stay are pinned.
typedef enum { PIN_ALL_SOUND, PIN_UNAFFECTED, PIN_NONE } Pinning;

typedef struct {
  int given; // its number in the model's earlier plan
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
    own->given = b;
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

// `causes` is by batch of the earlier plan, and keeps the first.
static void note_unpinned(const Pinner *p, const char *cause, const char **causes) {
  for (int b = 0; b < p->earlier->schedule.batches.count; b++) {
    const PlannedBatch *planned = p->planned[b];
    if (planned && planned->is_asked_to_stay && p->earlier->standing[b] != BATCH_PINNED &&
        !causes[b])
      causes[b] = cause;
  }
}

Pinned settle_pins(Arena *arena, const Jobs *jobs, const Revision *revision,
                   const Settings *settings) {
  Pinner p = {.arena = arena, .jobs = *jobs};
  p.jobs.problem.objective_count = unspelled(jobs)->objective_count;
  p.earlier = jobs_recall(arena, &p.jobs, revision->schedule);
  p.has_bypasses = p.earlier->has_pins;
  examine_plan(&p, revision);
  Pinned pinned = {.first.status = STATUS_UNKNOWN};
  const char **causes = NEW(arena, const char *, p.earlier->schedule.batches.count);
  int pins = pin_batches(&p, PIN_ALL_SOUND);
  note_unpinned(&p, OTHER_STEPS_MOVE, causes);
  for (Pinning pinning = PIN_UNAFFECTED; pins > 0; pinning++) {
    pinned.first = find_any_plan(arena, &p.jobs, settings);
    if (has_schedule(&pinned.first) || pinned.first.reason || is_cancelled())
      break;
    schedule_free(&pinned.first.schedule);
    pins = pin_batches(&p, pinning);
  }
  note_unpinned(&p, NO_PLAN_KEEPS_ALL, causes);
  for (int b = 0; b < p.earlier->schedule.batches.count; b++) {
    const PlannedBatch *own = p.planned[b];
    if (causes[b])
      PUSH(arena, pinned.given_up,
           (LostPin){own->given, own->title, causes[b] == OTHER_STEPS_MOVE ? own->fault : NULL,
                     causes[b]});
  }
  pinned.jobs = p.jobs;
  return pinned;
}

// By batch of the earlier plan: whether any of its orders has left it. With no new plan, all may.
static const bool *find_moved(Arena *arena, const Problem *model, const Schedule *earlier,
                              const Result *result) {
  bool *has_moved = NEW(arena, bool, earlier->batches.count);
  Moves moves =
      list_moves(arena, model, earlier, has_schedule(result) ? &result->schedule : &(Schedule){0});
  for (const Move *move = moves.items; move < END_OF(moves); move++)
    if (move->from)
      has_moved[move->from - earlier->batches.items] = true;
  return has_moved;
}

static void tell_of_cause(Arena *arena, LostPins moved, const char *cause, Words *warnings) {
  const char *words = cause;
  int count = 0;
  for (const LostPin *pin = moved.items; pin < END_OF(moved); pin++)
    if (pin->cause == cause && !pin->fault && ++count <= MOST_NAMED)
      words = arena_printf(arena, "%s%s %s", words, count > 1 ? "," : ":", pin->title);
  if (count > MOST_NAMED)
    words = arena_printf(arena, "%s and %d more", words, count - MOST_NAMED);
  if (count > 0)
    PUSH(arena, *warnings, words);
}

void warn_of_lost_pins(Arena *arena, const Pinned *pinned, const Revision *revision,
                       Result *result) {
  if (pinned->given_up.count == 0)
    return;
  const bool *has_moved = find_moved(arena, pinned->jobs.model, revision->schedule, result);
  LostPins moved = {0};
  for (const LostPin *pin = pinned->given_up.items; pin < END_OF(pinned->given_up); pin++) {
    if (has_moved[pin->batch])
      PUSH(arena, moved, *pin);
    if (has_moved[pin->batch] && pin->fault)
      PUSH(arena, result->warnings, arena_printf(arena, "%s, so it cannot stay", pin->fault));
  }
  tell_of_cause(arena, moved, OTHER_STEPS_MOVE, &result->warnings);
  tell_of_cause(arena, moved, NO_PLAN_KEEPS_ALL, &result->warnings);
}
