#include "tests/random_singles.h"

#include "tests/support.h"

enum {
  LINE_ORDERS = 4,
  ACTIVITIES = 6,
  BLOCKED_MACHINES = 3,
  BLOCKED_ORDERS = 3,
  BLOCKED_STEPS = 3
};

typedef struct {
  Random random;
  const char *text;
} Author;

static void say(Author *a, const char *words) {
  a->text = arena_printf(&test_arena, "%s%s", a->text, words);
}

static void say_number(Author *a, const char *before, int low, int high) {
  say(a, arena_printf(&test_arena, "%s%d", before, random_between(&a->random, low, high)));
}

static void say_one_of(Author *a, const char *const *choices, int count) {
  say(a, choices[random_below(&a->random, count)]);
}

static void write_line_machine(Author *a, int m, bool changes_over) {
  say(a, arena_printf(&test_arena, "machine m%d { capacity orders 1; duration max(t%d)", m, m));
  if (changes_over) {
    say_number(a, "; separate kind; changeover kind { k0 -> k1 ", 0, 4);
    say_number(a, "; k1 -> k0 ", 0, 4);
    say_number(a, "; k2 -> * ", 0, 2);
    say(a, " }");
  }
  say(a, " }\n");
}

const char *random_sequence_line(uint64_t seed) {
  static const char *const forms[] = {", permutation\n", "\nwait * -> * at most 0\n",
                                      "\nwait * -> * at most 1\nwait * -> * at least 1\n"};
  static const char *const goals[] = {"makespan", "makespan", "total_completion", "total_tardiness",
                                      "max_lateness"};
  Author a = {.random = {seed}, .text = ""};
  int machines = random_between(&a.random, 2, 3);
  bool changes_over = random_below(&a.random, 2) == 0;
  for (int m = 0; m < machines; m++)
    write_line_machine(&a, m, changes_over);
  say(&a, machines == 2 ? "flow m0 -> m1" : "flow m0 -> m1 -> m2");
  say_one_of(&a, forms, COUNT_OF(forms));
  say(&a, "orders { kind t0 t1 t2 due");
  for (int order = 0; order < LINE_ORDERS; order++) {
    say(&a, arena_printf(&test_arena, "; k%d", order % 3));
    for (int m = 0; m < 3; m++)
      say_number(&a, " ", 1, 6);
    say_number(&a, " ", 5, 20);
  }
  say(&a, " }\nminimize ");
  say_one_of(&a, goals, COUNT_OF(goals));
  return a.text;
}

const char *random_project(uint64_t seed) {
  Author a = {.random = {seed}, .text = ""};
  say(&a, "machine site { units 6; capacity orders 1; duration max(time) }\n");
  say_number(&a, "resource crew ", 3, 5);
  say_number(&a, "\nresource crane ", 2, 3);
  say(&a, "\nhold crew hands\nhold crane lifts\norders { name time hands lifts");
  for (int order = 0; order < ACTIVITIES; order++) {
    say_number(&a, arena_printf(&test_arena, "; o%d ", order), 1, 5);
    say_number(&a, " ", 1, 3);
    say_number(&a, " ", 0, 2);
  }
  say(&a, " }\n");
  for (int order = 2; order < ACTIVITIES; order += random_between(&a.random, 1, 3)) {
    say_number(&a, "precede o", 0, order - 1);
    say(&a, arena_printf(&test_arena, " -> o%d\n", order));
  }
  say(&a, "minimize makespan");
  return a.text;
}

const char *random_blocked_shop(uint64_t seed) {
  static const char *const lines[] = {"blocking", "blocking", "blocking until emptied; units 2",
                                      "setup 1"};
  Author a = {.random = {seed}, .text = ""};
  for (int m = 0; m < BLOCKED_MACHINES; m++) {
    say(&a, arena_printf(&test_arena, "machine m%d { capacity orders 1; duration max(time); ", m));
    say_one_of(&a, lines, m == 0 ? 1 : COUNT_OF(lines));
    say(&a, " }\n");
  }
  say(&a, "steps by name { name step machine time");
  for (int order = 0; order < BLOCKED_ORDERS; order++) {
    for (int step = 1; step <= BLOCKED_STEPS; step++) {
      int first = order + step == 1 ? 0 : random_below(&a.random, BLOCKED_MACHINES);
      int choices = 1 + (random_below(&a.random, 5) == 0);
      for (int i = 0; i < choices; i++)
        say_number(
            &a,
            arena_printf(&test_arena, "; o%d %d m%d ", order, step, (first + i) % BLOCKED_MACHINES),
            1, 6);
    }
  }
  say(&a, " }\norders { name release");
  for (int order = 0; order < BLOCKED_ORDERS; order++)
    say_number(&a, arena_printf(&test_arena, "; o%d ", order), 0, 3);
  say(&a, " }\nminimize makespan");
  return a.text;
}
