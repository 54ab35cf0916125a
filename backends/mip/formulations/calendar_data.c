// The machines' hours and prices, spelled out as windows up to the horizon.
#include "backends/mip/formulations/assembly.h"
#include "backends/mip/formulations/supply.h"

enum { MOST_WINDOWS = 2000000 };

typedef struct {
  int machine;
  int64_t from;
  int64_t to;
  int64_t open_before; // of a segment: the open time up to its start,
  double price_before; // what working through that would cost,
  double price;        // and its own, for each unit of time
} Stretch;

typedef ARRAY(Stretch) Stretches;

typedef struct Calendar {
  Stretches openings;
  Stretches loadings;
  Stretches segments;
} Calendar;

static void add_openings(const Supply *s, Stretches *openings, int m) {
  Windows idle = idle_windows(s->arena, &s->problem->machines[m], s->horizon + 1, MOST_WINDOWS);
  int64_t from = 0;
  for (const Window *window = idle.items; window < END_OF(idle); window++) {
    if (window->from >= from)
      PUSH(s->arena, *openings, (Stretch){.machine = m, .from = from, .to = window->from});
    from = window->to;
  }
  if (from <= s->horizon && idle.count < MOST_WINDOWS)
    PUSH(s->arena, *openings, (Stretch){.machine = m, .from = from, .to = s->horizon});
}

static void add_loadings(const Supply *s, Stretches *loadings, int m) {
  Windows all = windows_until(s->arena, &s->problem->machines[m].loading, s->horizon, MOST_WINDOWS);
  for (const Window *window = all.items; window < END_OF(all); window++)
    PUSH(s->arena, *loadings,
         (Stretch){.machine = m, .from = max64(0, window->from), .to = window->to});
}

static void add_segments(const Supply *s, Stretches *segments, int m) {
  const Machine *machine = &s->problem->machines[m];
  Stretch segment = {.machine = m};
  for (; segment.from <= s->horizon && segments->count < MOST_WINDOWS; segment.from = segment.to) {
    segment.to = min64(s->horizon + 1, next_rate_change(&machine->tariff, segment.from));
    if (machine->is_pausable)
      segment.to = min64(segment.to, next_edge(&machine->closed, segment.from));
    double price = user_cost(s, price_cost(machine, segment.from, segment.to));
    segment.price = price / user_time(s, segment.to - segment.from);
    if (!machine->is_pausable || time_covered(&machine->closed, segment.from, segment.to) == 0) {
      PUSH(s->arena, *segments, segment);
      segment.open_before += segment.to - segment.from;
    }
    segment.price_before += price;
  }
}

static const Calendar *calendar_of(Supply *s) {
  if (s->calendar)
    return s->calendar;
  Calendar *calendar = s->calendar = NEW(s->arena, Calendar, 1);
  for (int m = 0; m < s->problem->machine_count; m++) {
    const Machine *machine = &s->problem->machines[m];
    bool is_priced = machine->prices.count > 0 && (s->encoding->class->features & HAS_PRICES);
    if (keeps_to_openings(machine))
      add_openings(s, &calendar->openings, m);
    if (hours_are_given(&machine->loading))
      add_loadings(s, &calendar->loadings, m);
    if (machine->is_pausable || is_priced)
      add_segments(s, &calendar->segments, m);
  }
  return calendar;
}

static Words list_openings(Supply *s) {
  return numbered_members(s->arena, "", calendar_of(s)->openings.count);
}

static Words list_loadings(Supply *s) {
  return numbered_members(s->arena, "", calendar_of(s)->loadings.count);
}

static Words list_segments(Supply *s) {
  return numbered_members(s->arena, "", calendar_of(s)->segments.count);
}

static const Axis OPENINGS_AXIS = {list_openings, 1};
static const Axis LOADINGS_AXIS = {list_loadings, 1};
static const Axis SEGMENTS_AXIS = {list_segments, 1};

static double opening_machine(Supply *s, const int *at) {
  return calendar_of(s)->openings.items[at[0]].machine;
}

static double opens_at(Supply *s, const int *at) {
  return user_time(s, calendar_of(s)->openings.items[at[0]].from);
}

