// What a file that drives an outside solver provides, and what helps it to.
#ifndef BACKENDS_MIP_SOLVERS_DRIVER_H
#define BACKENDS_MIP_SOLVERS_DRIVER_H

#include "backends/mip/solvers/solver.h"

typedef ARRAY(const char *) Arguments;

void add_arguments_from(Arena *arena, Arguments *arguments, const char *const *list);
#define ADD_ARGUMENTS(arena, arguments, ...) \
  add_arguments_from(arena, arguments, (const char *const[]){__VA_ARGS__, NULL})

// How to drive a program. It runs in a folder of its own, on the CPLEX LP file `model.lp`, and must
// leave its result in `solution.txt`.
typedef struct Driver {
  const char *program;
  const char *version_flag;
  const char *start_file;
  void (*put_start)(Writer *out, const Linear *linear, const double *values);
  const char *options_file; // may be NULL
  void (*put_options)(Writer *out, double seconds, int threads);
  void (*add_arguments)(Arena *arena, Arguments *arguments, double seconds, int threads,
                        bool has_start);

  // Sets the kind, bound and nodes. Returns whether the solution file holds a solution.
  bool (*interpret)(const char *solution, const char *log, Answer *answer);
} Driver;

extern const Driver CBC_DRIVER, GLPK_DRIVER, HIGHS_DRIVER, SCIP_DRIVER;

// The number after the last `label` in the text, or `absent`.
double number_after(const char *text, const char *label, double absent);
bool begins_with(const char *text, const char *prefix);
void put_named_values(Writer *out, const Linear *linear, const double *values, bool numbered);

#endif
