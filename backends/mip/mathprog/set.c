#include "backends/mip/mathprog/set.h"

// Smaller sets are searched in turn.
enum { FEWEST_HASHED = 5, FEWEST_BUCKETS = 16 };

// A bucket holds a position plus one in these bits, or is 0. The rest holds high bits of the hash,
// which saves looking at most members that only share the bucket.
#define POSITION_BITS ((UINT32_C(1) << 26) - 1)

void mp_set_clear(MpSet *set, int dimension) {
  set->shape = SHAPE_LISTED;
  set->dimension = dimension;
  set->count = 0;
  set->atoms.count = 0;
  set->buckets.count = 0;
  set->hashed = 0;
  set->latest = 0;
}

void mp_set_append(Arena *arena, MpSet *set, const MpAtom *tuple) {
  for (int i = 0; i < set->dimension; i++)
    PUSH(arena, set->atoms, tuple[i]);
  set->count++;
}

// Whole numbers differ only in their high bits, which are therefore folded down first.
static uint32_t hash_tuple(const MpAtom *tuple, int dimension) {
  uint64_t hash = 0;
  for (int i = 0; i < dimension; i++) {
    hash ^= tuple[i];
    hash = (hash ^ (hash >> 32)) * UINT64_C(0x9E3779B97F4A7C15);
  }
  return (uint32_t)(((hash ^ (hash >> 32)) * UINT64_C(0xBF58476D1CE4E5B9)) >> 32);
}

static bool is_member_at(const MpSet *set, int position, const MpAtom *tuple) {
  for (int i = 0; i < set->dimension; i++)
    if (set->atoms.items[position * set->dimension + i] != tuple[i])
      return false;
  return true;
}

static uint32_t hash_member(const MpSet *set, int position) {
  return hash_tuple(&set->atoms.items[position * set->dimension], set->dimension);
}

static void add_buckets(Arena *arena, MpSet *set) {
  set->buckets.count = max_int(set->buckets.count, FEWEST_BUCKETS);
  while (2 * set->count > set->buckets.count)
    set->buckets.count *= 2;
  while (set->buckets.capacity < set->buckets.count)
    set->buckets.items =
        arena_grow(arena, set->buckets.items, &set->buckets.capacity, sizeof(uint32_t));
  memset(set->buckets.items, 0, (size_t)set->buckets.count * sizeof(uint32_t));
  set->hashed = 0;
}

static void hash_new_members(Arena *arena, MpSet *set) {
  if (set->count > POSITION_BITS)
    out_of_memory();
  if (2 * set->count > set->buckets.count)
    add_buckets(arena, set);
  uint32_t *buckets = set->buckets.items;
  uint32_t mask = (uint32_t)set->buckets.count - 1;
  for (; set->hashed < set->count; set->hashed++) {
    if (set->hashed + PREFETCH_DISTANCE < set->count)
      __builtin_prefetch(&buckets[hash_member(set, set->hashed + PREFETCH_DISTANCE) & mask]);
    uint32_t hash = hash_member(set, set->hashed);
    uint32_t probe = hash;
    while (buckets[probe & mask] != 0)
      probe++;
    buckets[probe & mask] = (hash & ~POSITION_BITS) | (uint32_t)(set->hashed + 1);
  }
}

static int find_listed(Arena *arena, MpSet *set, const MpAtom *tuple) {
  if (set->count < FEWEST_HASHED) {
    int position = (int)set->count - 1;
    while (position >= 0 && !is_member_at(set, position, tuple))
      position--;
    return position;
  }
  if (is_member_at(set, (int)set->latest, tuple))
    return (int)set->latest;
  if (set->hashed < set->count)
    hash_new_members(arena, set);
  uint32_t mask = (uint32_t)set->buckets.count - 1;
  uint32_t hash = hash_tuple(tuple, set->dimension);
  for (uint32_t probe = hash; set->buckets.items[probe & mask] != 0; probe++) {
    uint32_t bucket = set->buckets.items[probe & mask];
    int position = (int)(bucket & POSITION_BITS) - 1;
    if ((bucket ^ hash) <= POSITION_BITS && is_member_at(set, position, tuple))
      return position;
  }
  return -1;
}

static MpAtom range_member(const MpSet *set, int64_t position) {
  return mp_number_atom(set->from + (double)position * set->step);
}

static int64_t find_in_range(const MpSet *set, MpAtom atom) {
  double steps = mp_atom_number(atom) - set->from;
  if (set->step != 1)
    steps /= set->step;
  bool is_inside = steps > -0.5 && steps + 0.5 < (double)set->count;
  if (!is_inside)
    return -1;
  int64_t position = (int64_t)floor(steps + 0.5);
  return range_member(set, position) == atom ? position : -1;
}

int64_t mp_set_find(Arena *arena, MpSet *set, const MpAtom *tuple) {
  if (set->shape == SHAPE_LISTED)
    return find_listed(arena, set, tuple);
  if (set->shape == SHAPE_RANGE)
    return find_in_range(set, tuple[0]);
  int64_t left = mp_set_find(arena, set->left, tuple);
  int64_t right = mp_set_find(arena, set->right, tuple + set->left->dimension);
  return left < 0 || right < 0 ? -1 : left * set->right->count + right;
}

void mp_set_member(const MpSet *set, int64_t position, MpAtom *tuple) {
  if (set->shape == SHAPE_RANGE) {
    tuple[0] = range_member(set, position);
  } else if (set->shape == SHAPE_PRODUCT) {
    mp_set_member(set->left, position / set->right->count, tuple);
    mp_set_member(set->right, position % set->right->count, tuple + set->left->dimension);
  } else if (set->dimension > 0) {
    mp_copy_tuple(tuple, &set->atoms.items[position * set->dimension], set->dimension);
  }
}

static void take_key(const MpSetIndex *index, const MpAtom *tuple, MpAtom *key) {
  for (unsigned rest = index->positions; rest != 0; rest &= rest - 1)
    *key++ = tuple[__builtin_ctz(rest)];
}

MpSetIndex *mp_set_index(Arena *arena, MpSet *set, unsigned positions) {
  for (MpSetIndex *index = set->indexes; index; index = index->other)
    if (index->positions == positions)
      return index;
  MpSetIndex *index = NEW(arena, MpSetIndex, 1);
  *index = (MpSetIndex){.positions = positions,
                        .keys = {.dimension = __builtin_popcount(positions)},
                        .next = NEW(arena, int, set->count),
                        .other = set->indexes};
  set->indexes = index;
  MpAtom tuple[MP_MAX_DIMENSION] = {0};
  MpAtom key[MP_MAX_DIMENSION] = {0};
  for (int member = (int)set->count - 1; member >= 0; member--) {
    mp_set_member(set, member, tuple);
    take_key(index, tuple, key);
    int chain = find_listed(arena, &index->keys, key);
    if (chain < 0) {
      chain = index->first.count;
      mp_set_append(arena, &index->keys, key);
      PUSH(arena, index->first, 0);
    }
    index->next[member] = index->first.items[chain];
    index->first.items[chain] = member + 1;
  }
  return index;
}

int mp_index_first(Arena *arena, MpSetIndex *index, const MpAtom *tuple) {
  MpAtom key[MP_MAX_DIMENSION] = {0};
  take_key(index, tuple, key);
  int chain = find_listed(arena, &index->keys, key);
  return chain < 0 ? 0 : index->first.items[chain];
}
