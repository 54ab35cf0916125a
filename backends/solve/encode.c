// Builds the formulation that `emit` writes.
#include "backends/solve/router.h"

enum { TINY_MODEL = 8 };

// A better known schedule makes a file smaller. It also leaves a solver fewer schedules to find,
// which matters unless the model is tiny or its times are not held to that schedule.
static bool gains_from_search(const Formulation *formulation, const Problem *problem) {
  return formulation == &COMPACT || formulation == &WAVES || problem->order_count <= TINY_MODEL;
}

const char *encode_for_file(Arena *arena, const Jobs *jobs, const Settings *settings,
                            Encoding *encoding) {
  const Method *method = settings->method ? find_method(settings->method) : &MIP;
  if (jobs->problem.order_count == 0)
    return "all work is done or running, so there is nothing to formulate";
  if (method != &MIP && !method->fixes_batches)
    return arena_printf(arena, "method `%s` has no formulation of its own", method->name);
  const char *reason = method == &MIP ? NULL : why_declined(arena, jobs, settings);
  if (reason)
    return reason;
  const char *name = method == &MIP ? settings->formulation : TEXTBOOK_FLOW.name;
  const Formulation *formulation =
      choose_formulation(arena, name, &jobs->problem, &jobs->class, &reason);
  if (!formulation || (method != &MIP && formulation != &TEXTBOOK_FLOW))
    return formulation ? "the sequencing MIP needs a flow of several stages" : reason;
  Solve solve;
  solve_open(&solve, &jobs->problem, &jobs->class, &(Settings){.deadline = INFINITY, .threads = 1});
  if (!settings->plain && gains_from_search(formulation, &jobs->problem))
    warm_up(&solve.run);
  else if (!settings->plain)
    run_rules(&solve.run);
  *encoding = encoding_of(arena, &solve.run);
  if (method->fixes_batches)
    encoding->fixed_batch = method->fixes_batches(arena, &solve.run);
  solve_close(&solve);
  if (settings->plain)
    make_plain(encoding);
  encoding_build(encoding, formulation);
  return NULL;
}
