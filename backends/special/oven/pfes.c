// PFES: hold back the k smallest orders, pack the others by FES, then let the small ones join and
// lengthen those batches. Every k is tried, under each capacity column as the measure of small.
#include "backends/engine/keys.h"
#include "backends/engine/method.h"
#include "backends/special/line/first_fit.h"
#include "backends/special/line/shelf.h"
#include "core/machine.h"

typedef struct {
  int64_t makespan;
  int key;
  int k;
} Trial;

// One thread's share of the values of k.
typedef struct {
  Run run;
  Limits limits;
  const int *longest_first;
  int **smallness; // by key, then by order: how many orders count as smaller
  int first_k;
  int stride;
  Trial best;
  bool finished;
} Worker;

static void split_sequence(const Worker *worker, int key, int k, int *sequence) {
  int count = worker->run.problem->order_count;
  int next[2] = {0, count - k};
  for (int i = 0; i < count; i++) {
    int order = worker->longest_first[i];
    sequence[next[worker->smallness[key][order] < k]++] = order;
  }
}

// Stops early, with a value that is too low, once it reaches `enough`.
static int64_t makespan_of(const Problem *problem, Shelf *shelf, const int *sequence,
                           int64_t *length, int64_t enough) {
  int64_t makespan = 0;
  shelf_clear(shelf);
  for (int i = 0; i < problem->order_count && makespan < enough; i++) {
    int64_t copies = 1;
    int open = shelf->batch_count;
    int batch = shelf_place(shelf, sequence[i], &copies);
    int64_t before = batch < open ? length[batch] : 0;
    length[batch] = max64(before, solo_length(problem->machines, sequence[i]));
    makespan += length[batch] - before;
  }
  return makespan;
}

static void *try_share(void *context) {
  Worker *worker = context;
  Run *run = &worker->run;
  Arena scratch = {0};
  int count = run->problem->order_count;
  Shelf shelf = shelf_create(&scratch, worker->limits, count);
  int *sequence = NEW(&scratch, int, count);
  int64_t *length = NEW(&scratch, int64_t, count);
  worker->finished = true;
  for (int key = 0; key < worker->limits.count; key++) {
    for (int k = worker->first_k; k < count && worker->finished; k += worker->stride) {
      split_sequence(worker, key, k, sequence);
      int64_t makespan = makespan_of(run->problem, &shelf, sequence, length,
                                     run_is_traced(run) ? NEVER : worker->best.makespan);
      const char *column = worker->limits.items[key].origin->column;
      TRACE(run, "by %s, k = %d: makespan %s", column ? column : "row", k,
            time_text(run->problem, makespan).text);
      if (makespan < worker->best.makespan)
        worker->best = (Trial){makespan, key, k};
      worker->finished = run_spend(run, count);
    }
  }
  arena_free(&scratch);
  return NULL;
}

static int **rank_by_size(Arena *arena, Limits limits, int count) {
  int **smallness = NEW(arena, int *, limits.count);
  for (int key = 0; key < limits.count; key++) {
    const int64_t *size = limits.items[key].size;
    const int *largest_first =
        size ? sorted_by_key(arena, count, size, DESCENDING) : identity(arena, count);
    smallness[key] = NEW(arena, int, count);
    for (int i = 0; i < count; i++)
      smallness[key][largest_first[i]] = count - 1 - i;
  }
  return smallness;
}

static bool precedes(Trial a, Trial b) {
  if (a.makespan != b.makespan)
    return a.makespan < b.makespan;
  return a.key != b.key ? a.key < b.key : a.k < b.k;
}

static void try_every_k(Run *run) {
  Arena scratch = {0};
  int count = run->problem->order_count;
  int wanted = run_is_traced(run) || count < 500 ? 1 : run->settings->threads;
  Worker whole = {*run,
                  run->class->limits[0],
                  by_total_time(&scratch, run->problem, DESCENDING),
                  rank_by_size(&scratch, run->class->limits[0], count),
                  .stride = wanted,
                  .best = {.makespan = NEVER},
                  .finished = true};
  Worker *workers = NEW(&scratch, Worker, wanted);
  pthread_t *threads = NEW(&scratch, pthread_t, wanted);
  bool *started = NEW(&scratch, bool, wanted);
  for (int i = 0; i < wanted; i++) {
    workers[i] = whole;
    workers[i].first_k = i;
    started[i] = i > 0 && pthread_create(&threads[i], NULL, try_share, &workers[i]) == 0;
  }
  for (int i = 0; i < wanted; i++) {
    if (started[i])
      pthread_join(threads[i], NULL);
    else
      try_share(&workers[i]);
    whole.best = precedes(workers[i].best, whole.best) ? workers[i].best : whole.best;
    whole.finished &= workers[i].finished;
  }
  int *sequence = CLONE(&scratch, int, whole.longest_first, count);
  if (whole.best.k > 0)
    split_sequence(&whole, whole.best.key, whole.best.k, sequence);
  if (!whole.finished)
    run_warn(run, "Time ran out before `pfes` had tried every k.");
  TRACE(run, "the best is k = %d, which packs as follows", whole.best.k);
  offer_first_fit(run, sequence);
  TRACE(run, "that is the schedule of k = %d", whole.best.k);
  arena_free(&scratch);
}

const Method PFES = {
    .name = "pfes",
    .summary = "fes with the k smallest orders held back, for every k",
    .source = "Dang, Frankovič and Budinská",
    .role = ROLE_ON_REQUEST,
    .scope = {.features = ANY_LIMITS | HAS_LONGEST_TIME, .goals = GOALS(GOAL_MAKESPAN)},
    .solve = try_every_k,
};
