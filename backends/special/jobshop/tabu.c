// Within a block of the path, the moves are those of Zhang, Li, Guan and Rao's neighbourhood N7,
// with Balas and Vazacopoulos's estimate. To another unit they are Mastrolilli and Gambardella's.
#include "backends/special/jobshop/tabu.h"

#include <stdlib.h>

enum {
  PAIR_SLOTS = 1 << 16,
  // A move stays tabu for between once and twice this many iterations.
  ORDER_TENURE = 5,
  LANE_TENURE = 8,
};

typedef struct {
  int node; // 0 if there is no move
  LaneOption option;
  int position;
  int64_t estimate; // of the longest path through what it moves
  int ties;
} Move;

struct Tabu {
  Run *run;
  Graph *graph;
  int64_t iteration;
  int64_t *order_tabu_until; // by the hash of two nodes: putting the first before the second
  int64_t *lane_tabu_until;  // by option
  int64_t aspiration;        // a tabu move is allowed if it promises to beat this
  IntArray path;
  int64_t *heads; // of the nodes that a move shifts
  Move best;
  Move any_tabu;
  int64_t work;
};

Tabu *tabu_create(Arena *arena, Run *run, Graph *graph) {
  Tabu *t = NEW(arena, Tabu, 1);
  *t = (Tabu){.run = run,
              .graph = graph,
              .order_tabu_until = NEW(arena, int64_t, PAIR_SLOTS),
              .lane_tabu_until = NEW(arena, int64_t, graph->options.count),
              .path = {.items = NEW(arena, int, graph->count)},
              .heads = NEW(arena, int64_t, graph->count)};
  return t;
}

// When it stops being tabu to put the one node before the other, or else after it. The factor is
// Knuth's for hashing 16 bits.
static int64_t *sequence_tenure(const Tabu *t, int node, int other, bool goes_before) {
  unsigned first = (unsigned)(goes_before ? node : other);
  unsigned second = (unsigned)(goes_before ? other : node);
  return &t->order_tabu_until[(first * 40503U + second) % PAIR_SLOTS];
}

// Lists one longest path from its end, choosing at random where there are several.
static void find_critical_path(Tabu *t) {
  const Graph *g = t->graph;
  Random *random = &t->run->random;
  int node = 0;
  for (int i = 0, ties = 0; i < g->finishers.count; i++)
    if (node_end(g, g->finishers.items[i]) == g->makespan && random_below(random, ++ties) == 0)
      node = g->finishers.items[i];
  t->path.count = 0;
  while (node > 0) {
    const Node *own = &g->nodes[node];
    t->path.items[t->path.count++] = node;
    bool by_route = own->route_before > 0 && node_end(g, own->route_before) == own->head;
    bool by_lane = own->lane_before > 0 && node_end(g, own->lane_before) == own->head;
    if (by_route && by_lane)
      by_route = random_below(random, 2) == 0;
    if (by_route)
      node = own->route_before;
    else
      node = by_lane ? own->lane_before : 0;
  }
}

static void consider(Tabu *t, Move move, bool is_tabu) {
  Move *kept = &t->best;
  if (is_tabu && move.estimate >= t->aspiration) {
    kept = &t->any_tabu;
    move.estimate = 0;
  }
  if (kept->node > 0 && move.estimate > kept->estimate)
    return;
  move.ties = kept->node > 0 && move.estimate == kept->estimate ? kept->ties + 1 : 1;
  kept->ties = move.ties;
  if (move.ties == 1 || random_below(&t->run->random, move.ties) == 0)
    *kept = move;
}

// The node that comes to this position when the one at `from` goes to `to`.
static int node_after_shift(const int *lane, int from, int to, int position) {
  if (position == to)
    return lane[from];
  return lane[from < to ? position + 1 : position - 1];
}

static int64_t estimate_shift(const Tabu *t, const int *lane, int from, int to) {
  const Graph *g = t->graph;
  const Node *nodes = g->nodes;
  int low = min_int(from, to);
  int high = max_int(from, to);
  int64_t end = node_end(g, nodes[lane[low]].lane_before);
  for (int at = low; at <= high; at++) {
    int node = node_after_shift(lane, from, to, at);
    t->heads[at] = max64(end, route_ready(g, node));
    end = t->heads[at] + nodes[node].length;
  }
  int64_t tail = nodes[nodes[lane[high]].lane_after].tail;
  int64_t longest = 0;
  for (int at = high; at >= low; at--) {
    const Node *node = &nodes[node_after_shift(lane, from, to, at)];
    tail = node->length + max64(tail, nodes[node->route_after].tail);
    longest = max64(longest, t->heads[at] + tail);
  }
  return longest;
}

