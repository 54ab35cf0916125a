// The lines that a report leads with.
#include "check/score.h"
#include "report/report.h"

const char *rounded_text(Arena *arena, double value) {
  return arena_printf(arena, "%s", decimal((Wide)roundl((long double)value * 1e6L), 6).text);
}

// In percent of the value, rounded up so that a gap never shows as none. NULL if it has no meaning.
static const char *gap_text(Arena *arena, Wide value, Wide bound) {
  if (bound == NO_BOUND || (value == 0 && bound != 0))
    return NULL;
  double share = value == bound ? 0 : (double)(value - bound) / fabs((double)value);
  return rounded_text(arena, ceil(share * 1e4 - 1e-9 * (share > 1e-4)) / 100);
}

OutcomeCells outcome_cells(Arena *arena, const Problem *model, const Result *result) {
  OutcomeCells cells = {.status = status_name(result->status)};
  Wide value = result->score.values[0];
  Wide bound = result->bounds[0].value;
  if (has_schedule(result)) {
    cells.value = arena_printf(arena, "%s", value_text(model->objectives, value).text);
    cells.gap = gap_text(arena, value, bound);
  }
  if (bound > NO_BOUND && (has_schedule(result) || result->status == STATUS_UNKNOWN))
    cells.bound = arena_printf(arena, "%s", value_text(model->objectives, bound).text);
  return cells;
}

void add_outcome(Grid *grid, OutcomeCells cells) {
  grid_add_text(grid, cells.status);
  grid_add_text(grid, cells.value);
  grid_add_text(grid, cells.bound);
  grid_add_text(grid, cells.gap);
}

static const char *lateness_in_words(Arena *arena, const Problem *model, Entries entries) {
  int dated = 0;
  int late = 0;
  Wide worst = 0;
  Wide total = 0;
  for (int entry = 0; entry < entries.count; entry++) {
    Wide tardiness = entry_tardiness(model, entries, entry);
    dated += entry_order(model, entries, entry)->due != NEVER;
    late += tardiness > 0;
    worst = max_wide(worst, tardiness);
    total += tardiness;
  }
  if (late == 0)
    return dated > 0 ? ", all on time" : "";
  const char *most = length_in_words(arena, model, (int64_t)time_from_millionths(model, worst));
  if (late == 1)
    return arena_printf(arena, ", of which 1 is late, by %s", most);
  int64_t all = (int64_t)min_wide(time_from_millionths(model, total), NEVER);
  return arena_printf(arena, ", of which %d are late, by up to %s and by %s in all", late, most,
                      length_in_words(arena, model, all));
}

static const char *orders_fact(Arena *arena, const Report *report) {
  const Problem *model = report->model;
  const Schedule *schedule = &report->result->schedule;
  Arena scratch = {0};
  Entries entries = entry_completions(&scratch, model, schedule);
  const char *counts = "";
  if (whole_order_count(model) > entries.count)
    counts =
        arena_printf(arena, " (%s with their counts)", decimal(whole_order_count(model), 0).text);
  int left_out = 0;
  for (int entry = 0; entry < entries.count; entry++)
    left_out += is_entry_left_out(entries, entry);
  if (left_out > 0)
    counts = arena_printf(arena, "%s, less %d left out", counts, left_out);
  const char *words =
      arena_printf(arena, "%d%s%s", entries.count, counts,
                   report->is_unscored ? "" : lateness_in_words(arena, model, entries));
  arena_free(&scratch);
  return words;
}

static const char *span_fact(Arena *arena, const Report *report) {
  const Schedule *schedule = &report->result->schedule;
  int64_t first = NEVER;
  int64_t last = 0;
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++) {
    first = min64(first, batch->start);
    last = max64(last, batch->end);
  }
  const char *words = arena_printf(arena, "%d, from %s to %s", schedule->batches.count,
                                   time_in_words(arena, report->model, min64(first, last)),
                                   time_in_words(arena, report->model, last));
  return now_of(report->model) > 0
             ? arena_printf(arena, "%s; planned anew from %s", words,
                            time_in_words(arena, report->model, now_of(report->model)))
             : words;
}

static const char *changes_fact(Arena *arena, const Report *report) {
  const Changes *changes = report->changes;
  Wide moved = 0;
  int extra = 0;
  int dropped = 0;
  int added = 0;
  int last_added = -1;
  for (const Move *move = changes->moves.items; move < END_OF(changes->moves); move++) {
    int entry = entry_of_order(report->model, move->item.order);
    if (move->from && move->to)
      moved += report->model->split ? 1 : move->item.amount;
    dropped += !move->to;
    extra += !move->from && !is_new_order(report->model, changes, move->item.order);
    if (is_new_order(report->model, changes, move->item.order) && entry != last_added) {
      added++;
      last_added = entry;
    }
  }
  if (changes->moves.count + changes->gone.count == 0)
    return "none";
  return arena_printf(
      arena, "%s step%s moved, %s%s%d order%s new, %d gone%s", decimal(moved, 0).text,
      plural(moved), extra > 0 ? arena_printf(arena, "%d added, ", extra) : "",
      dropped > 0 ? arena_printf(arena, "%d dropped, ", dropped) : "", added, plural(added),
      changes->gone.count, changes->gone.count > 0 ? " unfinished" : "");
}

Wide term_value_in(const Report *report, const GoalTerm *term) {
  if (term->goal != GOAL_CHANGES || !report->changes)
    return score_term(report->model, term, &report->result->schedule, ALL_WORK);
  Wide count = 0;
  for (const Move *move = report->changes->moves.items; move < END_OF(report->changes->moves);
       move++)
    count += move->from && move->to ? move->item.amount : 0;
  return count;
}

