// The pricing problem: the path through time whose batches earn most, each being a knapsack.
#include "backends/bounds/pricing.h"

#include <math.h>
#include <string.h>

// By room: the most that the candidates so far are worth within it.
typedef struct {
  double best[MOST_ROOM + 1];
} Knapsack;

static void pack(const Knapsack *restrict from, Knapsack *restrict to, int room, int size,
                 double worth) {
  for (int used = 0; used < size; used++)
    to->best[used] = from->best[used];
  for (int used = size; used <= room; used++) {
    double with = from->best[used - size] + worth;
    to->best[used] = with > from->best[used] ? with : from->best[used];
  }
}

static double worth_of(const Pricing *pricing, const float *costs, const Candidate *candidate) {
  return pricing->price[candidate->demand] - costs[candidate->demand];
}

static int64_t last_tick_of_block(const Pricing *pricing, int cell) {
  return (cell / pricing->block + 1) * pricing->block * pricing->grid - 1;
}

// The candidates of one group, as the batches that end in one block see them. A recent one has come
// too late for the group's longest batches, and so is packed anew for each length.
typedef struct {
  const float *costs;
  int64_t end;
  Knapsack sacks[2];
  int current;
  int recent_count;
  int64_t work;
} Packing;

static double worth_at_length(Pricing *pricing, const PricedMachine *machine, Packing *packing,
                              int64_t length) {
  Knapsack spare[2];
  const Knapsack *sack = &packing->sacks[packing->current];
  int kept = 0;
  for (int i = 0; i < packing->recent_count; i++) {
    const Candidate *candidate = &machine->candidates[pricing->recent[i]];
    if (candidate->head + length > packing->end)
      continue;
    pack(sack, &spare[kept % 2], machine->room, candidate->size,
         worth_of(pricing, packing->costs, candidate));
    sack = &spare[kept % 2];
    pricing->recent[kept++] = pricing->recent[i];
  }
  packing->recent_count = kept;
  packing->work += kept;
  return sack->best[machine->room];
}

// Adds a column for each length that earns more than all shorter ones.
static void list_group_columns(Pricing *pricing, const PricedMachine *machine, Packing *packing,
                               int first, int end) {
  const Candidate *candidates = machine->candidates;
  memset(packing->sacks[packing->current].best, 0, (size_t)(machine->room + 1) * sizeof(double));
  packing->recent_count = 0;
  // Even a batch that earns nothing can shorten the way between two families.
  bool has_news = machine->family_count > 1;
  double most = has_news ? -INFINITY : 0;
  for (int i = first; i < end; i++) {
    double worth = worth_of(pricing, packing->costs, &candidates[i]);
    has_news |= worth > 0;
    if (worth > 0 && candidates[i].head + candidates[end - 1].length > packing->end) {
      pricing->recent[packing->recent_count++] = i;
    } else if (worth > 0) {
      pack(&packing->sacks[packing->current], &packing->sacks[!packing->current], machine->room,
           candidates[i].size, worth);
      packing->current = !packing->current;
      packing->work++;
    }
    if (!has_news || (i + 1 < end && candidates[i + 1].length == candidates[i].length))
      continue;
    has_news = false;
    double earned = worth_at_length(pricing, machine, packing, candidates[i].length) -
                    machine->batch_charge - machine->tick_charge * (double)candidates[i].length;
    if (earned > most)
      PUSH(pricing->arena, pricing->columns, (Column){earned, first, i});
    most = fmax(most, earned);
  }
}

static void list_columns(Pricing *pricing, const PricedMachine *machine, int cell) {
  Packing packing;
  packing.costs = costs_at(pricing, cell);
  packing.end = last_tick_of_block(pricing, cell);
  packing.current = 0;
  packing.work = 0;
  pricing->columns.count = 0;
  for (int first = 0, end = 1; first < machine->count; first = end++) {
    while (end < machine->count &&
           machine->candidates[end].group == machine->candidates[first].group)
      end++;
    list_group_columns(pricing, machine, &packing, first, end);
  }
  run_spend(pricing->run, (machine->count + packing.work * machine->room / 4) / 4);
}

static Arc *arcs_at(const PricedMachine *machine, int cell) {
  return machine->arcs + (size_t)cell * (machine->family_count + 1);
}

// For each family, the best path after which a batch of it can start in this cell.
static void change_over(Pricing *pricing, const PricedMachine *machine, int cell) {
  for (int to = 0; to < machine->family_count; to++) {
    Arc entry = {.earned = -INFINITY};
    for (int from = 0; from <= machine->family_count; from++) {
      int before = cell - machine->change_cells[from][to];
      if (before < 0)
        continue;
      double earned = arcs_at(machine, before)[from].earned - machine->change_charge[from][to];
      if (earned > entry.earned)
        entry = (Arc){.earned = earned, .cell = before, .family = from};
    }
    pricing->entries[(size_t)cell * machine->family_count + to] = entry;
  }
}

static void stand_idle(const PricedMachine *machine, int cell) {
  for (int state = 0; state <= machine->family_count; state++)
    arcs_at(machine, cell)[state] =
        (Arc){arcs_at(machine, cell - 1)[state].earned, cell - 1, state, {.last = -1}};
}

