// Objectives for the formulations that have variables for times.
#ifndef BACKENDS_MIP_FORMULATIONS_GOALS_H
#define BACKENDS_MIP_FORMULATIONS_GOALS_H

#include "backends/mip/formulations/formulation.h"

typedef struct {
  int variable;
  double factor;
} Summand;

typedef ARRAY(Summand) Summands;

extern const Family START, END, MAKESPAN, FOLLOWS, MOVES;

// No schedule worth finding ends later. It serves as the big-M.
int64_t encoding_horizon(const Encoding *encoding);

// Declares the sets that these formulas share. `meaning` says what a batch is.
void declare_timed_batches(Encoding *encoding, const char *meaning);
void declare_due_dates(Linear *linear);

int add_order_end_variable(Encoding *encoding, Index index);
int add_lateness_variable(Encoding *encoding, Goal goal, Index index);

// Makes one variable the only objective.
void set_sole_goal(Encoding *encoding, int variable, const char *formula);

// Whether an objective so far, or a deadline, reads the ends of single orders.
bool needs_order_ends(const Encoding *encoding);
bool counts_batches(const Encoding *encoding);

// Keeps a sum, which is a value of the measure, on one side of a limit.
void add_limit_row(Encoding *encoding, const Family *family, Index index, const Objective *measure,
                   Summands sum, Sense sense, double limit);

// Makes the sum the objective, or holds it to its known value if that objective comes earlier.
// The least value of a goal that is a maximum, in the user's units.
double least_maximum(const GoalTerm *term);

// A variable that is fixed at what the past has added to a sum; -1 if it has added nothing.
int add_accrued(Encoding *e, const GoalTerm *term, int tag);

void set_goal(Encoding *encoding, int objective, Summands sum, const char *formula);

typedef struct {
  const int *done;     // by order: its end at the last stage; NULL unless needs_order_ends
  IntArray final_ends; // of the batches that may be last
  IntArray used;       // empty unless counts_batches
} Outcome;

// Adds every objective up to the encoding's, and the deadlines.
void add_timed_goals(Encoding *encoding, const Outcome *outcome);

// `done` is at least the batch's end if `assign` is 1; `start` is at least `done` if it is.
void add_departure_row(Encoding *encoding, Index index, int done, int end, int assign);
void add_arrival_row(Encoding *encoding, Index index, int start, int done, int assign);

// The batch ends no sooner than its setup and run allow. `used` may be -1, unless it sums times and
// has a setup.
void add_length_rows(Encoding *encoding, int machine, Index index, const int *assigns, int used,
                     int start, int end);

// `later` is at least `earlier`.
void add_order_row(Encoding *encoding, const Family *family, Index index, int earlier, int later);

// The same if the binary `condition` is 1, by a big-M.
void add_conditional_row(Encoding *encoding, const Family *family, Index index, int earlier,
                         int later, int condition);

#endif
