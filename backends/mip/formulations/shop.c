// The formulation that takes every shop. Each operation has a start and an end. On each machine it
// may lead a batch, which shorter operations join, so that no two solutions are the same schedule
// and a batch's length is linear.
#include "backends/mip/formulations/shop.h"

#include "base/sort.h"
#include "core/journey.h"

int add_time_variable(Shop *shop, const Family *family, Index index, int64_t least, int64_t most) {
  least = min64(least, shop->horizon);
  return linear_real(shop->linear, family, index, user_time(shop->e, least),
                     user_time(shop->e, max64(least, most)));
}

void add_gap_row(Shop *shop, const Family *family, Index index, int earlier, int later,
                 int64_t gap) {
  add_order_row(shop->e, family, index, earlier, later);
  LAST(shop->linear->rows).right_side = user_time(shop->e, gap);
}

void add_rank_row(Shop *shop, const Family *family, Index index, const ShopOperation *earlier,
                  const ShopOperation *later) {
  add_order_row(shop->e, family, index, earlier->rank, later->rank);
  LAST(shop->linear->rows).right_side = 1;
}

void add_ordering_rows(Shop *shop, const Ordering *ordering, Index index, Succession succession) {
  const ShopOperation *earlier = succession.earlier;
  const ShopOperation *later = succession.later;
  add_gap_row(shop, &ordering->in_time, index, earlier->end, later->start, succession.gap);
  linear_only_if(shop->linear, succession.conditions, succession.condition_count);
  if (earlier->rank < 0)
    return;
  add_rank_row(shop, &ordering->in_rank, index, earlier, later);
  linear_only_if(shop->linear, succession.conditions, succession.condition_count);
}

const Candidate *candidate_on(const Shop *shop, const ShopOperation *operation, int machine) {
  const Station *station = &shop->stations[machine];
  for (const Candidate *own = station->candidates.items; own < END_OF(station->candidates); own++)
    if (own->operation == operation)
      return own;
  return NULL;
}

// Where waiting pays, the best start of the linear program could lie between two ticks.
static void keep_to_ticks(Shop *shop, const ShopOperation *operation) {
  static const Family TICKS = {"ticks", "n_o \\in \\mathbb{Z}_{\\ge 0}",
                               "the start, in steps of time"};
  static const Family WHOLE = {"whole", "S_o = \\tau n_o \\quad \\forall o \\in O",
                               "a start is a multiple of the finest step of time"};
  Linear *linear = shop->linear;
  double tick = user_time(shop->e, 1);
  Variable start = linear->variables.items[operation->start];
  linear_parameter(linear, "\\tau", "the model's finest step of time");
  int ticks = linear_integer(linear, &TICKS, AT(operation->label), round(start.lower / tick),
                             round(start.upper / tick));
  linear_row(linear, &WHOLE, AT(operation->label), EQUAL_TO, 0);
  linear_term(linear, operation->start, 1);
  linear_term(linear, ticks, -tick);
}

static void add_operation(Shop *shop, int order, int step, bool is_ranked) {
  static const Family BEGIN = {"start", "r_o \\le S_o \\le H_o",
                               "when the operation's batch starts"};
  static const Family FINISH = {"finish", "r_o \\le E_o \\le H_o", "when it ends"};
  static const Family RANK = {"rank", "0 \\le R_o \\le |O|", "its batch's place among all"};
  const Problem *problem = shop->problem;
  int number = operation_of(problem, order, step);
  const RelaxedOperation *relaxed = &shop->relaxed.operations[number];
  const char *name = order_title(shop->e->arena, problem, order);
  ShopOperation *own = &shop->operations[number];
  *own = (ShopOperation){.order = order, .step = step, .rank = -1};
  if (last_step(problem, order) > 0)
    own->label = linear_label(shop->linear, arena_printf(shop->e->arena, "%s.%d", name, step + 1));
  else
    own->label = order_label(shop->e, order);
  int64_t last_end = shop->latest[order] - relaxed->tail;
  own->start =
      add_time_variable(shop, &BEGIN, AT(own->label), relaxed->head, last_end - relaxed->length);
  own->end =
      add_time_variable(shop, &FINISH, AT(own->label), relaxed->head + relaxed->length, last_end);
  if (is_ranked)
    own->rank = linear_real(shop->linear, &RANK, AT(own->label), 0, problem->operation_count);
  if (rewards_waiting(problem))
    keep_to_ticks(shop, own);
}

