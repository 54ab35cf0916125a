// Puts a formulation's text together for one problem. Lines that begin with `#@` choose the
// families that the problem needs, and bring in shared parts; docs/formulations.md describes them.
#ifndef BACKENDS_MIP_FORMULATIONS_ASSEMBLY_H
#define BACKENDS_MIP_FORMULATIONS_ASSEMBLY_H

#include "backends/mip/formulations/encoding.h"

#define DOMINANCE_MARK "[dominance]"
#define START_PREFIX "start_"

// Whether its opening comment has the mark.
bool rests_on_dominance(const Formulation *formulation);

// Parses the text and the added statements, and drops those that the encoding must do without, or
// that nothing reads. Returns false after a diagnostic.
bool assemble_model(Encoding *encoding, const Formulation *formulation);

// By statement: whether a variable, a row or a table depends on it.
bool *statements_in_use(Arena *arena, const MpModel *model);

// Whether a statement from outside the formulation's own text reads that name.
bool added_rows_read(const MpModel *model, const char *name);

// conditions.c: the words after `#@if`.
typedef struct {
  const char *word;
  bool holds;
} Condition;

typedef ARRAY(Condition) Conditions;

Conditions conditions_of(const Encoding *encoding);

// The goals of the objectives up to the encoding's, and of the requirements.
unsigned goals_in_program(const Encoding *encoding);

// Whether the machine's batches can take longer than their longest order.
bool adds_up_times(const Encoding *encoding, int machine);

// Whether each of its batches must lie within one stretch of its hours.
bool keeps_to_openings(const Machine *machine);

#endif
