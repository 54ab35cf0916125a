#include "backends/plan/rebuild.h"

#include "backends/plan/bookings.h"
#include "base/sort.h"
#include "core/journey.h"

enum { STEPS_PER_ROUND = 150, LOOSENED_BATCHES = 2 };

// Each is for a typical batch length, against one order's being that much later.
#define FLOW_WEIGHT 0.05
#define THOROUGH_FLOW_WEIGHT 0.02
#define MACHINE_TIME 0.06 // of one unit
#define POOL_TIME 1.6     // of a whole resource

// How a round draws its settings: between two limits, or with a chance.
typedef struct {
  double most_ruined;
  double most_noise;
  double longest_lead; // typical lengths, by which an order may come before all those of its ruin
  double farthest;     // and before its own old start
  double thrifty;
  double squeezes;
  double loosens;
  double keeps_batches;
  double seeks_bottleneck;
} Style;

static const Style QUICK = {.most_ruined = 9, .most_noise = 0.4, .longest_lead = 4, .farthest = 10};
static const Style THOROUGH = {.most_ruined = 14,
                               .most_noise = 2,
                               .longest_lead = 20,
                               .farthest = 40,
                               .thrifty = 0.7,
                               .squeezes = 0.6,
                               .loosens = 0.3,
                               .keeps_batches = 0.5,
                               .seeks_bottleneck = 0.7};

Rebuilder rebuilder_create(Search *search) {
  Random *random = &search->run->random;
  Rebuilder rebuilder = {.search = search,
                         .plan = search->plan,
                         .random = random,
                         .itineraries = itineraries_create(search->plan, random),
                         .ruin = {.plan = search->plan, .random = random}};
  if (search->plan->problem->fees)
    rebuilder.dependants = dependants_create(search->plan->arena, search->plan->problem);
  return rebuilder;
}

// Leaves the time that each machine and pool is in use in its rate, and returns the greatest.
static double measure_loads(Plan *plan) {
  const Problem *problem = plan->problem;
  Rates *rates = &plan->rates;
  double greatest = 0;
  for (int lane = 0; lane < plan->lane_count; lane++) {
    int m = plan->lanes[lane].machine_number;
    for (int b = plan->batches[lane].next; b != lane; b = plan->batches[b].next)
      rates->machine_time[m] += (double)plan->batches[b].length / problem->machines[m].units;
    greatest = fmax(greatest, rates->machine_time[m]);
  }
  for (int r = 0; plan->bookings && r < problem->resources.count; r++) {
    for (int pool = bookings_pool(plan->bookings, r, 0);
         pool < bookings_pool(plan->bookings, r + 1, 0); pool++) {
      const Profile *profile = bookings_profile(plan->bookings, pool);
      rates->pool_time[pool] = profile_area(profile) / fmax(1, (double)profile->limit);
      greatest = fmax(greatest, rates->pool_time[pool]);
    }
  }
  return greatest;
}

// Time is priced at the square of the load, so that a bottleneck's counts most.
static void price_by_load(Plan *plan, double scale) {
  const Problem *problem = plan->problem;
  Rates *rates = &plan->rates;
  double greatest = measure_loads(plan);
  for (int m = 0; m < problem->machine_count; m++) {
    double load = greatest > 0 ? rates->machine_time[m] / greatest : 1;
    rates->machine_time[m] = scale * MACHINE_TIME * load * load;
  }
  for (int r = 0; plan->bookings && r < problem->resources.count; r++) {
    for (int pool = bookings_pool(plan->bookings, r, 0);
         pool < bookings_pool(plan->bookings, r + 1, 0); pool++) {
      double load = greatest > 0 ? rates->pool_time[pool] / greatest : 1;
      rates->pool_time[pool] =
          scale * POOL_TIME * load * load / fmax(1, (double)problem->resources.items[r].limit);
    }
  }
}

void set_rebuilding_rates(Rebuilder *r) {
  Plan *plan = r->plan;
  double scale = 1 / r->search->typical_length;
  search_set_rates(r->search, true);
  price_by_load(plan, scale);
  plan->rates.order_flow_weight = scale * (r->is_thorough ? THOROUGH_FLOW_WEIGHT : FLOW_WEIGHT);
  for (int order = 0; order < plan->problem->order_count; order++)
    if (!is_optional(plan->problem, order) || plan->problem->orders[order].due < NEVER)
      plan->rates.completion[order] += plan->rates.order_flow_weight;
  plan->rates.underload = fmin(plan->rates.breach, scale * r->underload);
  plan_delay_all(plan);
  plan_recompute(plan);
}

double late_charge(const Plan *plan, int order) {
  int64_t lateness = completion_of(plan, order) - plan->problem->orders[order].due;
  return lateness > 0
             ? plan->rates.tardiness[order] * (double)lateness + plan->rates.late_fee[order]
             : 0;
}

