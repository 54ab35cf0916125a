// Builds the formulation that `emit` writes.
#include "backends/mip/exchange.h"
#include "backends/solve/router.h"

enum { TINY_MODEL = 8 };

// A better known schedule makes a file smaller. It also leaves a solver fewer schedules to find,
// which matters unless the model is tiny or its times are not held to that schedule.
static bool gains_from_search(const Formulation *formulation, const Problem *problem) {
  return formulation == &COMPACT || formulation == &REGROUPED || problem->order_count <= TINY_MODEL;
}

// NULL, and why, if there is none.
static const Formulation *formulation_for_file(Arena *arena, const Jobs *jobs,
                                               const Settings *settings, const char **reason) {
  const Method *method = settings->method ? find_method(settings->method) : &MIP;
  *reason = NULL;
  if (jobs->problem.order_count == 0)
    *reason = "all work is done or running, so there is nothing to formulate";
  else if (method == &MIP)
    return choose_formulation(arena, settings, &jobs->problem, &jobs->class, reason);
  else if (!method->fixes_batches)
    *reason = arena_printf(arena, "method `%s` has no formulation of its own", method->name);
  else if (!(jobs->class.features & HAS_STAGES))
    *reason = "the sequencing MIP needs a flow of several stages";
  else
    *reason = why_declined(arena, jobs, settings);
  return *reason ? NULL : &TEXTBOOK_KEPT;
}

const char *plan_encoding(Arena *arena, const Jobs *jobs, const Settings *settings, bool has_start,
                          Encoding *encoding) {
  const char *reason = NULL;
  const Formulation *formulation = formulation_for_file(arena, jobs, settings, &reason);
  if (!formulation)
    return reason;
  *encoding = encoding_for(arena, &jobs->problem, &jobs->class, settings);
  encoding->formulation = formulation;
  Solve solve;
  solve_open(&solve, &jobs->problem, &jobs->class, &(Settings){.deadline = INFINITY, .threads = 1});
  bool knows_schedule = !encoding->is_plain && !encoding->is_users;
  if (knows_schedule && formulation->is_pruned)
    warm_up_thoroughly(&solve.run);
  else if (knows_schedule && gains_from_search(formulation, &jobs->problem))
    warm_up(&solve.run);
  else if (knows_schedule)
    run_rules(&solve.run);
  if (!run_best_score(&solve.run, &encoding->known))
    encoding->known.values[0] = WIDE_INFINITY;
  // The file is the same with a start as without.
  if (has_start) {
    warm_up(&solve.run);
    plan_start(encoding, &solve.run);
  }
  if (settings->method && find_method(settings->method)->fixes_batches)
    encoding->fixed_batch = find_method(settings->method)->fixes_batches(arena, &solve.run);
  solve_close(&solve);
  return NULL;
}
