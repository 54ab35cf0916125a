#include "tests/random_model.h"

#include "tests/support.h"

typedef enum {
  PLAIN,
  LOTS,
  VAN,
  SPLIT,
  FLOW,
  TWO_SERIAL,
  ONE_BY_ONE,
  EQUAL_BATCHES,
  PLANT,
  PLANT_FLOW,
  SPLIT_PLANT,
  KIND_COUNT
} Kind;

typedef struct {
  Random random;
  Variation variation;
  Kind kind;
  bool is_plant;
  bool is_split;
  int zeros; // 1 if numbers may be 0
  int lanes;
  int stages;
  const char *text;
} Author;

static const char *const ALLOYS[] = {"steel", "brass", "iron"};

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

static int between(Author *a, int low, int high) {
  return random_between(&a->random, low, high);
}

static const char *time_of(const Author *a, int time) {
  return arena_printf(&test_arena, "%de%d", time, a->variation.time_shift);
}

static void say_time(Author *a, const char *before, int low, int high) {
  say(a, "%s%s", before, time_of(a, between(a, low, high)));
}

static bool is_classical(const Author *a) {
  return a->kind == ONE_BY_ONE || a->kind == EQUAL_BATCHES;
}

static void write_capacities(Author *a) {
  int more = a->variation.roomier;
  if (is_classical(a)) {
    say(a, "; capacity orders %d", (a->kind == ONE_BY_ONE ? 1 : between(a, 2, 3)) + more);
    return;
  }
  if (a->is_split)
    say(a, "; capacity size %d", between(a, 1, 4) + more);
  else if (a->kind == LOTS || a->kind == VAN || (a->kind != TWO_SERIAL && chance(a, 40)))
    say(a, "; capacity size %d", between(a, 6, 11) + more);
  if (a->is_split || a->kind == LOTS || a->kind == TWO_SERIAL)
    return;
  if (chance(a, a->kind == VAN ? 50 : 10))
    say(a, "; capacity weight %d", between(a, 4, 7) + more);
  if (chance(a, a->kind == VAN ? 10 : 45))
    say(a, "; capacity orders %d", between(a, 1, 3) + more);
}

static void write_changeover(Author *a) {
  say(a, "; changeover alloy {");
  for (int pair = 0; pair < 9; pair++)
    if (chance(a, pair % 4 == 0 ? 10 : 60))
      say_time(a, arena_printf(&test_arena, "; %s -> %s ", ALLOYS[pair / 3], ALLOYS[pair % 3]), 0,
               9);
  say(a, " }");
  if (chance(a, 30))
    say(a, "; initial alloy %s", ALLOYS[between(a, 0, 2)]);
}

static void write_plant_rules(Author *a, bool is_spare) {
  if (a->lanes < 3 && chance(a, 25)) {
    say(a, "; units 2");
    a->lanes++;
  }
  if (chance(a, 45)) {
    say(a, "; separate alloy%s", chance(a, 15) ? ", priority" : "");
    if (chance(a, 60))
      write_changeover(a);
  }
  if (is_spare && chance(a, 50))
    say(a, "; accepts alloy brass%s", chance(a, 50) ? ", iron" : "");
  for (int windows = chance(a, 35) ? between(a, 1, 2) : 0; windows > 0; windows--) {
    int from = between(a, 0, 14);
    say_time(a, arena_printf(&test_arena, "; closed %s to ", time_of(a, from)), from + 1, from + 5);
  }
  if (chance(a, 12)) {
    int from = between(a, 0, 14);
    say_time(a, arena_printf(&test_arena, "; closed %s to ", time_of(a, from)), from + 1, from + 3);
    say_time(a, " every ", 12, 15);
  }
}

static void write_machine(Author *a, int stage, bool is_spare) {
  int duration = a->is_split || a->kind == LOTS || a->kind == EQUAL_BATCHES ? 0
                 : a->kind == VAN                                           ? 1
                 : a->kind == TWO_SERIAL                                    ? 2
                                                                            : between(a, 0, 4);
  a->lanes++;
  say(a, "machine %s%d { duration ", is_spare ? "spare" : "main", stage);
  if (duration == 0)
    say_time(a, "", 1 - a->zeros, 4);
  else
    say(a, "%s(t%d)", duration == 2 ? "sum" : "max", stage);
  if (chance(a, duration == 2 ? 80 : 20))
    say_time(a, "; setup ", 0, 3);
  write_capacities(a);
  if (a->is_plant)
    write_plant_rules(a, is_spare);
  else if (a->stages == 1 && a->kind != LOTS && a->kind != VAN && chance(a, 20))
    say(a, "; units %d", ++a->lanes);
  else if (a->kind != LOTS && a->kind != TWO_SERIAL && !is_classical(a) && !a->is_split &&
           chance(a, 15))
    say(a, "; separate alloy");
  say(a, " }\n");
}

static void write_machines(Author *a) {
  const char *flow = "flow";
  for (int stage = 0; stage < a->stages; stage++) {
    write_machine(a, stage, false);
    flow = arena_printf(&test_arena, "%s%s main%d", flow, stage > 0 ? " ->" : "", stage);
    if ((a->is_plant || a->kind == ONE_BY_ONE) && a->lanes < 3 &&
        chance(a, a->is_plant ? 35 : 15)) {
      write_machine(a, stage, true);
      flow = arena_printf(&test_arena, "%s | spare%d", flow, stage);
    }
  }
  int form = between(a, a->kind == TWO_SERIAL, a->lanes == a->stages ? 2 : 1);
  say(a, "%s%s\n", flow, (const char *[]){"", ", consistent", ", permutation"}[form]);
}

