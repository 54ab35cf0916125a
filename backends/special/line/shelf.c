#include "backends/special/line/shelf.h"

#include "base/sort.h"

#include <string.h>

enum {
  FEW_LEVELS = 32,
  MANY_LEVELS = 256,
  MANY_ORDERS = 50000,
  SMALL_LIMIT = 1 << 16,
  SAMPLE = 8192
};

static int64_t size_in(const Dimension *dimension, int order) {
  return dimension->size ? dimension->size[order] : 1;
}

static int search_levels(const Dimension *dimension, int64_t room) {
  int low = 0;
  for (int count = dimension->level_count; count > 0;) {
    int half = count / 2;
    bool above = dimension->level_floor[low + half] <= room;
    low += above ? half + 1 : 0;
    count = above ? count - half - 1 : half;
  }
  return low;
}

static int levels_reached(const Dimension *dimension, int64_t room) {
  return dimension->reach ? dimension->reach[room] : search_levels(dimension, room);
}

static int level_of(const Dimension *dimension, int order) {
  return levels_reached(dimension, size_in(dimension, order)) - 1;
}

// Levels hold about equally many orders, judging by a sample.
static void cut_levels(Arena *arena, Dimension *dimension, int order_count) {
  int wanted = order_count > MANY_ORDERS ? MANY_LEVELS : FEW_LEVELS;
  int count = min_int(order_count, SAMPLE);
  int64_t *sample = NEW(arena, int64_t, count);
  for (int i = 0; i < count; i++)
    sample[i] = size_in(dimension, (int)((int64_t)i * order_count / count));
  const int *ranks = sorted_by_key(arena, count, sample, ASCENDING);
  int64_t *floors = dimension->level_floor = NEW(arena, int64_t, wanted);
  floors[0] = dimension->limit;
  for (int order = 0; order < order_count; order++)
    floors[0] = min64(floors[0], size_in(dimension, order));
  dimension->level_count = 1;
  for (int i = 1; i < wanted; i++)
    if (sample[ranks[i * count / wanted]] > floors[dimension->level_count - 1])
      floors[dimension->level_count++] = sample[ranks[i * count / wanted]];
  if (dimension->limit < min64(SMALL_LIMIT, INT64_C(16) * order_count)) {
    uint16_t *reach = NEW(arena, uint16_t, dimension->limit + 1);
    for (int64_t room = 0; room <= dimension->limit; room++)
      reach[room] = (uint16_t)search_levels(dimension, room);
    dimension->reach = reach;
  }
}

Shelf shelf_create(Arena *arena, Limits limits, int order_count) {
  Shelf shelf = {.arena = arena, .dimension_count = max_int(limits.count, 2)};
  shelf.dimensions = NEW(arena, Dimension, shelf.dimension_count);
  for (int d = 0; d < shelf.dimension_count; d++) {
    Limit limit = d < limits.count ? limits.items[d] : (Limit){.limit = UNLIMITED};
    shelf.dimensions[d] =
        (Dimension){.size = limit.size, .limit = limit.limit, .offset = shelf.block_words};
    cut_levels(arena, &shelf.dimensions[d], order_count);
    shelf.block_words += shelf.dimensions[d].level_count;
  }
  shelf.resume = NEW(arena, int, shelf.dimensions[0].level_count *shelf.dimensions[1].level_count);
  return shelf;
}

void shelf_clear(Shelf *shelf) {
  shelf->batch_count = shelf->bits.count = shelf->room.count = 0;
  size_t pairs =
      (size_t)shelf->dimensions[0].level_count * (size_t)shelf->dimensions[1].level_count;
  memset(shelf->resume, 0, pairs * sizeof *shelf->resume);
}

static bool has_room(const Shelf *shelf, int batch, int order) {
  const int64_t *room = shelf_room(shelf, batch);
  bool fits = true;
  for (int d = 0; d < shelf->dimension_count; d++)
    fits &= room[d] >= size_in(&shelf->dimensions[d], order);
  return fits;
}

static int first_with_room(Shelf *shelf, int order) {
  const Dimension *dimensions = shelf->dimensions;
  int first = level_of(&dimensions[0], order);
  int second = level_of(&dimensions[1], order);
  int *resume = &shelf->resume[first * dimensions[1].level_count + second];
  int last_block = (shelf->batch_count + 63) / 64 - 1;
  // Where a smaller order found no room, this one finds none.
  int block = max_int(*resume, max_int(second > 0 ? resume[-1] : 0,
                                       first > 0 ? resume[-dimensions[1].level_count] : 0));
  block = shelf->hurried ? max_int(last_block, 0) : block;
  second += dimensions[1].offset;
  const uint64_t *bits = shelf->bits.items + (size_t)block * shelf->block_words;
  for (; block < last_block && !(bits[first] & bits[second]); block++)
    bits += shelf->block_words;
  *resume = block;
  for (; block <= last_block; block++, bits += shelf->block_words) {
    uint64_t candidates = bits[first] & bits[second];
    for (int d = 2; d < shelf->dimension_count; d++)
      candidates &= bits[dimensions[d].offset + level_of(&dimensions[d], order)];
    for (; candidates; candidates &= candidates - 1)
      if (has_room(shelf, block * 64 + __builtin_ctzll(candidates), order))
        return block * 64 + __builtin_ctzll(candidates);
  }
  return -1;
}

static int open_batch(Shelf *shelf) {
  for (int word = 0; shelf->batch_count % 64 == 0 && word < shelf->block_words; word++)
    PUSH(shelf->arena, shelf->bits, 0);
  for (int d = 0; d < shelf->dimension_count; d++)
    PUSH(shelf->arena, shelf->room, shelf->dimensions[d].limit);
  return shelf->batch_count++;
}

int shelf_place(Shelf *shelf, int order, int64_t *copies) {
  int batch = shelf->batch_count > 0 ? first_with_room(shelf, order) : -1;
  bool is_new = batch < 0;
  if (is_new)
    batch = open_batch(shelf);
  int64_t *room = shelf_room(shelf, batch);
  for (int d = 0; *copies > 1 && d < shelf->dimension_count; d++)
    if (size_in(&shelf->dimensions[d], order) > 0)
      *copies = min64(*copies, room[d] / size_in(&shelf->dimensions[d], order));
  uint64_t bit = UINT64_C(1) << (batch % 64);
  for (int d = 0; d < shelf->dimension_count; d++) {
    const Dimension *dimension = &shelf->dimensions[d];
    uint64_t *bits =
        shelf->bits.items + (size_t)(batch / 64) * shelf->block_words + dimension->offset;
    int before = is_new ? 0 : levels_reached(dimension, room[d]);
    room[d] -= *copies * size_in(dimension, order);
    int after = levels_reached(dimension, room[d]);
    for (int level = min_int(before, after), end = max_int(before, after); level < end; level++)
      bits[level] ^= bit;
  }
  return batch;
}
