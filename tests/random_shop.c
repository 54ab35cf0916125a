#include "tests/random_shop.h"

#include "tests/support.h"

typedef enum { LINE, FLOWS, TABLE } Routing;

enum { ROUTES = 3, MOST_STEPS = 3, TINY = 8 };

typedef struct {
  Random random;
  const char *text;
  int richness; // the chance, in percent, of each rule
  int least_time;
  int span; // of the dates
  int machines;
  Routing routing;
  int step_counts[ROUTES];
  int cut; // the size of a part, or 0
  bool has_fees;
  int orders;
  int *route_of;
  bool *is_single; // no count and no cut
} Author;

PRINTF_LIKE(2, 3) static void say(Author *a, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  a->text =
      arena_printf(&test_arena, "%s%s", a->text, arena_vprintf(&test_arena, format, arguments));
  va_end(arguments);
}

static bool chance(Author *a, int percent) {
  return random_below(&a->random, 100) < percent;
}

static bool has_rule(Author *a) {
  return chance(a, a->richness);
}

static int between(Author *a, int low, int high) {
  return random_between(&a->random, low, high);
}

// Every draw is a statement of its own, since the order in which arguments are evaluated varies.
static void say_number(Author *a, const char *before, int low, int high) {
  say(a, "%s%d", before, between(a, low, high));
}

static void say_machines(Author *a, const char *before) {
  int first = between(a, 0, a->machines - 1);
  say(a, "%sm%d", before, first);
  if (a->machines > 1 && chance(a, 35))
    say(a, "|m%d", (first + between(a, 1, a->machines - 1)) % a->machines);
}

static void say_set(Author *a, const char *before) {
  if (chance(a, 45))
    say(a, "%s*", before);
  else
    say_machines(a, before);
}

static void say_windows(Author *a, const char *line, int shortest, int longest) {
  int from = between(a, 0, 5);
  int to = from + between(a, shortest, longest);
  say(a, "; %s %d to %d", line, from, to);
  if (chance(a, 50)) {
    say(a, " every %d", longest <= 3 ? 8 : 12);
    if (!chance(a, 25))
      return;
  }
  // The second window may overlap the first, touch it, or leave a gap.
  from = to + between(a, -1, 3);
  say(a, ", %d to %d", max_int(0, from), from + 1 + (longest <= 3 ? 1 : 4 * a->span));
}

static void write_changeover(Author *a) {
  const char *attendance = chance(a, 50) ? ", attended" : "";
  if (has_rule(a))
    say(a, "; separate priority; changeover priority%s { * -> 1 2 cost 1 }", attendance);
  say(a, "; changeover recipe%s {", attendance);
  for (int pair = 0; pair < 4; pair++) {
    if (!chance(a, pair % 3 == 0 ? 15 : 85))
      continue;
    say_number(a, arena_printf(&test_arena, "; r%d -> r%d ", pair / 2, pair % 2), 0, 3);
    if (chance(a, 40))
      say_number(a, " cost ", 1, 5);
  }
  say(a, " }");
  if (chance(a, 40))
    say_number(a, "; initial recipe r", 0, 1);
}

// Returns whether batches may pause.
static bool write_hours(Author *a) {
  bool closes = has_rule(a);
  if (closes)
    say_windows(a, "closed", 1, 3);
  bool pauses = closes && chance(a, 60);
  if (pauses)
    say(a, "; pausable");
  else if (has_rule(a))
    say_windows(a, "open", 4, 8);
  if (has_rule(a))
    say_windows(a, "loading", 0, 4);
  return pauses;
}

static void write_floor_lines(Author *a, bool pauses) {
  if (has_rule(a))
    say(a, "; blocking%s", chance(a, 40) ? " until emptied" : "");
  if (has_rule(a) && chance(a, 60))
    say_number(a, "; cleanup ", 1, 2);
  if (has_rule(a) && chance(a, 60))
    say(a, "; cost %s per order", chance(a, 30) ? "1" : "size");
  if (!pauses && has_rule(a) && chance(a, 60))
    say(a, "; complete after %s", chance(a, 50) ? "priority" : "size");
}

