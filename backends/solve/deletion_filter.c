#include "backends/solve/deletion_filter.h"

#include "backends/solve/router.h"

#include <math.h>

#define SECONDS_FOR_ONE_TEST 0.1

bool is_infeasible(const Problem *problem, double deadline) {
  Arena scratch = {0};
  // With nothing to gain, the solve ends at the first schedule.
  Problem any = *problem;
  any.objective_count = 1;
  any.begun_waits.count = 0;
  GoalTerm nothing = {.goal = GOAL_TOTAL_COMPLETION,
                      .weight = NEW(&scratch, int64_t, any.order_count),
                      .weight_grain = MILLION,
                      .grain = TRILLION,
                      .factor = MILLION};
  any.objectives[0] = (Objective){.terms = &nothing, .term_count = 1, .name = "nothing"};
  objective_settle_grain(any.objectives);
  any.split = any.split ? SPLIT_LAST_PIECE : SPLIT_NONE;
  Jobs jobs = jobs_of(&scratch, &any);
  Settings settings = {.deadline = fmin(deadline, seconds_now() + SECONDS_FOR_ONE_TEST),
                       .threads = 1};
  Result result = solve_jobs(&scratch, &jobs, &settings);
  schedule_free(&result.schedule);
  arena_free(&scratch);
  return result.status == STATUS_INFEASIBLE;
}

typedef struct {
  Arena *arena;
  Problem part;
  double deadline;
  Culprits culprits;
} DeletionFilter;

static void blame(DeletionFilter *filter, Span place, const char *words) {
  PUSH(filter->arena, filter->culprits, (Culprit){place, words});
}

static bool is_still_infeasible(const DeletionFilter *filter) {
  if (deadline_passed(filter->deadline))
    return false;
  Arena scratch = {0};
  Problem part = filter->part;
  part.machines = CLONE(&scratch, Machine, part.machines, part.machine_count);
  problem_derive(&part, &scratch);
  bool infeasible = is_infeasible(&part, filter->deadline);
  arena_free(&scratch);
  return infeasible;
}

// Leaves `looser` in place of the field if there is still no schedule; otherwise the line is to
// blame.
#define TRY_WITH(filter, Type, field, looser, place, ...)              \
  do {                                                                 \
    Type strict = (field);                                             \
    Span line = (place);                                               \
    (field) = (looser);                                                \
    if (!is_still_infeasible(filter)) {                                \
      (field) = strict;                                                \
      blame(filter, line, arena_printf((filter)->arena, __VA_ARGS__)); \
    }                                                                  \
  } while (0)

// The same without one item of an array. It is moved to the end, where `item` points at it.
#define TRY_WITHOUT(filter, Type, array, index, ...)                                   \
  do {                                                                                 \
    SWAP(Type, (array).items[index], LAST(array));                                     \
    const Type *item = &LAST(array);                                                   \
    TRY_WITH(filter, int, (array).count, (array).count - 1, item->place, __VA_ARGS__); \
  } while (0)

// A shorter batch ends sooner, which can make the wait after it too long.
static bool has_longest_waits(const Problem *problem) {
  for (int i = 0; i < problem->waits.count; i++)
    if (problem->waits.items[i].is_longest)
      return true;
  return false;
}

static void examine_hours(DeletionFilter *filter, Machine *machine) {
  const char *name = machine->name;
  if (has_windows(&machine->closed) && machine->is_pausable)
    blame(filter, machine->closed.place, arena_printf(filter->arena, "%s has closed hours", name));
  else if (has_windows(&machine->closed))
    TRY_WITH(filter, Hours, machine->closed, (Hours){0}, machine->closed.place,
             "%s has closed hours", name);
  if (hours_are_given(&machine->open))
    TRY_WITH(filter, Hours, machine->open, (Hours){0}, machine->open.place,
             "%s works only in its open hours", name);
  if (hours_are_given(&machine->loading))
    TRY_WITH(filter, Hours, machine->loading, (Hours){0}, machine->loading.place,
             "%s is loaded only in its loading hours", name);
}

static void examine_timing(DeletionFilter *filter, Machine *machine) {
  if (machine->changeover.category.value)
    TRY_WITH(filter, Changeover, machine->changeover, ((Changeover){.initial = -1, .unknown = -1}),
             machine->changeover.place, "%s needs %s", machine->name,
             machine->changeover.columns.count > 0 ? "changeovers" : "a cleanup between batches");
  if (machine->blocking != BLOCKS_NEVER)
    TRY_WITH(filter, Blocking, machine->blocking, BLOCKS_NEVER, machine->blocking_place,
             "%s stays taken until its orders have gone on", machine->name);
  if (machine->drop_time)
    blame(filter, machine->drop_place,
          arena_printf(filter->arena, "orders on %s are complete at times of their own",
                       machine->name));
  const char *setup = arena_printf(filter->arena, "%s needs a setup of %s", machine->name,
                                   time_text(&filter->part, machine->setup).text);
  if (machine->setup > 0 && has_longest_waits(&filter->part))
    blame(filter, machine->setup_place, setup);
  else if (machine->setup > 0)
    TRY_WITH(filter, int64_t, machine->setup, 0, machine->setup_place, "%s", setup);
  for (int i = machine->uses.count - 1; i >= 0; i--) {
    const Resource *resource = &filter->part.resources.items[machine->uses.items[i].resource];
    TRY_WITHOUT(filter, Use, machine->uses, i, "%s uses %s %s, of %s in all", machine->name,
                resource_text(resource, item->amount).text, resource->name,
                resource_text(resource, resource->limit).text);
  }
}