static void add_candidates(Shop *shop, const ShopOperation *operation) {
  static const Family ON = {"on", "y_{om} \\in \\{0, 1\\}",
                            "1 if the operation is done on the machine"};
  static const Family PLACE = {"place", "\\sum_m y_{om} = 1 \\quad \\forall o \\in O",
                               "each operation is done on one of its machines"};
  static const Family TAKES = {
      "takes", "E_o - S_o \\ge \\sum_m (\\sigma_m + p_{om}) y_{om} \\quad \\forall o \\in O",
      "an operation takes at least its own time"};
  const Problem *problem = shop->problem;
  const Step *step = &order_route(problem, operation->order)->steps[operation->step];
  Summands lengths = {0};
  linear_row(shop->linear, &PLACE, AT(operation->label), EQUAL_TO, 1);
  for (const Choice *choice = step->choices; choice < step->choices + step->choice_count;
       choice++) {
    Station *station = &shop->stations[choice->machine];
    Candidate candidate = {.operation = operation,
                           .row = row_of(problem, operation->order, choice),
                           .first = -1,
                           .open_at_start = -1,
                           .open_at_end = -1,
                           .setup_end = -1};
    if (!station->machine->takes[candidate.row])
      continue;
    candidate.on = linear_binary(shop->linear, &ON, candidate_index(station, &candidate));
    linear_term(shop->linear, candidate.on, 1);
    PUSH(shop->e->arena, station->candidates, candidate);
    PUSH(shop->e->arena, lengths,
         (Summand){candidate.on, user_time(shop->e, solo_length(station->machine, candidate.row))});
  }
  add_order_row(shop->e, &TAKES, AT(operation->label), operation->start, operation->end);
  for (int i = 0; i < lengths.count; i++)
    linear_term(shop->linear, lengths.items[i].variable, -lengths.items[i].factor);
}

static void put_longest_first(Arena *arena, Station *station) {
  int count = station->candidates.count;
  const Candidate *unsorted = CLONE(arena, Candidate, station->candidates.items, count);
  int64_t *time = NEW(arena, int64_t, count);
  for (int i = 0; i < count; i++)
    time[i] = order_time(station->machine, unsorted[i].row);
  const int *longest = sorted_by_key(arena, count, time, DESCENDING);
  for (int i = 0; i < count; i++)
    station->candidates.items[i] = unsorted[longest[i]];
}

// Ranges that meet pairwise have a point in common, so pairs are all that need be looked at.
static bool conditions_let_share(const Shop *shop, const Machine *machine, const Candidate *a,
                                 const Candidate *b) {
  for (const Overlap *range = machine->overlaps.items; range < END_OF(machine->overlaps); range++)
    if (range->low[a->row] > range->high[b->row] || range->low[b->row] > range->high[a->row])
      return false;
  return !must_stay_apart(shop->problem, a->operation->order, b->operation->order);
}

static bool may_share(const Shop *shop, const Station *station, const Candidate *a,
                      const Candidate *b) {
  Limits limits = shop->e->class->limits[station->number];
  for (const Limit *limit = limits.items; limit < END_OF(limits); limit++)
    if (limit_size(limit, a->row) + limit_size(limit, b->row) > limit->limit)
      return false;
  return a->operation->order != b->operation->order &&
         order_group(station->machine, a->row) == order_group(station->machine, b->row) &&
         conditions_let_share(shop, station->machine, a, b);
}

