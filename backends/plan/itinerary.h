// Places an order along its whole route, by dynamic programming over the openings of its steps.
// Its waits and holds are kept from the start, and no other batch has to make room.
#ifndef BACKENDS_PLAN_ITINERARY_H
#define BACKENDS_PLAN_ITINERARY_H

#include "backends/plan/plan.h"

typedef struct Itineraries Itineraries;

// How to choose among the itineraries, besides by the plan's rates.
typedef struct {
  double noise; // the most that is added at random to the cost of an opening
  int reach;    // see Openings, as for the next three
  double thrift;
  bool may_shift;
  int64_t squeeze;
  bool starts_late;  // each step as late as the next allows, and not as early as it can
  bool may_overstay; // in a unit that it blocks already, which pushes the next batch there
  int sweeps;        // how often to look further ahead if nothing fits
} Preferences;

Itineraries *itineraries_create(Plan *plan, Random *random);

// Places the steps that the order lacks, to start no sooner than `from`, as a change of its own.
// Returns false, with the plan as it was, if they fit nowhere or add more than `tolerated`.
bool place_order(Itineraries *itineraries, int order, int64_t from, Preferences preferences,
                 double tolerated);

#endif
