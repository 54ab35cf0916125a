// A plan that is given to us: reading it, checking it, and settling how a replan starts from it.
#include "check/score.h"
#include "compiler/time_of_day.h"
#include "library/session.h"

void forget_result(Session *s) {
  schedule_free(&s->result.schedule);
  schedule_free(&s->earlier.schedule);
  s->result = (Result){0};
  s->report = (Report){.model = &s->model, .seconds = -1};
}

bw_code read_plan(Session *s, const Source *source) {
  ScheduleFile *file = NEW(&s->arena, ScheduleFile, 1);
  s->plan = NULL;
  forget_result(s);
  if (require_model(s) != BW_OK || !read_schedule_file(source, &s->diagnostics, file) ||
      !settle_times(file, &s->model, &s->diagnostics))
    return BW_BAD_INPUT;
  if ((file->times.count > 0 || s->model.split) && compile_anew(s, file) != BW_OK)
    return BW_BAD_INPUT;
  s->plan = file;
  return BW_OK;
}

static bool parse_time(const Problem *model, Text text, Wide *millionths) {
  int64_t number = 0;
  if (parse_millionths(text, &number) <= NUMBER_ROUNDED) {
    *millionths = number;
    return true;
  }
  if (!has_clock(model) || !parse_length(text, millionths))
    return false;
  *millionths /= model->clock.unit_seconds;
  return true;
}

// A date, `Wed 10:00` in the clock's first week, or a time since the clock's start.
static bool parse_now(const Problem *model, Text text, Wide *millionths) {
  Moment moment;
  Moment other;
  bool has_weekday = false;
  if (parse_time(model, text, millionths))
    return true;
  if (!has_clock(model))
    return false;
  int64_t origin = model->clock.origin;
  if (parse_time_of_week(text, &moment, &has_weekday) && has_weekday) {
    moment.seconds = origin + (moment.seconds - seconds_since_monday(origin) + WEEK) % WEEK;
  } else {
    bool is_read = parse_date(text, model->date_order ? model->date_order : DAY_FIRST, &moment);
    bool has_other =
        !model->date_order && parse_date(text, MONTH_FIRST, is_read ? &other : &moment);
    if (is_read ? has_other && other.seconds != moment.seconds : !has_other)
      return false;
  }
  Wide unit = model->clock.unit_seconds;
  *millionths = floor_div_wide((Wide)(moment.seconds - origin) * MILLION + unit / 2, unit);
  return true;
}

static int64_t bounded_time(const Problem *model, Wide millionths) {
  return (int64_t)min_wide(
      time_from_millionths(model, max_wide(0, min_wide(millionths, WIDE_INFINITY / 64))),
      NEVER / 4);
}

static int64_t saved_now(const Session *s) {
  return s->plan ? bounded_time(&s->model, s->plan->now.number) : 0;
}

// Work may start at `now`, so that must be a whole step of time. Returns false after an error.
static bool refine_steps_for(Session *s, Wide now) {
  const Problem *model = &s->model;
  if (now <= 0 || now >= LARGEST_MILLIONTHS ||
      time_in_millionths(model, bounded_time(model, now)) == now)
    return true;
  s->now = (int64_t)now;
  s->now_is_rounded = has_clock(model) && now * model->clock.unit_seconds % MILLION != 0;
  return compile_anew(s, s->plan) == BW_OK;
}

// Time starts at 0, so nothing can have happened before it.
static bool has_no_facts_before_zero(Session *s) {
  for (const ListedItem *item = s->plan->items.items; item < END_OF(s->plan->items); item++) {
    if (item->start.number == NOT_GIVEN || item->start.number >= 0)
      continue;
    diagnose(&s->diagnostics, E_BAD_DATE, item->start.place,
             "this batch started before the model's time 0");
    hint(&s->diagnostics,
         "leave `clock` as it was when the plan was made; --now says how far the time has come");
    return false;
  }
  return true;
}

// A time of day would be on the day for which the plan was made.
static bool names_one_moment(Session *s, const char *now) {
  Clock clock = s->model.clock;
  if (!has_clock(&s->model))
    return true;
  Wide elapsed = time_in_millionths(&s->model, saved_now(s)) * clock.unit_seconds / MILLION;
  const char *readings =
      rival_readings(&s->arena, text_of(now), clock.origin, clock.origin + (int64_t)elapsed);
  if (readings)
    complain(s, "--now %s %s; give the one that you mean, with its date", now, readings);
  return !readings;
}

