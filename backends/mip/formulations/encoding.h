// A formulation applied to one problem: its text, its data, and the program that they make.
#ifndef BACKENDS_MIP_FORMULATIONS_ENCODING_H
#define BACKENDS_MIP_FORMULATIONS_ENCODING_H

#include "backends/mip/formulations/formulation.h"
#include "backends/mip/mathprog/mathprog.h"

typedef struct {
  Arena *arena;
  const Problem *problem;
  const Class *class;
  Diagnostics *diagnostics;
  Sources added;
  double deadline;         // for building it
  bool is_users;           // see has_users_algebra
  int objective;           // the one to minimise; those before it keep their values in `known`
  Score known;             // of a schedule; WIDE_INFINITY at first if there is none
  bool is_plain;           // nothing may rest on a known schedule or on dominance
  bool keeps_to_steps;     // `done` must be a whole number of the model's steps of time
  double horizon;          // that is asked for, in the model's unit; or NAN
  const Schedule *planned; // a tidy schedule for a solver to start from; may be NULL
  Score planned_score;
  const int *fixed_batch; // by order, where only the sequence is left to choose

  const Formulation *formulation;
  MpModel model;
  struct Supply *supply;
  const Source *data;
  MpInstance *instance;
  Linear linear;
} Encoding;

// Prepares to minimise the first objective, with no schedule known.
Encoding encoding_for(Arena *arena, const Problem *problem, const Class *class,
                      const Settings *settings);

// The same, knowing what the run knows.
Encoding encoding_of(Arena *arena, const Run *run);

// Makes the model and its data. Each returns false after a diagnostic, or if it is cancelled.
bool encoding_prepare(Encoding *encoding, const Formulation *formulation);

// Makes the program too.
bool encoding_build(Encoding *encoding, const Formulation *formulation);

// Why one of those has failed, in a sentence.
const char *encoding_fault(const Encoding *encoding);

// The program's horizon, in the model's unit; NAN if it has none.
double encoding_horizon(const Encoding *encoding);

// By column: the value that the planned schedule fixes it at, or NAN. NULL if it fixes none.
double *planned_values(const Encoding *encoding);

// How many of its own finest steps the largest time, size or cost comes to. When that is many, a
// solver's tolerances can hide a whole step. Infinite if the steps themselves are too fine.
double encoding_span(const Encoding *encoding);

// The same for a value of the objective.
double span_of_value(const Encoding *encoding, double value);

// The model section as the program was made from it, with its comments, and without `end;`.
void put_model_section(Writer *out, const Encoding *encoding);

#endif
