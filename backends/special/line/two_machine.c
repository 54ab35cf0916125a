// Identical jobs through two serial-batching machines with setups.
//
// With job time p, batches of n_1 … n_k jobs take n p + max_j (p n_j + j s1 + (k - j + 1) s2).
// The paper rounds the sizes that make all those terms equal. That is optimal only when s2 - s1 is
// a multiple of p, so each k is solved exactly here, which gives the paper's value where it holds.
#include "backends/engine/method.h"
#include "core/machine.h"

#include <math.h>

typedef struct {
  int64_t jobs;
  int64_t time;
  int64_t setups;     // s1 + s2
  int64_t smaller;    // min(s1, s2)
  int64_t difference; // |s2 - s1|
} Line;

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
static Wide jobs_held(const Line *line, int64_t k, Wide level) {
  Wide filled = line->difference == 0 ? k : min_wide(k, level / line->difference);
  return floor_sum(filled, line->time, line->difference, level - filled * line->difference);
}

static Wide least_level(const Line *line, int64_t k) {
  Wide low = 0;
  Wide high = (Wide)ceil_div(line->jobs, k) * line->time + (Wide)k * line->difference;
  while (low < high) {
    Wide middle = (low + high) / 2;
    if (jobs_held(line, k, middle) >= line->jobs)
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}

// 2k times the makespan of k batches whose sizes may be any real numbers.
static Wide relaxed_times_2k(const Line *line, int64_t k) {
  return 2 * (Wide)line->jobs * line->time * (k + 1) + (Wide)k * (k + 1) * line->setups;
}

static Digits relaxed_text(const Problem *problem, const Line *line, int64_t k) {
  return decimal((time_in_millionths(problem, relaxed_times_2k(line, k)) + k) / (2 * (Wide)k), 6);
}

typedef struct {
  int64_t k;
  Wide makespan;
} Batching;

// The relaxed makespan is convex in k, so the walk can stop where it passes the best real one.
static void walk(Run *run, const Line *line, int64_t k, int64_t step, Batching *best) {
  for (; k >= 1 && k <= line->jobs && relaxed_times_2k(line, k) / (2 * (Wide)k) < best->makespan;
       k += step) {
    Wide makespan =
        (Wide)line->jobs * line->time + (Wide)(k + 1) * line->smaller + least_level(line, k);
    TRACE(run, "k = %s: whole batch sizes take %s", decimal(k, 0).text,
          decimal(time_in_millionths(run->problem, makespan), 6).text);
    if (makespan < best->makespan)
      *best = (Batching){k, makespan};
  }
  if (k >= 1 && k <= line->jobs)
    TRACE(run, "k = %s: even fractional sizes take %s, so %s batches cannot do better",
          decimal(k, 0).text, relaxed_text(run->problem, line, k).text,
          step < 0 ? "these or fewer" : "these or more");
}

static void report_relaxation(Run *run, const Line *line, double ideal) {
  const Problem *problem = run->problem;
  int64_t k = max64(1, min64((int64_t)ideal, line->jobs));
  if (k < line->jobs && relaxed_times_2k(line, k + 1) / (k + 1) < relaxed_times_2k(line, k) / k)
    k++;
  run_remark(run,
             "With batch sizes free to be fractions (lot streaming), %s batch%s would take %s.",
             decimal(k, 0).text, k == 1 ? "" : "es", relaxed_text(problem, line, k).text);
  TRACE(run, "closed form: k* = sqrt(2np / (s1 + s2)) = %.4f", ideal);
}

static void trace_relaxed_sizes(const Run *run, const Line *line, int64_t k) {
  const Machine *machines = run->problem->machines;
  double growth = (double)(machines[1].setup - machines[0].setup) / (double)line->time;
  run_trace(run, "relaxed sizes for k = %s: the first is %.4f, and each next one is %+.4f",
            decimal(k, 0).text, (double)line->jobs / (double)k - (double)(k - 1) / 2 * growth,
            growth);
}

static void offer_sizes(Run *run, const int64_t *sizes, int count) {
  const Problem *problem = run->problem;
  bool growing = problem->machines[0].setup < problem->machines[1].setup;
  Schedule schedule = {0};
  for (int m = 0; m < 2; m++) {
    int order = 0;
    int64_t left = problem->orders[0].count;
    for (int b = 0; b < count; b++) {
      int64_t size = sizes[growing ? count - 1 - b : b];
      if (m == 0)
        TRACE(run, "batch %d is rounded to %s jobs", b + 1, decimal(size, 0).text);
      schedule_open(&schedule, m, 0);
      while (size > 0) {
        if (left == 0)
          left = problem->orders[++order].count;
        int64_t copies = min64(size, left);
        schedule_add(&schedule, order, m, copies);
        size -= copies;
        left -= copies;
      }
    }
  }
  schedule_start_early(&schedule, problem);
  run_offer(run, &schedule);
}

static Line line_of(const Problem *problem) {
  int64_t first = problem->machines[0].setup;
  int64_t second = problem->machines[1].setup;
  return (Line){problem->job_count, problem->machines[0].time[0], first + second,
                min64(first, second), max64(first - second, second - first)};
}

// Only where the walk starts; every comparison that decides is in whole numbers.
static double ideal_batch_count(const Line *line) {
  return line->setups == 0
             ? (double)line->jobs
             : sqrt(2 * (double)line->jobs * (double)line->time / (double)line->setups);
}

static void size_batches(Run *run) {
  Line line = line_of(run->problem);
  if (line.time == 0) {
    offer_sizes(run, &line.jobs, 1);
    return;
  }
  Batching best = {line.jobs, WIDE_INFINITY};
  if (line.setups > 0) {
    double ideal = ideal_batch_count(&line);
    report_relaxation(run, &line, ideal);
    int64_t start = max64(1, min64((int64_t)ideal, line.jobs));
    walk(run, &line, start, -1, &best);
    walk(run, &line, start + 1, 1, &best);
  }
  if (run_is_traced(run))
    trace_relaxed_sizes(run, &line, best.k);
  Arena scratch = {0};
  ARRAY(int64_t) sizes = {0};
  Wide level = least_level(&line, best.k);
  for (int64_t left = line.jobs, i = 1; left > 0; i++) {
    int64_t size = (int64_t)min_wide(left, (level - (Wide)i * line.difference) / line.time);
    PUSH(&scratch, sizes, size);
    left -= size;
  }
  offer_sizes(run, sizes.items, sizes.count);
  arena_free(&scratch);
}

static const char *declines(const Problem *problem, const Class *class) {
  const Machine *machines = problem->machines;
  if (problem->stage_count != 2)
    return "the model has more than two stages";
  if (machines[0].duration != DURATION_SUM || machines[1].duration != DURATION_SUM)
    return "a machine's duration is not the sum of its orders' times";
  if (!class->identical_orders || machines[0].time[0] != machines[1].time[0])
    return "the jobs do not all take the same time on both machines";
  if (problem->flow == FLOW_FREE)
    return "batches may be formed anew on the second machine";
  Line line = line_of(problem);
  if (line.time > 0 && fmin(ideal_batch_count(&line), (double)line.jobs) > 0.5 * MAX_LISTED_BATCHES)
    return "the best schedule has too many batches to list";
  return NULL;
}

const Method TWO_MACHINE = {
    .name = "two-machine",
    .summary = "sizes the batches of identical jobs on two machines with setups",
    .source = "Ben-Dati, Mosheiov and Oron",
    .role = ROLE_EXACT_RULE,
    .scope = {.features = HAS_STAGES | HAS_SUMMED_TIME | HAS_COUNTS,
              .goals = GOALS(GOAL_MAKESPAN),
              .needs = HAS_STAGES,
              .lacking = "the model has a single stage",
              .declines = declines},
    .solve = size_batches,
};
