// The verifier. It reads the model's own lines, not the fields derived from them, and shares no
// logic with the methods, so that a fault in one of them cannot hide itself here.
#ifndef CHECK_VERIFY_H
#define CHECK_VERIFY_H

#include "core/schedule.h"

typedef enum {
  RULE_EMPTY_BATCH,
  RULE_CAPACITY,
  RULE_DURATION,
  RULE_SEPARATE,
  RULE_ACCEPTS,
  RULE_CLOSED,
  RULE_OVERLAP,
  RULE_CHANGEOVER,
  RULE_RELEASE,
  RULE_DEADLINE,
  RULE_COVERAGE,
  RULE_WHOLE_PIECES,
  RULE_FLOW,
  RULE_CONSISTENT,
  RULE_PERMUTATION,
  RULE_COUNT
} Rule;

typedef struct {
  Rule rule;
  const char *message;
} Violation;

enum { MAX_LISTED_VIOLATIONS = 200 };

typedef struct {
  ARRAY(Violation) listed;
  int64_t broken; // all violations, listed or not
  int64_t by_rule[RULE_COUNT];
  Wide overdue; // total time past deadlines
} Verdict;

// The schedule must be tidy (see schedule_tidy), and name only machines, units and orders that
// exist.
Verdict verify_schedule(Arena *arena, const Problem *problem, const Schedule *schedule);

#endif
