#include "backends/engine/cooling.h"

// A turn with no more steps than this is bounded by them and must not depend on the clock.
#define COUNTED_STEPS (INT64_MAX / 2)

enum { ROUND_GROWTH = 3 };

double steps_in_reach(const Run *run, int64_t steps) {
  double left = run->steps > COUNTED_STEPS ? (run->until - seconds_now()) * STEPS_A_SECOND
                                           : (double)run->steps;
  return fmax(1, fmin((double)steps, left));
}

double steps_left(const Cooling *cooling) {
  const Run *run = cooling->run;
  if (run->steps <= COUNTED_STEPS)
    return (double)run->steps;
  double now = seconds_now();
  double pace = (double)(cooling->first_step - run->steps) / fmax(1e-6, now - cooling->start);
  // Too many do no harm, since the clock then sets the temperature.
  return 1.2 * pace * (run->until - now);
}

Cooling cooling_begin(Run *run, int64_t steps, double hot, double cold) {
  return (Cooling){.run = run,
                   .round_steps = min64(steps, max64(run->steps, 1)),
                   .first_step = run->steps,
                   .start = seconds_now(),
                   .hot = hot,
                   .cold = cold,
                   .temperature = hot};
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

Rounds rounds_begin(Run *run, int64_t first, int64_t full) {
  return (Rounds){
      .pace = cooling_begin(run, first, 1, 1), .steps = min64(first, full), .full = full};
}

double rounds_grow(Rounds *rounds) {
  double left = steps_left(&rounds->pace);
  *rounds = rounds_begin(rounds->pace.run, ROUND_GROWTH * rounds->steps, rounds->full);
  return left;
}

void rounds_advance(Rounds *rounds) {
  double left = rounds_grow(rounds);
  if (left < ROUND_GROWTH * (double)rounds->steps && left < (double)rounds->full)
    rounds->steps = max64(rounds->steps, (int64_t)left);
}
