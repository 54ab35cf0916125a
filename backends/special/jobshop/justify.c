// Breeds lists of a project's activities. Each list is run at its earliest times, and then pushed
// right and left in turn, which closes the gaps that the resources leave.
#include "backends/engine/cooling.h"
#include "backends/special/jobshop/project.h"
#include "base/sort.h"
#include "core/journey.h"

#include <string.h>

enum {
  SMALLEST_POPULATION = 8,
  LARGEST_POPULATION = 1000,
  FIRST_CHILDREN = 1000,
  MOST_CHILDREN = 3000000,
  CHILDREN_PER_MEMBER = 600,
  MOST_SHIFTED = 4, // orders, in each child
};

typedef struct {
  int *list;
  int64_t makespan;
  uint64_t fingerprint; // of its times
} Member;

typedef struct {
  Run *run;
  Project project;
  Member *members;
  int count;
  Member child;
  int *position; // by activity, in the child's list
  int *spare;    // a list
  int64_t best;
} Population;

// Going forwards, the list is by the starts.
static void list_by_starts(Population *p) {
  const Project *project = &p->project;
  int *list = p->child.list;
  // By their ends they are nearly in that order.
  for (int i = 0; i < project->count; i++) {
    int activity = p->spare[project->count - 1 - i];
    int64_t start =
        project->moments[project->end_of[activity]].time - project->activities[activity].length;
    p->child.fingerprint +=
        scramble((uint64_t)start * (uint64_t)project->count + (uint64_t)activity);
    int at = i;
    for (; at > 0 && project->moments[project->end_of[list[at - 1]]].time -
                             project->activities[list[at - 1]].length >
                         start;
         at--)
      list[at] = list[at - 1];
    list[at] = activity;
  }
}

static void justify_child(Population *p) {
  Project *project = &p->project;
  memcpy(p->spare, p->child.list, (size_t)project->count * sizeof(int));
  project_run(project, p->spare, FORWARDS);
  project_run(project, p->spare, BACKWARDS);
  p->child.makespan = project_run(project, p->spare, FORWARDS);
  p->child.fingerprint = 0;
  list_by_starts(p);
  if (p->child.makespan >= p->best)
    return;
  p->best = p->child.makespan;
  Schedule schedule = project_schedule(project);
  run_offer(p->run, &schedule);
}

// Moves an activity by up to so many places, but past none that it is tied to.
static void shift_activity(Population *p, int activity, int distance) {
  const Activity *own = &p->project.activities[activity];
  int *list = p->child.list;
  int from = p->position[activity];
  int to = max_int(0, min_int(p->project.count - 1, from + distance));
  for (const int *other = own->awaits[FORWARDS].items; other < END_OF(own->awaits[FORWARDS]);
       other++)
    to = max_int(to, p->position[*other] + 1);
  for (const int *other = own->awaits[BACKWARDS].items; other < END_OF(own->awaits[BACKWARDS]);
       other++)
    to = min_int(to, p->position[*other] - 1);
  swap_or_shift(list, from, to, false);
  for (int at = min_int(from, to); at <= max_int(from, to); at++)
    p->position[list[at]] = at;
}

static void shift_orders(Population *p, int count) {
  const Problem *problem = p->run->problem;
  Random *random = &p->run->random;
  for (int at = 0; at < p->project.count; at++)
    p->position[p->child.list[at]] = at;
  for (; count > 0; count--) {
    int activity = random_below(random, p->project.count);
    int distance =
        random_near(random, p->position[activity], p->project.count) - p->position[activity];
    int order = p->project.activities[activity].order;
    // The steps that stand in its way go first.
    int direction = distance > 0 ? -1 : 1;
    int farthest = distance > 0 ? last_operation(problem, order) : operation_of(problem, order, 0);
    for (int other = farthest; other != activity + direction; other += direction)
      shift_activity(p, other, distance);
  }
}

// The child has the father's list, but for a stretch whose activities come in the mother's order.
static void cross(Population *p, const Member *father, const Member *mother) {
  Random *random = &p->run->random;
  int count = p->project.count;
  int first = random_below(random, count);
  int end = random_below(random, count);
  if (first > end)
    SWAP(int, first, end);
  int *is_taken = memset(p->position, 0, (size_t)count * sizeof(int));
  int filled = 0;
  const int ends[] = {first, end, count};
  for (int part = 0; part < COUNT_OF(ends); part++) {
    for (const int *activity = part == 1 ? mother->list : father->list; filled < ends[part];
         activity++) {
      if (!is_taken[*activity])
        p->child.list[filled++] = *activity;
      is_taken[*activity] = true;
    }
  }
}

