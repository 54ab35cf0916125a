#include "backends/special/columns/places.h"

#include "base/sort.h"

// Free places of one kind and level are alike, so only the first of each such stack is looked at.
typedef struct {
  IntArray tops;
  int *below; // by place, or -1
} Stacks;

static Stacks stack_places(Arena *arena, const Catalogue *catalogue, const Places *places) {
  int count = places->places.count;
  int64_t *keys = NEW(arena, int64_t, count);
  for (int p = 0; p < count; p++)
    keys[p] = (int64_t)places->places.items[p].level * catalogue->kinds.count +
              places->places.items[p].kind;
  const int *sorted = sorted_by_key(arena, count, keys, ASCENDING);
  Stacks stacks = {.below = NEW(arena, int, count)};
  for (int i = 0; i < count; i++) {
    stacks.below[sorted[i]] = -1;
    if (i > 0 && keys[sorted[i - 1]] == keys[sorted[i]])
      stacks.below[sorted[i - 1]] = sorted[i];
    else
      PUSH(arena, stacks.tops, sorted[i]);
  }
  return stacks;
}

// Takes the smallest free place that the order may have; -1 if there is none. Orders come longest
// first, so every place that is long enough for this one is long enough for the rest.
static int take_place(const Catalogue *catalogue, const Places *places, Stacks *stacks,
                      const Kind *kind) {
  int *best = NULL;
  int64_t least = INT64_MAX;
  for (int *top = stacks->tops.items; top < END_OF(stacks->tops); top++) {
    const Place *place = &places->places.items[*top];
    const int64_t *size = catalogue->kinds.items[place->kind].size;
    if (place->level > kind->level || size[0] < kind->size[0] || size[1] < kind->size[1])
      continue;
    int64_t rank = size[0] == kind->size[0] && size[1] == kind->size[1] ? -1 : size[0];
    if (!best || rank < least || (rank == least && *top < *best)) {
      least = rank;
      best = top;
    }
  }
  if (!best)
    return -1;
  int place = *best;
  *best =
      stacks->below[place] >= 0 ? stacks->below[place] : stacks->tops.items[--stacks->tops.count];
  return place;
}

// Leaves -1 for the orders that find no place. Batches are numbered as they come into use.
static int *take_places(Arena *arena, const Packing *packing, const Catalogue *catalogue,
                        const Places *places) {
  Stacks stacks = stack_places(arena, catalogue, places);
  int *batch_of = NEW(arena, int, packing->count);
  int *successor = NEW(arena, int, places->batch_count); // a batch's number plus one
  for (int rank = 0, used = 0; rank < packing->count; rank++) {
    int place =
        take_place(catalogue, places, &stacks, &catalogue->kinds.items[catalogue->kind_of[rank]]);
    batch_of[rank] = -1;
    if (place < 0)
      continue;
    int *known = &successor[places->places.items[place].batch];
    *known = *known ? *known : ++used;
    batch_of[rank] = *known - 1;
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
  int *first_with_room = NEW(&scratch, int, catalogue->kinds.count);
  Kind *loads = NEW(&scratch, Kind, packing->count);
  for (int rank = 0; rank < packing->count; rank++)
    if (batch_of[rank] >= 0)
      add_size(&loads[batch_of[rank]], &catalogue->kinds.items[catalogue->kind_of[rank]]);
  for (int rank = 0; rank < packing->count; rank++) {
    const Kind *kind = &catalogue->kinds.items[catalogue->kind_of[rank]];
    if (batch_of[rank] >= 0)
      continue;
    int *batch = &first_with_room[catalogue->kind_of[rank]];
    while (!has_room(catalogue, &loads[*batch], kind))
      ++*batch;
    batch_of[rank] = *batch;
    add_size(&loads[batch_of[rank]], kind);
  }
  offer_packed(run, packing, batch_of);
  arena_free(&scratch);
}
