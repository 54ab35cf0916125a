// The table of MIP solvers: the linked lp_solve, and the programs that we drive.
#ifndef BACKENDS_MIP_SOLVERS_SOLVER_H
#define BACKENDS_MIP_SOLVERS_SOLVER_H

#include "backends/engine/run.h"
#include "backends/mip/linear/linear.h"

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
  const char *message; // why it failed, or stopped with time left
  bool may_be_unbounded;
  bool has_crashed_late; // as CBC does when its time runs out in its preprocessing
} Answer;

// The solver's word on a user's file. It is never `optimal`, which is for what we have proved.
const char *answer_word(AnswerKind kind);

// Solvers have returned wrong optima from about here up; see encoding_span.
#define USUAL_SAFE_SPAN 1e5

typedef struct {
  const char *name;
  const struct Driver *driver; // NULL for the linked lp_solve
  double safe_span;            // its verdicts are believed up to this; see encoding_span
  bool is_stronger;            // than lp_solve, and so worth suggesting
  bool negates_mps_constant;   // takes the objective's right side off, where others add it
} Solver;

extern const Solver SOLVERS[];
extern const int SOLVER_COUNT;

// With no name, lp_solve. Returns NULL for an unknown one.
const Solver *find_solver(const char *name);

// Ends with the turn. The answer lives in `arena`.
Answer solver_solve(const Solver *solver, Run *run, Arena *arena, const Request *request);

bool solver_is_installed(const Solver *solver);

// NULL if it is not installed.
const char *solver_version(const Solver *solver, Arena *arena);

#endif