// It takes the place of the worse of two members, unless it is worse still or has a twin.
static void admit_child(Population *p) {
  for (Member *member = p->members; member < p->members + p->count; member++)
    if (member->fingerprint == p->child.fingerprint)
      return;
  Member *worst = &p->members[random_below(&p->run->random, p->count)];
  Member *other = &p->members[random_below(&p->run->random, p->count)];
  if (other->makespan > worst->makespan)
    worst = other;
  if (p->child.makespan <= worst->makespan)
    SWAP(Member, *worst, p->child);
}

static int64_t take_work(Population *p) {
  int64_t work = p->project.work / 2 + 8 * (int64_t)p->project.count + p->count / 4;
  p->project.work = 0;
  return work;
}

static void draw_child(Population *p) {
  Arena scratch = {0};
  const Problem *problem = p->run->problem;
  int *orders = identity(&scratch, problem->order_count);
  random_shuffle(&p->run->random, orders, problem->order_count);
  orders = sequence_by_precedence(&scratch, problem, orders);
  for (int i = 0, filled = 0; i < problem->order_count; i++)
    for (int step = 0; step <= last_step(problem, orders[i]); step++)
      p->child.list[filled++] = operation_of(problem, orders[i], step);
  arena_free(&scratch);
}

// The population is as large as can settle within the steps.
static void breed(Population *p, int64_t steps, int64_t steps_per_child) {
  Arena scratch = {0};
  Random *random = &p->run->random;
  double children = steps_in_reach(p->run, steps) / (double)steps_per_child;
  int size =
      (int)fmax(SMALLEST_POPULATION, fmin(LARGEST_POPULATION, children / CHILDREN_PER_MEMBER));
  p->members = NEW(&scratch, Member, size);
  p->child.list = NEW(&scratch, int, p->project.count);
  p->count = 0;
  Cooling pace = cooling_begin(p->run, steps, 1, 1);
  do {
    if (p->count < size) {
      draw_child(p);
      justify_child(p);
      p->members[p->count++] = p->child;
      p->child.list = NEW(&scratch, int, p->project.count);
      continue;
    }
    int father = random_below(random, size);
    cross(p, &p->members[father], &p->members[random_below(random, size)]);
    shift_orders(p, random_between(random, 1, MOST_SHIFTED));
    justify_child(p);
    admit_child(p);
  } while (cooling_continue(&pace, take_work(p)));
  arena_free(&scratch);
}

static void justify(Run *run) {
  Arena arena = {0};
  int count = run->problem->operation_count;
  Population p = {.run = run,
                  .project = project_create(&arena, run->problem),
                  .child.list = NEW(&arena, int, count),
                  .position = NEW(&arena, int, count),
                  .spare = NEW(&arena, int, count),
                  .best = (int64_t)min_wide(NEVER, run_upper(run))};
  draw_child(&p);
  justify_child(&p);
  int64_t steps_per_child = take_work(&p);
  Rounds rounds =
      rounds_begin(run, FIRST_CHILDREN * steps_per_child, MOST_CHILDREN * steps_per_child);
  for (; !run_is_over(run); rounds_advance(&rounds))
    breed(&p, rounds.steps, steps_per_child);
  arena_free(&arena);
}

static double time_share(const Problem *problem, const Class *class) {
  (void)problem;
  return class->features & (HAS_PRECEDENCES | HAS_RESOURCES) ? 1 : 0;
}

const Method JUSTIFY = {
    .name = "justify",
    .summary =
        "breeds lists of the operations, and pushes each one's schedule right and left in turn",
    .source = "Hartmann 1998; Valls, Ballestín and Quintanilla 2005",
    .role = ROLE_IMPROVER,
    .scope = {.features = HAS_STAGES | HAS_ROUTES | HAS_UNITS | ANY_LIMITS | ANY_DURATION |
                          HAS_FAMILIES | HAS_RELEASES | HAS_PRECEDENCES | HAS_RESOURCES,
              .goals = GOALS(GOAL_MAKESPAN),
              .declines = why_no_project},
    .solve = justify,
    .time_share = time_share,
};
