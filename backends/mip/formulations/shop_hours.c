// A machine's hours, pauses and prices, in the `disjunctive` formulation.
#include "backends/mip/formulations/shop.h"

// A stretch in which the machine is open or closed throughout, at one price.
typedef struct {
  int64_t from;
  int64_t to;
  bool is_open;
  int64_t open_before; // the open time up to its start
  double price_before; // and what working through that would cost
  double price;        // for each unit of time
} Segment;

typedef struct {
  Shop *shop;
  Station *station;
  Windows stretches; // in which it is open
  Windows loading;
  ARRAY(Segment) segments; // if it pauses or has prices
} Calendar;

typedef enum { AT_START, AT_SETUP_END, AT_END } Point;

static Windows open_stretches(const Shop *shop, const Machine *machine) {
  Arena *arena = shop->e->arena;
  Windows idle = idle_windows(arena, machine, shop->horizon + 1, MAX_NONZEROS);
  Windows stretches = {0};
  int64_t from = 0;
  for (const Window *window = idle.items; window < END_OF(idle); window++) {
    if (window->from >= from)
      PUSH(arena, stretches, (Window){.from = from, .to = window->from});
    from = window->to;
  }
  if (from <= shop->horizon)
    PUSH(arena, stretches, (Window){.from = from, .to = shop->horizon});
  return stretches;
}

static void cut_into_segments(Calendar *c) {
  const Machine *machine = c->station->machine;
  const Problem *problem = c->shop->problem;
  Segment segment = {0};
  while (segment.from <= c->shop->horizon) {
    segment.to = c->shop->horizon + 1;
    if (machine->is_pausable)
      segment.to = min64(segment.to, next_edge(&machine->closed, segment.from));
    segment.to = min64(segment.to, next_rate_change(&machine->tariff, segment.from));
    segment.is_open =
        !machine->is_pausable || time_covered(&machine->closed, segment.from, segment.to) == 0;
    double price = user_cost(problem, price_cost(machine, segment.from, segment.to));
    segment.price = price / user_time(c->shop->e, segment.to - segment.from);
    PUSH(c->shop->e->arena, c->segments, segment);
    segment.open_before += segment.is_open ? segment.to - segment.from : 0;
    segment.price_before += price;
    segment.from = segment.to;
  }
}

static bool can_meet(const Shop *shop, int variable, int64_t from, int64_t to) {
  const Variable *time = &shop->linear->variables.items[variable];
  double half_tick = user_time(shop->e, 1) / 2;
  return user_time(shop->e, from) < time->upper + half_tick &&
         user_time(shop->e, to) > time->lower - half_tick;
}

static void add_attended_gap(const Calendar *c, const Candidate *leader) {
  const Station *station = c->station;
  Linear *linear = c->shop->linear;
  linear_term(linear, leader->first, -user_time(c->shop->e, gap_between(station, NULL, leader)));
  for (const Candidate *from = station->candidates.items; from < END_OF(station->candidates);
       from++)
    linear_term(linear, from->next[leader - station->candidates.items],
                -user_time(c->shop->e, gap_between(station, from, leader)));
}

typedef struct {
  Family pick;
  Family picks_one;
  Family not_before;
  Family not_after;
  const char *no_pick;
} WindowRules;

static const WindowRules LOADING_RULES = {
    {"loaded", "b_{lmw} \\in \\{0, 1\\}", "1 if the batch starts in loading window w"},
    {"loads", "\\sum_w b_{lmw} = x_{llm} \\quad \\forall l, m",
     "a batch starts in one loading window"},
    {"loadsfrom", "S_l \\ge \\sum_w \\alpha_w b_{lmw} \\quad \\forall l, m",
     "it starts after that window opens"},
    {"loadsuntil",
     "S_l \\le H_l - \\sum_w \\max(0, H_l - \\omega_w)\\, b_{lmw} \\quad \\forall l, m",
     "and before it closes"},
    "b_{lmw} = 0"};

static const WindowRules OPENING_RULES = {
    {"inside", "a_{lmw} \\in \\{0, 1\\}", "1 if the batch lies in open stretch w"},
    {"opens", "\\sum_w a_{lmw} = x_{llm} \\quad \\forall l, m", "a batch lies in one open stretch"},
    {"opensfrom", "S_l \\ge \\sum_w \\alpha_w a_{lmw} \\quad \\forall l, m",
     "it starts after that stretch begins"},
    {"opensuntil",
     "E_l \\le H_l - \\sum_w \\max(0, H_l - \\omega_w)\\, a_{lmw} \\quad \\forall l, m",
     "it ends before the stretch does"},
    "a_{lmw} = 0"};