static void tie_to_leader(Shop *shop, Index index, int member, const ShopOperation *own,
                          const ShopOperation *leader) {
  static const Family WITH[][2] = {
      {{"startsfrom", "S_o \\ge S_l - M (1 - x_{olm}) \\quad \\forall o, l, m",
        "an operation starts no sooner than its leader"},
       {"startsby", "S_l \\ge S_o - M (1 - x_{olm}) \\quad \\forall o, l, m", "and no later"}},
      {{"endsfrom", "E_o \\ge E_l - M (1 - x_{olm}) \\quad \\forall o, l, m",
        "it ends no sooner than its leader"},
       {"endsby", "E_l \\ge E_o - M (1 - x_{olm}) \\quad \\forall o, l, m", "and no later"}},
      {{"ranksfrom", "R_o \\ge R_l - M (1 - x_{olm}) \\quad \\forall o, l, m",
        "its rank is no lower than its leader's"},
       {"ranksby", "R_l \\ge R_o - M (1 - x_{olm}) \\quad \\forall o, l, m", "and no higher"}}};
  const int pairs[][2] = {
      {own->start, leader->start}, {own->end, leader->end}, {own->rank, leader->rank}};
  for (int i = 0; i < COUNT_OF(pairs) && pairs[i][0] >= 0; i++) {
    for (int side = 0; side < 2; side++) {
      add_order_row(shop->e, &WITH[i][side], index, pairs[i][1 - side], pairs[i][side]);
      ONLY_IF(shop->linear, member);
    }
  }
}

static void add_members(Shop *shop, const Station *station, Candidate *leader) {
  static const Family JOINS = {
      "assign", "x_{olm} \\in \\{0, 1\\}",
      "1 if operation o is in the batch that l leads on machine m; x_llm is 1 if there is one"};
  static const Family LED = {"led", "x_{olm} \\le x_{llm} \\quad \\forall o, l, m",
                             "only a leader's batch can be joined"};
  int own = (int)(leader - station->candidates.items);
  leader->members = NEW(shop->e->arena, int, station->candidates.count);
  for (int i = 0; i < station->candidates.count; i++) {
    const Candidate *other = &station->candidates.items[i];
    Index index = pair_index(station, other, leader);
    bool may_join = i == own || (i > own && may_share(shop, station, leader, other));
    leader->members[i] = may_join ? linear_binary(shop->linear, &JOINS, index) : -1;
    if (i == own) {
      leader->leads = leader->members[i];
    } else if (may_join) {
      add_order_row(shop->e, &LED, index, leader->members[i], leader->leads);
      tie_to_leader(shop, index, leader->members[i], other->operation, leader->operation);
    }
  }
}

static void add_load_rows(Shop *shop, const Station *station, const Candidate *leader) {
  static const Family FITS = {"fits",
                              "\\sum_o s_{oc} x_{olm} \\le K_{mc} x_{llm} \\quad \\forall l, m, c",
                              "a batch stays within each capacity"};
  static const Family FILLS = {"fills",
                               "\\sum_o s_{oc} x_{olm} \\ge L_{mc} x_{llm} \\quad \\forall l, m, c",
                               "a batch reaches each minimum load"};
  Linear *linear = shop->linear;
  const Machine *machine = station->machine;
  Limits limits = shop->e->class->limits[station->number];
  for (int c = 0; c < limits.count + machine->capacities.count; c++) {
    bool is_minimum = c >= limits.count;
    const Capacity *line = is_minimum ? &machine->capacities.items[c - limits.count] : NULL;
    Limit limit = line ? (Limit){.size = line->size, .limit = line->least} : limits.items[c];
    if (is_minimum && limit.limit == 0)
      continue;
    linear_parameter(linear, "s_{oc}",
                     "what the operation takes up of capacity c, in its finest steps");
    linear_parameter(linear, is_minimum ? "L_{mc}" : "K_{mc}",
                     is_minimum ? "the machine's minimum load" : "the machine's capacity");
    linear_row(linear, is_minimum ? &FILLS : &FITS,
               AT(leader->operation->label, station->label, c + 1), is_minimum ? AT_LEAST : AT_MOST,
               0);
    for (int i = 0; i < station->candidates.count; i++)
      linear_term(linear, leader->members[i],
                  (double)limit_size(&limit, station->candidates.items[i].row));
    linear_term(linear, leader->leads, -(double)limit.limit);
  }
}

