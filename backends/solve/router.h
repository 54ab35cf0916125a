// Solves a problem by the method asked for, or by those that suit it.
#ifndef BACKENDS_SOLVE_ROUTER_H
#define BACKENDS_SOLVE_ROUTER_H

#include "backends/engine/jobs.h"
#include "backends/mip/formulations/formulation.h"
#include "backends/solve/methods.h"

typedef enum {
  STATUS_OPTIMAL,
  STATUS_FEASIBLE,
  STATUS_INFEASIBLE,
  STATUS_UNKNOWN,
  STATUS_BROKEN,   // of a schedule that was given to us
  STATUS_DECLINED, // the method asked for does not apply
  STATUS_FAILED,
  STATUS_UNFOUNDED, // the earlier plan's facts cannot be built on
} Status;

typedef struct {
  Status status;
  const char *reason;  // why it was declined or failed
  const char *problem; // its notation
  const char *method;
  Schedule schedule; // verified against the model; with STATUS_UNKNOWN, the best attempt
  Score score;
  Bound bounds[MAX_OBJECTIVES];
  ARRAY(const char *) warnings;
  const char *remark;
  MipFigures mip;
} Result;

// The method of a result that is the start it was given.
extern const char START_METHOD[];

// Why the method or formulation asked for does not apply, or NULL.
const char *why_declined(Arena *arena, const Jobs *jobs, const Settings *settings);

// The caller frees the result's schedule; the rest lives in `arena`.
Result solve_jobs(Arena *arena, const Jobs *jobs, const Settings *settings);

// Takes what the board holds, and verifies it once more against the model itself.
Result result_from_board(Arena *arena, const Jobs *jobs, Board *board);

// Builds the settings' formulation as `emit` writes it. Unless it is plain, it knows the rules'
// schedule, which is the same on every run. Returns NULL, or why it cannot.
const char *encode_for_file(Arena *arena, const Jobs *jobs, const Settings *settings,
                            Encoding *encoding);

// Everything that `auto` does.
void run_auto(Run *run);

// Whether `auto` would give the method a turn.
bool auto_uses(const Method *method, const Problem *problem, const Class *class);

const char *status_name(Status status);

static inline bool has_schedule(const Result *result) {
  return result->status == STATUS_OPTIMAL || result->status == STATUS_FEASIBLE ||
         result->status == STATUS_BROKEN;
}

#endif