static bool is_troubled(const Rebuilder *r, int order) {
  const Plan *plan = r->plan;
  const Problem *problem = plan->problem;
  if (plan->is_left_out[order])
    return !r->only_mends || plan->totals.whole_breach > 0;
  if (!is_in_plan(plan, order) || !is_movable(plan, order))
    return false;
  for (int operation = operation_of(problem, order, 0); operation <= last_operation(problem, order);
       operation++)
    if (batch_holding(plan, operation)->time.breach > 0)
      return true;
  if (r->only_mends)
    return plan->totals.overuse + plan->totals.whole_breach > 0;
  int64_t completion = completion_of(plan, order);
  return completion > plan->rates.span_target ||
         (plan->rates.reads_dues && completion > problem->orders[order].due);
}

void find_troubled(Rebuilder *r, const int *orders, int count) {
  r->troubled.count = 0;
  for (int i = 0; i < count; i++)
    if (is_troubled(r, orders[i]))
      PUSH(r->plan->arena, r->troubled, orders[i]);
  r->plan->work += 2 * count;
}

// Each doubling is as likely as the last.
static double between(const Rebuilder *r, double low, double high) {
  return low * pow(high / low, random_unit(r->random));
}

static bool by_chance(const Rebuilder *r, double chance) {
  return chance > 0 && random_unit(r->random) < chance;
}

static const Style *style_of(const Rebuilder *r) {
  return r->is_thorough ? &THOROUGH : &QUICK;
}

static Preferences draw_preferences(const Rebuilder *r) {
  const Style *style = style_of(r);
  Preferences preferences = {.sweeps = 2, .may_shift = true};
  preferences.noise = between(r, style->most_noise / 40, style->most_noise);
  preferences.reach = (int)between(r, 2, r->plan->rewards_waiting ? 24 : 8);
  preferences.starts_late = by_chance(r, r->plan->bookings ? 0.6 : 0.3);
  if (by_chance(r, style->squeezes))
    preferences.squeeze = (int64_t)(r->search->typical_length * between(r, 0.1, 1));
  if (by_chance(r, style->thrifty))
    preferences.thrift = between(r, 3, 100);
  return preferences;
}

// Where an order was before it was taken out.
typedef struct {
  int64_t start;
  int dearest_batch;
} Trace;

typedef enum { AT_RANDOM, BY_DUE_DATE, BY_RELEASE, AS_BEFORE, SEQUENCE_KINDS } SequenceKind;

// Orders that shared a batch come in a row, so that it can form again. The last to arrive opens it.
static void sort_by_batch(const Rebuilder *r, const Trace *traces, int *sequence) {
  const Ruin *ruin = &r->ruin;
  int64_t releases[MOST_RUINED];
  int64_t turns[MOST_RUINED];
  uint64_t salt = random_bits(r->random);
  for (int i = 0; i < ruin->count; i++) {
    bool goes_first = traces[i].dearest_batch == traces[0].dearest_batch && salt % 2 == 0;
    turns[i] = goes_first ? 0 : (int64_t)(scramble(salt + (uint64_t)traces[i].dearest_batch) / 2);
    releases[i] = r->plan->problem->orders[ruin->orders[i]].release;
  }
  sort_by_key(sequence, ruin->count, releases, DESCENDING);
  sort_by_key(sequence, ruin->count, turns, ASCENDING);
}

static void choose_sequence(const Rebuilder *r, const Trace *traces, int *sequence) {
  const Ruin *ruin = &r->ruin;
  for (int i = 0; i < ruin->count; i++)
    sequence[i] = i;
  random_shuffle(r->random, sequence, ruin->count);
  if (by_chance(r, style_of(r)->keeps_batches)) {
    sort_by_batch(r, traces, sequence);
    return;
  }
  int64_t keys[MOST_RUINED];
  SequenceKind kind =
      by_chance(r, 0.2) ? AT_RANDOM : (SequenceKind)random_below(r->random, SEQUENCE_KINDS);
  for (int i = 0; i < ruin->count; i++) {
    const Order *order = &r->plan->problem->orders[ruin->orders[i]];
    // As before, but the order that the round is about has the first choice.
    int64_t by_kind[SEQUENCE_KINDS] = {[BY_DUE_DATE] = min64(order->due, order->deadline),
                                       [BY_RELEASE] = order->release,
                                       [AS_BEFORE] = i == 0 ? -1 : traces[i].start};
    keys[i] = by_kind[kind];
  }
  sort_by_key(sequence, ruin->count, keys, ASCENDING);
}

