#include "core/past.h"

#include "core/journey.h"

UnitState unit_now(const Problem *problem, int machine, int unit) {
  const UnitState *units = problem->past ? problem->past->units[machine] : NULL;
  return units ? units[unit] : unit_at_start(&problem->machines[machine]);
}

bool may_have_been_on(const Problem *problem, int order, int step, const Load *load,
                      const bool *machines) {
  if (load && load->machine != NOT_KNOWN)
    return machines[load->machine];
  return may_be_on(&order_route(problem, order)->steps[step], machines);
}

static const Load *load_before(const Load *load, int order, int step) {
  for (int i = 0; load && i < load->item_count; i++)
    if (load->items[i].order == order && load->items[i].step == step)
      return load->items[i].after;
  return NULL;
}

// Where the step that begins the wait is only implied, it had ended when a later one started.
typedef struct {
  int64_t time;
  bool is_only_latest;
} Beginning;

static Beginning beginning_of(const Problem *problem, const Wait *wait, int order, int step,
                              const Load *last) {
  Beginning latest = {UNTIMED, true};
  for (step--; step >= 0; last = load_before(last, order, step--)) {
    if (wait->from && may_have_been_on(problem, order, step, last, wait->from))
      return !last || (wait->is_longest && has_unknown_end(last)) ? latest
                                                                  : (Beginning){last->end, false};
    if (!wait->spans_steps || may_have_been_on(problem, order, step, last, wait->to))
      return (Beginning){UNTIMED, false};
    if (last && last->start != UNTIMED)
      latest.time = last->start;
  }
  return (Beginning){wait->from ? UNTIMED : problem->orders[order].release, false};
}

int64_t wait_began_before(const Problem *problem, const Wait *wait, int order, int step,
                          const Load *last) {
  Beginning beginning = beginning_of(problem, wait, order, step, last);
  return beginning.is_only_latest ? UNTIMED : beginning.time;
}

int64_t wait_began(const Problem *problem, const Wait *wait, const Cohort *cohort) {
  if (!wait->to || is_finished(problem, cohort))
    return UNTIMED;
  return beginning_of(problem, wait, cohort->order, cohort->steps_done, cohort->last).time;
}

bool has_begun(const Problem *problem, const Wait *wait, const Cohort *cohort) {
  int64_t since = wait_began(problem, wait, cohort);
  if (!wait->is_longest || since == UNTIMED)
    return false;
  return cohort->steps_done > 0 || since < problem->past->now;
}

bool meets_closure(const Problem *problem, const Load *load) {
  return is_placed(problem, load) &&
         window_after(&unit_of(problem, load->machine, load->unit)->closed, load->end).from <=
             load->end;
}

static void add_load(Schedule *schedule, const Load *load) {
  Batch *batch = schedule_open(schedule, load->machine, load->unit);
  batch->start = load->start;
  batch->end = load->end;
  batch->load = load;
  for (const LoadItem *item = load->items; item < load->items + load->item_count; item++)
    if (is_effective(item))
      schedule_add(schedule, item->order, item->step, item->amount);
}

Schedule with_past(const Problem *problem, const Schedule *schedule) {
  Schedule whole = {0};
  const Past *past = problem->past;
  for (int i = 0; past && i < past->loads.count; i++)
    if (is_placed(problem, past->loads.items[i]))
      add_load(&whole, past->loads.items[i]);
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++)
    if (!batch->load)
      schedule_add_batch(&whole, schedule, batch);
  schedule_tidy(&whole);
  return whole;
}

const char *recorded_value(const Problem *problem, const LoadItem *item, const char *column) {
  for (int i = 0; i < problem->recorded.count; i++)
    if (problem->recorded.items[i].column == column)
      return item->values[i];
  return NULL;
}

static Wide item_size(const Problem *problem, const LoadItem *item, const Capacity *capacity) {
  if (problem->split || !capacity->column)
    return (Wide)item->amount * capacity->grain;
  const char *value = recorded_value(problem, item, capacity->column);
  int64_t size = 0;
  if (value)
    parse_millionths(text_of(value), &size);
  return (Wide)item->amount * size;
}

bool holds_known_sizes(const Problem *problem, const Load *load, const Capacity *capacity) {
  for (int i = 0; capacity->column && !problem->split && i < load->item_count; i++)
    if (!recorded_value(problem, &load->items[i], capacity->column))
      return false;
  return true;
}

Wide load_size(const Problem *problem, const Load *load, const Capacity *capacity) {
  Wide size = 0;
  for (int i = 0; i < load->item_count; i++)
    size = min_wide(size + item_size(problem, &load->items[i], capacity), WIDE_INFINITY);
  return size;
}

const char *state_name(WorkState state) {
  static const char *const names[] = {[STATE_NONE] = NULL,
                                      [STATE_RUNNING] = "running",
                                      [STATE_DONE] = "done",
                                      [STATE_FAILED] = "failed"};
  return names[state];
}

const char *load_item_title(Arena *arena, const LoadItem *item) {
  return portion_title(arena, item->name, (Portion){.copy = item->copy, .part = item->part});
}

const char *load_place(Arena *arena, const Problem *problem, const Load *load) {
  bool has_units = load->machine != NOT_KNOWN && problem->machines[load->machine].units > 1;
  if (!load->machine_name || load->unit == NOT_KNOWN || (load->unit == 0 && !has_units))
    return load->machine_name;
  return arena_printf(arena, "%s %d", load->machine_name, load->unit + 1);
}
