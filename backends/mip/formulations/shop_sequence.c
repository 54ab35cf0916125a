// The sequence of a machine's batches, in the `disjunctive` formulation.
#include "backends/mip/formulations/shop.h"

static const Transition *transition_between(const Station *station, const Candidate *from,
                                            const Candidate *to) {
  const Machine *machine = station->machine;
  int family = from ? order_family(machine, from->row) : machine->changeover.initial;
  return find_transition(machine, family, order_family(machine, to->row));
}

int64_t gap_between(const Station *station, const Candidate *from, const Candidate *to) {
  const Transition *change = transition_between(station, from, to);
  return change ? change->gap : 0;
}

int64_t cost_between(const Station *station, const Candidate *from, const Candidate *to) {
  const Transition *change = transition_between(station, from, to);
  return change ? change->cost : 0;
}

static bool is_later_step(const Candidate *a, const Candidate *b) {
  return a->operation->order == b->operation->order && a->operation->step > b->operation->step;
}

static void add_disjunction(Shop *shop, const Station *station, const Candidate *a,
                            const Candidate *b) {
  static const Family BEFORE = {"before", "z_{ll'm} \\in \\{0, 1\\}",
                                "1 if the batch of l runs before that of l' on a single unit"};
  static const Ordering WAITS = {
      {"waits",
       "S_{l'} \\ge E_l - M (3 - z_{ll'm} - x_{llm} - x_{l'l'm}) \\quad \\forall l < l', m",
       "on a single unit, a batch waits for one that runs before it"},
      {"waitsrank",
       "R_{l'} \\ge R_l + 1 - M (3 - z_{ll'm} - x_{llm} - x_{l'l'm}) \\quad \\forall l < l', m",
       "batches that take no time keep that sequence too"}};
  static const Ordering YIELDS = {
      {"yields",
       "S_l \\ge E_{l'} - M (2 + z_{ll'm} - x_{llm} - x_{l'l'm}) \\quad \\forall l < l', m",
       "or else that one waits for it"},
      {"yieldsrank",
       "R_l \\ge R_{l'} + 1 - M (2 + z_{ll'm} - x_{llm} - x_{l'l'm}) \\quad \\forall l < l', m",
       "batches that take no time keep that sequence too"}};
  Index index = pair_index(station, a, b);
  int before = linear_binary(shop->linear, &BEFORE, index);
  add_ordering_rows(shop, &WAITS, index,
                    (Succession){.earlier = a->operation,
                                 .later = b->operation,
                                 .conditions = {before, a->leads, b->leads},
                                 .condition_count = 3});
  add_ordering_rows(shop, &YIELDS, index,
                    (Succession){.earlier = b->operation,
                                 .later = a->operation,
                                 .conditions = {~before, a->leads, b->leads},
                                 .condition_count = 3});
}

static void add_arcs(Shop *shop, const Station *station, Candidate *from) {
  static const Family NEXT = {"next", "q_{ll'm} \\in \\{0, 1\\}",
                              "1 if the batch of l' comes straight after that of l on a unit"};
  static const Ordering FOLLOWS_ON = {
      {"follows", "S_{l'} \\ge E_l + \\delta_{ll'm} - M (1 - q_{ll'm}) \\quad \\forall l, l', m",
       "a batch waits for the one before it, and for the changeover"},
      {"followsrank", "R_{l'} \\ge R_l + 1 - M (1 - q_{ll'm}) \\quad \\forall l, l', m",
       "batches that take no time keep that sequence too"}};
  static const Family LEAVES = {"leaves", "\\sum_{l'} q_{ll'm} \\le x_{llm} \\quad \\forall l, m",
                                "a batch has at most one straight after it"};
  from->next = NEW(shop->e->arena, int, station->candidates.count);
  for (int i = 0; i < station->candidates.count; i++) {
    const Candidate *to = &station->candidates.items[i];
    from->next[i] = -1;
    if (to == from || is_later_step(from, to))
      continue;
    Index index = pair_index(station, from, to);
    from->next[i] = linear_binary(shop->linear, &NEXT, index);
    add_ordering_rows(shop, &FOLLOWS_ON, index,
                      (Succession){.earlier = from->operation,
                                   .later = to->operation,
                                   .gap = gap_between(station, from, to),
                                   .conditions = {from->next[i]},
                                   .condition_count = 1});
  }
  add_order_row(shop->e, &LEAVES, candidate_index(station, from), -1, from->leads);
  for (int i = 0; i < station->candidates.count; i++)
    linear_term(shop->linear, from->next[i], -1);
}

// The batches form a path for each unit that is used.
static void add_paths(Shop *shop, Station *station) {
  static const Family FIRST = {"first", "f_{lm} \\in \\{0, 1\\}",
                               "1 if the batch of l is the first on a unit"};
  static const Family ENTERS = {
      "arrives", "f_{lm} + \\sum_{l'} q_{l'lm} = x_{llm} \\quad \\forall l, m",
      "a batch is the first on a unit, or comes straight after one other"};
  static const Family PREPARES = {
      "prepares", "S_l \\ge \\delta_{0lm} f_{lm} \\quad \\forall l, m",
      "the first batch waits for the changeover from the initial state"};
  static const Family UNITS = {"units", "\\sum_l f_{lm} \\le N_m \\quad \\forall m",
                               "no more units are used than there are"};
  Linear *linear = shop->linear;
  Candidate *all = station->candidates.items;
  linear_parameter(linear, "\\delta_{ll'm}",
                   "the changeover between their families; 0 stands for the initial state");
  linear_parameter(linear, "N_m", "the machine's units");
  linear_shorthand(linear, "q_{ll'm} = 0", "where l' is l, or an earlier step of its order");
  for (int i = 0; i < station->candidates.count; i++)
    add_arcs(shop, station, &all[i]);
  for (int i = 0; i < station->candidates.count; i++) {
    Index index = candidate_index(station, &all[i]);
    all[i].first = linear_binary(linear, &FIRST, index);
    linear_row(linear, &ENTERS, index, EQUAL_TO, 0);
    linear_term(linear, all[i].first, 1);
    linear_term(linear, all[i].leads, -1);
    for (int from = 0; from < station->candidates.count; from++)
      linear_term(linear, all[from].next[i], 1);
    int64_t prepared = station->machine->free_at + gap_between(station, NULL, &all[i]);
    if (prepared > 0) {
      add_order_row(shop->e, &PREPARES, index, -1, all[i].operation->start);
      linear_term(linear, all[i].first, -user_time(shop->e, prepared));
    }
  }
  linear_row(linear, &UNITS, AT(station->label), AT_MOST, station->machine->units);
  for (int i = 0; i < station->candidates.count; i++)
    linear_term(linear, all[i].first, 1);
}

void add_sequence_rows(Shop *shop, Station *station) {
  const Candidate *all = station->candidates.items;
  int count = station->candidates.count;
  for (int a = 0; station->machine->units == 1 && a < count; a++)
    for (int b = a + 1; b < count; b++)
      if (all[a].operation->order != all[b].operation->order)
        add_disjunction(shop, station, &all[a], &all[b]);
  const Machine *machine = station->machine;
  if (count > 0 &&
      (machine->units > 1 || machine->changeover.gaps.count > 0 || machine->free_at > 0))
    add_paths(shop, station);
}
