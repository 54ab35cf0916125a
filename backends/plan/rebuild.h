// Ruin and recreate: takes a few neighbouring orders out of a plan, and places each anew along its
// whole route, while the other batches keep their starts. Under longest waits, holds and blocking,
// no step can move without its siblings, and this moves them all.
#ifndef BACKENDS_PLAN_REBUILD_H
#define BACKENDS_PLAN_REBUILD_H

#include "backends/engine/cooling.h"
#include "backends/plan/itinerary.h"
#include "backends/plan/ruin.h"
#include "backends/plan/search.h"
#include "core/optional.h"

typedef struct {
  Search *search;
  Plan *plan;
  Random *random;
  Itineraries *itineraries;
  Ruin ruin;
  Cooling cooling;
  double underload;  // its rate for a typical batch length, if less than that of other breaches
  bool is_thorough;  // there is time for large ruins, and for pushing other batches
  bool only_mends;   // it works only where a rule is broken
  IntArray troubled; // orders

  // Where orders are optional: those that a round leaves out, and those that it takes in.
  Dependants dependants;
  IntArray leaving;
  IntArray entering;
} Rebuilder;

Rebuilder rebuilder_create(Search *search);

// The search's rates, and besides those a price on the time of machines and resources, by their
// load, and on each order's completion. It fixes every batch at its present start.
void set_rebuilding_rates(Rebuilder *rebuilder);

// What the order is charged for being late.
double late_charge(const Plan *plan, int order);

// Lists the orders among these that are late, or in a batch that breaks a rule.
void find_troubled(Rebuilder *rebuilder, const int *orders, int count);

// One round, around one of the orders and by preference a troubled one. Returns false once the
// cooling has ended.
bool rebuild_near(Rebuilder *rebuilder, const int *orders, int count);

// optional_orders.c. Chooses, by chance, who leaves and who enters in a round around the order.
// Those who leave are taken off the ruin, which must have been chosen.
void choose_exchange(Rebuilder *rebuilder, int order, const int *orders, int count);

// Within a change: takes the one kind out of the plan, and refunds the others' fees.
void begin_exchange(Rebuilder *rebuilder);

// Returns false as soon as the plan's cost is sure to pass the ceiling.
bool place_entering(Rebuilder *rebuilder, Preferences preferences, double ceiling);

// Leaves out the order, and all that go with it, as a change of its own. Returns false, with the
// plan as it was, if that is not allowed or adds more than `tolerated`.
bool leave_out_within(Rebuilder *rebuilder, int order, double tolerated);

// sweeps.c. Goes over the whole plan from its start to its end, again and again, for about so many
// steps.
void rebuild_in_sweeps(Rebuilder *rebuilder, int64_t steps);

// The same, only where a rule is broken and until none is.
void mend_in_sweeps(Rebuilder *rebuilder, int64_t steps);

#endif
