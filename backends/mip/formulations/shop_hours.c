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

static int64_t next_edge(const Hours *hours, int64_t time) {
  Window window = window_after(hours, time);
  return window.from > time ? window.from : window.to;
}

static void cut_into_segments(Calendar *c) {
  const Machine *machine = c->station->machine;
  const Problem *problem = c->shop->problem;
  Segment segment = {0};
  while (segment.from <= c->shop->horizon) {
    segment.to = c->shop->horizon + 1;
    if (machine->is_pausable)
      segment.to = min64(segment.to, next_edge(&machine->closed, segment.from));
    for (int i = 0; i < machine->prices.count; i++)
      segment.to = min64(segment.to, next_edge(&machine->prices.items[i].hours, segment.from));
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
  if (!station->machine->changeover.is_attended || leader->first < 0)
    return;
  linear_term(linear, leader->first, -user_time(c->shop->e, gap_between(station, NULL, leader)));
  for (const Candidate *from = station->candidates.items; from < END_OF(station->candidates);
       from++)
    linear_term(linear, from->next[leader - station->candidates.items],
                -user_time(c->shop->e, gap_between(station, from, leader)));
}

// The batch picks one of the windows, which holds all of it or else just its start.
static void pick_window(const Calendar *c, const Candidate *leader, bool holds_all) {
  static const Family PICKS[2] = {
      {"loaded", "b_{lmw} \\in \\{0, 1\\}", "1 if the batch starts in loading window w"},
      {"inside", "a_{lmw} \\in \\{0, 1\\}", "1 if the batch lies in open stretch w"}};
  static const Family RULES[2] = {
      {"loads",
       "\\sum_w b_{lmw} = x_{llm}, \\quad b_{lmw} = 1 \\Rightarrow \\alpha_w \\le S_l \\le "
       "\\omega_w",
       "a batch starts within one loading window"},
      {"opens",
       "\\sum_w a_{lmw} = x_{llm}, \\quad a_{lmw} = 1 \\Rightarrow \\alpha_w \\le S_l - G_l, \\; "
       "E_l \\le \\omega_w",
       "a batch, with the attended changeover G before it, lies within one open stretch"}};
  Shop *shop = c->shop;
  Linear *linear = shop->linear;
  const ShopOperation *own = leader->operation;
  Windows windows = holds_all ? c->stretches : c->loading;
  int *picks = NEW(shop->e->arena, int, windows.count);
  Index index = candidate_index(c->station, leader);
  linear_parameter(linear, "\\alpha_w, \\omega_w", "the start and end of window w");
  linear_row(linear, &RULES[holds_all], index, EQUAL_TO, 0);
  linear_term(linear, leader->leads, -1);
  for (int w = 0; w < windows.count; w++) {
    Window window = windows.items[w];
    window.to -= holds_all ? solo_length(c->station->machine, leader->row) : 0;
    index.parts[2] = w + 1;
    bool is_of_use = window.from <= window.to && can_meet(shop, own->start, window.from, window.to);
    picks[w] = is_of_use ? linear_binary(linear, &PICKS[holds_all], index) : -1;
    linear_term(linear, picks[w], 1);
  }
  index.parts[2] = 1;
  add_order_row(shop->e, &RULES[holds_all], index, -1, own->start);
  for (int w = 0; w < windows.count; w++)
    linear_term(linear, picks[w], -user_time(shop->e, max64(0, windows.items[w].from)));
  if (holds_all)
    add_attended_gap(c, leader);
  index.parts[2] = 2;
  int last = holds_all ? own->end : own->start;
  double latest = linear->variables.items[last].upper;
  linear_row(linear, &RULES[holds_all], index, AT_MOST, linear_big_m(linear, latest));
  linear_term(linear, last, 1);
  for (int w = 0; w < windows.count; w++)
    linear_term(linear, picks[w], fmax(0, latest - user_time(shop->e, windows.items[w].to)));
}

// `result` equals the sum if the batch runs, and is left alone otherwise.
static void add_definition(const Calendar *c, const Candidate *leader, Index index, int result,
                           Summands sum) {
  static const Family READS = {"reads",
                               "x_{llm} = 1 \\Rightarrow T = \\sum_g (\\alpha_g h_{Tg} + d_{Tg}), "
                               "\\; W_T = \\sum_g (W_g h_{Tg} + d_{Tg})",
                               "a time lies in its segment, which tells the open time so far"};
  Linear *linear = c->shop->linear;
  double most = linear->variables.items[result].upper;
  for (int side = 0; side < 2; side++) {
    index.parts[MAX_INDICES - 1] = linear->rows.count + 1;
    linear_row(linear, &READS, index, side == 0 ? AT_LEAST : AT_MOST, side == 0 ? 0 : most);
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
  static const Family IN = {
      "segment", "h_{Tg} \\in \\{0, 1\\}",
      "1 if time T, the batch's start, the end of its setup or its end, is in segment g"};
  static const Family INTO = {"into", "d_{Tg} \\ge 0", "how far into the segment it is"};
  static const Family STAYS = {"stays", "d_{Tg} \\le (\\omega_g - \\alpha_g) h_{Tg}",
                               "a time stays in its segment; a start is before the segment's end, "
                               "and an end after its start"};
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

// Returns the variable for the open time up to this one, or -1 if the machine never pauses.
static int read_time(const Calendar *c, const Candidate *leader, Point point, int time) {
  static const Family OPEN = {"worked", "W_T \\ge 0", "the machine's open time up to T"};
  static const Family PICKS = {"picks", "\\sum_g h_{Tg} = x_{llm}",
                               "each time of a batch that runs is in one open segment"};
  Shop *shop = c->shop;
  Index index = AT(leader->operation->label, c->station->label, (int)point + 1);
  Reading reading = {.is_priced = solo_length(c->station->machine, leader->row) > 0};
  linear_set(shop->linear, "g", "segments: stretches that are open throughout, at one price");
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
  add_definition(c, leader, index, time, reading.time);
  if (!c->station->machine->is_pausable)
    return -1;
  int open_time = add_time_variable(shop, &OPEN, index, 0, shop->horizon);
  add_definition(c, leader, index, open_time, reading.open_time);
  return open_time;
}

// `to` less `from` equals the work, or the setup, if the batch runs.
static void add_span(const Calendar *c, const Candidate *leader, int from, int to, Point point) {
  static const Family RUNS = {"runs", "x_{llm} = 1 \\Rightarrow E_l - S_l = P_{lm}",
                              "a batch ends when its work is done; where it pauses, in open time"};
  Shop *shop = c->shop;
  Index index = candidate_index(c->station, leader);
  for (int side = 0; side < 2; side++) {
    index.parts[2] = 2 * (int)point + side + 1;
    linear_row(shop->linear, &RUNS, index, side == 0 ? AT_LEAST : AT_MOST,
               point == AT_END ? 0 : user_time(shop->e, c->station->machine->setup));
    linear_term(shop->linear, to, 1);
    linear_term(shop->linear, from, -1);
    linear_term(shop->linear, point == AT_END ? leader->work : -1, -1);
    if (side == 1 || point != AT_END || leader->open_at_start >= 0)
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
  static const Family SET_UP = {"ready", "r_l \\le V_{lm} \\le H_l",
                                "when a setup that may pause is done"};
  const Machine *machine = c->station->machine;
  const ShopOperation *own = leader->operation;
  bool takes_time = solo_length(machine, leader->row) > 0;
  if (c->segments.count > 0) {
    leader->open_at_start = read_time(c, leader, AT_START, own->start);
    leader->open_at_end =
        takes_time ? read_time(c, leader, AT_END, own->end) : leader->open_at_start;
  }
  if (machine->is_pausable && takes_time)
    add_span(c, leader, leader->open_at_start, leader->open_at_end, AT_END);
  else
    add_span(c, leader, own->start, own->end, AT_END);
  if (machine->is_pausable && setup_uses_a_resource(machine)) {
    leader->setup_end = add_time_variable(c->shop, &SET_UP, candidate_index(c->station, leader), 0,
                                          c->shop->horizon);
    add_span(c, leader, leader->open_at_start,
             read_time(c, leader, AT_SETUP_END, leader->setup_end), AT_SETUP_END);
  }
  if (!machine->is_pausable && (has_windows(&machine->closed) || hours_are_given(&machine->open)))
    pick_window(c, leader, true);
  if (hours_are_given(&machine->loading))
    pick_window(c, leader, false);
}

static void attend_paused_changeovers(const Calendar *c, const Candidate *to) {
  static const Family ATTENDS = {
      "attends", "q_{ll'm} = 1 \\Rightarrow W_{S_{l'}} - W_{E_l} \\ge \\delta_{ll'm}",
      "an attended changeover that may pause needs that much open time"};
  const Station *station = c->station;
  for (int i = -1; i < station->candidates.count; i++) {
    const Candidate *from = i < 0 ? NULL : &station->candidates.items[i];
    int arc = from ? from->next[to - station->candidates.items] : to->first;
    if (arc < 0 || gap_between(station, from, to) == 0)
      continue;
    add_gap_row(c->shop, &ATTENDS,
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