static void write_prices(Author *a) {
  say_windows(a, "cost 2 per time from", 2, 3);
  if (chance(a, 50))
    return;
  // A whole tariff leaves few hours free, or none.
  const char *every = chance(a, 50) ? " every 8" : "";
  int change = between(a, 2, 6);
  say_number(a, "; cost ", 1, 3);
  say(a, " per time from %d to %d%s", between(a, 0, 1), change, every);
  say(a, "; cost %d per time from %d to %d%s", between(a, 1, 3), change, *every ? 8 : 14, every);
}

static void write_machine(Author *a, int m, bool may_have_units) {
  static const char *const durations[] = {"2", "max(time)", "max(time)", "sum(time)"};
  static const char *const sums[] = {"1 + max(time)", "1 + sum(time)", "max(time) + sum(extra)",
                                     "1 + max(extra) + sum(time)"};
  const char *const *choices = has_rule(a) ? sums : durations;
  say(a, "machine m%d { duration %s", m, choices[between(a, 0, 3)]);
  if (chance(a, 35))
    say(a, "; setup 1");
  bool counts = chance(a, 40);
  say(a, "; capacity %s ", counts ? "orders" : "size");
  if (has_rule(a))
    say(a, "2 to %d", counts ? 3 : 6);
  else
    say_number(a, "", counts ? 1 : 4, counts ? 2 : 7);
  if (may_have_units && chance(a, 20))
    say(a, "; units 2");
  if (chance(a, 40)) {
    say(a, "; separate recipe");
    if (chance(a, 70))
      write_changeover(a);
  }
  if (has_rule(a))
    say(a, "; overlap low to high");
  write_floor_lines(a, write_hours(a));
  say_number(a, "; cost ", 0, 4);
  say_number(a, " per batch; cost 0.", 0, 9);
  say(a, " per time");
  if (has_rule(a))
    write_prices(a);
  if (has_rule(a)) {
    say_number(a, "; uses crew ", 1, 2);
    say(a, "%s", chance(a, 40) ? " during setup" : "");
  }
  say(a, " }\n");
}

static void write_line(Author *a, const char *form) {
  int steps = 1;
  say(a, "flow m0");
  for (int m = 1; m < a->machines; m++) {
    bool is_alternative = strcmp(form, ", permutation") != 0 && chance(a, 35);
    say(a, " %s m%d", is_alternative ? "|" : "->", m);
    steps += !is_alternative;
  }
  say(a, "%s\n", form);
  for (int route = 0; route < ROUTES; route++)
    a->step_counts[route] = steps;
}

static void write_routes(Author *a) {
  say(a, a->routing == FLOWS ? "flow by kind {\n"
                             : "steps by kind {\nkind step machine time recipe\n");
  for (int route = 0; route < ROUTES; route++) {
    a->step_counts[route] = between(a, 1, route == 0 ? MOST_STEPS : 2);
    for (int step = 0; step < a->step_counts[route]; step++) {
      if (a->routing == FLOWS) {
        say_machines(a, step == 0 ? arena_printf(&test_arena, "\nk%d: ", route) : " -> ");
        continue;
      }
      int first = between(a, 0, a->machines - 1);
      for (int i = 0, count = a->machines > 1 && chance(a, 35) ? 2 : 1; i < count; i++) {
        say(a, "\nk%d %d m%d", route, step + 1, (first + i) % a->machines);
        say_number(a, " ", a->least_time, 3);
        say(a, " %s", (const char *[]){"-", "r0", "r1"}[between(a, 0, 2)]);
      }
    }
  }
  say(a, "\n}\n");
}

static void say_cell(Author *a, int percent, int low, int high) {
  if (chance(a, percent))
    say_number(a, " ", low, high);
  else
    say(a, " -");
}