// The batch picks one of the windows, which holds all of it or else just its start.
static void pick_window(const Calendar *c, const Candidate *leader, bool holds_all) {
  static const Family ATTENDED = {"changesfrom",
                                  "S_l \\ge \\sum_w \\alpha_w a_{lmw} + \\delta_{0lm} f_{lm} + "
                                  "\\sum_{l'} \\delta_{l'lm} q_{l'lm} \\quad \\forall l, m",
                                  "its attended changeover starts after that stretch begins"};
  const WindowRules *rules = holds_all ? &OPENING_RULES : &LOADING_RULES;
  Shop *shop = c->shop;
  Linear *linear = shop->linear;
  const ShopOperation *own = leader->operation;
  Windows windows = holds_all ? c->stretches : c->loading;
  int *picks = NEW(shop->e->arena, int, windows.count);
  Index index = candidate_index(c->station, leader);
  linear_parameter(linear, "\\alpha_w, \\omega_w", "the start and end of window w");
  linear_shorthand(linear, rules->no_pick, "for a window that the batch cannot use");
  linear_row(linear, &rules->picks_one, index, EQUAL_TO, 0);
  linear_term(linear, leader->leads, -1);
  for (int w = 0; w < windows.count; w++) {
    Window window = windows.items[w];
    window.to -= holds_all ? solo_length(c->station->machine, leader->row) : 0;
    bool is_of_use = window.from <= window.to && can_meet(shop, own->start, window.from, window.to);
    Index pick = AT(index.parts[0], index.parts[1], w + 1);
    picks[w] = is_of_use ? linear_binary(linear, &rules->pick, pick) : -1;
    linear_term(linear, picks[w], 1);
  }
  bool is_attended = holds_all && c->station->machine->changeover.is_attended && leader->first >= 0;
  add_order_row(shop->e, is_attended ? &ATTENDED : &rules->not_before, index, -1, own->start);
  for (int w = 0; w < windows.count; w++)
    linear_term(linear, picks[w], -user_time(shop->e, max64(0, windows.items[w].from)));
  if (is_attended)
    add_attended_gap(c, leader);
  int last = holds_all ? own->end : own->start;
  double latest = linear->variables.items[last].upper;
  linear_row(linear, &rules->not_after, index, AT_MOST, linear_big_m(linear, latest));
  linear_term(linear, last, 1);
  for (int w = 0; w < windows.count; w++)
    linear_term(linear, picks[w], fmax(0, latest - user_time(shop->e, windows.items[w].to)));
}

// `result` equals the sum if the batch runs, and is left alone otherwise.
static void add_definition(const Calendar *c, const Candidate *leader, const Family *family,
                           Index index, int result, Summands sum) {
  Linear *linear = c->shop->linear;
  double most = linear->variables.items[result].upper;
  for (int side = 0; side < 2; side++) {
    index.parts[MAX_INDICES - 1] = side + 1;
    linear_row(linear, family, index, side == 0 ? AT_LEAST : AT_MOST, side == 0 ? 0 : most);
    linear_term(linear, result, 1);
    for (int i = 0; i < sum.count; i++)
      linear_term(linear, sum.items[i].variable, -sum.items[i].factor);
    linear_term(linear, leader->leads, side == 0 ? 0 : linear_big_m(linear, most));
  }
}

// The variables that put a time in a segment: whether it is there, and how far in.
typedef struct {
  Summands time;
  Summands open_time;
  Summands picks;
  bool is_priced;
} Reading;

static void add_segment(const Calendar *c, Reading *reading, Index index, Point point,
                        const Segment *segment) {
  static const Family IN = {"segment", "h_{lmtg} \\in \\{0, 1\\}",
                            "1 if the batch's time t is in segment g"};
  static const Family INTO = {"into", "D_{lmtg} \\ge 0", "how far into the segment it is"};
  static const Family STAYS = {
      "stays", "D_{lmtg} \\le (\\omega_{tg} - \\alpha_{tg}) h_{lmtg} \\quad \\forall l, m, t, g",
      "a time stays in its segment"};
  Shop *shop = c->shop;
  Arena *arena = shop->e->arena;
  int64_t lead = point == AT_START ? 0 : 1;
  double room = user_time(shop->e, segment->to - segment->from - 1);
  int in = linear_binary(shop->linear, &IN, index);
  int into = linear_real(shop->linear, &INTO, index, 0, room);
  add_order_row(shop->e, &STAYS, index, into, -1);
  linear_term(shop->linear, in, room);
  PUSH(arena, reading->picks, (Summand){in, 1});
  PUSH(arena, reading->time, (Summand){in, user_time(shop->e, segment->from + lead)});
  PUSH(arena, reading->time, (Summand){into, 1});
  PUSH(arena, reading->open_time, (Summand){in, user_time(shop->e, segment->open_before + lead)});
  PUSH(arena, reading->open_time, (Summand){into, 1});
  double sign = point == AT_START ? -1 : 1;
  if (point == AT_SETUP_END || c->station->machine->prices.count == 0 || !reading->is_priced)
    return;
  double price = segment->price_before + segment->price * user_time(shop->e, lead);
  PUSH(arena, shop->prices, (Summand){in, sign * price});
  PUSH(arena, shop->prices, (Summand){into, sign * segment->price});
}

