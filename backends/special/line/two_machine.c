// The best batch sizes for identical jobs on two serial machines with setups.
//
// Rounding the relaxed sizes, as ben_dati.c does, is optimal only when s2 - s1 is a multiple of p.
// Here each number of batches is solved exactly, which gives the same value where that holds.
#include "backends/special/line/serial_pair.h"

// The sum of floor((step * i + offset) / divisor) for i from 0 to count - 1, as in Euclid's
// algorithm.
static Wide floor_sum(Wide count, Wide divisor, Wide step, Wide offset) {
  Wide sum = 0;
  while (count > 0 && divisor > 0) {
    sum += count * (count - 1) / 2 * (step / divisor) + count * (offset / divisor);
    step %= divisor;
    Wide top = step * count + offset % divisor;
    count = top / divisor;
    offset = top % divisor;
    SWAP(Wide, divisor, step);
  }
  return sum;
}

// How many jobs k batches hold if batch i, counted from the largest, has (level - i d) / p.
static Wide jobs_held(const SerialPair *pair, int64_t k, Wide level) {
  Wide filled = pair->difference == 0 ? k : min_wide(k, level / pair->difference);
  return floor_sum(filled, pair->time, pair->difference, level - filled * pair->difference);
}

static Wide least_level(const SerialPair *pair, int64_t k) {
  Wide low = 0;
  Wide high = (Wide)ceil_div(pair->jobs, k) * pair->time + (Wide)k * pair->difference;
  while (low < high) {
    Wide middle = (low + high) / 2;
    if (jobs_held(pair, k, middle) >= pair->jobs)
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}

typedef struct {
  int64_t k;
  Wide makespan;
} Batching;

// The relaxed makespan is convex in k, so the walk can stop where it passes the best real one.
static void walk(Run *run, const SerialPair *pair, int64_t k, int64_t step, Batching *best) {
  for (; k >= 1 && k <= pair->jobs && relaxed_times_2k(pair, k) / (2 * (Wide)k) < best->makespan;
       k += step) {
    Wide makespan =
        (Wide)pair->jobs * pair->time + (Wide)(k + 1) * pair->smaller + least_level(pair, k);
    TRACE(run, "k = %s: whole batch sizes take %s", decimal(k, 0).text,
          decimal(time_in_millionths(run->problem, makespan), 6).text);
    if (makespan < best->makespan)
      *best = (Batching){k, makespan};
  }
  if (k >= 1 && k <= pair->jobs)
    TRACE(run, "k = %s: even fractional sizes take %s, so %s batches cannot do better",
          decimal(k, 0).text, relaxed_text(run->problem, pair, k).text,
          step < 0 ? "these or fewer" : "these or more");
}

static void report_relaxation(Run *run, const SerialPair *pair, double ideal) {
  int64_t k = best_relaxed_count(pair);
  run_remark(run,
             "With batch sizes free to be fractions (lot streaming), %s batch%s would take %s.",
             decimal(k, 0).text, k == 1 ? "" : "es", relaxed_text(run->problem, pair, k).text);
  TRACE(run, "closed form: k* = sqrt(2np / (s1 + s2)) = %.4f", ideal);
}

static void size_batches(Run *run) {
  SerialPair pair = serial_pair_of(run->problem);
  if (pair.time == 0) {
    offer_batch_sizes(run, &pair.jobs, 1);
    return;
  }
  Batching best = {pair.jobs, WIDE_INFINITY};
  if (pair.setups > 0) {
    double ideal = ideal_batch_count(&pair);
    report_relaxation(run, &pair, ideal);
    int64_t start = max64(1, min64((int64_t)ideal, pair.jobs));
    walk(run, &pair, start, -1, &best);
    walk(run, &pair, start + 1, 1, &best);
  }
  trace_relaxed_sizes(run, &pair, best.k);
  Arena scratch = {0};
  ARRAY(int64_t) sizes = {0};
  Wide level = least_level(&pair, best.k);
  for (int64_t left = pair.jobs, i = 1; left > 0; i++) {
    int64_t size = (int64_t)min_wide(left, (level - (Wide)i * pair.difference) / pair.time);
    PUSH(&scratch, sizes, size);
    left -= size;
  }
  if (pair.growth > 0)
    for (int i = 0; i < sizes.count / 2; i++)
      SWAP(int64_t, sizes.items[i], sizes.items[sizes.count - 1 - i]);
  offer_batch_sizes(run, sizes.items, sizes.count);
  arena_free(&scratch);
}

const Method TWO_MACHINE = {
    .name = "two-machine",
    .summary = "sizes the batches of identical jobs on two machines with setups",
    .source = "Ben-Dati, Mosheiov and Oron",
    .role = ROLE_EXACT_RULE,
    .scope = SERIAL_PAIR_SCOPE,
    .solve = size_batches,
};
