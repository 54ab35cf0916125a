// What a solve ends with.
#ifndef BACKENDS_SOLVE_RESULT_H
#define BACKENDS_SOLVE_RESULT_H

#include "backends/engine/jobs.h"
#include "backends/engine/run.h"

typedef enum {
  STATUS_OPTIMAL,
  STATUS_FEASIBLE,
  STATUS_INFEASIBLE,
  STATUS_UNKNOWN,
  STATUS_BROKEN,   // of a schedule that was given to us
  STATUS_DECLINED, // the method asked for does not apply
  STATUS_FAILED,
} Status;

typedef struct {
  Status status;
  const char *reason;  // why it was declined or failed
  const char *problem; // its notation
  const char *method;
  Schedule schedule; // verified against the model; with STATUS_UNKNOWN, the best attempt
  Score score;       // by the model's objectives, as are the bounds
  Bound bounds[MAX_OBJECTIVES];
  bool has_least_overwait; // as has been proved
  Words warnings;
  const char *remark;
  MipFigures mip;
} Result;

// Takes what the board holds, and verifies it once more against the model itself.
Result result_from_board(Arena *arena, const Jobs *jobs, Board *board);

// For jobs of which nothing is left to plan.
Result finished_result(Arena *arena, const Jobs *jobs);

const char *status_name(Status status);

static inline bool has_schedule(const Result *result) {
  return result->status == STATUS_OPTIMAL || result->status == STATUS_FEASIBLE ||
         result->status == STATUS_BROKEN;
}

#endif
