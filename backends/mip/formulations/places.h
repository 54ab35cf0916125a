// Where each possible batch may stand in the one machine's sequence.
#ifndef BACKENDS_MIP_FORMULATIONS_PLACES_H
#define BACKENDS_MIP_FORMULATIONS_PLACES_H

#include "backends/mip/formulations/candidates.h"
#include "backends/mip/formulations/encoding.h"

enum { MOST_PLACES = 4000000 };

// An arc of the path that a schedule takes. Its ends count the orders that are done, or else time.
typedef struct {
  int candidate;
  int from;
  int to;
  double cost; // in the objective's grains
} Place;

typedef struct Places {
  Candidates candidates; // those that have a place
  ARRAY(Place) list;     // by `from`
} Places;

// Whether a batch's cost follows from the number of orders that are done before it.
bool places_count_orders(const Class *class);

// Unless the encoding is plain, it keeps only those of schedules as good as the known one.
Places list_places(const Encoding *encoding, int64_t horizon);

#endif
