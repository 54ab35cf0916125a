// Finds the first open batch with room for an order, under any number of limits, without a scan.
//
// Each limit's sizes are cut into levels. For every level, a bit set marks the batches with at
// least that much room, so 64 batches are tried with one AND for each limit. Room only shrinks,
// so for each pair of levels the search can resume where it last stopped.
#ifndef BACKENDS_SPECIAL_LINE_SHELF_H
#define BACKENDS_SPECIAL_LINE_SHELF_H

#include "core/class.h"

typedef struct {
  const int64_t *size; // by order; NULL where every order counts as 1
  int64_t limit;
  int level_count;
  int64_t *level_floor; // the least size in each level, ascending
  uint16_t *reach;      // by room: how many levels it reaches; NULL if the limit is large
  int offset;           // of its levels within a block's bit sets
} Dimension;

typedef struct {
  Arena *arena;
  Dimension *dimensions;
  int dimension_count; // at least 2
  int block_words;
  int batch_count;
  ARRAY(uint64_t) bits; // by block of 64 batches, then by dimension and level
  ARRAY(int64_t) room;  // by batch, then by dimension
  int *resume;          // by the levels of the first two dimensions: a block
  bool hurried;         // look at the latest block only
} Shelf;

Shelf shelf_create(Arena *arena, Limits limits, int order_count);
void shelf_clear(Shelf *shelf);

// By limit.
static inline int64_t *shelf_room(const Shelf *shelf, int batch) {
  return shelf->room.items + (size_t)batch * shelf->dimension_count;
}

// Puts copies of the order into the first batch with room for one, or into a new batch. Returns
// the batch, and lowers *copies to the number that went in.
int shelf_place(Shelf *shelf, int order, int64_t *copies);

#endif
