// How a schedule differs from the earlier plan. Copies of an order stand in for each other.
#ifndef CHECK_CHANGES_H
#define CHECK_CHANGES_H

#include "core/schedule.h"

// A step that has left its place, or come to a new one, or both.
typedef struct {
  Item item;
  const Batch *from; // of the earlier plan; NULL for a new step
  const Batch *to;   // NULL if the schedule lacks it
} Move;

typedef ARRAY(Move) Moves;

// By order and step. The past has no part in them.
Moves list_moves(Arena *arena, const Problem *problem, const Schedule *earlier,
                 const Schedule *schedule);

#endif
