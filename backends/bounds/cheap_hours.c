// Charge all of a machine's work at one flat price, and give back what its units could save by
// working through every hour that is cheaper. Any flat price gives a bound.
#include "backends/bounds/cheap_hours.h"

#include "backends/bounds/least_batches.h"
#include "base/sort.h"

// Later windows count as free, which only weakens the bound.
enum { MOST_WINDOWS = 100000 };

enum { FLAT_PRICES_TRIED = 16 };

// The time in which a machine can work, cut where its price changes.
typedef struct {
  ARRAY(int64_t) rates;
  ARRAY(int64_t) lengths;
  const int *cheapest_first;
} Stretches;

// Some best schedule is over by then.
static int64_t end_of_work(const Problem *problem, const Class *class) {
  int64_t end = class->features & HAS_DROPS ? NEVER : 0;
  for (int order = 0; order < problem->order_count; order++)
    end = max64(end, problem->orders[order].deadline);
  return min64(end, problem->horizon);
}

static Stretches stretches_of(Arena *arena, const Machine *machine, int64_t end, int most_windows) {
  Tariff tariff = tariff_until(arena, machine->prices, end, most_windows);
  PUSH(arena, tariff.changes, (RateChange){NEVER, 0});
  Stretches stretches = {0};
  RateChange current = {0};
  for (const RateChange *next = tariff.changes.items; next < END_OF(tariff.changes); next++) {
    int64_t length = min64(next->time, end) - max64(current.time, 0);
    if (length > 0) {
      PUSH(arena, stretches.rates, (int64_t)min_wide(current.rate, NEVER));
      PUSH(arena, stretches.lengths, length);
    }
    current = *next;
  }
  stretches.cheapest_first =
      sorted_by_key(arena, stretches.rates.count, stretches.rates.items, ASCENDING);
  return stretches;
}

// The dearest price among so many of the cheapest ticks.
static int64_t marginal_price(const Stretches *stretches, double ticks) {
  int64_t price = 0;
  for (int k = 0; k < stretches->rates.count && ticks >= 0; k++) {
    int stretch = stretches->cheapest_first[k];
    price = stretches->rates.items[stretch];
    ticks -= (double)stretches->lengths.items[stretch];
  }
  return price;
}

static Wide saving_below(const Stretches *stretches, int64_t price) {
  Wide saving = 0;
  for (int i = 0; i < stretches->rates.count; i++)
    saving += (Wide)max64(0, price - stretches->rates.items[i]) * stretches->lengths.items[i];
  return saving;
}

Wide least_cost(const Problem *problem, const Class *class) {
  Wide best = least_over_batches(problem, class, GOAL_COST, NULL);
  if (!(class->features & HAS_PRICES))
    return best;
  Arena scratch = {0};
  int machines = problem->machine_count;
  int64_t end = end_of_work(problem, class);
  Stretches *stretches = NEW(&scratch, Stretches, machines);
  for (int m = 0; m < machines; m++)
    stretches[m] = stretches_of(&scratch, &problem->machines[m], end, MOST_WINDOWS / machines);
  int64_t *flat_prices = NEW(&scratch, int64_t, machines);
  for (int trial = 0; trial < FLAT_PRICES_TRIED; trial++) {
    // Squaring puts more trials at small shares, as the work often needs few of the hours.
    double share = (double)(trial * trial) / (FLAT_PRICES_TRIED * FLAT_PRICES_TRIED);
    Wide saving = 0;
    for (int m = 0; m < machines; m++) {
      flat_prices[m] = marginal_price(&stretches[m], share * (double)end);
      saving += problem->machines[m].units * saving_below(&stretches[m], flat_prices[m]);
    }
    Wide bound = least_over_batches(problem, class, GOAL_COST, flat_prices) - saving;
    // The bound is nearly concave in the prices, so it will not rise again.
    if (bound < best)
      break;
    best = bound;
  }
  arena_free(&scratch);
  return best;
}
