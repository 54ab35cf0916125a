// Iterated greedy for the makespan of a permutation flow: take some orders out, and put each back
// where it costs least. With the times before and after every batch at hand, trying a place takes
// one step for each machine, as Taillard showed for batches of one.
#include "backends/engine/method.h"
#include "backends/special/line/sequence.h"
#include "base/sort.h"
#include "core/machine.h"

#include <math.h>
#include <string.h>

enum { TAKEN_OUT = 4 };

// Batches have fixed numbers, and `sequence` lists those in use before the free ones.
typedef struct {
  int batch_count;
  int *sequence;
  int *batch_of;    // by order
  int *first;       // by batch: an order, or -1
  int *next;        // by order
  int64_t *lengths; // by batch, then by machine
  int64_t makespan;
} Line;

typedef struct {
  Run *run;
  const Machine *machines;
  int machine_count;
  int order_count;
  Limits limits;
  int64_t *heads; // by position, then by machine: when the batches before it end
  int64_t *tails; // how long it and the batches after it take
  int64_t *solo;  // by order, then by machine: setup and run
  bool shares;    // whether any two orders fit in one batch
  Line line;
} Greedy;

static Line line_create(Arena *arena, int orders, int machines) {
  return (Line){0,
                identity(arena, orders),
                NEW(arena, int, orders),
                NEW(arena, int, orders),
                NEW(arena, int, orders),
                NEW(arena, int64_t, (size_t)orders * machines),
                0};
}

static void line_copy(const Greedy *g, Line *to, const Line *from) {
  size_t bytes = (size_t)g->order_count * sizeof(int);
  to->batch_count = from->batch_count;
  to->makespan = from->makespan;
  memcpy(to->sequence, from->sequence, bytes);
  memcpy(to->batch_of, from->batch_of, bytes);
  memcpy(to->first, from->first, bytes);
  memcpy(to->next, from->next, bytes);
  memcpy(to->lengths, from->lengths, (size_t)g->order_count * g->machine_count * sizeof(int64_t));
}

static int64_t *row(const Greedy *g, int64_t *table, int index) {
  return table + (size_t)index * g->machine_count;
}

static int64_t length_with(const Greedy *g, int m, int64_t length, int order) {
  const Machine *machine = &g->machines[m];
  return machine->setup + plain_run_with(machine, max64(length - machine->setup, 0), order);
}

static void measure(Greedy *g, int batch) {
  int64_t *lengths = row(g, g->line.lengths, batch);
  memset(lengths, 0, (size_t)g->machine_count * sizeof *lengths);
  for (int order = g->line.first[batch]; order >= 0; order = g->line.next[order])
    for (int m = 0; m < g->machine_count; m++)
      lengths[m] = length_with(g, m, lengths[m], order);
}

static void shift(int *sequence, int from, int to) {
  for (int step = from < to ? 1 : -1; from != to; from += step)
    SWAP(int, sequence[from], sequence[from + step]);
}

static void take_out(Greedy *g, int order) {
  Line *line = &g->line;
  int batch = line->batch_of[order];
  int *link = &line->first[batch];
  while (*link != order)
    link = &line->next[*link];
  *link = line->next[order];
  measure(g, batch);
  if (line->first[batch] >= 0)
    return;
  int position = 0;
  while (line->sequence[position] != batch)
    position++;
  shift(line->sequence, position, --line->batch_count);
}

static void put_in(Greedy *g, int order, int position, bool alone) {
  Line *line = &g->line;
  if (alone) {
    line->first[line->sequence[line->batch_count]] = -1;
    shift(line->sequence, line->batch_count++, position);
  }
  int batch = line->batch_of[order] = line->sequence[position];
  line->next[order] = line->first[batch];
  line->first[batch] = order;
  measure(g, batch);
}

static void time_line(Greedy *g) {
  int count = g->line.batch_count;
  memset(row(g, g->tails, count), 0, (size_t)g->machine_count * sizeof *g->tails);
  for (int i = 0; i < count; i++) {
    const int64_t *early = row(g, g->line.lengths, g->line.sequence[i]);
    const int64_t *late = row(g, g->line.lengths, g->line.sequence[count - 1 - i]);
    int64_t *head = row(g, g->heads, i + 1);
    int64_t *tail = row(g, g->tails, count - 1 - i);
    int64_t forward = 0;
    int64_t backward = 0;
    for (int m = 0, n = g->machine_count - 1; n >= 0; m++, n--) {
      head[m] = forward = max64(forward, head[m - g->machine_count]) + early[m];
      tail[n] = backward = max64(backward, tail[n + g->machine_count]) + late[n];
    }
  }
}

static bool has_room(const Greedy *g, int batch, int order) {
  for (const Limit *limit = g->limits.items; limit < END_OF(g->limits); limit++) {
    int64_t load = limit_size(limit, order);
    for (int member = g->line.first[batch]; member >= 0; member = g->line.next[member])
      load += limit_size(limit, member);
    if (load > limit->limit)
      return false;
  }
  return true;
}

static int64_t makespan_with(const Greedy *g, int order, int position, bool alone) {
  const int64_t *head = row(g, g->heads, position);
  const int64_t *tail = row(g, g->tails, position + !alone);
  const int64_t *lengths =
      alone ? row(g, g->solo, order) : row(g, g->line.lengths, g->line.sequence[position]);
  int64_t end = 0;
  int64_t makespan = 0;
  for (int m = 0; m < g->machine_count; m++) {
    end = max64(end, head[m]) + (alone ? lengths[m] : length_with(g, m, lengths[m], order));
    makespan = max64(makespan, end + tail[m]);
  }
  return makespan;
}

