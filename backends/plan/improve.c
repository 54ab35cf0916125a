// The two general searches. `anneal` moves single steps and batches, and shifts all else to make
// room. `rebuild` races it against two ways of moving whole orders, and gives most of the time to
// the one that does best.
#include "backends/engine/method.h"
#include "backends/plan/anneal.h"
#include "backends/plan/front.h"

enum {
  FIRST_STEPS_PER_OPERATION = 2000,
  FEWEST_ORDERS_FOR_FRONT = 48,
  MOST_OPERATIONS_RACED = 10000, // where a front is likely to win
};

// A race is the last if the time left is less than this many times one leg of the next.
#define LAST_RACE 24.0
// Of the time after the races, for the techniques that have not won.
#define POLISHING_SHARE 0.15
// A second thread takes the runner-up, unless that was left with this many times the winner's gap.
#define WORST_RUNNER_UP 1.4

static int64_t first_steps(const Problem *problem) {
  return (int64_t)FIRST_STEPS_PER_OPERATION * problem->operation_count;
}

static void anneal(Run *run) {
  Arena arena = {0};
  Search search = search_open(&arena, run);
  Annealer *annealer = annealer_create(&search);
  Rounds rounds = rounds_begin(run, first_steps(run->problem), full_annealing_steps(run->problem));
  for (; annealer && !run_is_over(run) && search_adopt_best(&search); rounds_advance(&rounds))
    anneal_goals(annealer, rounds.steps);
  search_close(&search);
  arena_free(&arena);
}

typedef enum { BY_FRONT, BY_SWEEPS, BY_ANNEALING, TECHNIQUE_COUNT } Technique;

static const char *const TECHNIQUE_NAMES[TECHNIQUE_COUNT] = {"a front", "sweeps", "annealing"};

// Rebuilding gains more from a longer turn than annealing does, so its gap in a race counts less;
// above all where rules tie the steps together.
static const double HANDICAPS[TECHNIQUE_COUNT] = {
    [BY_FRONT] = 0.8, [BY_SWEEPS] = 0.85, [BY_ANNEALING] = 1};
#define HANDICAP_WHEN_TIED 0.4

typedef struct {
  Search search;
  Annealer *annealer;
  Rebuilder rebuilder;
  Merit results[TECHNIQUE_COUNT]; // of the latest race
} Race;

static void sweep_for_goal(void *rebuilder, int64_t steps) {
  rebuild_in_sweeps(rebuilder, steps);
}

static void apply(Race *race, Technique technique, int64_t steps) {
  if (technique == BY_FRONT)
    build_anew(&race->rebuilder, steps);
  else if (technique == BY_SWEEPS)
    search_each_goal(&race->search, steps, sweep_for_goal, &race->rebuilder);
  else
    anneal_goals(race->annealer, steps);
}

static bool suits_front(const Run *run) {
  return run->problem->order_count >= FEWEST_ORDERS_FOR_FRONT && run->settings->settled_goals == 0;
}

// Each technique starts from the best schedule as it was before the race.
static void run_race(Race *race, int64_t steps) {
  Search *search = &race->search;
  Schedule start = schedule_copy(&search->best_schedule);
  for (Technique technique = BY_FRONT; technique < TECHNIQUE_COUNT; technique++) {
    race->results[technique] = (Merit){.breach = WIDE_INFINITY};
    if (run_is_over(search->run) || (technique == BY_FRONT && !suits_front(search->run)))
      continue;
    search_start_from(search, &start);
    apply(race, technique, steps);
    race->results[technique] = search_merit(search);
  }
  schedule_free(&start);
}

// Under blocking alone, timing makes room for a step that moves, and annealing holds its own.
static bool favours_rebuilding(const Class *class) {
  return class->features & TYING_RULES & ~HAS_BLOCKING;
}

// What is left of the first measure in which the results differ.
static double gap_after(const Race *race, Technique technique) {
  const Run *run = race->search.run;
  const Merit *own = &race->results[technique];
  const Merit *sweeps = &race->results[BY_SWEEPS];
  const Merit *annealing = &race->results[BY_ANNEALING];
  if (own->breach > 0)
    return 1e30 * (double)own->breach;
  int goal = 0;
  while (goal + 1 < run->problem->objective_count &&
         sweeps->score.values[goal] == annealing->score.values[goal] &&
         own->score.values[goal] == sweeps->score.values[goal])
    goal++;
  double gap = (double)(own->score.values[goal] - max_wide(goal == 0 ? run_lower(run) : 0, 0));
  if (technique != BY_ANNEALING && favours_rebuilding(run->class))
    gap *= HANDICAP_WHEN_TIED;
  bool is_behind_in_earlier_goal = goal == 0 &&
                                   sweeps->score.values[0] == annealing->score.values[0] &&
                                   own->score.values[0] > sweeps->score.values[0];
  return is_behind_in_earlier_goal ? INFINITY : HANDICAPS[technique] * gap;
}

