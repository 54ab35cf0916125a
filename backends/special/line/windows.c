#include "backends/special/line/windows.h"

#include <string.h>

// When a job enters a machine, or leaves the last: no sooner than `low`, no later than `high`.
typedef struct {
  int64_t low[MAX_WINDOW_JOBS];
  int64_t high[MAX_WINDOW_JOBS];
} Gate;

// An option within the present windows.
typedef struct {
  unsigned jobs;
  int64_t length;
  int64_t ready;
  int64_t due;
  int64_t first_end;
  int64_t last_start;
} Candidate;

// Branching prefers the windows whose narrowing has lately failed: a mean over so many tries.
enum { FAILURE_WEIGHT = 8, FAILURE_MEMORY = 16 };

typedef struct {
  unsigned from;
  int candidate;
} Arc;

struct WindowSearch {
  Arena *arena;
  Run *run;
  int machine_count;
  int job_count;
  unsigned all;
  const Options *options;
  int64_t **least_time; // by machine, then by set of jobs
  double *failure_rate; // by gate, then by job: how often narrowing it has failed
  int64_t nodes_left;

  ARRAY(Gate *) levels; // of the search, each with one gate more than there are machines
  const Gate *solution;
  bool *pending; // by machine

  // One machine's paths through the sets of jobs.
  int64_t *finish; // by set: when those jobs can be done at best
  int64_t *resume; // by set: when the other jobs must start at the latest
  ARRAY(Candidate) candidates;
  ARRAY(Arc) arcs;
  IntArray by_size[MAX_WINDOW_JOBS + 1];
};

WindowSearch *windows_create(Arena *arena, Run *run, int most_jobs, int machine_count) {
  WindowSearch *s = NEW(arena, WindowSearch, 1);
  size_t sets = (size_t)1 << most_jobs;
  *s = (WindowSearch){.arena = arena,
                      .run = run,
                      .machine_count = machine_count,
                      .least_time = NEW(arena, int64_t *, machine_count),
                      .failure_rate = NEW(arena, double, (machine_count + 1) * MAX_WINDOW_JOBS),
                      .pending = NEW(arena, bool, machine_count),
                      .finish = NEW(arena, int64_t, sets),
                      .resume = NEW(arena, int64_t, sets)};
  for (int m = 0; m < machine_count; m++)
    s->least_time[m] = NEW(arena, int64_t, sets);
  for (size_t set = 0; set < sets; set++)
    s->finish[set] = NEVER;
  return s;
}

bool windows_set_jobs(WindowSearch *s, int job_count, const Options *options) {
  s->job_count = job_count;
  s->all = (1U << job_count) - 1;
  s->options = options;
  for (int m = 0; m < s->machine_count; m++) {
    int64_t *least = s->least_time[m];
    for (unsigned set = 1; set <= s->all; set++) {
      least[set] = NEVER;
      for (const Option *option = options[m].items; option < END_OF(options[m]); option++)
        if (!(option->jobs & ~set) && (option->jobs & set & -set))
          least[set] = min64(least[set], option->length + least[set & ~option->jobs]);
      if (!run_spend(s->run, options[m].count / 8))
        return false;
    }
  }
  return true;
}

int64_t windows_least_time(const WindowSearch *s, int machine, unsigned jobs) {
  return s->least_time[machine][jobs];
}

static void list_candidates(WindowSearch *s, const Gate *gates, int m) {
  s->candidates.count = 0;
  for (const Option *option = s->options[m].items; option < END_OF(s->options[m]); option++) {
    Candidate candidate = {.jobs = option->jobs,
                           .length = option->length,
                           .due = NEVER,
                           .first_end = NEVER,
                           .last_start = -NEVER};
    for (unsigned jobs = option->jobs; jobs; jobs &= jobs - 1) {
      candidate.ready = max64(candidate.ready, gates[m].low[__builtin_ctz(jobs)]);
      candidate.due = min64(candidate.due, gates[m + 1].high[__builtin_ctz(jobs)]);
    }
    if (candidate.ready + candidate.length <= candidate.due)
      PUSH(s->arena, s->candidates, candidate);
  }
}

