// A batch's length as a variable, for the formulations that need no times of single orders.
#ifndef BACKENDS_MIP_FORMULATIONS_LENGTHS_H
#define BACKENDS_MIP_FORMULATIONS_LENGTHS_H

#include "backends/mip/formulations/assignment.h"

// Returns the variable. It adds the holder's capacity rows too; `labels` comes from limit_labels.
int add_batch_length(Encoding *encoding, const Holder *holder, const int *labels, int used);

// Roughly, for one batch that any order may join.
// The same in few rows, for a machine that is not serial. An empty batch takes no time.
int add_compact_length(Encoding *e, const Holder *holder, const int *labels);

int most_in_a_batch(Arena *arena, const Problem *problem, Limits limits);

double batch_length_nonzeros(const Problem *problem, const Class *class, int machine);

// For a scope: a batch of no length has no place in a sequence.
const char *declines_instant_batches(const Problem *problem, const Class *class);

#endif
