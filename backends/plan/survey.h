// Who is near whom in a plan, as it was a short while ago. Moves between neighbours are the ones
// most likely to pay.
#ifndef BACKENDS_PLAN_SURVEY_H
#define BACKENDS_PLAN_SURVEY_H

#include "backends/plan/plan.h"
#include "base/random.h"

// The operations by lane or by machine, then by family if those are kept together, then by start.
typedef struct {
  int *operations;
  int64_t *starts; // by position, as are the next two
  int *families;
  int *family_end; // the position after the last of the same family
  int *position;   // by operation
  int *first;      // by lane or machine, and one more
} Lineup;

typedef struct {
  const Plan *plan;
  Random *random;
  Lineup by_lane;
  Lineup by_family;
  int64_t *keys;
  IntArray troubled; // operations in breach, or on a lane that ends past the target
} Survey;

// Until the first update it is empty, and knows of no neighbours.
Survey survey_create(const Plan *plan, Random *random);

// Every operation must be placed.
void survey_update(Survey *survey);

// An operation that starts near this time on the machine, and that could share a batch there with
// this row; NOWHERE if there is none. It may be `self`.
int neighbour_of_family(const Survey *survey, int self, int machine, int row, int64_t time);

// The batch of an operation that was on the lane near this time; the head if there was none.
int neighbour_on_lane(const Survey *survey, int self, int lane, int64_t time);

// The last batch of the lane that starts before this time, or the head.
int batch_at_time(const Survey *survey, int lane, int64_t time);

#endif
