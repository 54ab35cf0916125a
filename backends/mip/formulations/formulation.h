// The table of formulations. Each builds a Linear and can read a schedule out of its solution.
#ifndef BACKENDS_MIP_FORMULATIONS_FORMULATION_H
#define BACKENDS_MIP_FORMULATIONS_FORMULATION_H

#include "backends/engine/method.h"
#include "backends/mip/linear/linear.h"

enum { MAX_NONZEROS = 20000000 };

// A place for a batch. Those of one unit run in the order of their times if they have variables
// for them, and otherwise in the order they were added.
typedef struct {
  int machine;
  int unit;
  int start;
  int end;
  int leader;     // the order that it must hold if it holds any, or -1
  int gate;       // a binary without which it holds nothing, or -1
  int clock;      // the variable that gives its start, or -1;
  int64_t moment; // and then its fixed start, or UNTIMED
  int first_placement;
  int placement_count;
} Slot;

// The variable that says how much of an order a slot holds.
typedef struct {
  int variable;
  int order;
} Placement;

typedef struct {
  Arena *arena;
  const Problem *problem;
  const Class *class;
  int objective;      // the one to minimise; those before it are held to their values in `known`
  Score known;        // of a schedule; WIDE_INFINITY at first if there is none
  bool is_plain;      // nothing may rest on a known schedule or on dominance
  bool keeps_waiting; // a decoded batch starts when the solution says, not as early as it can
  const int *fixed_batch; // by order, where only the sequence is left to choose

  const struct Formulation *formulation;
  Linear linear;
  ARRAY(Slot) slots;
  ARRAY(Placement) placements;
  bool shares_batches; // the slots of every machine have the first machine's variables
  double kept_span;    // of the rows that limit a goal or a resource; see encoding_span
  struct Network *network;
  struct Shop *shop;
  int *order_labels;
} Encoding;

typedef struct Formulation {
  const char *name; // several may share one; the first that applies is meant
  const char *summary;
  const char *source;
  const char *assumption; // on which its very shape rests, even when it is plain; may be NULL
  Scope scope;
  bool (*suits)(const Problem *problem, const Class *class); // as a default; NULL for always
  bool keeps_capacities; // as written, not reduced, so that its relaxation is the published one
  bool restarts;         // lp_solve does better in short attempts with different settings
  double auto_nonzeros;  // `auto` tries it on lp_solve up to this size,
  double auto_share;     // for this share of the time left
  double (*nonzeros)(const Problem *problem, const Class *class); // roughly, without building it
  void (*build)(Encoding *encoding);
  void (*decode)(const Encoding *encoding, const double *values, Schedule *schedule);

  // Sets the variables that pin the schedule down, and leaves the others alone.
  bool (*encode)(const Encoding *encoding, const Schedule *schedule, double *values);
} Formulation;

extern const Formulation *const FORMULATIONS[];
extern const int FORMULATION_COUNT;

extern const Formulation LOT_FLOW, ARC_FLOW, LEADER, UNIT_LEADER, DUE_LEADER, PERIODS,
    COUNTED_PATHS, PATHS, SIZES, COMPACT, POSITIONS, WAVES, TIMED, SLOTS, DISJUNCTIVE,
    TEXTBOOK_LOTS, TEXTBOOK_VAN, TEXTBOOK_FLOW;

// The first of that name that applies, or else the last. The name must exist.
const Formulation *named_formulation(const char *name, const Problem *problem, const Class *class);

// The named formulation, or with no name the strongest. Returns NULL, and why, if it does not
// apply or is too large.
const Formulation *choose_formulation(Arena *arena, const char *name, const Problem *problem,
                                      const Class *class, const char **reason);

// Prepares to minimise the first objective, knowing what the run knows.
Encoding encoding_of(Arena *arena, const Run *run);

// Forgets what the run knew. Only for the first objective: a later one needs the earlier values.
void make_plain(Encoding *encoding);
void encoding_build(Encoding *encoding, const Formulation *formulation);

// How many of its own finest steps the largest time, size or cost comes to. When that is many, a
// solver's tolerances can hide a whole step. Infinite if the steps themselves are too fine.
double encoding_span(const Encoding *encoding);

// The same for a value of the objective.
double span_of_value(const Encoding *encoding, double value);

#endif
