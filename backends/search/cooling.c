#include "backends/search/cooling.h"

// A turn with no more steps than this is bounded by them and must not depend on the clock.
#define COUNTED_STEPS (INT64_MAX / 2)

Cooling cooling_create(Run *run, int64_t first_round, int64_t longest_round) {
  return (Cooling){.run = run, .round_steps = first_round / 3, .longest_round = longest_round};
}

void cooling_begin_round(Cooling *cooling, double hot, double cold) {
  Run *run = cooling->run;
  cooling->round_steps =
      min64(min64(3 * cooling->round_steps + 1, cooling->longest_round), max64(run->steps, 1));
  cooling->first_step = run->steps;
  cooling->start = seconds_now();
  cooling->temperature = cooling->hot = hot;
  cooling->cold = cold;
  cooling->progress = 0;
}

bool cooling_continue(Cooling *cooling, int64_t steps) {
  Run *run = cooling->run;
  bool going = run_spend(run, steps);
  cooling->progress = (double)(cooling->first_step - run->steps) / (double)cooling->round_steps;
  if (run->steps > COUNTED_STEPS)
    cooling->progress = fmax(cooling->progress, (seconds_now() - cooling->start) /
                                                    (0.99 * (run->until - cooling->start)));
  cooling->temperature = cooling->hot * pow(cooling->cold / cooling->hot, cooling->progress);
  return going && cooling->progress < 1;
}
