#include "tests/tally.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

typedef struct {
  int checked;
  int skipped;
} Tally;

static const char *const CAMPAIGNS[TALLY_COUNT] = {
    [TALLY_FLOWS] = "flows against exhaustive search",
    [TALLY_FAR_DATES] = "flows with dates far from zero",
    [TALLY_REWORDINGS] = "flows reworded",
    [TALLY_SHOPS] = "shops against every start",
    [TALLY_LARGER_SHOPS] = "larger shops against the exact search",
    [TALLY_MIDDLE] = "models of 12 to 60 orders",
};

// Tests run one at a time, so the shared page needs no lock.
static Tally *tallies;

void tally_open(void) {
  tallies = mmap(NULL, TALLY_COUNT * sizeof *tallies, PROT_READ | PROT_WRITE,
                 MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (tallies == MAP_FAILED) {
    perror("mmap");
    abort();
  }
}

void tally_model(Campaign campaign, bool is_checked) {
  if (is_checked)
    tallies[campaign].checked++;
  else
    tallies[campaign].skipped++;
}

void tally_print(void) {
  for (int campaign = 0; campaign < TALLY_COUNT; campaign++) {
    Tally tally = tallies[campaign];
    if (tally.checked + tally.skipped > 0)
      printf("%s: %d checked, %d skipped\n", CAMPAIGNS[campaign], tally.checked, tally.skipped);
  }
}
