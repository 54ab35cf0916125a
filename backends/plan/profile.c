#include "backends/plan/profile.h"

#include <string.h>

// How many entries start at this time or before.
static int entries_until(const Profile *profile, int64_t time) {
  int low = 0;
  int high = profile->levels.count;
  while (low < high) {
    int middle = (low + high) / 2;
    if (profile->levels.items[middle].time <= time)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static int64_t level_before(const Profile *profile, int index) {
  return index > 0 ? profile->levels.items[index - 1].level : 0;
}

// Returns the entry that starts at this time, adding one if there is none.
static int split_at(Profile *profile, Arena *arena, int64_t time) {
  int index = entries_until(profile, time);
  if (index > 0 && profile->levels.items[index - 1].time == time)
    return index - 1;
  PUSH(arena, profile->levels, (Level){0});
  Level *entry = &profile->levels.items[index];
  memmove(entry + 1, entry, (size_t)(profile->levels.count - 1 - index) * sizeof *entry);
  *entry = (Level){time, level_before(profile, index)};
  return index;
}

static void drop_if_redundant(Profile *profile, int index) {
  Level *entry = &profile->levels.items[index];
  if (entry->level != level_before(profile, index))
    return;
  profile->levels.count--;
  memmove(entry, entry + 1, (size_t)(profile->levels.count - index) * sizeof *entry);
}

int profile_add(Profile *profile, Arena *arena, int64_t from, int64_t to, int64_t amount) {
  if (from == to || amount == 0)
    return 0;
  if (from > to)
    return profile_add(profile, arena, to, from, -amount);
  int first = split_at(profile, arena, from);
  int last = split_at(profile, arena, to);
  for (Level *entry = &profile->levels.items[first]; entry < &profile->levels.items[last];
       entry++) {
    int64_t old_excess = max64(0, entry->level - profile->limit);
    entry->level += amount;
    int64_t growth = max64(0, entry->level - profile->limit) - old_excess;
    profile->excess += (Wide)growth * (entry[1].time - entry->time);
  }
  drop_if_redundant(profile, last);
  drop_if_redundant(profile, first);
  return last - first + profile->levels.count / 32;
}

int64_t first_excess(const Profile *profile, int64_t time) {
  for (int i = max_int(0, entries_until(profile, time) - 1); i < profile->levels.count; i++)
    if (profile->levels.items[i].level > profile->limit)
      return max64(time, profile->levels.items[i].time);
  return NEVER;
}

Window room_for(const Profile *profile, int64_t amount, int64_t time, int64_t length,
                int64_t *work) {
  enum { MOST_ENTRIES_AHEAD = 64 };
  int64_t most = profile->limit - amount;
  if (most < 0)
    return (Window){.from = NEVER, .to = NEVER};
  int first = entries_until(profile, time);
  Window room = {.from = level_before(profile, first) > most ? NEVER : time, .to = NEVER};
  int index = first;
  for (int ahead = 0; index < profile->levels.count && room.to == NEVER; index++) {
    Level entry = profile->levels.items[index];
    bool is_long_enough = entry.time - room.from >= length;
    if (is_long_enough && (entry.level > most || ++ahead == MOST_ENTRIES_AHEAD))
      room.to = entry.time;
    else if (entry.level > most)
      room.from = NEVER;
    else
      room.from = min64(room.from, entry.time);
  }
  *work += 3 + (index - first) / 6;
  return room;
}

double profile_area(const Profile *profile) {
  double area = 0;
  for (int i = 1; i < profile->levels.count; i++) {
    const Level *entry = &profile->levels.items[i];
    area += (double)entry[-1].level * (double)(entry->time - entry[-1].time);
  }
  return area;
}

int64_t level_at(const Profile *profile, int64_t time) {
  return level_before(profile, entries_until(profile, time));
}