static void try_shift(Tabu *t, int lane_number, int from, int to) {
  const Graph *g = t->graph;
  const int *lane = g->lanes[lane_number].items;
  int node = lane[from];
  const Node *own = &g->nodes[node];
  if (from < to ? may_lead_to(g, own->route_after, lane[to])
                : may_lead_to(g, lane[to], own->route_before))
    return;
  Move move = {.node = node,
               .option = {lane_number, own->length},
               .position = to,
               .estimate = estimate_shift(t, lane, from, to)};
  t->work += abs(to - from);
  if (t->best.node > 0 && move.estimate > t->best.estimate)
    return;
  bool is_tabu = false;
  for (int at = to; at != from && !is_tabu; at += from < to ? -1 : 1)
    is_tabu = *sequence_tenure(t, node, lane[at], to < from) > t->iteration;
  consider(t, move, is_tabu);
}

// Only a change of a block's first or last node can shorten the path, and not even that at the
// path's own ends.
static void try_block(Tabu *t, int lane, int first, int last, bool starts_path, bool ends_path) {
  for (int at = first + 1; !starts_path && at <= last; at++) {
    try_shift(t, lane, at, first);
    if (at > first + 1)
      try_shift(t, lane, first, at);
  }
  for (int at = starts_path ? first : first + 1; !ends_path && at < last; at++) {
    try_shift(t, lane, at, last);
    if (at < last - 1)
      try_shift(t, lane, last, at);
  }
}

// How many of the lane's nodes have ended by this time.
static int ended_by(const Graph *g, IntArray lane, int64_t time) {
  int low = 0;
  for (int length = lane.count; length > 0;) {
    int half = length / 2;
    low += node_end(g, lane.items[low + half]) <= time ? length - half : 0;
    length = half;
  }
  return low;
}

// The best position lies between the nodes that do not delay this one and those that it does not
// delay.
static void try_lane(Tabu *t, int node, int option_number) {
  const Graph *g = t->graph;
  const Node *own = &g->nodes[node];
  LaneOption option = g->options.items[option_number];
  IntArray lane = g->lanes[option.lane];
  int64_t ready = route_ready(g, node);
  int64_t follows = g->nodes[own->route_after].tail;
  if (t->best.node > 0 && ready + option.length + follows > t->best.estimate)
    return;
  bool is_tabu = t->lane_tabu_until[option_number] > t->iteration;
  for (int at = ended_by(g, lane, ready); at <= lane.count; at++) {
    int before = at > 0 ? lane.items[at - 1] : 0;
    int after = at < lane.count ? lane.items[at] : 0;
    t->work++;
    if (may_lead_to(g, own->route_after, before))
      return;
    int64_t estimate =
        max64(ready, node_end(g, before)) + option.length + max64(follows, g->nodes[after].tail);
    if (!may_lead_to(g, after, own->route_before))
      consider(t, (Move){.node = node, .option = option, .position = at, .estimate = estimate},
               is_tabu);
    if (g->nodes[after].tail <= follows)
      return;
  }
}

static void find_moves(Tabu *t) {
  const Graph *g = t->graph;
  const int *path = t->path.items;
  t->best.node = t->any_tabu.node = 0;
  for (int last = 0, first = 0; last < t->path.count; last = ++first) {
    while (first + 1 < t->path.count && path[first + 1] == g->nodes[path[first]].lane_before)
      first++;
    bool starts_path = first + 1 == t->path.count && g->nodes[path[first]].head == 0;
    try_block(t, g->lane_of[path[last]], g->position[path[first]], g->position[path[last]],
              starts_path, last == 0);
  }
  for (const int *node = path; node < path + t->path.count; node++)
    for (int option = g->first_option[*node]; option < g->first_option[*node + 1]; option++)
      if (g->options.items[option].lane != g->lane_of[*node])
        try_lane(t, *node, option);
}

static void make_move(Tabu *t, Move move) {
  Graph *g = t->graph;
  int64_t until = t->iteration + random_between(&t->run->random, ORDER_TENURE, 2 * ORDER_TENURE);
  int from = g->position[move.node];
  const int *lane = g->lanes[g->lane_of[move.node]].items;
  if (move.option.lane == g->lane_of[move.node]) {
    bool goes_later = from < move.position;
    for (int at = move.position; at != from; at += goes_later ? -1 : 1)
      *sequence_tenure(t, move.node, lane[at], goes_later) = until;
  } else {
    until = t->iteration + random_between(&t->run->random, LANE_TENURE, 2 * LANE_TENURE);
    for (int option = g->first_option[move.node]; option < g->first_option[move.node + 1]; option++)
      if (g->options.items[option].lane == g->lane_of[move.node])
        t->lane_tabu_until[option] = until;
  }
  graph_move(g, move.node, move.option, move.position);
}

void tabu_improve(Tabu *t, Layout *layout, int64_t patience) {
  Graph *g = t->graph;
  graph_load(g, layout);
  graph_save(g, layout);
  t->iteration += PAIR_SLOTS; // past every ban
  for (int64_t idle = 0; idle < patience; idle++, t->iteration++) {
    t->aspiration = layout->makespan;
    t->work = g->count / 3;
    find_critical_path(t);
    find_moves(t);
    Move move = t->best.node > 0 ? t->best : t->any_tabu;
    if (!run_spend(t->run, t->work) || move.node == 0)
      return;
    make_move(t, move);
    if (g->makespan < layout->makespan) {
      graph_save(g, layout);
      idle = 0;
    }
  }
}