static Technique choose_technique(const Race *race) {
  const Run *run = race->search.run;
  Technique ranked[] = {BY_ANNEALING, BY_SWEEPS, BY_FRONT};
  for (int i = 1; i < TECHNIQUE_COUNT; i++)
    for (int k = i; k > 0 && gap_after(race, ranked[k]) < gap_after(race, ranked[k - 1]); k--)
      SWAP(Technique, ranked[k], ranked[k - 1]);
  // The first thread has spent time on the provers, and so is the second in line.
  bool hedges = run->settings->threads > 1 && run->thread % 2 == 0;
  return hedges && gap_after(race, ranked[1]) < WORST_RUNNER_UP * gap_after(race, ranked[0])
             ? ranked[1]
             : ranked[0];
}

static Technique likely_winner(const Run *run, double steps) {
  if (!favours_rebuilding(run->class))
    return BY_ANNEALING;
  return suits_front(run) && steps > (double)first_steps(run->problem) ? BY_FRONT : BY_SWEEPS;
}

// On a very large plan, annealing's leg alone would take much of the time.
static bool is_worth_racing(const Run *run, double steps) {
  bool is_left_to_front = run->problem->operation_count > MOST_OPERATIONS_RACED &&
                          likely_winner(run, steps) == BY_FRONT;
  return !is_left_to_front && steps > LAST_RACE / 2 * (double)first_steps(run->problem);
}

// Until the polishing, each thread keeps to a plan of its own.
static void finish_with(Race *race, Technique winner, int64_t steps) {
  Run *run = race->search.run;
  TRACE(run, "most of the time goes to %s", TECHNIQUE_NAMES[winner]);
  Reserve reserve = run_hold_back(run, POLISHING_SHARE);
  apply(race, winner, steps);
  run_give_back(run, reserve);
  if (winner != BY_SWEEPS && !run_is_over(run) && search_adopt_best(&race->search)) {
    reserve = run_hold_back(run, 0.5);
    apply(race, BY_SWEEPS, steps / 8);
    run_give_back(run, reserve);
  }
  if (!run_is_over(run) && search_adopt_best(&race->search))
    apply(race, BY_ANNEALING, steps / 4);
}

static void rebuild(Run *run) {
  Arena arena = {0};
  Race race = {.search = search_open(&arena, run)};
  race.annealer = annealer_create(&race.search);
  race.rebuilder = rebuilder_create(&race.search);
  Rounds legs = rounds_begin(run, first_steps(run->problem), full_annealing_steps(run->problem));
  double left = steps_in_reach(run, INT64_MAX);
  if (!is_worth_racing(run, left) && race.annealer && search_adopt_best(&race.search))
    finish_with(&race, likely_winner(run, left), (int64_t)left);
  while (race.annealer && !run_is_over(run) && search_adopt_best(&race.search)) {
    run_race(&race, legs.steps);
    left = rounds_grow(&legs);
    if (left < LAST_RACE * (double)legs.steps && !run_is_over(run) &&
        search_adopt_best(&race.search))
      finish_with(&race, choose_technique(&race), (int64_t)left);
  }
  search_close(&race.search);
  arena_free(&arena);
}

// At a single stage, or in a plain flow or job shop, a step seldom needs others to move with it.
static double rebuilding_share(const Problem *problem, const Class *class) {
  (void)problem;
  Features plain = ANY_WHOLE_ORDERS | HAS_ROUTES | HAS_PAST | HAS_EARLIER_PLAN;
  bool has_rules_along_routes = (class->features & HAS_STAGES) && (class->features & ~plain);
  return has_rules_along_routes || (class->features & (TYING_RULES | HAS_OPTIONAL_ORDERS)) ? 1 : 0;
}

const Method REBUILD = {
    .name = "rebuild",
    .summary = "takes whole orders out and places them anew, in turns with annealing",
    .role = ROLE_IMPROVER,
    .scope = {.features = ANY_SHOP | ANY_REPLAN, .goals = REPLAN_GOALS},
    .solve = rebuild,
    .time_share = rebuilding_share,
};

const Method ANNEAL = {
    .name = "anneal",
    .summary = "simulated annealing that moves, swaps, splits, merges and shifts batches",
    .role = ROLE_IMPROVER,
    .scope = {.features = ANY_SHOP | ANY_REPLAN, .goals = REPLAN_GOALS},
    .solve = anneal,
};