static void put_back(Greedy *g, int order) {
  time_line(g);
  int count = g->line.batch_count;
  int best = 0;
  int ties = 0;
  g->line.makespan = NEVER;
  // Even places lie between batches, and odd ones are batches.
  for (int place = 0; place <= 2 * count; place += g->shares ? 1 : 2) {
    bool alone = place % 2 == 0;
    if (!alone && !has_room(g, g->line.sequence[place / 2], order))
      continue;
    int64_t makespan = makespan_with(g, order, place / 2, alone);
    ties = makespan < g->line.makespan ? 1 : ties + (makespan == g->line.makespan);
    if (makespan <= g->line.makespan && (ties == 1 || random_below(&g->run->random, ties) == 0)) {
      g->line.makespan = makespan;
      best = place;
    }
  }
  put_in(g, order, best / 2, best % 2 == 0);
  run_spend(g->run, 10 + (int64_t)count * g->machine_count / 2);
}

static void descend(Greedy *g, int *orders) {
  for (int64_t before = NEVER; g->line.makespan < before;) {
    before = g->line.makespan;
    random_shuffle(&g->run->random, orders, g->order_count);
    for (int i = 0; i < g->order_count && run_spend(g->run, 1); i++) {
      take_out(g, orders[i]);
      put_back(g, orders[i]);
    }
  }
}

static void offer_line(const Greedy *g) {
  Schedule schedule = {0};
  for (int m = 0; m < g->machine_count; m++) {
    for (int i = 0; i < g->line.batch_count; i++) {
      schedule_open(&schedule, m, 0);
      for (int order = g->line.first[g->line.sequence[i]]; order >= 0; order = g->line.next[order])
        schedule_add(&schedule, order, m, 1);
    }
  }
  schedule_start_early(&schedule, g->run->problem);
  run_offer(g->run, &schedule);
}

static void load_best(Greedy *g) {
  Schedule best;
  run_copy_best(g->run, &best);
  for (int b = 0; b < best.batches.count / g->machine_count; b++)
    for (int i = 0; i < best.batches.items[b].item_count; i++)
      put_in(g, batch_items(&best, &best.batches.items[b])[i].order, b, i == 0);
  g->line.makespan = LAST(best.batches).end;
  schedule_free(&best);
}

static void iterate_greedily(Run *run) {
  Arena arena = {0};
  const Problem *problem = run->problem;
  int count = problem->order_count;
  size_t cells = (size_t)(count + 1) * problem->machine_count;
  Greedy g = {run,
              problem->machines,
              problem->machine_count,
              count,
              joint_limits(&arena, problem, run->class, 0, problem->machine_count),
              NEW(&arena, int64_t, cells),
              NEW(&arena, int64_t, cells),
              NEW(&arena, int64_t, cells),
              true,
              line_create(&arena, count, problem->machine_count)};
  double total = 0;
  for (int i = 0; i < count * g.machine_count; i++) {
    g.solo[i] = solo_length(&g.machines[i % g.machine_count], i / g.machine_count);
    total += (double)g.solo[i];
  }
  for (int i = 0; i < g.limits.count; i++)
    g.shares &= g.limits.items[i].size || g.limits.items[i].limit > 1;
  double temperature = (g.shares ? 0.1 : 0.04) * total / (count * g.machine_count);
  load_best(&g);
  Line kept = line_create(&arena, count, g.machine_count);
  line_copy(&g, &kept, &g.line);
  int *orders = identity(&arena, count);
  for (int64_t best = kept.makespan; run_spend(run, count);) {
    int taken = min_int(count, TAKEN_OUT + (g.shares ? random_below(&run->random, TAKEN_OUT) : 0));
    random_shuffle(&run->random, orders, count);
    for (int i = 0; i < taken; i++)
      take_out(&g, orders[i]);
    for (int i = 0; i < taken; i++)
      put_back(&g, orders[i]);
    descend(&g, orders);
    if (g.line.makespan < best) {
      best = g.line.makespan;
      offer_line(&g);
    }
    if ((double)(g.line.makespan - kept.makespan) <= -temperature * log(random_unit(&run->random)))
      line_copy(&g, &kept, &g.line);
    else
      line_copy(&g, &g.line, &kept);
  }
  arena_free(&arena);
}

static const char *declines_other_flows(const Problem *problem, const Class *class) {
  (void)class;
  return problem->flow == FLOW_PERMUTATION ? NULL : "the flow is not a permutation";
}

static const Scope PLAIN_MAKESPAN = {.features = HAS_STAGES | ANY_LIMITS | ANY_DURATION,
                                     .goals = GOALS(GOAL_MAKESPAN),
                                     .declines = declines_other_flows};

static const char *declines(const Problem *problem, const Class *class) {
  return scope_excludes(&PLAIN_MAKESPAN, problem, class)
             ? scope_excludes(&SEQUENCE_SCOPE, problem, class)
             : NULL;
}

static void insert_orders(Run *run) {
  if (scope_excludes(&PLAIN_MAKESPAN, run->problem, run->class))
    rebuild_sequence(run);
  else
    iterate_greedily(run);
}

const Method INSERTION = {
    .name = "insertion",
    .summary = "takes orders out of a line's one sequence and puts them back at their best places",
    .source = "Ruiz and Stützle 2007, extended to batches and other goals",
    .role = ROLE_IMPROVER,
    .scope = {.features = ANY_LINE | HAS_LONGEST_WAITS | HAS_SHORTEST_WAITS,
              .goals = CLASSIC_GOALS,
              .declines = declines},
    .solve = insert_orders,
};
