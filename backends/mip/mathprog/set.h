// Ordered sets of tuples. Ranges and products are held as their rules, and not member by member.
#ifndef BACKENDS_MIP_MATHPROG_SET_H
#define BACKENDS_MIP_MATHPROG_SET_H

#include "backends/mip/mathprog/tree.h"

// A number as its bits, or the number of an interned text within a NaN. Equal values have equal
// bits, so tuples are compared and hashed as words.
typedef uint64_t MpAtom;

#define MP_TEXT_TAG UINT64_C(0xFFFF000000000000)

static inline MpAtom mp_number_atom(double number) {
  number += 0.0; // which turns -0 into 0
  MpAtom atom = 0;
  memcpy(&atom, &number, sizeof atom);
  return atom;
}

static inline MpAtom mp_text_atom(int text) {
  return MP_TEXT_TAG | (MpAtom)text;
}

static inline bool mp_is_text(MpAtom atom) {
  return atom >= MP_TEXT_TAG;
}

// NAN for a text.
static inline double mp_atom_number(MpAtom atom) {
  double number = 0;
  memcpy(&number, &atom, sizeof number);
  return number;
}

static inline void mp_copy_tuple(MpAtom *to, const MpAtom *from, int dimension) {
  // Most tuples are so short that a call of memcpy would take longer.
  if (dimension == 1) {
    to[0] = from[0];
  } else if (dimension == 2) {
    to[0] = from[0];
    to[1] = from[1];
  } else if (dimension > 0) {
    memcpy(to, from, (size_t)dimension * sizeof *to);
  }
}

typedef enum { SHAPE_LISTED, SHAPE_RANGE, SHAPE_PRODUCT } MpShape;

// Zeroed but for its dimension, it is listed and empty.
typedef struct MpSet {
  MpShape shape;
  int dimension;
  int64_t count;
  bool is_kept; // for the rest of the translation, so an index pays

  ARRAY(MpAtom) atoms;     // of a listed set, member by member
  ARRAY(uint32_t) buckets; // filled when a member is first sought
  int hashed;              // members
  int64_t latest;          // the position that a loop has just visited, which is often sought next
  double from;             // of a range
  double step;
  struct MpSet *left; // of a product
  struct MpSet *right;
  struct MpSetIndex *indexes;
} MpSet;

// The members, chained by their values at some positions. A link is a position plus one, or 0.
typedef struct MpSetIndex {
  unsigned positions;
  MpSet keys;
  IntArray first; // by key
  int *next;      // by member
  struct MpSetIndex *other;
} MpSetIndex;

// Makes it an empty listed set, which keeps its memory.
void mp_set_clear(MpSet *set, int dimension);

// The tuple must be new.
void mp_set_append(Arena *arena, MpSet *set, const MpAtom *tuple);

// The tuple's position, or -1.
int64_t mp_set_find(Arena *arena, MpSet *set, const MpAtom *tuple);

void mp_set_member(const MpSet *set, int64_t position, MpAtom *tuple);

// Builds the index when it is first asked for.
MpSetIndex *mp_set_index(Arena *arena, MpSet *set, unsigned positions);

// The link to the first member that agrees with the tuple at the index's positions.
int mp_index_first(Arena *arena, MpSetIndex *index, const MpAtom *tuple);

#endif