static void find_batch_paths(Pricing *pricing, PricedMachine *machine) {
  for (int state = 0; state <= machine->family_count; state++)
    machine->arcs[state].earned = state == machine->family_count ? 0 : -INFINITY;
  for (int cell = 1; cell < pricing->cells; cell++) {
    if (cell == 1 || cell % pricing->block == 0)
      list_columns(pricing, machine, cell);
    change_over(pricing, machine, cell - 1);
    stand_idle(machine, cell);
    Arc *arcs = arcs_at(machine, cell);
    for (const Column *column = pricing->columns.items; column < END_OF(pricing->columns);
         column++) {
      const Candidate *longest = &machine->candidates[column->last];
      if (longest->length > machine->longest_at[cell])
        continue;
      const Arc *entry =
          &pricing
               ->entries[(size_t)(cell - longest->span) * machine->family_count + longest->family];
      if (entry->earned + column->worth > arcs[longest->family].earned)
        arcs[longest->family] =
            (Arc){entry->earned + column->worth, entry->cell, entry->family, *column};
    }
    run_spend(pricing->run,
              (pricing->columns.count + machine->family_count * machine->family_count) / 4);
  }
}

// The two states of a cell hold its two best paths that end in different candidates.
static void keep_if_among_best(Arc *two, Arc arc) {
  if (arc.earned > two[0].earned) {
    if (two[0].column.first != arc.column.first)
      two[1] = two[0];
    two[0] = arc;
  } else if (arc.column.first != two[0].column.first) {
    two[1] = arc;
  }
}

// No path needs to run a candidate twice in a row. An idle arc's `first` recalls the last one.
static void find_single_paths(Pricing *pricing, PricedMachine *machine) {
  machine->arcs[0] = (Arc){.column.first = -1};
  machine->arcs[1] = (Arc){.earned = -INFINITY, .column.first = -1};
  for (int cell = 1; cell < pricing->cells; cell++) {
    const float *costs = costs_at(pricing, cell);
    Arc *two = arcs_at(machine, cell);
    stand_idle(machine, cell);
    for (int state = 0; state < 2; state++)
      two[state].column.first = arcs_at(machine, cell - 1)[state].column.first;
    for (int i = 0; i < machine->count; i++) {
      const Candidate *candidate = &machine->candidates[i];
      if (candidate->length > machine->longest_at[cell])
        continue;
      int start = cell - candidate->span;
      int state = arcs_at(machine, start)->column.first == i;
      double earned = arcs_at(machine, start)[state].earned + worth_of(pricing, costs, candidate) -
                      machine->batch_charge - machine->tick_charge * (double)candidate->length;
      if (earned > two[1].earned)
        keep_if_among_best(two, (Arc){earned, start, state, {.first = i, .last = i}});
    }
  }
  run_spend(pricing->run, (int64_t)pricing->cells * machine->count / 4);
}

void find_paths(Pricing *pricing, PricedMachine *machine) {
  if (machine->runs_singly)
    find_single_paths(pricing, machine);
  else
    find_batch_paths(pricing, machine);
}

static int best_state(const PricedMachine *machine, int cell) {
  const Arc *arcs = arcs_at(machine, cell);
  int best = 0;
  for (int state = 1; state <= machine->family_count; state++)
    if (arcs[state].earned > arcs[best].earned)
      best = state;
  return best;
}

double earned_by(const PricedMachine *machine, int cell) {
  return arcs_at(machine, cell)[best_state(machine, cell)].earned;
}

// Packs the column's knapsack again, this time noting what goes in.
static void count_members(Pricing *pricing, const PricedMachine *machine, Column column, int cell) {
  const float *costs = costs_at(pricing, cell);
  int64_t latest_head = last_tick_of_block(pricing, cell) - machine->candidates[column.last].length;
  Knapsack sacks[2] = {{{0}}};
  int count = 0;
  for (int i = column.first; i <= column.last; i++) {
    const Candidate *candidate = &machine->candidates[i];
    double worth = worth_of(pricing, costs, candidate);
    if (worth <= 0 || candidate->head > latest_head)
      continue;
    pack(&sacks[count % 2], &sacks[1 - count % 2], machine->room, candidate->size, worth);
    for (int used = 0; used <= machine->room; used++)
      pricing->took[count * (MOST_ROOM + 1) + used] = sacks[0].best[used] != sacks[1].best[used];
    pricing->recent[count++] = i;
  }
  for (int room = machine->room; count-- > 0;) {
    const Candidate *candidate = &machine->candidates[pricing->recent[count]];
    if (pricing->took[count * (MOST_ROOM + 1) + room]) {
      pricing->runs[candidate->demand] += machine->machine->units;
      room -= candidate->size;
    }
  }
}

void count_runs(Pricing *pricing, const PricedMachine *machine, int cell) {
  for (int state = best_state(machine, cell); cell > 0;) {
    const Arc *arc = &arcs_at(machine, cell)[state];
    if (arc->column.last >= 0 && machine->runs_singly)
      pricing->runs[machine->candidates[arc->column.last].demand] += machine->machine->units;
    else if (arc->column.last >= 0)
      count_members(pricing, machine, arc->column, cell);
    cell = arc->cell;
    state = arc->family;
  }
}
