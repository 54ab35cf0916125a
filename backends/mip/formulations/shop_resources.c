// Resources, in the `disjunctive` formulation. Their use can only rise where a claim begins, so
// those are the moments that are checked.
#include "backends/mip/formulations/shop.h"

#include "core/journey.h"

typedef struct {
  int resource;
  int pool;
  int64_t amount;
  int made; // the variable that says whether it is made at all
  int from;
  int to;
  int64_t overrun; // how long after `to` it ends
  bool may_be_empty;
  const Station *station; // of a use; NULL for a hold
  const ShopOperation *leader;
} Claim;

typedef ARRAY(Claim) Claims;

static void list_uses(Shop *shop, const Station *station, Claims *claims) {
  const Machine *machine = station->machine;
  for (const Candidate *own = station->candidates.items; own < END_OF(station->candidates); own++) {
    for (const Use *use = machine->uses.items; use < END_OF(machine->uses); use++) {
      Claim claim = {.resource = use->resource,
                     .amount = use->amount,
                     .made = own->leads,
                     .from = own->operation->start,
                     .to = own->operation->end,
                     .station = station,
                     .leader = own->operation};
      if (use->during_setup) {
        claim.to = own->setup_end >= 0 ? own->setup_end : claim.from;
        claim.overrun = own->setup_end >= 0 ? 0 : machine->setup;
      }
      int64_t length = use->during_setup ? machine->setup : solo_length(machine, own->row);
      if (claim.amount > 0 && length > 0)
        PUSH(shop->e->arena, *claims, claim);
    }
  }
}

// The variables that put the operation on one of these machines.
static IntArray placements_on(const Shop *shop, const ShopOperation *operation,
                              const bool *machines) {
  const Step *step = &order_route(shop->problem, operation->order)->steps[operation->step];
  IntArray placements = {0};
  for (int i = 0; i < step->choice_count; i++) {
    const Candidate *own = candidate_on(shop, operation, step->choices[i].machine);
    if (own && machines[step->choices[i].machine])
      PUSH(shop->e->arena, placements, own->on);
  }
  return placements;
}

// The hold is made if the order opens it at one step and closes it there or at a later one.
static void add_making_rows(Shop *shop, const Hold *hold, const Claim *claim,
                            const ShopOperation *opener) {
  static const Family MAKES = {
      "makes",
      "G_i \\ge \\sum_{m \\text{ opens } i} y_{om} + \\sum_{m \\text{ closes } i} y_{o'm} - 1 "
      "\\quad \\forall o \\le o', i",
      "an order that visits both ends of a hold, in that sequence, makes its claim"};
  IntArray opening = placements_on(shop, opener, hold->from);
  int steps_left = last_step(shop->problem, opener->order) - opener->step;
  for (const ShopOperation *closer = opener; opening.count > 0 && closer <= opener + steps_left;
       closer++) {
    IntArray closing = placements_on(shop, closer, hold->to);
    if (closing.count == 0)
      continue;
    linear_row(shop->linear, &MAKES, AT(opener->label, closer->label, shop->linear->rows.count + 1),
               AT_MOST, 1);
    linear_term(shop->linear, claim->made, -1);
    for (int i = 0; i < opening.count + closing.count; i++)
      linear_term(shop->linear,
                  i < opening.count ? opening.items[i] : closing.items[i - opening.count], 1);
  }
}

