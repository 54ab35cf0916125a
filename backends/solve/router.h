// Solves a problem by the method asked for, or by those that suit it.
#ifndef BACKENDS_SOLVE_ROUTER_H
#define BACKENDS_SOLVE_ROUTER_H

#include "backends/mip/formulations/encoding.h"
#include "backends/solve/auto.h"
#include "backends/solve/result.h"

// The method of a result that is the start it was given.
extern const char START_METHOD[];

// Why the method or formulation asked for does not apply, or NULL.
const char *why_declined(Arena *arena, const Jobs *jobs, const Settings *settings);

// The caller frees the result's schedule; the rest lives in `arena`.
Result solve_jobs(Arena *arena, const Jobs *jobs, const Settings *settings);

// The same, but it takes only a share of the time and ends at its first schedule.
Result find_any_plan(Arena *arena, const Jobs *jobs, const Settings *settings);

// With this share of the time left, and of the effort.
Settings with_share(const Settings *settings, double share);

// Sets up the encoding of the settings' formulation as `emit` writes it, ready to be built. Unless
// it is plain, it knows a schedule, which is the same on every run. Returns NULL, or why it cannot.
const char *plan_encoding(Arena *arena, const Jobs *jobs, const Settings *settings, bool has_start,
                          Encoding *encoding);

#endif
