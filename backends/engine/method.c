#include "backends/engine/method.h"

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

void run_method(Run *run, const Method *method) {
  const char *caller = run->method;
  run->method = method->name;
  run->steps_to_clock = 0;
  method->solve(run);
  if (method->role == ROLE_EXACT_RULE && run_upper(run) < WIDE_INFINITY)
    run_prove_best(run);
  run->method = caller;
}

bool has_role(const Method *method, Role role, const Problem *problem, const Class *class) {
  return method->role == role && !scope_excludes(&method->scope, problem, class);
}