// The latest time from which the jobs could all still end in their windows, by their work alone.
static int64_t latest_resumption(const WindowSearch *s, const Gate *gates, int m, const int *by_due,
                                 unsigned jobs) {
  int64_t latest = NEVER;
  unsigned urgent = 0;
  for (int i = 0; i < s->job_count; i++) {
    if (jobs & (1U << by_due[i])) {
      urgent |= 1U << by_due[i];
      latest = min64(latest, gates[m + 1].high[by_due[i]] - s->least_time[m][urgent]);
    }
  }
  return latest;
}

static void extend_set(WindowSearch *s, unsigned set) {
  for (int c = 0; c < s->candidates.count; c++) {
    const Candidate *candidate = &s->candidates.items[c];
    if (candidate->jobs & set)
      continue;
    int64_t end = max64(s->finish[set], candidate->ready) + candidate->length;
    if (end > candidate->due)
      continue;
    unsigned next = set | candidate->jobs;
    if (s->finish[next] == NEVER)
      PUSH(s->arena, s->by_size[__builtin_popcount(next)], (int)next);
    s->finish[next] = min64(s->finish[next], end);
    PUSH(s->arena, s->arcs, (Arc){set, c});
  }
}

static bool sweep_forward(WindowSearch *s, const Gate *gates, int m) {
  int by_due[MAX_WINDOW_JOBS];
  for (int job = 0; job < s->job_count; job++) {
    int at = job;
    for (; at > 0 && gates[m + 1].high[by_due[at - 1]] > gates[m + 1].high[job]; at--)
      by_due[at] = by_due[at - 1];
    by_due[at] = job;
  }
  for (int size = 0; size <= MAX_WINDOW_JOBS; size++)
    while (s->by_size[size].count > 0)
      s->finish[s->by_size[size].items[--s->by_size[size].count]] = NEVER;
  list_candidates(s, gates, m);
  s->arcs.count = 0;
  s->finish[0] = 0;
  PUSH(s->arena, s->by_size[0], 0);
  int64_t work = s->options[m].count;
  for (int size = 0; size < s->job_count; size++) {
    for (int i = 0; i < s->by_size[size].count; i++) {
      unsigned set = (unsigned)s->by_size[size].items[i];
      s->resume[set] = -NEVER;
      if (s->finish[set] > latest_resumption(s, gates, m, by_due, s->all & ~set))
        continue;
      extend_set(s, set);
      work += s->candidates.count / 4;
    }
  }
  run_spend(s->run, work + s->arcs.count);
  return s->finish[s->all] < NEVER;
}

static void sweep_backward(WindowSearch *s) {
  s->resume[s->all] = NEVER;
  for (int i = s->arcs.count - 1; i >= 0; i--) {
    Arc arc = s->arcs.items[i];
    Candidate *candidate = &s->candidates.items[arc.candidate];
    int64_t first_start = max64(s->finish[arc.from], candidate->ready);
    int64_t last_start =
        min64(s->resume[arc.from | candidate->jobs], candidate->due) - candidate->length;
    if (first_start > last_start)
      continue;
    s->resume[arc.from] = max64(s->resume[arc.from], last_start);
    candidate->first_end = min64(candidate->first_end, first_start + candidate->length);
    candidate->last_start = max64(candidate->last_start, last_start);
  }
}

static bool narrow(WindowSearch *s, Gate *gates, int m) {
  if (!sweep_forward(s, gates, m))
    return false;
  sweep_backward(s);
  Gate reach;
  for (int job = 0; job < s->job_count; job++) {
    reach.low[job] = NEVER;
    reach.high[job] = -NEVER;
  }
  for (const Candidate *candidate = s->candidates.items; candidate < END_OF(s->candidates);
       candidate++) {
    for (unsigned jobs = candidate->jobs; jobs; jobs &= jobs - 1) {
      int job = __builtin_ctz(jobs);
      reach.low[job] = min64(reach.low[job], candidate->first_end);
      reach.high[job] = max64(reach.high[job], candidate->last_start);
    }
  }
  for (int job = 0; job < s->job_count; job++) {
    if (m + 1 < s->machine_count && reach.low[job] > gates[m + 1].low[job]) {
      gates[m + 1].low[job] = reach.low[job];
      s->pending[m + 1] = true;
    }
    if (m > 0 && reach.high[job] < gates[m].high[job]) {
      gates[m].high[job] = reach.high[job];
      s->pending[m - 1] = true;
    }
  }
  return true;
}