static void add_exclusion_rows(Shop *shop, const Station *station, const Candidate *leader) {
  static const Family APART = {
      "apart", "x_{olm} + x_{o'lm} \\le x_{llm} \\quad \\text{if } o, o' \\text{ may not share}",
      "orders that must stay apart, or whose ranges do not meet, are in different batches"};
  const Candidate *all = station->candidates.items;
  bool has_conditions = shop->e->class->features & (HAS_RANGES | HAS_APART);
  for (int a = 0; has_conditions && a < station->candidates.count; a++) {
    for (int b = a + 1; leader->members[a] >= 0 && b < station->candidates.count; b++) {
      if (leader->members[b] < 0 || conditions_let_share(shop, station->machine, &all[a], &all[b]))
        continue;
      Index index = pair_index(station, &all[a], &all[b]);
      index.parts[MAX_INDICES - 1] = leader->operation->label;
      add_order_row(shop->e, &APART, index, leader->members[a], leader->leads);
      linear_term(shop->linear, leader->members[b], -1);
    }
  }
}

static void add_work(Shop *shop, const Station *station, Candidate *leader) {
  static const Family WORK = {"work", "P_{lm} \\ge 0",
                              "the length of the batch that l leads, or 0"};
  static const Family LASTS = {"lasts",
                               "P_{lm} = (\\sigma_m + p_{lm}) x_{llm} \\quad \\forall l, m",
                               "a batch lasts as long as its leader"};
  static const Family SUMS = {
      "sums", "P_{lm} = \\sigma_m x_{llm} + \\sum_o p_{om} x_{olm} \\quad \\forall l, m",
      "a serial batch lasts as long as its operations together"};
  const Machine *machine = station->machine;
  bool is_serial = machine->duration == DURATION_SUM;
  Index index = candidate_index(station, leader);
  int64_t longest = solo_length(machine, leader->row);
  linear_row(shop->linear, is_serial ? &SUMS : &LASTS, index, EQUAL_TO, 0);
  linear_term(shop->linear, leader->leads, -user_time(shop->e, longest));
  for (int i = 0; is_serial && i < station->candidates.count; i++) {
    if (leader->members[i] < 0 || leader->members[i] == leader->leads)
      continue;
    int64_t time = order_time(machine, station->candidates.items[i].row);
    linear_term(shop->linear, leader->members[i], -user_time(shop->e, time));
    longest += time;
  }
  leader->work = linear_real(shop->linear, &WORK, index, 0, user_time(shop->e, longest));
  linear_term(shop->linear, leader->work, 1);
}

static void add_station(Shop *shop, Station *station) {
  static const Family BATCHED = {"batched", "\\sum_l x_{olm} = y_{om} \\quad \\forall o, m",
                                 "on its machine, an operation is in one batch"};
  put_longest_first(shop->e->arena, station);
  for (Candidate *leader = station->candidates.items; leader < END_OF(station->candidates);
       leader++) {
    add_members(shop, station, leader);
    add_load_rows(shop, station, leader);
    add_exclusion_rows(shop, station, leader);
    add_work(shop, station, leader);
  }
  for (int i = 0; i < station->candidates.count; i++) {
    const Candidate *own = &station->candidates.items[i];
    linear_row(shop->linear, &BATCHED, candidate_index(station, own), EQUAL_TO, 0);
    linear_term(shop->linear, own->on, -1);
    for (int leader = 0; leader <= i; leader++)
      linear_term(shop->linear, station->candidates.items[leader].members[i], 1);
  }
  add_sequence_rows(shop, station);
  add_hours_rows(shop, station);
}

static void declare_symbols(Linear *linear) {
  linear_set(linear, "j \\in J", "orders; each copy and each part is one");
  linear_set(
      linear, "o, l \\in O",
      "operations: an order at one step. As a leader, l is no shorter than those that join it");
  linear_set(linear, "m \\in M_o", "the machines that take the operation");
  linear_parameter(linear, "p_{om}", "the operation's time on the machine");
  linear_parameter(linear, "\\sigma_m", "the machine's setup");
  linear_parameter(
      linear, "r_o, H_o",
      "its earliest time, and the latest that is worth a look, which a known schedule may lower");
  linear_parameter(linear, "M", "a big-M: in each row, the least that the variables' bounds allow");
}

