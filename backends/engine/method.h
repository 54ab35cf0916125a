// What a method says of itself: which problems it takes, and what `auto` does with it.
#ifndef BACKENDS_ENGINE_METHOD_H
#define BACKENDS_ENGINE_METHOD_H

#include "backends/engine/run.h"

// Which problems a method or formulation takes.
typedef struct {
  Features features; // those it copes with
  unsigned goals;
  Features needs;      // at least one of these, if any is given
  const char *lacking; // the reason when it has none of them
  const char *(*declines)(const Problem *problem, const Class *class); // any further reason
} Scope;

#define NO_SIZES "orders have no sizes that matter"

// Why the problem is out of scope, or NULL.
const char *scope_excludes(const Scope *scope, const Problem *problem, const Class *class);

// What `auto` does with a method.
typedef enum {
  ROLE_EXACT_RULE, // runs it alone, and its schedule is optimal
  ROLE_RULE,       // runs it first, for a schedule to start from
  ROLE_PROVER,     // gives it a turn on the main thread
  ROLE_IMPROVER,   // runs the first that applies on every free thread
  ROLE_ON_REQUEST, // nothing
} Role;

typedef struct {
  const char *name;
  const char *summary;
  const char *source; // NULL if it is our own
  Role role;
  Scope scope;
  void (*solve)(Run *run);
  bool takes_solver;  // heeds the settings' solver
  bool only_searches; // it takes a prover's turn, but finds no bounds
  bool uses_solver;   // its work cannot be counted in steps

  // For one that leaves only the sequence of its batches to a MIP: each order's batch.
  const int *(*fixes_batches)(Arena *arena, const Run *run);

  // For a prover: the share of the time left that its turn may take; 0 where it has no hope.
  // An improver may have one too, which is 0 where the next one does better.
  double (*time_share)(const Problem *problem, const Class *class);
} Method;

// Whether every rule may run even when the time is up, so that their result does not depend on it.
static inline bool rules_are_instant(const Problem *problem) {
  return problem->order_count < 2000 && problem->operation_count < 20000;
}

double usual_time_share(const Problem *problem, const Class *class);

// Whether the method applies, and has this role.
bool has_role(const Method *method, Role role, const Problem *problem, const Class *class);

// A solver's work cannot be counted, so under a limit of effort it gets the time that the steps
// would take.
double deadline_for_solver(const Run *run);

// Runs the method under its own name, within the turn.
void run_method(Run *run, const Method *method);

#endif
