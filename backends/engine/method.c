#include "backends/engine/method.h"

#include <math.h>

const char *scope_excludes(const Scope *scope, const Problem *problem, const Class *class) {
  if (scope->needs && !(class->features & scope->needs))
    return scope->lacking;
  const char *reason = class_excess(class, scope->features, scope->goals);
  return reason || !scope->declines ? reason : scope->declines(problem, class);
}

double usual_time_share(const Problem *problem, const Class *class) {
  (void)problem;
  (void)class;
  return 0.7;
}

double deadline_for_solver(const Run *run) {
  const double steps_a_second = 5e7;
  if (run->settings->effort == 0)
    return run->until;
  return fmin(run->until, seconds_now() + (double)run->steps / steps_a_second);
}

void run_method(Run *run, const Method *method) {
  const char *caller = run->method;
  run->method = method->name;
  run->steps_to_clock = 0;
  double until = run->until;
  if (method->uses_solver)
    run->until = deadline_for_solver(run);
  method->solve(run);
  run->until = until;
  if (method->role == ROLE_EXACT_RULE && run_upper(run) < WIDE_INFINITY)
    run_prove_best(run);
  run->method = caller;
}

bool has_role(const Method *method, Role role, const Problem *problem, const Class *class) {
  return method->role == role && !scope_excludes(&method->scope, problem, class);
}