static Claim claim_of_hold(Shop *shop, const Hold *hold, int order, int number) {
  static const Family MADE = {"claims", "G_i \\in \\{0, 1\\}", "1 if an order's hold is made"};
  static const Family FROM = {"holdfrom", "B_i \\ge 0", "when it begins"};
  static const Family TO = {"holdto", "F_i \\ge 0", "when it ends"};
  static const Family SPANS[] = {
      {"takesup", "B_i \\le S_o + M (1 - y_{om}) \\quad \\forall i, o, m \\text{ that opens it}",
       "a hold begins with the order's first step on the machines that open it"},
      {"holds", "F_i \\ge E_o - M (1 - y_{om}) \\quad \\forall i, o, m \\text{ that closes it}",
       "it lasts to the end of the last on those that close it"}};
  const Problem *problem = shop->problem;
  Claim claim = {.resource = hold->resource,
                 .pool = held_pool(problem, hold, order),
                 .amount = held_amount(hold, order)};
  claim.made = linear_binary(shop->linear, &MADE, AT(number));
  claim.from = add_time_variable(shop, &FROM, AT(number), 0, shop->latest[order]);
  claim.to = add_time_variable(shop, &TO, AT(number), 0, shop->latest[order]);
  for (int step = 0; step <= last_step(problem, order); step++) {
    int operation = operation_of(problem, order, step);
    const ShopOperation *own = &shop->operations[operation];
    claim.may_be_empty |= shop->relaxed.operations[operation].length == 0;
    add_making_rows(shop, hold, &claim, own);
    for (int end = 0; end < 2; end++) {
      IntArray placements = placements_on(shop, own, end == 0 ? hold->from : hold->to);
      for (int i = 0; i < placements.count; i++) {
        add_order_row(shop->e, &SPANS[end], AT(number, own->label, i + 1),
                      end == 0 ? claim.from : own->end, end == 0 ? own->start : claim.to);
        ONLY_IF(shop->linear, placements.items[i]);
      }
    }
  }
  return claim;
}

static bool can_be_at_once(const Claim *a, const Claim *b) {
  if (a->resource != b->resource || a->pool != b->pool)
    return false;
  if (!a->station || !b->station)
    return true;
  if (a->leader == b->leader)
    return a->station == b->station;
  return a->leader->order != b->leader->order &&
         (a->station != b->station || a->station->machine->units > 1);
}

// Returns the variable that says that claim `other` has ended when `own` begins.
static int add_ended(Shop *shop, Index index, const Claim *other, const Claim *own) {
  static const Family ENDED = {"over", "\\phi_{ki} \\in \\{0, 1\\}",
                               "1 if claim k has ended when claim i begins"};
  static const Family ENDS = {"releases", "B_i \\ge F_k - M (1 - \\phi_{ki}) \\quad \\forall k, i",
                              "a claim that has ended did so by the beginning of the other"};
  int ended = linear_binary(shop->linear, &ENDED, index);
  add_gap_row(shop, &ENDS, index, other->to, own->from, other->overrun);
  ONLY_IF(shop->linear, ended);
  return ended;
}

// Returns the variable that is at least 1 if `other` is open when `own` begins.
static int add_cover(Shop *shop, Index index, const Claim *other, const Claim *own) {
  static const Family LATER = {"later", "\\psi_{ki} \\in \\{0, 1\\}",
                               "1 if claim k begins after claim i"};
  static const Family BEGINS = {
      "begins", "B_k \\ge B_i + \\tau - M (1 - \\psi_{ki}) \\quad \\forall k \\ne i",
      "a later claim begins at least a step later"};
  static const Family COVER = {"cover", "0 \\le u_{ki} \\le 1",
                               "1 if claim k is open when claim i begins"};
  static const Family COVERS = {
      "covers", "u_{ki} \\ge G_k + G_i - 1 - \\psi_{ki} - \\phi_{ki} \\quad \\forall k, i",
      "a claim that is made, has begun and has not ended is open"};
  Linear *linear = shop->linear;
  int ended = other != own || own->may_be_empty ? add_ended(shop, index, other, own) : -1;
  int later = -1;
  if (other != own) {
    linear_parameter(linear, "\\tau", "the model's finest step of time");
    later = linear_binary(linear, &LATER, index);
    add_gap_row(shop, &BEGINS, index, own->from, other->from, 1);
    ONLY_IF(linear, later);
  }
  int cover = linear_real(linear, &COVER, index, 0, 1);
  linear_row(linear, &COVERS, index, AT_MOST, 1);
  linear_term(linear, other->made, 1);
  linear_term(linear, own->made, 1);
  linear_term(linear, ended, -1);
  linear_term(linear, later, -1);
  linear_term(linear, cover, -1);
  return cover;
}