static void examine_capacity(DeletionFilter *filter, const Machine *machine, Capacity *capacity) {
  const char *column = capacity->column ? capacity->column : "orders";
  if (capacity->least > 0)
    TRY_WITH(filter, int64_t, capacity->least, 0, capacity->place, "%s holds at least %s %s",
             machine->name, quantity_text(capacity, capacity->least).text, column);
  const char *words = arena_printf(filter->arena, "%s holds at most %s %s", machine->name,
                                   quantity_text(capacity, capacity->limit).text, column);
  if (filter->part.split)
    blame(filter, capacity->place, words);
  else
    TRY_WITH(filter, int64_t, capacity->limit, UNLIMITED / 2, capacity->place, "%s", words);
}

static bool changes_over_on(const Machine *machine, const char *column) {
  for (int i = 0; i < machine->changeover.columns.count; i++)
    if (machine->changeover.columns.items[i] == column)
      return true;
  return false;
}

static void examine_loading(DeletionFilter *filter, Machine *machine) {
  const char *name = machine->name;
  for (int i = machine->capacities.count - 1; i >= 0; i--)
    examine_capacity(filter, machine, &machine->capacities.items[i]);
  for (int i = machine->separations.count - 1; i >= 0; i--)
    if (!changes_over_on(machine, machine->separations.items[i].category.column))
      TRY_WITHOUT(filter, Separation, machine->separations, i, "%s keeps each %s apart", name,
                  item->category.column);
  for (int i = machine->acceptances.count - 1; i >= 0; i--)
    TRY_WITHOUT(filter, Acceptance, machine->acceptances, i, "%s does not accept every %s", name,
                item->category.column);
  for (int i = machine->overlaps.count - 1; i >= 0; i--)
    TRY_WITHOUT(filter, Overlap, machine->overlaps, i, "%s needs the ranges from %s to %s to meet",
                name, item->low_column, item->high_column);
}

static const char *names_of(const DeletionFilter *filter, IntArray orders) {
  enum { MOST_NAMED = 6 };
  const char *names = order_title(filter->arena, &filter->part, orders.items[0]);
  for (int i = 1; i < min_int(orders.count, MOST_NAMED); i++)
    names = arena_printf(filter->arena, "%s, %s", names,
                         order_title(filter->arena, &filter->part, orders.items[i]));
  return orders.count > MOST_NAMED ? arena_printf(filter->arena, "%s and others", names) : names;
}

static void examine_pairs(DeletionFilter *filter) {
  Problem *part = &filter->part;
  for (int i = part->precedences.count - 1; i >= 0; i--)
    TRY_WITHOUT(filter, Precedence, part->precedences, i, "%s must precede %s",
                order_title(filter->arena, part, item->before),
                order_title(filter->arena, part, item->after));
  for (int i = part->apart.count - 1; i >= 0; i--)
    TRY_WITHOUT(filter, OrderSet, part->apart, i, "%s must stay apart",
                names_of(filter, item->orders));
  for (int i = part->together.count - 1; i >= 0; i--)
    TRY_WITHOUT(filter, OrderSet, part->together, i, "%s must stay together",
                names_of(filter, item->orders));
}

static void examine_statements(DeletionFilter *filter) {
  Problem *part = &filter->part;
  for (int i = part->requirements.count - 1; i >= 0; i--)
    TRY_WITHOUT(filter, Requirement, part->requirements, i, "%s is required", item->words);
  for (int i = part->waits.count - 1; i >= 0; i--)
    TRY_WITHOUT(filter, Wait, part->waits, i, "orders must %s", item->words);
  for (int i = part->holds.count - 1; i >= 0; i--) {
    const Resource *resource = &part->resources.items[part->holds.items[i].resource];
    TRY_WITHOUT(filter, Hold, part->holds, i, "orders hold %s, of which there may be %s in use%s",
                resource->name, resource_text(resource, resource->limit).text,
                resource->per.value
                    ? arena_printf(filter->arena, " for each %s", resource->per.column)
                    : "");
  }
}

bool is_on_a_route(const Problem *problem, int machine) {
  for (int order = 0; order < problem->order_count; order++) {
    const Route *route = order_route(problem, order);
    for (int step = 0; step < route->step_count; step++)
      if (find_choice(&route->steps[step], machine))
        return true;
  }
  return false;
}

Culprits needed_lines(Arena *arena, const Problem *problem, double deadline) {
  DeletionFilter filter = {.arena = arena, .part = *problem, .deadline = deadline};
  examine_statements(&filter);
  examine_pairs(&filter);
  for (int m = 0; m < problem->machine_count; m++) {
    Machine *machine = &filter.part.machines[m];
    if (machine->is_bypass || !is_on_a_route(problem, m))
      continue;
    blame(&filter, machine->duration_place,
          arena_printf(arena, "%s %s", machine->name, duration_in_words(arena, problem, machine)));
    examine_hours(&filter, machine);
    examine_timing(&filter, machine);
    examine_loading(&filter, machine);
  }
  return filter.culprits;
}
