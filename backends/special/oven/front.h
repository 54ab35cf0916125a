// Part schedules on one machine, of which none is beaten by another, for dynamic programming.
#ifndef BACKENDS_SPECIAL_OVEN_FRONT_H
#define BACKENDS_SPECIAL_OVEN_FRONT_H

#include "base/number.h"

// About 200 MB of them.
enum { MOST_PARTIALS = 4000000 };

typedef struct {
  Wide cost;
  int64_t end;
  int64_t due; // by which the last batch must end; NEVER where that plays no part
  int parent;  // -1 for the empty schedule
  int place;   // in the sequence of the orders
  int choice;  // that led here from the parent
} Partial;

typedef ARRAY(Partial) Partials;

// Adds the candidate, unless one as good is there, and drops those that it beats.
void front_add(Partials *front, Arena *arena, Partial candidate);

#endif