// Returns false only for a proof; if the turn ends, the windows are just left wider.
static bool propagate(WindowSearch *s, Gate *gates) {
  bool possible = true;
  for (bool changed = true; changed;) {
    changed = false;
    for (int m = 0; m < s->machine_count; m++) {
      if (!s->pending[m])
        continue;
      s->pending[m] = false;
      changed = true;
      possible = possible && (!run_spend(s->run, 1) || narrow(s, gates, m));
    }
  }
  return possible;
}

static Gate *gates_at(WindowSearch *s, int depth) {
  while (s->levels.count <= depth)
    PUSH(s->arena, s->levels, NEW(s->arena, Gate, s->machine_count + 1));
  return s->levels.items[depth];
}

// The widest window, by its record of failing; -1 once every handover is fixed.
static int choose_handover(const WindowSearch *s, const Gate *gates) {
  int chosen = -1;
  double best = 0;
  for (int m = 1; m < s->machine_count; m++) {
    for (int job = 0; job < s->job_count; job++) {
      int index = m * MAX_WINDOW_JOBS + job;
      double merit =
          (double)(gates[m].high[job] - gates[m].low[job]) * (1 + s->failure_rate[index]);
      if (merit > best) {
        best = merit;
        chosen = index;
      }
    }
  }
  return chosen;
}

static WindowsOutcome branch(WindowSearch *s, int depth) {
  const Gate *gates = gates_at(s, depth);
  int index = choose_handover(s, gates);
  if (!run_spend(s->run, 1))
    return WINDOWS_UNDECIDED;
  if (index < 0) {
    s->solution = gates;
    return WINDOWS_MET;
  }
  int m = index / MAX_WINDOW_JOBS;
  int job = index % MAX_WINDOW_JOBS;
  int64_t middle = gates[m].low[job] + (gates[m].high[job] - gates[m].low[job]) / 2;
  Gate *child = gates_at(s, depth + 1);
  for (int side = 0; side < 2; side++) {
    if (s->nodes_left-- <= 0)
      return WINDOWS_UNDECIDED;
    memcpy(child, gates, (size_t)(s->machine_count + 1) * sizeof *gates);
    if (side == 0)
      child[m].high[job] = middle;
    else
      child[m].low[job] = middle + 1;
    s->pending[m - 1 + side] = true;
    bool possible = propagate(s, child);
    s->failure_rate[index] +=
        ((possible ? 0 : FAILURE_WEIGHT) - s->failure_rate[index]) / FAILURE_MEMORY;
    WindowsOutcome outcome = possible ? branch(s, depth + 1) : WINDOWS_IMPOSSIBLE;
    if (outcome != WINDOWS_IMPOSSIBLE)
      return outcome;
  }
  return WINDOWS_IMPOSSIBLE;
}

WindowsOutcome windows_decide(WindowSearch *s, const int64_t *release, const int64_t *latest_end,
                              int64_t node_limit) {
  Gate *gates = gates_at(s, 0);
  int last = s->machine_count;
  for (int job = 0; job < s->job_count; job++) {
    gates[0].low[job] = release[job];
    gates[last].high[job] = latest_end[job];
    for (int m = 0; m < last; m++) {
      gates[m + 1].low[job] = gates[m].low[job] + s->least_time[m][1U << job];
      gates[last - 1 - m].high[job] =
          gates[last - m].high[job] - s->least_time[last - 1 - m][1U << job];
    }
  }
  for (int m = 0; m < last; m++)
    s->pending[m] = true;
  s->nodes_left = node_limit;
  return propagate(s, gates) ? branch(s, 0) : WINDOWS_IMPOSSIBLE;
}

int windows_sequence(WindowSearch *s, int machine, unsigned *batches) {
  sweep_forward(s, s->solution, machine);
  int count = 0;
  unsigned set = s->all;
  for (int i = s->arcs.count - 1; i >= 0; i--) {
    Arc arc = s->arcs.items[i];
    const Candidate *candidate = &s->candidates.items[arc.candidate];
    if ((arc.from | candidate->jobs) == set &&
        max64(s->finish[arc.from], candidate->ready) + candidate->length == s->finish[set]) {
      batches[count++] = candidate->jobs;
      set = arc.from;
    }
  }
  for (int i = 0; i < count / 2; i++)
    SWAP(unsigned, batches[i], batches[count - 1 - i]);
  return count;
}
