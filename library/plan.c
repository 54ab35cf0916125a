// A plan that is given to us: reading it, checking it, and settling how a replan starts from it.
#include "check/score.h"
#include "core/horizon.h"
#include "library/session.h"

void forget_result(Session *s) {
  schedule_free(&s->result.schedule);
  schedule_free(&s->earlier.schedule);
  schedule_free(&s->compared.schedule);
  renew(s, HELD_RESULT);
  s->result = (Result){0};
  s->report = (Report){.model = &s->model, .seconds = -1};
}

void add_warnings(Session *s, Words warnings) {
  for (int i = 0; i < warnings.count; i++)
    PUSH(&s->arena, s->report.warnings, warnings.items[i]);
}

bool take_plan_file(Session *s, const char *name, const char *bytes, size_t length) {
  forget_result(s);
  s->is_compiled = false;
  Arena *arena = renew(s, HELD_PLAN);
  const Source *source = source_from(s, arena, name, bytes, length);
  ScheduleFile *file = NEW(arena, ScheduleFile, 1);
  s->diagnostics.arena = arena;
  s->plan = source && read_schedule_file(source, &s->diagnostics, file) ? file : NULL;
  s->diagnostics.arena = &s->arena;
  return s->plan != NULL;
}

static bool read_freeze(Session *s, int64_t *frozen_until) {
  const Problem *model = &s->model;
  const char *freeze = option(s, OPTION_FREEZE);
  Wide length = 0;
  if (freeze && (!parse_length_of_time(model, text_of(freeze), &length) || length < 0)) {
    complain(s, "%s takes %s, not `%s`", spelled("--freeze"),
             has_clock(model) ? "a length of time such as 4h"
                              : "a number, as the model has no clock",
             freeze);
    return false;
  }
  *frozen_until = min64(now_of(model) + listed_ticks(model, length), NEVER / 4);
  return true;
}

static bool times_fit(Session *s, const Schedule *schedule) {
  int64_t last_end = 0;
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++)
    last_end = max64(last_end, batch->end);
  if (last_end <= s->model.horizon ||
      values_fit(&s->model, min64(NEVER, s->model.horizon + last_end)))
    return true;
  diagnose(&s->diagnostics, E_TOO_LARGE, (Span){s->plan->source, 0, 0},
           "the plan's times are too large to compute with");
  hint(&s->diagnostics, "correct or clear the latest of them");
  return false;
}

static bool belongs_to_book(const ScheduleFile *plan) {
  for (const ListedItem *item = plan->items.items; item < END_OF(plan->items); item++)
    if (item->entry != NOT_KNOWN || item->is_past)
      return true;
  return plan->items.count == 0;
}

bw_code prepare_revision(Session *s, Revision *revision) {
  *revision = (Revision){.schedule = &s->earlier.schedule};
  s->earlier = (MatchedSchedule){0};
  s->has_new_result = true;
  if (!read_freeze(s, &revision->frozen_until))
    return BW_WRONG_CALL;
  if (!s->plan)
    return BW_OK;
  s->earlier = match_schedule(s->plan, &s->model, true, &s->diagnostics);
  for (int i = 0; i < s->earlier.complaints.count; i++)
    notify(s, "%s, %s", s->plan->source->name, s->earlier.complaints.items[i]);
  if (!belongs_to_book(s->plan))
    notify(s, "nothing in %s belongs to this model and these orders", s->plan->source->name);
  revision->is_marked = s->earlier.is_fixed;
  return times_fit(s, revision->schedule) ? BW_OK : BW_BAD_INPUT;
}

bw_code check_plan(Session *s) {
  bw_code code = require_model(s);
  if (code != BW_OK)
    return code;
  if (!s->plan) {
    complain(s, "there is no plan");
    return BW_WRONG_CALL;
  }
  forget_result(s);
  s->has_new_result = true;
  s->earlier = match_schedule(s->plan, &s->model, false, &s->diagnostics);
  s->result = (Result){.schedule = with_past(&s->model, &s->earlier.schedule),
                       .problem = s->jobs.class.notation};
  Verdict verdict = verify_schedule(&s->arena, &s->model, &s->result.schedule);
  Report *report = &s->report;
  *report = (Report){.model = &s->model,
                     .result = &s->result,
                     .seconds = -1,
                     .broken = s->earlier.complaints,
                     .broken_count = s->earlier.complaints.count + verdict.broken,
                     .is_unscored = !can_be_scored(&s->model, &s->result.schedule, &verdict),
                     .is_blamed = verdict.broken > 0 ? verdict.is_blamed : NULL};
  for (int i = 0; i < verdict.listed.count; i++)
    PUSH(&s->arena, report->broken, verdict.listed.items[i].message);
  if (!report->is_unscored)
    s->result.score = score_schedule(&s->model, &s->result.schedule);
  for (int i = 0; i < MAX_OBJECTIVES; i++)
    s->result.bounds[i].value = NO_BOUND;
  s->result.status = report->broken_count > 0 ? STATUS_BROKEN : STATUS_FEASIBLE;
  add_past(&s->arena, s, report);
  add_warnings(s, s->warnings);
  if (option(s, OPTION_EARLIER) && !compare_with_earlier(s)) {
    forget_result(s);
    return BW_BAD_INPUT;
  }
  return code_of(s->result.status);
}