static void build(Encoding *e) {
  const Problem *problem = e->problem;
  Shop *shop = e->shop = NEW(e->arena, Shop, 1);
  *shop = (Shop){.e = e,
                 .linear = &e->linear,
                 .problem = problem,
                 .relaxed = relax_orders(e->arena, problem, e->class),
                 .latest = latest_completions(e),
                 .operations = NEW(e->arena, ShopOperation, problem->operation_count),
                 .stations = NEW(e->arena, Station, problem->machine_count),
                 .completions = NEW(e->arena, int, problem->order_count)};
  declare_symbols(shop->linear);
  for (int order = 0; order < problem->order_count; order++)
    shop->horizon = max64(shop->horizon, shop->latest[order]);
  bool some_take_no_time = false;
  for (int i = 0; i < problem->operation_count; i++)
    some_take_no_time |= shop->relaxed.operations[i].length == 0;
  for (int order = 0; order < problem->order_count; order++)
    for (int step = 0; step <= last_step(problem, order); step++)
      add_operation(shop, order, step, some_take_no_time);
  for (int m = 0; m < problem->machine_count; m++)
    shop->stations[m] = (Station){.machine = &problem->machines[m],
                                  .number = m,
                                  .label = linear_label(shop->linear, problem->machines[m].name)};
  for (int i = 0; i < problem->operation_count; i++)
    add_candidates(shop, &shop->operations[i]);
  for (int m = 0; m < problem->machine_count; m++)
    add_station(shop, &shop->stations[m]);
  add_route_rows(shop);
  add_kept_batch_rows(shop);
  add_resource_rows(shop);
  add_shop_goals(shop);
}

static double window_count(const Hours *hours, int64_t horizon) {
  double periods = hours->period > 0 ? 2 + (double)horizon / (double)hours->period : 0;
  return hours->once.count + hours->repeating.count * periods;
}

static double nonzeros(const Problem *problem, const Class *class) {
  Arena scratch = {0};
  double *candidates = NEW(&scratch, double, problem->machine_count);
  for (int order = 0; order < problem->order_count; order++) {
    const Route *route = order_route(problem, order);
    for (int step = 0; step < route->step_count; step++)
      for (int i = 0; i < route->steps[step].choice_count; i++)
        candidates[route->steps[step].choices[i].machine]++;
  }
  bool has_triples = problem->flow != FLOW_FREE || (class->features & (HAS_RANGES | HAS_APART));
  double claims = (double)problem->holds.count * problem->order_count;
  double total = 0;
  for (int m = 0; m < problem->machine_count; m++) {
    const Machine *machine = &problem->machines[m];
    double count = candidates[m];
    double windows = window_count(&machine->closed, problem->horizon) +
                     window_count(&machine->open, problem->horizon) +
                     window_count(&machine->loading, problem->horizon);
    for (int i = 0; i < machine->prices.count; i++)
      windows += window_count(&machine->prices.items[i].hours, problem->horizon);
    double per_window = machine->is_pausable || machine->prices.count > 0 ? 50 : 3;
    total += count * (20 + count * (14 + (has_triples ? count : 0)) + windows * per_window);
    claims += count * machine->uses.count;
  }
  arena_free(&scratch);
  return total + 12 * claims * claims;
}

static const char *declines(const Problem *problem, const Class *class) {
  for (int m = 0; (class->features & HAS_ATTENDED_CHANGEOVERS) && m < problem->machine_count; m++)
    if (problem->machines[m].changeover.is_attended && problem->machines[m].free_at != 0)
      return "an attended changeover follows a load that has begun";
  return problem->completion_floors ? "a part of an unfinished order is still running" : NULL;
}

const Formulation DISJUNCTIVE = {
    .name = "disjunctive",
    .summary = "for any shop: operations with their own times lead batches, which are put in "
               "sequence pair by pair",
    .scope = {.features = ANY_SHOP | HAS_PAST, .goals = SHOP_GOALS, .declines = declines},
    .nonzeros = nonzeros,
    .build = build,
    .decode = decode_shop,
    .encode = encode_shop,
};
