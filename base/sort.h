// Stable sorting of index lists. Sort by the least important key first to combine keys.
#ifndef BASE_SORT_H
#define BASE_SORT_H

#include "base/arena.h"
#include "base/number.h"

#include <stdbool.h>
#include <stdint.h>

typedef enum { ASCENDING, DESCENDING } Direction;

// A key that sorts as the number does.
static inline int64_t key_of_double(double number) {
  union {
    double number;
    int64_t bits;
  } key = {number};
  return key.bits < 0 ? key.bits ^ INT64_MAX : key.bits;
}

// The list 0, 1, …, count - 1.
int *identity(Arena *arena, int count);

// Reorders `indices` by key[index], in linear time.
void sort_by_key(int *indices, int count, const int64_t *key, Direction direction);

// The list 0, 1, …, count - 1, sorted by key.
int *sorted_by_key(Arena *arena, int count, const int64_t *key, Direction direction);

// Reorders `indices` by top[index] / bottom[index], ascending and exactly. No number may be
// negative; a zero below counts as infinity.
void sort_by_ratio(int *indices, int count, const int64_t *top, const int64_t *bottom);

// Swaps the two items, or else moves the one to the other's place. With `from` and `to` exchanged,
// it undoes itself.
static inline void swap_or_shift(int *list, int from, int to, bool swaps) {
  if (swaps) {
    SWAP(int, list[from], list[to]);
    return;
  }
  int step = from < to ? 1 : -1;
  for (; from != to; from += step)
    SWAP(int, list[from], list[from + step]);
}

#endif
