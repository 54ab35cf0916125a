// Lists the batches that can be made from a set of at most 64 orders.
#ifndef BACKENDS_SPECIAL_LINE_LOADS_H
#define BACKENDS_SPECIAL_LINE_LOADS_H

#include "backends/special/line/labels.h"
#include "core/class.h"

// Consecutive machines that a batch passes as a whole.
typedef struct {
  const Machine *machines;
  int machine_count;
  Limits limits;
  Set takes;
  Set *mates;    // by order: those it may share a batch with
  int64_t *room; // by limit, for the batch being listed
  int64_t *runs; // by its number of orders, then by machine
} Passage;

Passage passage_create(Arena *arena, const Problem *problem, const Class *class, int first,
                       int count);

typedef struct {
  Set from;
  Set required;     // one order or none
  const Set *twins; // by order: an identical one that must go first; may be NULL

  // `runs` is by machine. Returns false to stop the listing.
  bool (*visit)(void *context, Passage *passage, Set batch, const int64_t *runs);
  void *context;
} Listing;

// Returns false if the visitor stopped it.
bool list_loads(Passage *passage, const Listing *listing);

// During a visit: whether the order could join the batch without making it longer anywhere.
bool rides_free(const Passage *passage, Set batch, const int64_t *runs, int order);

// By order: the nearest earlier order that nothing in the model tells apart from it, or none.
Set *find_twins(Arena *arena, const Problem *problem);

#endif
