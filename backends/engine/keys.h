// The orders in which rules take up the orders. Ties go by row.
#ifndef BACKENDS_ENGINE_KEYS_H
#define BACKENDS_ENGINE_KEYS_H

#include "base/sort.h"
#include "core/problem.h"

// By order: its time summed over its steps, on the quickest machine of each.
int64_t *total_times(Arena *arena, const Problem *problem);

int *by_total_time(Arena *arena, const Problem *problem, Direction direction);

// By the length of a batch of the order alone, on one machine of a flow.
int *by_solo_length(Arena *arena, const Problem *problem, int machine, Direction direction);

int *by_release(Arena *arena, const Problem *problem);

// By the earlier of due date and deadline.
int *by_due_date(Arena *arena, const Problem *problem);

// For exact rules, which a deadline that cannot bind must not sway.
int *by_due_date_alone(Arena *arena, const Problem *problem);

#endif