static void declare_segments(Linear *linear, Point point) {
  static const char *const times[] = {[AT_START] = "X_{lm1} = S_l",
                                      [AT_SETUP_END] = "X_{lm2} = V_{lm}",
                                      [AT_END] = "X_{lm3} = E_l"};
  linear_set(linear, "g", "segments: stretches that are open throughout, at one price");
  linear_set(linear, "t", "a batch's times: 1 for its start, 2 for its setup's end, 3 for its end");
  linear_parameter(linear, "\\alpha_{tg}, \\omega_{tg}",
                   "the first and last such time in the segment; a start is before the segment's "
                   "end, and an end after its start");
  linear_shorthand(linear, times[point], "one of the batch's times");
}

// Returns the variable for the open time up to this one, or -1 if the machine never pauses.
static int read_time(const Calendar *c, const Candidate *leader, Point point, int time) {
  static const Family OPEN = {"worked", "W_{lmt} \\ge 0",
                              "the machine's open time up to the batch's time t"};
  static const Family PICKS = {"picks", "\\sum_g h_{lmtg} = x_{llm} \\quad \\forall l, m, t",
                               "each time of a batch that runs is in one open segment"};
  static const Family READS = {
      "reads",
      "X_{lmt} \\ge \\sum_g (\\alpha_{tg} h_{lmtg} + D_{lmtg}), \\; X_{lmt} \\le \\sum_g "
      "(\\alpha_{tg} h_{lmtg} + D_{lmtg}) + M (1 - x_{llm}) \\quad \\forall l, m, t",
      "a time is given by its segment"};
  static const Family COUNTS = {
      "counts",
      "W_{lmt} \\ge \\sum_g (\\beta_{tg} h_{lmtg} + D_{lmtg}), \\; W_{lmt} \\le \\sum_g "
      "(\\beta_{tg} h_{lmtg} + D_{lmtg}) + M (1 - x_{llm}) \\quad \\forall l, m, t",
      "and so is the open time up to it"};
  Shop *shop = c->shop;
  Index index = AT(leader->operation->label, c->station->label, (int)point + 1);
  Reading reading = {.is_priced = solo_length(c->station->machine, leader->row) > 0};
  declare_segments(shop->linear, point);
  for (const Segment *segment = c->segments.items; segment < END_OF(c->segments); segment++) {
    Index own = index;
    own.parts[MAX_INDICES - 1] = (int)(segment - c->segments.items) + 1;
    if (segment->is_open && can_meet(shop, time, segment->from, segment->to))
      add_segment(c, &reading, own, point, segment);
  }
  linear_row(shop->linear, &PICKS, index, EQUAL_TO, 0);
  linear_term(shop->linear, leader->leads, -1);
  for (int i = 0; i < reading.picks.count; i++)
    linear_term(shop->linear, reading.picks.items[i].variable, 1);
  add_definition(c, leader, &READS, index, time, reading.time);
  if (!c->station->machine->is_pausable)
    return -1;
  int open_time = add_time_variable(shop, &OPEN, index, 0, shop->horizon);
  linear_parameter(shop->linear, "\\beta_{tg}",
                   "the open time up to the segment's first such time");
  add_definition(c, leader, &COUNTS, index, open_time, reading.open_time);
  return open_time;
}

static const Family RUNS = {
    "runs",
    "E_l - S_l \\ge P_{lm} - M (1 - x_{llm}), \\; E_l - S_l \\le P_{lm} + M (1 - x_{llm}) \\quad "
    "\\forall l, m",
    "a batch ends when its work is done; the first M is 0 unless the machine may pause"};
static const Family PAUSES = {"pauses",
                              "W_{lm3} - W_{lm1} \\ge P_{lm} - M (1 - x_{llm}), \\; W_{lm3} - "
                              "W_{lm1} \\le P_{lm} + M (1 - x_{llm}) \\quad \\forall l, m",
                              "a batch that may pause does its work in open time"};
