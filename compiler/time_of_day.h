// `08:00` is a time of day and also a length of time. Where a moment is wanted, the two can differ.
#ifndef COMPILER_TIME_OF_DAY_H
#define COMPILER_TIME_OF_DAY_H

#include "base/calendar.h"

// Whether the text is both. `seconds` count from midnight.
bool is_time_of_day(Text text, int64_t *seconds);

// "could be … or …", if the text as a time on the day of `today` is another moment than so long
// after `origin`; otherwise NULL.
const char *rival_readings(Arena *arena, Text text, int64_t origin, int64_t today);

#endif