Facts plan_facts(Arena *arena, const Report *report) {
  Facts facts = {0};
  if (!has_schedule(report->result))
    return facts;
  if (report->broken_count > 0)
    PUSH(arena, facts,
         (Fact){"Broken",
                arena_printf(arena, "this plan breaks the model in %s place%s",
                             decimal(report->broken_count, 0).text, plural(report->broken_count))});
  PUSH(arena, facts, (Fact){"Orders", orders_fact(arena, report)});
  PUSH(arena, facts, (Fact){"Batches", span_fact(arena, report)});
  Wide cost = report->is_unscored ? 0 : term_value_in(report, &(GoalTerm){.goal = GOAL_COST});
  if (cost > 0)
    PUSH(arena, facts,
         (Fact){"Cost", arena_printf(arena, "%s", cost_text(report->model, cost).text)});
  if (report->changes)
    PUSH(arena, facts, (Fact){"Changes", changes_fact(arena, report)});
  return facts;
}

static const char *term_in_words(Arena *arena, const Problem *model, const GoalTerm *term,
                                 Digits value) {
  const char *words = goal_name(term->goal);
  if (term->weight_column)
    words = arena_printf(arena, "%s weighted by %s", words, term->weight_column);
  bool has_unit = has_clock(model) && GOAL_TABLE[term->goal].unit == COUNTS_TIME;
  return arena_printf(arena, "%s = %s%s%s", words, value.text, has_unit ? " " : "",
                      has_unit ? unit_in_words(model) : "");
}

static const char *objective_words(Arena *arena, const Problem *model, const Objective *objective,
                                   Wide value, Wide bound) {
  const char *words =
      is_sum_of_goals(objective)
          ? arena_printf(arena, "%s = %s", objective->name, value_text(objective, value).text)
          : term_in_words(arena, model, objective->terms, value_text(objective, value));
  if (bound > NO_BOUND)
    words = arena_printf(arena, "%s, bound %s", words, value_text(objective, bound).text);
  const char *gap = gap_text(arena, value, bound);
  return gap ? arena_printf(arena, "%s, gap %s%%", words, gap) : words;
}

static const char *terms_in_words(Arena *arena, const Report *report, const Objective *objective) {
  const char *words = "";
  for (const GoalTerm *term = objective->terms; term < objective->terms + objective->term_count;
       term++)
    words = arena_printf(
        arena, "%s%s%s", words, *words ? ", " : "",
        term_in_words(arena, report->model, term, term_text(term, term_value_in(report, term))));
  return words;
}

static const char *method_words(Arena *arena, const Report *report) {
  const Result *result = report->result;
  const char *words = result->method;
  if (result->method == START_METHOD)
    words = report->changes && report->changes->moves.count > 0 ? "the earlier plan, timed anew"
                                                                : "the earlier plan, unchanged";
  const char *prover = result->bounds[0].method;
  bool by_mip = strcmp(words, MIP.name) == 0 || (prover && strcmp(prover, MIP.name) == 0);
  if (prover && strcmp(prover, words) != 0 && has_schedule(result))
    words = arena_printf(arena, "%s, with the bound from %s", words, prover);
  return by_mip && result->mip.formulation
             ? arena_printf(arena, "%s (formulation %s)", words, result->mip.formulation)
             : words;
}

static const char *status_words(Arena *arena, const Report *report) {
  const Result *result = report->result;
  if (result->status == STATUS_OPTIMAL)
    return report->exception_count > 0
               ? "optimal (no plan is better from here on, but see the exceptions)"
               : "optimal (no plan is better)";
  if (result->status != STATUS_FEASIBLE)
    return status_name(result->status);
  return arena_printf(
      arena, "feasible (%s%s)",
      report->exception_count > 0 ? "breaks nothing besides the exceptions" : "keeps every rule",
      result->bounds[0].value > NO_BOUND ? "; a better plan may exist, but none below the bound"
                                         : "");
}

static const char *claim_words(Arena *arena, const MipFigures *figures) {
  const char *words = figures->status;
  if (isfinite(figures->value))
    words = arena_printf(arena, "%s, with value %s", words, rounded_text(arena, figures->value));
  if (isfinite(figures->bound))
    words = arena_printf(arena, "%s, bound %s", words, rounded_text(arena, figures->bound));
  if (isfinite(figures->horizon))
    words = arena_printf(arena, "%s, horizon %s", words, rounded_text(arena, figures->horizon));
  return arena_printf(arena, "%s (the solver's word, not verified)", words);
}

Facts method_facts(Arena *arena, const Report *report) {
  const Result *result = report->result;
  const Problem *model = report->model;
  Facts facts = {0};
  for (int i = 0; has_schedule(result) && !report->is_unscored && i < model->objective_count; i++) {
    const Objective *objective = &model->objectives[i];
    const char *words =
        objective_words(arena, model, objective, result->score.values[i], result->bounds[i].value);
    PUSH(arena, facts, (Fact){i == 0 ? "Objective" : "then", words});
    if (is_sum_of_goals(objective))
      PUSH(arena, facts, (Fact){"where", terms_in_words(arena, report, objective)});
  }
  PUSH(arena, facts, (Fact){"Status", status_words(arena, report)});
  if (result->method)
    PUSH(arena, facts, (Fact){"Method", method_words(arena, report)});
  if (result->mip.is_users)
    PUSH(arena, facts, (Fact){"Your file", claim_words(arena, &result->mip)});
  PUSH(arena, facts, (Fact){"Problem", result->problem});
  if (result->remark)
    PUSH(arena, facts, (Fact){"Note", result->remark});
  if (report->seconds >= 0)
    PUSH(arena, facts, (Fact){"Time", arena_printf(arena, "%.2f s", report->seconds)});
  return facts;
}
