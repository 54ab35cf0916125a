// Batches chosen as patterns, whose places are given to real orders at the end.
#ifndef BACKENDS_SPECIAL_COLUMNS_PLACES_H
#define BACKENDS_SPECIAL_COLUMNS_PLACES_H

#include "backends/special/columns/covering.h"

typedef struct {
  int batch;
  int level; // of the batch
  int kind;
} Place;

typedef struct {
  ARRAY(Place) places;
  int batch_count;
} Places;

// Orders that find no place go into the first batch with room.
void offer_places(Run *run, const Packing *packing, const Catalogue *catalogue,
                  const Places *places);

#endif
