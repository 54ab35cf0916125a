// The model's hours, changeovers and waits, read plainly for the verifier and the scorer. The
// methods have their own, faster readings in core/, so that a fault in one cannot hide itself.
#ifndef CHECK_READING_H
#define CHECK_READING_H

#include "core/journey.h"
#include "core/past.h"

// The first of the sorted windows that ends at `time` or later.
int first_window_reaching(const Windows *windows, int64_t time);

// How much of [from, to) lies in some window.
int64_t time_within(const Hours *hours, int64_t from, int64_t to);

// Whether [from, to] lies in one window, or in several that overlap.
bool lies_within(const Hours *hours, int64_t from, int64_t to);

// The time from `from` to `to` during which the machine is not paused.
int64_t working_time(const Machine *machine, int64_t from, int64_t to);

// Where a batch finds its unit. The schedule must be tidy, as for the next two.
UnitState unit_before(const Problem *problem, const Schedule *schedule, const Batch *batch);

// The changeover before a batch, which is all zeros if none is listed.
Transition changeover_before(const Problem *problem, const Schedule *schedule, const Batch *batch);

// The batch before this one on its unit, or NULL.
const Batch *batch_before(const Schedule *schedule, const Batch *batch);

// When an item's orders are complete, if this is their last step.
int64_t completion_after(const Problem *problem, const Batch *batch, Item item);

// By order: whether it may be left out, and no batch holds any of its entry. NULL if none may be.
const bool *orders_left_out(Arena *arena, const Problem *problem, const Schedule *schedule);

#endif
