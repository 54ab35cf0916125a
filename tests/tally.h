// Counts the models that each campaign checks and skips, across the tests' processes.
#ifndef TESTS_TALLY_H
#define TESTS_TALLY_H

#include <stdbool.h>

typedef enum {
  TALLY_FLOWS,
  TALLY_FAR_DATES,
  TALLY_REWORDINGS,
  TALLY_SHOPS,
  TALLY_LARGER_SHOPS,
  TALLY_MIDDLE,
  TALLY_COUNT
} Campaign;

// Call it before the first test is forked.
void tally_open(void);
void tally_model(Campaign campaign, bool is_checked);
void tally_print(void);

#endif
