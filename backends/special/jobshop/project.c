#include "backends/special/jobshop/project.h"

#include "base/sort.h"
#include "core/journey.h"
#include "core/machine.h"

#include <string.h>

enum { MOST_POOLS = 100, MOST_ACTIVITIES = 20000 };

static void require(Arena *arena, Activity *activity, int pool, int64_t amount) {
  for (Requisite *own = activity->requisites.items; own < END_OF(activity->requisites); own++) {
    if (own->pool == pool) {
      own->amount += amount;
      return;
    }
  }
  if (amount > 0)
    PUSH(arena, activity->requisites, (Requisite){pool, amount});
}

static void link_activities(Arena *arena, Project *p, int first, int second) {
  PUSH(arena, p->activities[second].awaits[FORWARDS], first);
  PUSH(arena, p->activities[first].awaits[BACKWARDS], second);
}

// `machine_pools` is by machine: its pool, or -1 if it has a unit for every operation.
static void describe(Arena *arena, Project *p, Item item, const int *first_pool,
                     const int *machine_pools) {
  const Problem *problem = p->problem;
  int operation = operation_of(problem, item.order, item.step);
  Activity *own = &p->activities[operation];
  const Choice *choice = order_route(problem, item.order)->steps[item.step].choices;
  const Machine *machine = &problem->machines[choice->machine];
  own->order = item.order;
  own->step = item.step;
  own->machine = choice->machine;
  own->length = solo_length(machine, row_of(problem, item.order, choice));
  own->release = item.step == 0 ? problem->orders[item.order].release : 0;
  if (machine_pools[own->machine] >= 0)
    require(arena, own, machine_pools[own->machine], 1);
  for (const Use *use = machine->uses.items; use < END_OF(machine->uses); use++)
    require(arena, own, first_pool[use->resource], use->amount);
  for (const Hold *hold = problem->holds.items; hold < END_OF(problem->holds); hold++)
    if (hold->from[own->machine] && hold->to[own->machine])
      require(arena, own, first_pool[hold->resource] + held_pool(problem, hold, item.order),
              held_amount(hold, item.order));
  if (item.step > 0)
    link_activities(arena, p, operation - 1, operation);
  for (int i = 0; item.step == 0 && i < list_length(problem->predecessors, item.order); i++)
    link_activities(arena, p,
                    last_operation(problem, list_item(problem->predecessors, item.order, i)),
                    operation);
}

Project project_create(Arena *arena, const Problem *problem) {
  int count = problem->operation_count;
  Project p = {.problem = problem,
               .activities = NEW(arena, Activity, count),
               .count = count,
               .moments = NEW(arena, Instant, 2 * count + 2),
               .end_of = NEW(arena, int, count),
               .next_ending = NEW(arena, int, count)};
  const int *first_pool = number_pools(arena, problem);
  for (int r = 0; r < problem->resources.count; r++)
    for (int pool = first_pool[r]; pool < first_pool[r + 1]; pool++)
      PUSH(arena, p.limits, problem->resources.items[r].limit);
  int *machine_pools = NEW(arena, int, problem->machine_count);
  for (int m = 0; m < problem->machine_count; m++) {
    machine_pools[m] = problem->machines[m].units < problem->order_count ? p.limits.count : -1;
    if (machine_pools[m] >= 0)
      PUSH(arena, p.limits, problem->machines[m].units);
  }
  p.rooms = NEW(arena, int64_t, (size_t)(2 * count + 2) * p.limits.count);
  for (int order = 0; order < problem->order_count; order++)
    for (int step = 0; step <= last_step(problem, order); step++)
      describe(arena, &p, (Item){.order = order, .step = step}, first_pool, machine_pools);
  return p;
}

static int64_t *room_at(const Project *p, int moment) {
  return p->rooms + (size_t)moment * p->limits.count;
}

// The moment at this time, which lies after `moment` and not after the next.
static int moment_after(Project *p, int moment, int64_t time) {
  int next = p->moments[moment].next;
  if (p->moments[next].time == time)
    return next;
  int added = p->moment_count++;
  p->moments[added] = (Instant){.time = time, .next = next, .first_ending = -1};
  p->moments[moment].next = added;
  const int64_t *from = room_at(p, moment);
  int64_t *to = room_at(p, added);
  for (int pool = 0; pool < p->limits.count; pool++)
    to[pool] = from[pool];
  return added;
}

static int ready_moment(Project *p, const Activity *own, Heading heading) {
  int ready = 0;
  for (const int *other = own->awaits[heading].items; other < END_OF(own->awaits[heading]); other++)
    if (p->moments[p->end_of[*other]].time > p->moments[ready].time)
      ready = p->end_of[*other];
  if (heading == BACKWARDS || own->release <= p->moments[ready].time)
    return ready;
  while (p->moments[p->moments[ready].next].time < own->release)
    ready = p->moments[ready].next;
  return moment_after(p, ready, own->release);
}

