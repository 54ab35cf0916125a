// The load sheet that the options "machine" and "day" ask for.
#include "library/session.h"

typedef struct {
  int machine; // NOT_KNOWN for all, as for the unit
  int unit;
  int64_t from; // in seconds since 1970
  int64_t to;
} Selection;

static bool is_called(Arena *arena, const char *name, const char *wanted) {
  return text_equal(text_fold(arena, text_of(name)), text_fold(arena, text_of(wanted)));
}

// A unit may be named as reports name it, such as `temper 2`.
static bool find_machine(Session *s, const char *name, Selection *chosen) {
  const Problem *model = &s->model;
  Suggestion suggestion = {.wanted = text_of(name)};
  for (int m = 0; m < model->machine_count; m++) {
    suggestion_consider(&suggestion, model->machines[m].name);
    if (is_called(&s->arena, model->machines[m].name, name))
      chosen->machine = m;
  }
  for (int m = 0; m < model->machine_count && chosen->machine == NOT_KNOWN; m++) {
    for (int unit = 0; unit < model->machines[m].units; unit++) {
      if (is_called(&s->arena, lane_name(&s->arena, model, m, unit), name)) {
        chosen->machine = m;
        chosen->unit = unit;
      }
    }
  }
  if (chosen->machine != NOT_KNOWN)
    return true;
  complain(s, "the model has no machine `%s`", name);
  hint_suggestion(&s->diagnostics, &suggestion);
  return false;
}

static bool find_day(Session *s, const char *day, Selection *chosen) {
  const Problem *model = &s->model;
  if (!has_clock(model)) {
    complain(s, "%s needs a model with a `clock`", spelled("--day"));
    return false;
  }
  int64_t today = floor_div(time_as_date(model, now_of(model)), DAY) * DAY;
  Moment moment = {.seconds = text_is(text_of(day), "tomorrow") ? today + DAY : today};
  bool is_relative = text_is(text_of(day), "today") || text_is(text_of(day), "tomorrow");
  if (!is_relative && !parse_moment(model, text_of(day), today, &moment)) {
    complain(s,
             "%s takes a date that reads only one way, such as 2027-03-03, or a weekday, not `%s`",
             spelled("--day"), day);
    return false;
  }
  chosen->from = floor_div(moment.seconds, DAY) * DAY;
  chosen->to = chosen->from + DAY;
  return true;
}

// A batch that runs into the day is on its sheet, too.
static bool is_chosen(const Problem *model, Selection chosen, const Batch *batch) {
  if ((chosen.machine != NOT_KNOWN && batch->machine != chosen.machine) ||
      (chosen.unit != NOT_KNOWN && batch->unit != chosen.unit))
    return false;
  if (chosen.from == chosen.to)
    return true;
  int64_t start = time_as_date(model, batch->start);
  return start < chosen.to &&
         (start >= chosen.from || time_as_date(model, batch->end) > chosen.from);
}

static const char *title_of(Arena *arena, const Problem *model, Selection chosen) {
  const char *place = "all machines";
  if (chosen.machine != NOT_KNOWN)
    place = chosen.unit == NOT_KNOWN ? model->machines[chosen.machine].name
                                     : lane_name(arena, model, chosen.machine, chosen.unit);
  bool has_day = chosen.from < chosen.to;
  return arena_printf(arena, "Load sheet: %s%s%s", place, has_day ? ", " : "",
                      has_day ? day_text(chosen.from).text : "");
}

bool choose_view(Session *s, Report *report) {
  const char *machine = option(s, OPTION_MACHINE);
  const char *day = option(s, OPTION_DAY);
  Selection chosen = {.machine = NOT_KNOWN, .unit = NOT_KNOWN};
  report->view = NULL;
  if ((!machine && !day) || !has_schedule(report->result))
    return true;
  if ((machine && !find_machine(s, machine, &chosen)) || (day && !find_day(s, day, &chosen)))
    return false;
  const Schedule *schedule = &report->result->schedule;
  bool *has_batch = NEW(&s->arena, bool, schedule->batches.count);
  for (int b = 0; b < schedule->batches.count; b++)
    has_batch[b] = is_chosen(&s->model, chosen, &schedule->batches.items[b]);
  View view = {title_of(&s->arena, &s->model, chosen), has_batch};
  report->view = CLONE(&s->arena, View, &view, 1);
  return true;
}
