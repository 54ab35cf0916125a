#include "backends/special/columns/places.h"

// The smallest free place that the order may take, or -1. Orders come longest first, so every
// place that is long enough for this one is long enough for the rest.
static int smallest_place(const Catalogue *catalogue, const Places *places, const bool *taken,
                          const Kind *kind) {
  int best = -1;
  for (int p = 0; p < places->places.count; p++) {
    const Place *place = &places->places.items[p];
    const int64_t *size = catalogue->kinds.items[place->kind].size;
    if (taken[p] || place->level > kind->level || size[0] < kind->size[0] ||
        size[1] < kind->size[1])
      continue;
    if (size[0] == kind->size[0] && size[1] == kind->size[1])
      return p;
    if (best < 0 || size[0] < catalogue->kinds.items[places->places.items[best].kind].size[0])
      best = p;
  }
  return best;
}

// Leaves -1 for the orders that find no place. Batches are numbered as they come into use.
static int *take_places(Arena *arena, const Packing *packing, const Catalogue *catalogue,
                        const Places *places) {
  bool *taken = NEW(arena, bool, places->places.count);
  int *batch_of = NEW(arena, int, packing->count);
  int *successor = NEW(arena, int, places->batch_count); // a batch's number plus one
  for (int rank = 0, used = 0; rank < packing->count; rank++) {
    int place =
        smallest_place(catalogue, places, taken, &catalogue->kinds.items[catalogue->kind_of[rank]]);
    batch_of[rank] = -1;
    if (place < 0)
      continue;
    int *known = &successor[places->places.items[place].batch];
    *known = *known ? *known : ++used;
    batch_of[rank] = *known - 1;
    taken[place] = true;
  }
  return batch_of;
}

static bool has_room(const Catalogue *catalogue, const Kind *load, const Kind *kind) {
  return load->size[0] + kind->size[0] <= catalogue->limit[0] &&
         load->size[1] + kind->size[1] <= catalogue->limit[1];
}

static void add_size(Kind *load, const Kind *kind) {
  load->size[0] += kind->size[0];
  load->size[1] += kind->size[1];
}

void offer_places(Run *run, const Packing *packing, const Catalogue *catalogue,
                  const Places *places) {
  Arena scratch = {0};
  int *batch_of = take_places(&scratch, packing, catalogue, places);
  Kind *loads = NEW(&scratch, Kind, packing->count);
  for (int rank = 0; rank < packing->count; rank++)
    if (batch_of[rank] >= 0)
      add_size(&loads[batch_of[rank]], &catalogue->kinds.items[catalogue->kind_of[rank]]);
  for (int rank = 0; rank < packing->count; rank++) {
    const Kind *kind = &catalogue->kinds.items[catalogue->kind_of[rank]];
    if (batch_of[rank] >= 0)
      continue;
    for (batch_of[rank] = 0; !has_room(catalogue, &loads[batch_of[rank]], kind);)
      batch_of[rank]++;
    add_size(&loads[batch_of[rank]], kind);
  }
  offer_packed(run, packing, batch_of);
  arena_free(&scratch);
}