static bool has_room(const Project *p, const Activity *own, int moment) {
  const int64_t *room = room_at(p, moment);
  bool is_short = false;
  for (int i = 0; i < own->requisites.count; i++)
    is_short |= room[own->requisites.items[i].pool] < own->requisites.items[i].amount;
  return !is_short;
}

static void run_activity(Project *p, int activity, Heading heading) {
  const Activity *own = &p->activities[activity];
  const Instant *moments = p->moments;
  int start = ready_moment(p, own, heading);
  int last = start;
  for (int at = start; moments[at].time < moments[start].time + own->length;
       at = moments[at].next) {
    last = at;
    p->work++;
    if (!has_room(p, own, at))
      start = moments[at].next;
  }
  int end = moment_after(p, last, moments[start].time + own->length);
  for (int at = start; at != end; at = moments[at].next)
    for (int i = 0; i < own->requisites.count; i++)
      room_at(p, at)[own->requisites.items[i].pool] -= own->requisites.items[i].amount;
  p->end_of[activity] = end;
  p->next_ending[activity] = moments[end].first_ending;
  p->moments[end].first_ending = activity;
}

int64_t project_run(Project *p, int *list, Heading heading) {
  enum { END_OF_TIME = 1 };
  p->moments[0] = (Instant){.next = END_OF_TIME, .first_ending = -1};
  p->moments[END_OF_TIME] = (Instant){.time = INT64_MAX};
  p->moment_count = 2;
  for (int pool = 0; pool < p->limits.count; pool++)
    p->rooms[pool] = p->limits.items[pool];
  for (int i = 0; i < p->count; i++)
    run_activity(p, list[i], heading);
  int left = p->count;
  for (int at = 0; at != END_OF_TIME; at = p->moments[at].next)
    for (int activity = p->moments[at].first_ending; activity >= 0;
         activity = p->next_ending[activity])
      list[--left] = activity;
  return p->moments[p->end_of[list[0]]].time;
}

// In the order of the starts, each activity takes the first unit that is free.
Schedule project_schedule(const Project *p) {
  Arena scratch = {0};
  const Problem *problem = p->problem;
  int64_t *starts = NEW(&scratch, int64_t, p->count);
  for (int i = 0; i < p->count; i++)
    starts[i] = p->moments[p->end_of[i]].time - p->activities[i].length;
  const int *sequence = sorted_by_key(&scratch, p->count, starts, ASCENDING);
  UnitState **units = NEW(&scratch, UnitState *, problem->machine_count);
  for (int m = 0; m < problem->machine_count; m++)
    units[m] = units_at_start(&scratch, &problem->machines[m]);
  Schedule schedule = {0};
  for (const int *activity = sequence; activity < sequence + p->count; activity++) {
    const Activity *own = &p->activities[*activity];
    int unit = 0;
    while (units[own->machine][unit].free_at > starts[*activity])
      unit++;
    Batch *batch = schedule_open(&schedule, own->machine, unit);
    batch->start = starts[*activity];
    batch->end = units[own->machine][unit].free_at = batch->start + own->length;
    schedule_add(&schedule, own->order, own->step, 1);
  }
  arena_free(&scratch);
  return schedule;
}

static const char *declines_activities(const Problem *problem) {
  Arena scratch = {0};
  Project p = project_create(&scratch, problem);
  const char *reason = NULL;
  for (const Activity *own = p.activities; own < p.activities + p.count; own++) {
    if (own->length == 0)
      reason = "some operation takes no time";
    for (const Requisite *needed = own->requisites.items; needed < END_OF(own->requisites);
         needed++)
      if (p.limits.items && needed->amount > p.limits.items[needed->pool])
        reason = "some operation needs more of a resource than there is";
  }
  arena_free(&scratch);
  return reason;
}

const char *why_no_project(const Problem *problem, const Class *class) {
  for (int m = 0; m < problem->machine_count; m++) {
    const Machine *machine = &problem->machines[m];
    if (!holds_one_order(class->limits[m]))
      return "a machine can hold several orders at once";
    for (const Use *use = machine->uses.items; use < END_OF(machine->uses); use++)
      if (use->during_setup)
        return "a resource is used during a setup alone";
  }
  for (const Route *route = problem->routes; route < problem->routes + problem->route_count;
       route++)
    for (int step = 0; step < route->step_count; step++)
      if (route->steps[step].choice_count > 1)
        return "a step has a choice of machines";
  if (problem->holds.count > 0 && problem->operation_count > problem->order_count)
    return "orders hold resources over several steps";
  if (problem->flow == FLOW_PERMUTATION)
    return "the flow is a permutation";
  if (problem->operation_count > MOST_ACTIVITIES ||
      pool_count(problem) + problem->machine_count > MOST_POOLS)
    return "there are more than 20,000 operations, or 100 machines and resources";
  return declines_activities(problem);
}
