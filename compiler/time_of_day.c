#include "compiler/time_of_day.h"

bool is_time_of_day(Text text, int64_t *seconds) {
  Wide microseconds = 0;
  if (!text_contains(text, ':') || !parse_length(text, &microseconds))
    return false;
  *seconds = (int64_t)(microseconds / MILLION);
  return *seconds <= DAY;
}

const char *rival_readings(Arena *arena, Text text, int64_t origin, int64_t today) {
  int64_t seconds = 0;
  int64_t midnight = floor_div(today, DAY) * DAY;
  if (midnight == origin || !is_time_of_day(text, &seconds))
    return NULL;
  return arena_printf(arena, "could be %s, as a time of day, or %s, as %s after the clock's start",
                      date_text(midnight + seconds).text, date_text(origin + seconds).text,
                      length_text(seconds).text);
}
