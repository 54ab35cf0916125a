// How much of something is in use over time.
#ifndef BACKENDS_PLAN_PROFILE_H
#define BACKENDS_PLAN_PROFILE_H

#include "base/arena.h"
#include "core/hours.h"

typedef struct {
  int64_t time;
  int64_t level; // from then until the next
} Level;

// The level is 0 before the first entry, and no entry repeats the level before it.
typedef struct {
  ARRAY(Level) levels;
  int64_t limit;
  Wide excess; // the area above the limit
} Profile;

// If `from` is after `to`, the amount is taken away between them. Returns the entries visited.
int profile_add(Profile *profile, Arena *arena, int64_t from, int64_t to, int64_t amount);

// The first stretch from `time` on in which there is room for the amount, and that is at least so
// long. A very long one is cut short. Its `from` is NEVER if there is none. Adds the entries
// visited to *work.
Window room_for(const Profile *profile, int64_t amount, int64_t time, int64_t length,
                int64_t *work);

// The sum of its levels over time.
double profile_area(const Profile *profile);

int64_t level_at(const Profile *profile, int64_t time);

// The first moment from `time` on at which the level is above the limit; NEVER if there is none.
int64_t first_excess(const Profile *profile, int64_t time);

#endif