// Moves the first order that awaits no other to the front.
static void heed_precedences(const Rebuilder *r, int *sequence, int count) {
  for (int i = 0; i < count; i++) {
    if (is_unblocked(r->plan, r->ruin.orders[sequence[i]])) {
      swap_or_shift(sequence, i, 0, false);
      return;
    }
  }
}

// Returns false as soon as the plan's cost is sure to pass the ceiling.
static bool recreate(Rebuilder *r, const Trace *traces, double ceiling) {
  Plan *plan = r->plan;
  const Ruin *ruin = &r->ruin;
  int sequence[MOST_RUINED];
  choose_sequence(r, traces, sequence);
  Preferences preferences = draw_preferences(r);
  int64_t first_start = NEVER;
  for (int i = 0; i < ruin->count; i++)
    first_start = min64(first_start, traces[i].start);
  int64_t lead = (int64_t)(r->search->typical_length * between(r, 0.3, style_of(r)->longest_lead));
  int64_t farthest = (int64_t)(r->search->typical_length * style_of(r)->farthest);
  bool enters_first =
      plan->problem->precedences.count == 0 && r->entering.count > 0 && by_chance(r, 0.7);
  if (enters_first && !place_entering(r, preferences, ceiling))
    return false;
  for (int i = 0; i < ruin->count; i++) {
    if (plan->problem->precedences.count > 0)
      heed_precedences(r, sequence + i, ruin->count - i);
    int own = sequence[i];
    int64_t from = own == 0 ? first_start : max64(first_start, traces[own].start - farthest);
    // The orders to come may fill a minimum load, and so win back its charge.
    bool may_be_refunded = i + 1 < ruin->count && (plan->class->features & HAS_LEAST_LOADS);
    double tolerated = may_be_refunded ? INFINITY : ceiling - plan_cost(plan);
    if (!place_order(r->itineraries, ruin->orders[own], from - lead, preferences, tolerated))
      return false;
  }
  return place_entering(r, preferences, ceiling) && plan_cost(plan) <= ceiling;
}

// Lets the touched batches, and some behind them, move up into the room that has come free.
static void loosen(Plan *plan) {
  for (int i = plan->touched.count - 1; i >= 0; i--) {
    int batch = plan->touched.items[i];
    for (int k = 0; k < LOOSENED_BATCHES && !is_head(plan, batch);
         k++, batch = plan->batches[batch].next)
      if (!is_pinned(plan, batch))
        plan_delay(plan, batch, 0);
  }
}

static bool can_be_ruined(const Plan *plan, int order) {
  return is_in_plan(plan, order) && is_movable(plan, order);
}

// An order that is left out has no neighbours, and any of those in view may be in its way.
static void prepare_round(Rebuilder *r, int order, const int *orders, int count) {
  int centre = r->plan->is_left_out[order] ? orders[random_below(r->random, count)] : order;
  r->ruin.seeks_bottleneck = by_chance(r, style_of(r)->seeks_bottleneck);
  r->ruin.count = 0;
  if (can_be_ruined(r->plan, centre))
    choose_ruin(&r->ruin, centre, (int)between(r, 2, style_of(r)->most_ruined));
  if (r->plan->problem->fees)
    choose_exchange(r, order, orders, count);
}

static void try_round(Rebuilder *r) {
  Plan *plan = r->plan;
  Ruin *ruin = &r->ruin;
  Trace traces[MOST_RUINED] = {{0}};
  for (int i = 0; i < ruin->count; i++) {
    int first =
        operation_of(plan->problem, ruin->orders[i], first_free_step(plan, ruin->orders[i]));
    traces[i] = (Trace){batch_holding(plan, first)->time.start,
                        plan->operations[dearest_operation(plan, ruin->orders[i])].batch};
  }
  double ceiling = plan_cost(plan) + cooling_tolerance(&r->cooling);
  plan_begin_trial(plan);
  plan_begin(plan);
  for (int i = 0; i < ruin->count; i++)
    take_out_order(plan, ruin->orders[i]);
  begin_exchange(r);
  if (by_chance(r, style_of(r)->loosens))
    loosen(plan);
  bool is_ruined = plan_evaluate(plan, INFINITY);
  plan_keep(plan);
  plan_end_trial(plan, is_ruined && recreate(r, traces, ceiling));
}

bool rebuild_near(Rebuilder *r, const int *orders, int count) {
  Plan *plan = r->plan;
  int order = orders[random_below(r->random, count)];
  if (r->troubled.count > 0 && by_chance(r, r->only_mends ? 0.9 : 0.35))
    order = r->troubled.items[random_below(r->random, r->troubled.count)];
  if (can_be_ruined(plan, order) || plan->is_left_out[order]) {
    prepare_round(r, order, orders, count);
    try_round(r);
  }
  int64_t work = plan->work + STEPS_PER_ROUND;
  plan->work = 0;
  return cooling_continue(&r->cooling, work);
}