static const char *maybe_time(Author *a, int percent, int low, int high) {
  return chance(a, percent) ? time_of(a, a->variation.delay + between(a, low, high)) : "-";
}

// Every draw is a statement of its own, since the order in which arguments are evaluated varies.
static const char *random_cells(Author *a, int releases, int deadlines, int common_time,
                                bool is_dated) {
  const char *whole = a->text;
  a->text = "";
  say(a, " %d", a->is_split ? between(a, 1, a->lanes > 1 ? 2 : 3) : between(a, 1 - a->zeros, 6));
  say(a, " %d", between(a, 1 - a->zeros, 4));
  for (int stage = 0; stage < a->stages; stage++)
    say_time(a, " ", common_time >= 0 ? common_time : 1 - a->zeros,
             common_time >= 0 ? common_time : 6);
  say(a, " %s", ALLOYS[between(a, 0, 2)]);
  say(a, " %s", decimal(5 * (Wide)between(a, 1 - a->zeros, 4), 1).text);
  say(a, " %s", maybe_time(a, releases, 0, 10));
  say(a, " %s", maybe_time(a, is_dated ? 100 : 85, -2, 16));
  // One that cannot bind must change nothing.
  bool is_idle = deadlines == 0 && is_classical(a);
  say(a, " %s", is_idle ? maybe_time(a, 40, 90, 99) : maybe_time(a, deadlines, 3, 22));
  SWAP(const char *, whole, a->text);
  return whole;
}

static void write_orders(Author *a) {
  int most = a->is_split      ? 3
             : a->stages == 3 ? 3
             : a->stages == 2 ? (a->lanes > 2 ? 3 : 4)
             : a->lanes > 1   ? 5
                              : 6;
  int jobs = (chance(a, 10) ? between(a, 1, most) : most) + a->variation.extra_orders;
  int releases = chance(a, a->is_plant ? 50 : a->kind == FLOW || is_classical(a) ? 15 : 0) ? 70 : 0;
  int deadlines = chance(a, a->is_plant                                                    ? 30
                            : a->kind == FLOW || a->kind == SPLIT || a->kind == ONE_BY_ONE ? 15
                                                                                           : 0)
                      ? 50
                      : 0;
  int common_time = a->kind == TWO_SERIAL || chance(a, 8) ? between(a, 1 - a->zeros, 3) : -1;
  const char *rows = "";
  for (int row = 0; jobs > 0; row++) {
    int count = !a->is_split && chance(a, 15) ? between(a, 1, min_int(jobs, 3)) : 1;
    const char *cells = random_cells(a, releases, deadlines, common_time, row == 0);
    for (int copy = 0; copy < (a->variation.repeated ? count : 1); copy++) {
      const char *line = arena_printf(
          &test_arena, a->variation.renamed ? "\"e%d */ é%d\" %d%s\n" : "o%dc%d %d%s\n", row, copy,
          a->variation.repeated ? 1 : count, cells);
      rows = arena_printf(&test_arena, "%s%s", a->variation.reversed ? line : rows,
                          a->variation.reversed ? rows : line);
    }
    jobs -= count;
  }
  say(a, "orders {\nname count size weight");
  for (int stage = 0; stage < a->stages; stage++)
    say(a, " t%d", stage);
  say(a, " alloy priority release due deadline\n%s}\n", rows);
}

static void write_goals(Author *a) {
  bool by_share = a->is_split && chance(a, 25);
  bool is_special = a->kind == LOTS || a->kind == VAN || a->kind == TWO_SERIAL;
  say(a, "%sminimize", by_share ? "split orders by share\n" : a->is_split ? "split orders\n" : "");
  for (int i = 0, goals = !is_special && chance(a, 25) ? 2 : 1; i < goals; i++) {
    Goal goal = (Goal)between(a, 0, GOAL_BATCHES);
    if (by_share || a->kind == LOTS)
      goal = GOAL_TOTAL_COMPLETION;
    else if (is_special ? chance(a, 85) : (a->kind == FLOW || is_classical(a)) && chance(a, 35))
      goal = GOAL_MAKESPAN;
    bool weighted = !is_special && goal_takes_weights(goal) && chance(a, 45);
    say(a, "%s %s%s", i > 0 ? " then" : "", goal_name(goal),
        weighted ? " weighted by priority" : "");
  }
}

const char *random_model(uint64_t seed, Variation variation) {
  Author a = {
      .random = {seed}, .variation = variation, .kind = (Kind)(seed % KIND_COUNT), .text = ""};
  a.is_plant = a.kind >= PLANT;
  a.is_split = a.kind == SPLIT || a.kind == SPLIT_PLANT;
  a.zeros = chance(&a, 20);
  a.stages = a.kind == FLOW                                 ? between(&a, 2, 3)
             : a.kind == TWO_SERIAL || a.kind == PLANT_FLOW ? 2
                                                            : 1;
  a.stages += a.kind == ONE_BY_ONE && chance(&a, 25);
  write_machines(&a);
  write_orders(&a);
  write_goals(&a);
  return a.text;
}
