// Some first batches of a schedule, with what each holds and its place on a unit. Their times are
// left open, between limits.
#ifndef BACKENDS_EXACT_OUTLINE_H
#define BACKENDS_EXACT_OUTLINE_H

#include "backends/bounds/operations.h"
#include "backends/engine/run.h"
#include "core/earlier.h"

enum { MAX_OUTLINED = 64 };

// A bit for each operation.
typedef uint64_t Operations;

static inline Operations just(int operation) {
  return (Operations)1 << operation;
}

static inline int first_of(Operations operations) {
  return __builtin_ctzll(operations);
}

typedef struct {
  int machine;
  int unit;
  int previous; // on its unit, or -1
  Operations members;
  int family;
  int64_t gap;
  int64_t length;
  int64_t start; // if nothing ever held a batch back
  int64_t end;
  bool is_fixed; // at its start in the earlier plan
} OutlinedBatch;

typedef struct {
  Run *run;
  const Problem *problem;
  Item operations[MAX_OUTLINED];
  const RelaxedOperation *relaxed;
  const int *order_sequence;       // each order after those that must precede it
  BatchTotals alone[MAX_OUTLINED]; // by operation: the least for a batch that holds it
  int64_t own_costs[MAX_OUTLINED]; // by operation: the least cost per order
  double shares[MAX_OUTLINED];     // by operation: the least part of a batch that it fills

  OutlinedBatch batches[MAX_OUTLINED]; // each after those that it waits for
  int count;
  Operations left;
  Operations dropped;         // those of the orders that are left out
  int batch_of[MAX_OUTLINED]; // by operation that is not left
  int **last_on_unit;         // by machine and unit: a batch, or -1
  int *earlier_units;         // by machine: one more than the last that the earlier plan uses
  BatchTotals totals;         // but for the prices

  Score best;
  bool has_best;
} Outline;

Outline *outline_create(Arena *arena, Run *run);

static inline int member_row(const Outline *outline, int operation, int machine) {
  Item item = outline->operations[operation];
  return row_on(outline->problem, item.order, item.step, machine);
}

static inline bool is_dropped(const Outline *outline, int order) {
  return outline->dropped & just(operation_of(outline->problem, order, 0));
}

// When the operation could start on the machine, if the batches end at these times.
int64_t outline_ready(const Outline *outline, const int64_t *ends, int operation, int machine);

// Whether the rest could be placed so as to keep every requirement and beat the best schedule, if
// each batch ends between these times. `latest` is NULL where no goal gains by waiting.
bool outline_is_promising(const Outline *outline, const int64_t *earliest, const int64_t *latest,
                          Wide price);

// Offers the complete outline with these starts.
void outline_offer(Outline *outline, const int64_t *starts);

#endif
