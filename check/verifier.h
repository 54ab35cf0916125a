// What the verifier's parts share.
#ifndef CHECK_VERIFIER_H
#define CHECK_VERIFIER_H

#include "check/blocking.h"
#include "check/reading.h"
#include "check/usage.h"
#include "check/verify.h"
#include "core/earlier.h"

typedef struct {
  Arena *arena; // of the verdict
  const Problem *problem;
  const Schedule *schedule;
  int *number; // by batch: its place on its unit, from 1
  Blockages blockages;
  const bool *is_left_out; // by order; may be NULL
  const Batch *blamed;     // for what is found now; may be NULL
  bool examines_past;      // and not what is still to run
  Verdict verdict;
} Verifier;

// Counts a violation, and says whether it is still to be put into words. `breach` is 0 for a rule
// that no search may break.
bool verifier_counts(Verifier *v, Rule rule, Wide breach);
PRINTF_LIKE(4, 5) void verifier_lists(Verifier *v, Rule rule, Wide breach, const char *format, ...);

// Macros, so that the words are not even worked out once the list is full.
#define BREACH(v, rule, amount, ...) \
  (verifier_counts(v, rule, amount) ? verifier_lists(v, rule, amount, __VA_ARGS__) : (void)0)
#define VIOLATE(v, rule, ...) BREACH(v, rule, 0, __VA_ARGS__)

const char *batch_name(const Verifier *v, const Batch *batch);

static inline const char *when(const Verifier *v, int64_t time) {
  return time_in_words(v->arena, v->problem, time);
}

static inline const char *name_of(const Verifier *v, int order) {
  return order_title(v->arena, v->problem, order);
}

static inline const char *how_long(const Verifier *v, int64_t length) {
  return length_in_words(v->arena, v->problem, length);
}

static inline bool is_examined(const Verifier *v, const Batch *batch) {
  return (batch->load != NULL) == v->examines_past;
}

// What each batch holds, and when it runs.
void verify_contents(Verifier *v, const Batch *batch);
void verify_timing(Verifier *v, const Batch *batch);

// That every operation is done, and in its turn.
void verify_flow(Verifier *v);

// That batches keep their orders, and their sequence, where the flow asks for that.
void verify_kept_batches(Verifier *v);

// That the earlier plan's pins are as they were.
void verify_pins(Verifier *v, const Batch **batch_of);

// Waits; and precedences, and orders that stay apart or together.
void verify_waits(Verifier *v, const Batch **batch_of);
void verify_pairs(Verifier *v, const Batch **batch_of);

void verify_resources(Verifier *v, const Batch **batch_of);

#endif
