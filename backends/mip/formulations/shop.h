// The parts of the `disjunctive` formulation, whose batches are in shop.c.
#ifndef BACKENDS_MIP_FORMULATIONS_SHOP_H
#define BACKENDS_MIP_FORMULATIONS_SHOP_H

#include "backends/bounds/operations.h"
#include "backends/mip/formulations/assignment.h"
#include "backends/mip/formulations/goals.h"

// An operation, and its variables.
typedef struct {
  int order;
  int step;
  int label;
  int start;
  int end;
  int rank; // -1 unless some batch takes no time
} ShopOperation;

// An operation on a machine that takes it, where it may lead a batch.
typedef struct {
  const ShopOperation *operation;
  int row;
  int on; // it is done on this machine
  int leads;
  int *members;      // by candidate of the machine: it is in this one's batch, or -1
  int work;          // the batch's length, and 0 if there is none
  int first;         // it is the first on a unit; -1 where the sequence needs no such variables
  int *next;         // by candidate: that one's batch comes straight after, or -1
  int open_at_start; // the machine's open time so far, where it pauses; otherwise -1
  int open_at_end;
  int setup_end; // where it pauses and the setup uses a resource; otherwise -1
} Candidate;

typedef struct {
  const Machine *machine;
  int number;
  int label;
  ARRAY(Candidate) candidates; // longest first
} Station;

typedef struct Shop {
  Encoding *e;
  Linear *linear;
  const Problem *problem;
  RelaxedOrders relaxed;
  int64_t *latest; // by order: no schedule worth finding completes it later
  int64_t horizon;
  ShopOperation *operations;
  Station *stations; // by machine
  int *completions;  // by order
  Summands prices;
} Shop;

// NULL if the machine does not take the operation.
const Candidate *candidate_on(const Shop *shop, const ShopOperation *operation, int machine);

static inline Index candidate_index(const Station *station, const Candidate *candidate) {
  return AT(candidate->operation->label, station->label);
}

static inline Index pair_index(const Station *station, const Candidate *a, const Candidate *b) {
  return AT(a->operation->label, b->operation->label, station->label);
}

// A variable for a time between these ticks.
int add_time_variable(Shop *shop, const Family *family, Index index, int64_t least, int64_t most);

// Starts the row `later` - `earlier` >= gap, in ticks. Either variable may be -1.
void add_gap_row(Shop *shop, const Family *family, Index index, int earlier, int later,
                 int64_t gap);

// Operations have ranks only where some batch may take no time.
void add_rank_row(Shop *shop, const Family *family, Index index, const ShopOperation *earlier,
                  const ShopOperation *later);

typedef struct {
  Family in_time;
  Family in_rank;
} Ordering;

// One batch ends `gap` before another starts, under the conditions of linear_only_if.
typedef struct {
  const ShopOperation *earlier;
  const ShopOperation *later;
  int64_t gap;
  int conditions[3];
  int condition_count;
} Succession;

void add_ordering_rows(Shop *shop, const Ordering *ordering, Index index, Succession succession);

// Of the changeover between two leaders; the first may be NULL for the initial state.
int64_t gap_between(const Station *station, const Candidate *from, const Candidate *to);
int64_t cost_between(const Station *station, const Candidate *from, const Candidate *to);

void add_sequence_rows(Shop *shop, Station *station);
void add_hours_rows(Shop *shop, Station *station);
void add_route_rows(Shop *shop);
void add_kept_batch_rows(Shop *shop);
void add_resource_rows(Shop *shop);
void add_shop_goals(Shop *shop);

// By order: no schedule that is as good as the known one, and keeps the requirements, ends it
// later.
int64_t *latest_completions(const Encoding *encoding);

void decode_shop(const Encoding *encoding, const double *values, Schedule *schedule);
bool encode_shop(const Encoding *encoding, const Schedule *schedule, double *values);

#endif
