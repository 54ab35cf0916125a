// Algorithm 3.1 of Ben-Dati, Mosheiov and Oron, with its appendix for s1 > s2 and its Comment 3 for
// setups that are not whole multiples of the job time. Equation numbers are the paper's.
//
// The paper takes the result for optimal, which is false for some such setups. All that is claimed
// here is the bound of the relaxation, which the result meets if the setups are whole multiples.
#include "backends/special/line/serial_pair.h"

// On each side of the best number of batches.
enum { TRACED_COUNTS = 6 };

// 2kp times the relaxed size of batch j of k, by (3.2) and (A.1).
static Wide scaled_size(const SerialPair *pair, int64_t k, int64_t j) {
  return 2 * (Wide)pair->jobs * pair->time + (Wide)(2 * j - k - 1) * k * pair->growth;
}

static Wide size_scale(const SerialPair *pair, int64_t k) {
  return 2 * (Wide)k * pair->time;
}

// (3.7): the makespan if the second machine never waits after the first batch, which is rounded up.
static Wide estimated_makespan(const SerialPair *pair, int64_t k) {
  int64_t second_setup = (pair->setups + pair->growth) / 2;
  int64_t first_setup = pair->setups - second_setup;
  Wide first_size = ceil_div_wide(scaled_size(pair, k, 1), size_scale(pair, k));
  return first_setup + (first_size + pair->jobs) * pair->time + (Wide)k * second_setup;
}

// Step 1: k* rounded up, unless rounding it down is better.
static int64_t nearest_count(const SerialPair *pair) {
  int64_t k = best_relaxed_count(pair);
  Wide excess = (Wide)k * k * pair->setups - 2 * (Wide)pair->jobs * pair->time;
  int64_t above = min64(k + (excess < 0), pair->jobs);
  int64_t below = max64(k - (excess > 0), 1);
  return estimated_makespan(pair, above) <= estimated_makespan(pair, below) ? above : below;
}

// (3.11), squared out.
static bool is_searched(const SerialPair *pair, int64_t k) {
  return k <= pair->jobs &&
         (Wide)(k - 1) * (k - 2) * pair->difference < 2 * (Wide)pair->jobs * pair->time;
}

// Comment 3. No estimate is below the relaxed makespan, so the search can stop once that has risen.
static int64_t searched_count(const SerialPair *pair) {
  int64_t turning_point = best_relaxed_count(pair);
  int64_t best = 1;
  Wide least = estimated_makespan(pair, 1);
  for (int64_t k = 2; is_searched(pair, k); k++) {
    if (k > turning_point && relaxed_times_2k(pair, k) / (2 * (Wide)k) >= least)
      break;
    if (estimated_makespan(pair, k) < least) {
      best = k;
      least = estimated_makespan(pair, k);
    }
  }
  return best;
}

// The first batch is rounded up, and the last one down.
static bool has_empty_end(const SerialPair *pair, int64_t k) {
  return scaled_size(pair, k, 1) <= 0 || scaled_size(pair, k, k) < size_scale(pair, k);
}

static int64_t batch_count(const Run *run, const SerialPair *pair) {
  if (pair->setups == 0)
    return pair->jobs;
  bool has_whole_setups = pair->smaller % pair->time == 0 && pair->difference % pair->time == 0;
  int64_t chosen = has_whole_setups ? nearest_count(pair) : searched_count(pair);
  TRACE(run, "k* = %.4f, and %s takes k = %s", ideal_batch_count(pair),
        has_whole_setups ? "Step 1" : "the search of Comment 3", decimal(chosen, 0).text);
  int64_t k = chosen;
  while (k > 1 && has_empty_end(pair, k))
    k--;
  if (k < chosen)
    TRACE(run, "that would leave a batch empty, so k is lowered to %s", decimal(k, 0).text);
  return k;
}

// Steps 2 and 3: the first batches are rounded up, and the others down.
static void offer_rounded_sizes(Run *run, const SerialPair *pair, int64_t k) {
  Wide scale = size_scale(pair, k);
  Wide left_over = pair->jobs;
  for (int64_t j = 1; j <= k; j++)
    left_over -= scaled_size(pair, k, j) / scale;
  Arena scratch = {0};
  ARRAY(int64_t) sizes = {0};
  for (int64_t j = 1; j <= k; j++) {
    bool rounds_up = left_over > 0 && scaled_size(pair, k, j) % scale != 0;
    int64_t size = (int64_t)(scaled_size(pair, k, j) / scale) + rounds_up;
    left_over -= rounds_up;
    if (size > 0)
      PUSH(&scratch, sizes, size);
  }
  offer_batch_sizes(run, sizes.items, sizes.count);
  arena_free(&scratch);
}

// The paper's Figure 2.
static void trace_curve(const Run *run, const SerialPair *pair) {
  int64_t middle = best_relaxed_count(pair);
  int64_t last = min64(middle + TRACED_COUNTS, pair->jobs);
  for (int64_t k = max64(1, middle - TRACED_COUNTS); k <= last; k++)
    TRACE(run, "k = %s: relaxed %s, by (3.7) %s", decimal(k, 0).text,
          relaxed_text(run->problem, pair, k).text,
          decimal(time_in_millionths(run->problem, estimated_makespan(pair, k)), 6).text);
}

static void round_relaxation(Run *run) {
  SerialPair pair = serial_pair_of(run->problem);
  int64_t best = best_relaxed_count(&pair);
  run_prove_bound(run, 0, ceil_div_wide(relaxed_times_2k(&pair, best), 2 * (Wide)best));
  if (pair.time == 0) {
    offer_batch_sizes(run, &pair.jobs, 1);
    return;
  }
  trace_curve(run, &pair);
  int64_t k = batch_count(run, &pair);
  trace_relaxed_sizes(run, &pair, k);
  offer_rounded_sizes(run, &pair, k);
}

const Method BEN_DATI = {
    .name = "ben-dati",
    .summary = "rounds the relaxed batch sizes of identical jobs on two machines with setups",
    .source = "Ben-Dati, Mosheiov and Oron, Algorithm 3.1",
    .role = ROLE_ON_REQUEST,
    .scope = SERIAL_PAIR_SCOPE,
    .solve = round_relaxation,
};
