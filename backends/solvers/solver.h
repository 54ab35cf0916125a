// The table of MIP solvers: the linked lp_solve, and the programs that we drive.
#ifndef BACKENDS_SOLVERS_SOLVER_H
#define BACKENDS_SOLVERS_SOLVER_H

#include "backends/linear.h"
#include "backends/run.h"

typedef struct {
  const Linear *linear;
  bool relaxed;        // ignore integrality
  const double *fixed; // by variable: a value to hold it at, or NAN; may be NULL
  const double *start; // a whole solution, or NULL
  double cutoff;       // lp_solve looks only for solutions below this
  double good_enough;  // and stops at one below this
  int variant;         // of lp_solve's branching
} Request;

typedef enum { ANSWER_OPTIMAL, ANSWER_STOPPED, ANSWER_INFEASIBLE, ANSWER_FAILED } AnswerKind;

typedef struct {
  AnswerKind kind;
  double *values;      // NULL if there is no solution
  double bound;        // when stopped; -INFINITY if there is none
  int64_t nodes;       // -1 if unknown
  const char *message; // why it failed
} Answer;

typedef ARRAY(const char *) Arguments;

void add_arguments_from(Arena *arena, Arguments *arguments, const char *const *list);
#define ADD_ARGUMENTS(arena, arguments, ...) \
  add_arguments_from(arena, arguments, (const char *const[]){__VA_ARGS__, NULL})

// How to drive a program. It runs in a folder of its own, on the CPLEX LP file `model.lp`, and must
// leave its result in `solution.txt`.
typedef struct {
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

typedef struct {
  const char *name;
  const Driver *driver; // NULL for the linked lp_solve
} Solver;

extern const Solver SOLVERS[];
extern const int SOLVER_COUNT;
extern const Driver CBC_DRIVER, GLPK_DRIVER, HIGHS_DRIVER, SCIP_DRIVER;

// With no name, lp_solve. Returns NULL for an unknown one.
const Solver *find_solver(const char *name);

// Ends with the turn. The answer lives in `arena`.
Answer solver_solve(const Solver *solver, Run *run, Arena *arena, const Request *request);

bool solver_is_installed(const Solver *solver);

// NULL if it is not installed.
const char *solver_version(const Solver *solver, Arena *arena);

// For drivers: the number after the last `label` in the text, or `absent`.
double number_after(const char *text, const char *label, double absent);
bool begins_with(const char *text, const char *prefix);
void put_named_values(Writer *out, const Linear *linear, const double *values, bool numbered);

#endif