static void write_orders(Author *a, int operations) {
  int deadlines = has_rule(a) ? 50 : 0;
  say(a, "orders {\nname kind count size time recipe low high mould priority rest release due "
         "deadline extra fee\n");
  for (int tries = 0; operations > 0 && tries < TINY; tries++) {
    int route = a->routing == LINE ? 0 : between(a, 0, ROUTES - 1);
    int count = chance(a, 10) ? 2 : 1;
    int size = between(a, 1, 4);
    int portions = count * (a->cut > 0 && size > a->cut ? 2 : 1);
    if (portions * a->step_counts[route] > operations && a->orders > 0)
      continue;
    if (portions * a->step_counts[route] > operations)
      count = size = portions = 1;
    operations -= portions * a->step_counts[route];
    tries = 0;
    say(a, "o%d k%d %d %d", a->orders, route, count, size);
    say_number(a, " ", a->least_time, 3);
    say_number(a, " r", 0, 1);
    int low = between(a, -2, 2);
    say(a, " %d %d", low, low + between(a, 0, 3));
    say_number(a, " mould", 0, a->span / 12);
    say_number(a, " ", 1, 3);
    say_cell(a, 70, 0, 2);
    say_cell(a, 40, 0, a->span / 2);
    say_cell(a, a->orders == 0 ? 100 : 85, 2, a->span);
    say_cell(a, deadlines, a->span / 2, 2 * a->span);
    say_number(a, " ", 0, 1);
    say_cell(a, 70, 0, a->span);
    say(a, "\n");
    a->route_of[a->orders] = route;
    a->is_single[a->orders++] = portions == 1;
  }
  say(a, "}\n");
}

static void write_spanning_wait(Author *a) {
  if (chance(a, 25))
    say(a, "wait from release");
  else
    say_machines(a, "wait from ");
  say_machines(a, " to ");
  if (chance(a, 40))
    say(a, " at least size");
  else
    say_number(a, " at most ", 2, a->span / 2);
  say(a, "\n");
}

static void write_waits(Author *a) {
  if (has_rule(a))
    write_spanning_wait(a);
  if (has_rule(a)) {
    say_set(a, "wait ");
    say_set(a, " -> ");
    say(a, " at most %s\n", (const char *[]){"0", "1", "rest"}[between(a, 0, 2)]);
  }
  if (has_rule(a)) {
    say_set(a, "wait ");
    say(a, " -> m0 at least rest\n");
  }
  if (has_rule(a)) {
    say_set(a, "wait release -> ");
    say(a, " at %s\n",
        chance(a, 50) ? "least 1" : arena_printf(&test_arena, "most %d", a->span / 3));
  }
  if (has_rule(a)) {
    say_set(a, "wait ");
    say(a, " -> done at least %s\n", chance(a, 50) ? "2" : "rest");
  }
}

static void write_pairs(Author *a) {
  for (int second = 1; second < a->orders; second += 1 + a->orders / 10) {
    int first = between(a, 0, second - 1);
    bool may_join =
        a->is_single[first] && a->is_single[second] && a->route_of[first] == a->route_of[second];
    if (chance(a, a->richness / 2))
      say(a, "precede o%d -> o%d\n", first, second);
    else if (chance(a, a->richness / 2))
      say(a, "apart o%d, o%d\n", first, second);
    else if (may_join && has_rule(a))
      say(a, "together o%d, o%d\n", first, second);
  }
}

static void write_resources(Author *a) {
  say_number(a, "resource crew ", 2, 3);
  say(a, "\n");
  if (!has_rule(a))
    return;
  if (chance(a, 40))
    say(a, "resource rack 1 per mould\nhold rack 1");
  else
    say(a, "resource rack %d\nhold rack size", 4 + a->span / 12);
  if (chance(a, 70)) {
    say_set(a, " from ");
    say_set(a, " to ");
  }
  say(a, "\n");
}

