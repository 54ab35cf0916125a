// The table of formulations. Each is a MathProg text in models/formulations, or the user's own.
#ifndef BACKENDS_MIP_FORMULATIONS_FORMULATION_H
#define BACKENDS_MIP_FORMULATIONS_FORMULATION_H

#include "backends/engine/method.h"
#include "base/diagnostics.h"

enum { MAX_NONZEROS = 20000000 };

typedef struct Formulation {
  const char *name;  // several may share one; the first that applies is meant
  const char *file;  // in models/formulations, without its extension
  const Source *own; // the user's text, in place of that
  const char *summary;
  const char *source;
  Scope scope;
  bool (*suits)(const Problem *problem, const Class *class); // as a default; NULL for always
  bool is_pruned;        // the better the known schedule, the fewer its variables
  bool pools_orders;     // it has no variables that say which batch holds an order
  bool keeps_capacities; // as written, not reduced, so that its relaxation is the published one
  bool restarts;         // lp_solve does better in short attempts with different settings
  double auto_nonzeros;  // `auto` tries it on lp_solve up to this size,
  double auto_share;     // for this share of the time left
  double (*nonzeros)(const Problem *problem, const Class *class); // roughly, without building it
} Formulation;

typedef ARRAY(const Source *) Sources;

// What the user has brought to a solve.
typedef struct Algebra {
  ARRAY(Formulation) files; // each is named by its path
  Sources added;            // statements to append
  double horizon;           // in the model's unit of time; NAN unless it is given
  Diagnostics *diagnostics; // for faults in these
} Algebra;

extern const Formulation *const FORMULATIONS[];
extern const int FORMULATION_COUNT;

// Several rows of the table may share a name, each for its own class.
bool is_first_of_its_name(int formulation);

extern const Formulation LOT_FLOW, ARC_FLOW, LEADER, UNIT_LEADER, DUE_LEADER, LAST_RELEASED,
    PERIODS, SPLIT_PERIODS, COUNTED_PATHS, PARTITION, TIMED_PARTITION, PATHS, SIZES, COMPACT,
    POSITIONS, REGROUPED, TIMED, SLOTS, FLOW_SLOTS, DISJUNCTIVE, TEXTBOOK_LOTS, TEXTBOOK_VAN,
    TEXTBOOK_FREE, TEXTBOOK_KEPT;

Formulation users_formulation(const char *path, const Source *text);

// Whether the settings' formulation is the user's, or is changed by the user. What a solver says of
// it is then no proof.
bool has_users_algebra(const Settings *settings);

// The first of that name that applies, or else the last; NULL if none is built in under that name.
const Formulation *named_formulation(const char *name, const Problem *problem, const Class *class);

// The settings' formulation or, if they name none, the strongest. Returns NULL, and why, if it does
// not apply or is too large.
const Formulation *choose_formulation(Arena *arena, const Settings *settings,
                                      const Problem *problem, const Class *class,
                                      const char **reason);

#endif