static bw_code read_now(Session *s, int64_t *now, int64_t *frozen_until) {
  const Problem *model = &s->model;
  const char *given = option(s, OPTION_NOW);
  const char *freeze = option(s, OPTION_FREEZE);
  Wide time = time_in_millionths(model, saved_now(s));
  Wide length = 0;
  if (given && !parse_now(model, text_of(given), &time)) {
    complain(s, "--now takes %s, not `%s`",
             has_clock(model) ? "a date that reads only one way, such as \"2027-03-03 10:00\""
                              : "a number, as the model has no clock",
             given);
    return BW_WRONG_CALL;
  }
  if (given && !names_one_moment(s, given))
    return BW_WRONG_CALL;
  if (freeze && (!parse_time(model, text_of(freeze), &length) || length < 0)) {
    complain(s, "--freeze takes %s, not `%s`",
             has_clock(model) ? "a length of time such as 4h"
                              : "a number, as the model has no clock",
             freeze);
    return BW_WRONG_CALL;
  }
  if (given && time < time_in_millionths(model, saved_now(s)) && saved_now(s) > 0)
    notify(
        s,
        "--now is before %s, when this plan was made, so batches that had started by then may move",
        time_in_words(&s->arena, model, saved_now(s)));
  if (time < 0)
    notify(s, "--now is before the model's time 0, so nothing has started");
  if (!refine_steps_for(s, time) || (time > 0 && s->plan && !has_no_facts_before_zero(s)))
    return BW_BAD_INPUT;
  *now = bounded_time(model, time);
  *frozen_until = bounded_time(model, time + length);
  return BW_OK;
}

bw_code prepare_revision(Session *s, Revision *revision) {
  *revision = (Revision){.schedule = &s->earlier.schedule};
  bw_code code = read_now(s, &revision->now, &revision->frozen_until);
  if (code != BW_OK)
    return code;
  s->earlier = (MatchedSchedule){0};
  if (!s->plan)
    return BW_OK;
  s->earlier = match_schedule(
      s->plan, &s->model, (Matching){.is_outdated = true, .now = revision->now}, &s->diagnostics);
  for (int i = 0; i < s->earlier.complaints.count; i++)
    notify(s, "%s, %s", s->plan->source->name, s->earlier.complaints.items[i]);
  if (s->earlier.schedule.batches.count == 0 && s->plan->items.count > 0)
    notify(s, "nothing in %s belongs to this model and these orders", s->plan->source->name);
  revision->is_marked = s->earlier.is_fixed;
  revision->is_depleted = s->earlier.is_depleted;
  return BW_OK;
}

// What had started by the plan's own `now` is excused, since no plan could mend it.
static Verdict verify_given(Session *s, int64_t now) {
  if (now == 0 || why_only_a_start(&s->jobs))
    return verify_schedule(&s->arena, &s->model, &s->result.schedule);
  Problem excusing = s->model;
  excusing.earlier = &(Earlier){.now = now, .only_excuses = true};
  Verdict verdict = verify_schedule(&s->arena, &excusing, &s->result.schedule);
  for (const Violation *found = verdict.excused.items; found < END_OF(verdict.excused); found++)
    notify(s, "%s; it had started", found->message);
  return verdict;
}

bw_code check_plan(Session *s) {
  if (!s->plan) {
    complain(s, "there is no plan");
    return BW_WRONG_CALL;
  }
  forget_result(s);
  int64_t now = 0;
  bw_code code = read_now(s, &now, &(int64_t){0});
  if (code != BW_OK)
    return code;
  MatchedSchedule matched =
      match_schedule(s->plan, &s->model, (Matching){.now = now}, &s->diagnostics);
  s->result = (Result){.schedule = matched.schedule, .problem = s->jobs.class.notation};
  Verdict verdict = verify_given(s, now);
  Report *report = &s->report;
  *report = (Report){.model = &s->model,
                     .result = &s->result,
                     .seconds = -1,
                     .broken = matched.complaints,
                     .broken_count = matched.complaints.count + verdict.broken,
                     .is_unscored = !can_be_scored(&s->model, &s->result.schedule, &verdict),
                     .is_blamed = verdict.broken > 0 ? verdict.is_blamed : NULL,
                     .now = now};
  for (int b = 0; b < matched.schedule.batches.count; b++)
    if (matched.is_fixed[b])
      report->is_fixed = matched.is_fixed;
  for (int i = 0; i < verdict.listed.count; i++)
    PUSH(&s->arena, report->broken, verdict.listed.items[i].message);
  if (!report->is_unscored)
    s->result.score = score_schedule(&s->model, &s->result.schedule);
  for (int i = 0; i < MAX_OBJECTIVES; i++)
    s->result.bounds[i].value = NO_BOUND;
  s->result.status = report->broken_count > 0 ? STATUS_BROKEN : STATUS_FEASIBLE;
  return code_of(s->result.status);
}
