#include "base/sort.h"

#include "base/number.h"

#include <stdlib.h>

enum { RADIX_BITS = 11, RADIX = 1 << RADIX_BITS, SHORT_LIST = 48 };

int *identity(Arena *arena, int count) {
  int *indices = NEW(arena, int, count);
  for (int i = 0; i < count; i++)
    indices[i] = i;
  return indices;
}

static void insertion_sort(int *indices, int count, const int64_t *key, Direction direction) {
  for (int i = 1; i < count; i++) {
    int index = indices[i];
    int at = i;
    for (; at > 0; at--) {
      int64_t before = key[indices[at - 1]];
      if (direction == ASCENDING ? before <= key[index] : before >= key[index])
        break;
      indices[at] = indices[at - 1];
    }
    indices[at] = index;
  }
}

// Half of a key's distance from the first; most keys need no more.
typedef struct {
  uint32_t rank;
  int index;
} Ranked;

static void distribute(const Ranked *from, Ranked *to, int count, int shift) {
  int next[RADIX + 1] = {0};
  for (int i = 0; i < count; i++)
    next[((from[i].rank >> shift) & (RADIX - 1)) + 1]++;
  for (int digit = 0; digit < RADIX; digit++)
    next[digit + 1] += next[digit];
  for (int i = 0; i < count; i++)
    to[next[(from[i].rank >> shift) & (RADIX - 1)]++] = from[i];
}

void sort_by_key(int *indices, int count, const int64_t *key, Direction direction) {
  if (count <= SHORT_LIST) {
    insertion_sort(indices, count, key, direction);
    return;
  }
  Arena scratch = {0};
  Ranked *from = NEW(&scratch, Ranked, count);
  Ranked *to = NEW(&scratch, Ranked, count);
  int64_t low = INT64_MAX;
  int64_t high = INT64_MIN;
  for (int i = 0; i < count; i++) {
    low = min64(low, key[indices[i]]);
    high = max64(high, key[indices[i]]);
  }
  uint64_t range = (uint64_t)high - (uint64_t)low;
  for (int half = 0; half < 64 && (range >> half) != 0; half += 32) {
    for (int i = 0; i < count; i++) {
      uint64_t bits = (uint64_t)key[indices[i]];
      uint64_t rank = direction == ASCENDING ? bits - (uint64_t)low : (uint64_t)high - bits;
      from[i] = (Ranked){(uint32_t)(rank >> half), indices[i]};
    }
    for (int shift = 0; shift < 32 && (range >> half >> shift) != 0; shift += RADIX_BITS) {
      distribute(from, to, count, shift);
      SWAP(Ranked *, from, to);
    }
    for (int i = 0; i < count; i++)
      indices[i] = from[i].index;
  }
  arena_free(&scratch);
}

int *sorted_by_key(Arena *arena, int count, const int64_t *key, Direction direction) {
  int *indices = identity(arena, count);
  sort_by_key(indices, count, key, direction);
  return indices;
}

typedef struct {
  int64_t top;
  int64_t bottom;
  int position;
  int index;
} Ratio;

static int compare_ratios(const void *left, const void *right) {
  const Ratio *a = left;
  const Ratio *b = right;
  Wide difference = (Wide)a->top * b->bottom - (Wide)b->top * a->bottom;
  if (difference != 0)
    return difference < 0 ? -1 : 1;
  return a->position - b->position;
}

void sort_by_ratio(int *indices, int count, const int64_t *top, const int64_t *bottom) {
  Arena scratch = {0};
  Ratio *ratios = NEW(&scratch, Ratio, count);
  for (int i = 0; i < count; i++) {
    int index = indices[i];
    ratios[i] = (Ratio){bottom[index] == 0 ? 1 : top[index], bottom[index], i, index};
  }
  qsort(ratios, (size_t)count, sizeof *ratios, compare_ratios);
  for (int i = 0; i < count; i++)
    indices[i] = ratios[i].index;
  arena_free(&scratch);
}
