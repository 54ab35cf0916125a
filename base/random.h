// SplitMix64: seeded, fast, and the same on every platform.
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include <stdint.h>

typedef struct {
  uint64_t state;
} Random;

static inline uint64_t scramble(uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
  bits = (bits ^ (bits >> 27)) * UINT64_C(0x94D049BB133111EB);
  return bits ^ (bits >> 31);
}

static inline uint64_t random_bits(Random *random) {
  random->state += UINT64_C(0x9E3779B97F4A7C15);
  return scramble(random->state);
}

static inline int random_below(Random *random, int limit) {
  return (int)(((random_bits(random) >> 32) * (uint64_t)limit) >> 32);
}

// Both ends are included.
static inline int random_between(Random *random, int low, int high) {
  return low + random_below(random, high - low + 1);
}

// Strictly between 0 and 1.
static inline double random_unit(Random *random) {
  return ((double)(int64_t)(random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

// An index below `count` that is mostly close to `center`: each doubling of the distance is about
// as likely as the last, up to `count`. It is the centre only if there is no other.
static inline int random_near(Random *random, int center, int count) {
  int doublings = 32 - __builtin_clz((unsigned)count);
  uint64_t bits = random_bits(random);
  int reach = 2 << (int)(((bits >> 48) * (uint64_t)doublings) >> 16);
  int distance = 1 + (int)((bits >> 1) & (uint64_t)(reach - 1));
  int index = bits & 1 ? center + distance : center - distance;
  if (index >= 0 && index < count)
    return index;
  return count > 1 ? (center + 1 + random_below(random, count - 1)) % count : center;
}

static inline void random_shuffle(Random *random, int *items, int count) {
  for (int i = count - 1; i > 0; i--) {
    int other = random_below(random, i + 1);
    int item = items[i];
    items[i] = items[other];
    items[other] = item;
  }
}

#endif