static void add_exclusion(Shop *shop, Index index, const Claim *a, const Claim *b) {
  static const Family EXCLUDES = {
      "clashes",
      "\\phi_{ki} + \\phi_{ik} \\ge G_k + G_i - 1 \\quad \\forall k, i : \\rho_k + \\rho_i > Q",
      "of two claims that together pass the limit, one ends before the other begins"};
  int a_first = add_ended(shop, index, a, b);
  int b_first = add_ended(shop, AT(index.parts[1], index.parts[0]), b, a);
  linear_row(shop->linear, &EXCLUDES, index, AT_MOST, 1);
  linear_term(shop->linear, a->made, 1);
  linear_term(shop->linear, b->made, 1);
  linear_term(shop->linear, a_first, -1);
  linear_term(shop->linear, b_first, -1);
}

static void check_at_beginning(Shop *shop, Claims claims, int i) {
  static const Family LIMITS = {"limits", "\\sum_k \\rho_k u_{ki} \\le Q \\quad \\forall i",
                                "when a claim begins, no more than the limit is in use"};
  const Claim *own = &claims.items[i];
  int64_t limit = shop->problem->resources.items[own->resource].limit;
  Summands in_use = {0};
  for (int k = 0; k < claims.count; k++) {
    const Claim *other = &claims.items[k];
    if (k != i && !can_be_at_once(own, other))
      continue;
    bool clashes =
        k != i && own->amount + other->amount > limit && !own->may_be_empty && !other->may_be_empty;
    if (!clashes)
      PUSH(shop->e->arena, in_use,
           (Summand){add_cover(shop, AT(k + 1, i + 1), other, own), (double)other->amount});
    else if (k < i)
      add_exclusion(shop, AT(k + 1, i + 1), other, own);
  }
  linear_row(shop->linear, &LIMITS, AT(i + 1), AT_MOST, (double)limit);
  for (int k = 0; k < in_use.count; k++)
    linear_term(shop->linear, in_use.items[k].variable, in_use.items[k].factor);
  shop->e->kept_span = fmax(shop->e->kept_span, (double)limit);
}

static void declare_claim(Linear *linear, const Claim *claim) {
  linear_set(linear, "i, k", "claims on one resource: the batches' uses, and the orders' holds");
  linear_parameter(linear, "\\rho_i, Q",
                   "what the claim takes, and the resource's limit, in its finest steps");
  linear_shorthand(linear, "\\psi_{ii} = 0", "a claim is not later than itself");
  linear_shorthand(linear, "\\phi_{ii} = 0", "nor over when it begins, unless it may take no time");
  if (!claim->station)
    return;
  linear_shorthand(linear, "G_i = x_{llm}", "a batch's claim is made if it runs");
  linear_shorthand(linear, "B_i = S_l", "it begins with the batch");
  if (claim->to == claim->leader->end)
    linear_shorthand(linear, "F_i = E_l", "it ends with the batch");
  else if (claim->to == claim->from)
    linear_shorthand(linear, "F_i = S_l + \\sigma_m", "one for the setup ends with that");
  else
    linear_shorthand(linear, "F_i = V_{lm}", "one for a setup that may pause ends with that");
}

void add_resource_rows(Shop *shop) {
  const Problem *problem = shop->problem;
  Claims claims = {0};
  for (int m = 0; m < problem->machine_count; m++)
    list_uses(shop, &shop->stations[m], &claims);
  for (const Hold *hold = problem->holds.items; hold < END_OF(problem->holds); hold++) {
    for (int order = 0; order < problem->order_count; order++) {
      if (held_amount(hold, order) == 0)
        continue;
      Claim claim = claim_of_hold(shop, hold, order, claims.count + 1);
      PUSH(shop->e->arena, claims, claim);
    }
  }
  for (const Claim *claim = claims.items; claim < END_OF(claims); claim++)
    declare_claim(shop->linear, claim);
  for (int i = 0; i < claims.count; i++)
    check_at_beginning(shop, claims, i);
}
