// Sets a plan that has been checked beside the one that it was made from.
#include "core/earlier.h"
#include "check/score.h"
#include "library/session.h"

static bool has_same_operations(const Problem *a, const Problem *b) {
  if (a->order_count != b->order_count || a->operation_count != b->operation_count)
    return false;
  for (int order = 0; a->portions && b->portions && order < a->order_count; order++)
    if (a->portions[order].entry != b->portions[order].entry)
      return false;
  return true;
}

// The earlier plan's rows are matched with the orders by compiling the model with it.
static bool compile_at_same_now(Session *s, ScheduleFile *earlier, Problem *model) {
  CompileOptions options;
  if (!compile_options(s, &options))
    return false;
  options.plan = earlier;
  if (!options.now && now_of(&s->model) > 0)
    options.now = text_copy(&s->arena, text_of(time_text(&s->model, now_of(&s->model)).text));
  Diagnostics quiet = {.arena = &s->arena, .loader = s->diagnostics.loader};
  return compile_model(s->source, &options, &quiet, model) && has_same_operations(model, &s->model);
}

static void warn_of_moved_pins(Session *s, const MatchedSchedule *earlier, Moves moves) {
  bool *is_told = NEW(&s->arena, bool, earlier->schedule.batches.count);
  for (const Move *move = moves.items; move < END_OF(moves); move++) {
    int b = move->from ? (int)(move->from - earlier->schedule.batches.items) : -1;
    if (b < 0 || !earlier->is_fixed[b] || is_told[b])
      continue;
    is_told[b] = true;
    const char *words =
        arena_printf(&s->arena, "the batch that was fixed on %s at %s has not stayed",
                     lane_name(&s->arena, &s->model, move->from->machine, move->from->unit),
                     time_in_words(&s->arena, &s->model, move->from->start));
    notify(s, "%s", words);
    PUSH(&s->arena, s->report.warnings, words);
  }
}

static void score_changes(Session *s, const Schedule *earlier) {
  Problem revised = s->model;
  revised.earlier = &(Earlier){.schedule = *earlier};
  if (!s->report.is_unscored)
    s->result.score = score_schedule(&revised, &s->result.schedule);
}

bool compare_with_earlier(Session *s) {
  const Source *source = read_source(&s->diagnostics, option(s, OPTION_EARLIER), (Span){0});
  ScheduleFile *file = NEW(&s->arena, ScheduleFile, 1);
  Problem *model = NEW(&s->arena, Problem, 1);
  if (!source || !read_schedule_file(source, &s->diagnostics, file))
    return false;
  if (!compile_at_same_now(s, file, model)) {
    notify(s, "%s has another past than this plan, so the two are not compared", source->name);
    return true;
  }
  s->compared = match_schedule(file, model, true, &(Diagnostics){.arena = &s->arena});
  s->report.changes = changes_from(&s->arena, &s->model, &s->compared, &s->result.schedule);
  if (model->past && s->model.past)
    s->report.setbacks = list_setbacks(&s->arena, file, model, &s->compared.schedule);
  score_changes(s, &s->compared.schedule);
  warn_of_moved_pins(s, &s->compared, s->report.changes->moves);
  return true;
}