static void say_goal(Author *a) {
  Goal goal = (Goal)between(a, 0, STATED_GOAL_COUNT - 1);
  say(a, " %s%s", goal_name(goal),
      goal_takes_weights(goal) && chance(a, 40) ? " weighted by priority" : "");
}

static void write_goals(Author *a) {
  if (has_rule(a) && chance(a, 30)) {
    say(a, "require batches %s %d\n", (const char *[]){"<=", "=", ">="}[between(a, 0, 2)],
        a->span / 4);
  } else if (has_rule(a)) {
    say(a, "require");
    say_goal(a);
    say_number(a, " <= ", 0, a->span);
    say(a, "\n");
  }
  say(a, a->has_fees ? "optional by fee\nminimize cost +" : "minimize");
  say_goal(a);
  if (chance(a, 35)) {
    say(a, " + %s *", chance(a, 50) ? "0.5" : "3");
    say_goal(a);
  }
  if (chance(a, 20)) {
    say(a, " then");
    say_goal(a);
  }
}

const char *random_shop(uint64_t seed, int operations) {
  static const char *const forms[] = {"", "", ", consistent", ", permutation"};
  Author a = {.random = {seed},
              .text = "",
              .span = operations <= TINY ? 12 : operations,
              .route_of = NEW(&test_arena, int, operations),
              .is_single = NEW(&test_arena, bool, operations)};
  a.richness = between(&a, 8, 30);
  a.least_time = !chance(&a, 15);
  a.machines = between(&a, 1, operations <= TINY ? 2 : 3) + chance(&a, 20);
  a.routing = (Routing)between(&a, LINE, TABLE);
  a.cut = has_rule(&a) ? 3 : 0;
  a.has_fees = has_rule(&a);
  const char *form = a.routing == LINE ? forms[between(&a, 0, 3)] : "";
  for (int m = 0; m < a.machines; m++)
    write_machine(&a, m, strcmp(form, ", permutation") != 0);
  if (a.routing == LINE)
    write_line(&a, form);
  else
    write_routes(&a);
  write_orders(&a, operations);
  if (a.cut > 0)
    say(&a, "cut orders at size %d%s\n", a.cut, chance(&a, 40) ? ", evenly" : "");
  write_waits(&a);
  write_pairs(&a);
  write_resources(&a);
  write_goals(&a);
  return a.text;
}

static void write_tariff(Author *a, int end) {
  enum { PERIOD = 8 };
  bool recurs = chance(a, 50);
  for (int from = 0; from < (recurs ? PERIOD : end);) {
    int to = from + between(a, 1, 3);
    say_number(a, "; cost ", 1, 9);
    say(a, " per time from %d to %d", from, to);
    if (recurs)
      say(a, " every %d", PERIOD);
    from = to - chance(a, 10);
  }
}

const char *random_tariff_shop(uint64_t seed) {
  enum { ORDERS = 3, LAST_DEADLINE = 14 };
  Author a = {.random = {seed}, .text = ""};
  a.machines = between(&a, 1, 2);
  for (int m = 0; m < a.machines; m++) {
    say(&a, "machine m%d { duration %s(time)", m, chance(&a, 70) ? "max" : "sum");
    say_number(&a, "; capacity size ", 3, 4);
    say_number(&a, "; units ", 1, 2);
    say_number(&a, "; cost ", 0, 2);
    say(&a, " per time%s", chance(&a, 30) ? "; closed 4 to 6 every 7; pausable" : "");
    write_tariff(&a, LAST_DEADLINE);
    say(&a, " }\n");
  }
  if (a.machines > 1)
    say(&a, "flow m0 | m1\n");
  say(&a, "orders { size time deadline");
  for (int order = 0; order < ORDERS; order++) {
    say_number(&a, "; ", 1, 3);
    say_number(&a, " ", 1, 4);
    say_number(&a, " ", LAST_DEADLINE / 2, LAST_DEADLINE);
  }
  say(&a, " }\nminimize cost\n");
  return a.text;
}
