// Branch and price for whole orders in equal lots, total completion.
//
// A pattern's level is its number of orders, most first. With m lots holding c orders or more, that
// level costs m (m + 1) / 2 lot times, which is the sum over k of max(0, m - k). The terms for k
// well below the likely m are taken as m - k, which is linear and never too much; the rest are
// surcharges.
#include "backends/engine/method.h"
#include "backends/special/columns/branching.h"
#include "core/cost.h"
#include "core/horizon.h"
#include "core/machine.h"

#include <math.h>

enum { MOST_ORDERS = 20000, MOST_ORDERS_IN_A_LOT = 80, MARGIN = 3, MOST_RECENTRINGS = 30 };

static Catalogue lot_catalogue(Arena *arena, const Packing *packing) {
  Catalogue catalogue = catalogue_of(arena, packing, true);
  int depth = 0;
  for (int64_t room = packing->limit[0];
       depth < packing->count && packing->size[packing->count - 1 - depth] <= room; depth++)
    room -= packing->size[packing->count - 1 - depth];
  catalogue.counts_orders = true;
  catalogue.limit[1] = depth;
  while (catalogue.lengths.count < depth)
    PUSH(arena, catalogue.lengths, 1);
  for (int k = 0; k < catalogue.kinds.count; k++) {
    catalogue.kinds.items[k].size[1] = 1;
    catalogue.kinds.items[k].level = depth - 1;
  }
  return catalogue;
}

static void count_best_lots(const Run *run, int depth, double *counts) {
  Schedule best;
  run_copy_best(run, &best);
  for (int b = 0; b < best.batches.count; b++)
    for (int level = depth - best.batches.items[b].item_count; level < depth; level++)
      counts[level]++;
  schedule_free(&best);
}

// Returns false if the counts were all within the range that was already exact.
static bool centre_on(const double *counts, Catalogue *catalogue, int *surcharged_from,
                      Tree *tree) {
  bool moved = false;
  int64_t length = 0;
  for (int level = 0; level < catalogue->lengths.count; level++)
    moved |= surcharged_from[level] == 0 || counts[level] > surcharged_from[level] + 3 * MARGIN ||
             (surcharged_from[level] > 1 && counts[level] < surcharged_from[level]);
  for (int level = catalogue->lengths.count - 1; moved && level >= 0; level--) {
    // A count outside the exact range overshoots, so the range only goes part of the way there.
    int old = surcharged_from[level];
    int linear = max_int(1, (int)counts[level] - MARGIN);
    linear = surcharged_from[level] =
        old == 0 ? linear : max_int(old - 2 * MARGIN, min_int(linear, old + 2 * MARGIN));
    length += linear;
    catalogue->lengths.items[level] = length;
    tree->offset += (old * (old - 1.0) - linear * (linear - 1.0)) / 2;
  }
  return moved;
}

static void search_lot_patterns(Run *run) {
  Arena arena = {0};
  const Problem *problem = run->problem;
  Packing packing = packing_of(&arena, problem, run->class);
  Catalogue catalogue = lot_catalogue(&arena, &packing);
  int depth = catalogue.lengths.count;
  int *surcharged_from = NEW(&arena, int, depth);
  double *counts = NEW(&arena, double, depth);
  Tree tree = {&packing,
               &catalogue,
               NEW(&arena, int, depth),
               solo_length(problem->machines, 0) * order_weight(first_goal(problem), 0),
               0,
               surcharged_from};
  count_best_lots(run, depth, counts);
  bool going = tree.unit > 0;
  for (int i = 0;
       going && i < MOST_RECENTRINGS && centre_on(counts, &catalogue, surcharged_from, &tree); i++)
    going = count_at_root(run, &tree, counts);
  if (going)
    branch_and_price(run, &tree);
  arena_free(&arena);
}

static const char *declines(const Problem *problem, const Class *class) {
  if (problem->order_count > MOST_ORDERS || !values_fit_64_bits(problem))
    return "there are more than 20,000 orders, or their times have too many digits";
  Arena scratch = {0};
  Packing packing = packing_of(&scratch, problem, class);
  Catalogue catalogue = lot_catalogue(&scratch, &packing);
  bool is_small = catalogue.kinds.count <= MOST_KINDS &&
                  catalogue.lengths.count <= MOST_ORDERS_IN_A_LOT &&
                  pricing_work(&catalogue) <= MOST_PRICING_WORK;
  arena_free(&scratch);
  return is_small ? NULL : "a lot holds too many orders, or the sizes have too many digits";
}

const Method LOT_PATTERNS = {
    .name = "lot-patterns",
    .summary = "column generation over lots, branching on how many hold each number of orders",
    .role = ROLE_PROVER,
    .scope = {.features = HAS_SIZES,
              .goals = GOALS(GOAL_TOTAL_COMPLETION),
              .needs = HAS_SIZES,
              .lacking = NO_SIZES,
              .declines = declines},
    .solve = search_lot_patterns,
    .time_share = usual_time_share,
};
