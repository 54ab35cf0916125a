// Seeded small models that mix every feature of a flow.
#ifndef TESTS_RANDOM_MODEL_H
#define TESTS_RANDOM_MODEL_H

#include <stdbool.h>
#include <stdint.h>

// Ways to write a seed's model. Zeroed, it is the plain one.
typedef struct {
  bool reversed;  // rows in the opposite order
  bool renamed;   // awkward names
  bool repeated;  // a row for each copy, in place of `count`
  bool roomier;   // every capacity 1 larger
  int time_shift; // times are multiplied by 10 to this power
  int delay;      // added to every release, due date and deadline
  int extra_orders;
} Variation;

const char *random_model(uint64_t seed, Variation variation);

#endif