static const Family SETS_UP = {"setsup",
                               "W_{lm2} - W_{lm1} \\ge \\sigma_m - M (1 - x_{llm}), \\; W_{lm2} - "
                               "W_{lm1} \\le \\sigma_m + M (1 - x_{llm}) \\quad \\forall l, m",
                               "and so does its setup"};

// `to` less `from` equals the work, or the setup, if the batch runs.
static void add_span(const Calendar *c, const Candidate *leader, const Family *family, int from,
                     int to) {
  Shop *shop = c->shop;
  bool is_setup = family == &SETS_UP;
  Index index = candidate_index(c->station, leader);
  for (int side = 0; side < 2; side++) {
    index.parts[2] = side + 1;
    linear_row(shop->linear, family, index, side == 0 ? AT_LEAST : AT_MOST,
               is_setup ? user_time(shop->e, c->station->machine->setup) : 0);
    linear_term(shop->linear, to, 1);
    linear_term(shop->linear, from, -1);
    linear_term(shop->linear, is_setup ? -1 : leader->work, -1);
    if (side == 1 || leader->open_at_start >= 0)
      ONLY_IF(shop->linear, leader->leads);
  }
}

static bool setup_uses_a_resource(const Machine *machine) {
  for (int i = 0; i < machine->uses.count; i++)
    if (machine->uses.items[i].during_setup && machine->setup > 0)
      return true;
  return false;
}

static void time_batch(const Calendar *c, Candidate *leader) {
  static const Family SET_UP = {"ready", "V_{lm} \\ge 0", "when a setup that may pause is done"};
  const Machine *machine = c->station->machine;
  const ShopOperation *own = leader->operation;
  bool takes_time = solo_length(machine, leader->row) > 0;
  if (c->segments.count > 0) {
    leader->open_at_start = read_time(c, leader, AT_START, own->start);
    leader->open_at_end =
        takes_time ? read_time(c, leader, AT_END, own->end) : leader->open_at_start;
  }
  if (machine->is_pausable && takes_time)
    add_span(c, leader, &PAUSES, leader->open_at_start, leader->open_at_end);
  else
    add_span(c, leader, &RUNS, own->start, own->end);
  if (machine->is_pausable && setup_uses_a_resource(machine)) {
    leader->setup_end = add_time_variable(c->shop, &SET_UP, candidate_index(c->station, leader), 0,
                                          c->shop->horizon);
    add_span(c, leader, &SETS_UP, leader->open_at_start,
             read_time(c, leader, AT_SETUP_END, leader->setup_end));
  }
  if (!machine->is_pausable && (has_windows(&machine->closed) || hours_are_given(&machine->open)))
    pick_window(c, leader, true);
  if (hours_are_given(&machine->loading))
    pick_window(c, leader, false);
}

static void attend_paused_changeovers(const Calendar *c, const Candidate *to) {
  static const Family ATTENDS = {
      "attends",
      "W_{l'm1} - W_{lm3} \\ge \\delta_{ll'm} - M (1 - q_{ll'm}) \\quad \\forall l, l', m",
      "an attended changeover that may pause needs that much open time"};
  static const Family FIRST = {"attendsfirst",
                               "W_{lm1} \\ge \\delta_{0lm} - M (1 - f_{lm}) \\quad \\forall l, m",
                               "so does the one from the initial state"};
  const Station *station = c->station;
  for (int i = -1; i < station->candidates.count; i++) {
    const Candidate *from = i < 0 ? NULL : &station->candidates.items[i];
    int arc = from ? from->next[to - station->candidates.items] : to->first;
    if (arc < 0 || gap_between(station, from, to) == 0)
      continue;
    add_gap_row(c->shop, from ? &ATTENDS : &FIRST,
                from ? pair_index(station, from, to) : candidate_index(station, to),
                from ? from->open_at_end : -1, to->open_at_start, gap_between(station, from, to));
    ONLY_IF(c->shop->linear, arc);
  }
}

void add_hours_rows(Shop *shop, Station *station) {
  const Machine *machine = station->machine;
  Calendar c = {.shop = shop,
                .station = station,
                .stretches = open_stretches(shop, machine),
                .loading =
                    windows_until(shop->e->arena, &machine->loading, shop->horizon, MAX_NONZEROS)};
  if (machine->is_pausable ||
      (machine->prices.count > 0 && (shop->e->class->features & HAS_PRICES)))
    cut_into_segments(&c);
  for (int i = 0; i < station->candidates.count; i++)
    time_batch(&c, &station->candidates.items[i]);
  for (const Candidate *to = station->candidates.items; to < END_OF(station->candidates); to++)
    if (machine->is_pausable && machine->changeover.is_attended && to->first >= 0)
      attend_paused_changeovers(&c, to);
}