static double closes_at(Supply *s, const int *at) {
  return user_time(s, calendar_of(s)->openings.items[at[0]].to);
}

static double loading_machine(Supply *s, const int *at) {
  return calendar_of(s)->loadings.items[at[0]].machine;
}

static double loads_from(Supply *s, const int *at) {
  return user_time(s, calendar_of(s)->loadings.items[at[0]].from);
}

static double loads_until(Supply *s, const int *at) {
  return user_time(s, min64(s->horizon, calendar_of(s)->loadings.items[at[0]].to));
}

static const Stretch *segment_at(Supply *s, const int *at) {
  return &calendar_of(s)->segments.items[at[0]];
}

static double segment_machine(Supply *s, const int *at) {
  return segment_at(s, at)->machine;
}

static double segment_from(Supply *s, const int *at) {
  return user_time(s, segment_at(s, at)->from);
}

static double segment_to(Supply *s, const int *at) {
  return user_time(s, segment_at(s, at)->to);
}

static double price(Supply *s, const int *at) {
  return segment_at(s, at)->price;
}

static double open_before(Supply *s, const int *at) {
  return user_time(s, segment_at(s, at)->open_before);
}

static double price_before(Supply *s, const int *at) {
  return segment_at(s, at)->price_before;
}

static double keeps_hours(Supply *s, const int *at) {
  return keeps_to_openings(&s->problem->machines[at[0]]);
}

static double keeps_loading(Supply *s, const int *at) {
  return hours_are_given(&s->problem->machines[at[0]].loading);
}

static double pausable(Supply *s, const int *at) {
  return s->problem->machines[at[0]].is_pausable;
}

static double attended(Supply *s, const int *at) {
  return s->problem->machines[at[0]].changeover.is_attended;
}

#define MACHINES &MACHINES_AXIS
#define OPENINGS &OPENINGS_AXIS
#define LOADINGS &LOADINGS_AXIS
#define SEGMENTS &SEGMENTS_AXIS

// clang-format off
const Datum CALENDAR_DATA[] = {
  {"OPENINGS", DATUM_AXIS, .over = {OPENINGS}, .tells_of = HAS_CLOSURES | HAS_OPEN_HOURS},
  {"opening_machine", DATUM_PARAM, {OPENINGS}, opening_machine, .among = MACHINES},
  {"opens_at", DATUM_PARAM, {OPENINGS}, .value = opens_at},
  {"closes_at", DATUM_PARAM, {OPENINGS}, .value = closes_at},
  {"LOADINGS", DATUM_AXIS, .over = {LOADINGS}, .tells_of = HAS_LOADING_HOURS},
  {"loading_machine", DATUM_PARAM, {LOADINGS}, loading_machine, .among = MACHINES},
  {"loads_from", DATUM_PARAM, {LOADINGS}, .value = loads_from},
  {"loads_until", DATUM_PARAM, {LOADINGS}, .value = loads_until},
  {"SEGMENTS", DATUM_AXIS, .over = {SEGMENTS}, .tells_of = HAS_PAUSES | HAS_CLOSURES | HAS_PRICES},
  {"segment_machine", DATUM_PARAM, {SEGMENTS}, segment_machine, .among = MACHINES},
  {"segment_from", DATUM_PARAM, {SEGMENTS}, .value = segment_from},
  {"segment_to", DATUM_PARAM, {SEGMENTS}, .value = segment_to},
  {"price", DATUM_PARAM, {SEGMENTS}, .value = price},
  {"open_before", DATUM_PARAM, {SEGMENTS}, .value = open_before},
  {"price_before", DATUM_PARAM, {SEGMENTS}, .value = price_before},
  {"keeps_hours", DATUM_PARAM, {MACHINES}, .value = keeps_hours},
  {"keeps_loading", DATUM_PARAM, {MACHINES}, .value = keeps_loading},
  {"pausable", DATUM_PARAM, {MACHINES}, .value = pausable},
  {"attended", DATUM_PARAM, {MACHINES}, attended, .tells_of = HAS_ATTENDED_CHANGEOVERS},
  {0}};
// clang-format on
