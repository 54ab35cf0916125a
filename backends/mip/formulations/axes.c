// Gives the members of an axis names that are distinct, and that MathProg takes.
#include "backends/mip/formulations/supply.h"

// GLPK takes 100 bytes, and a formulation may add to a name.
enum { LONGEST_NAME = 80 };

Words numbered_members(Arena *arena, const char *stem, int count) {
  Words members = {0};
  for (int i = 1; i <= count; i++)
    PUSH(arena, members, arena_printf(arena, "%s%d", stem, i));
  return members;
}

const char *fit_name(Arena *arena, const char *name) {
  ARRAY(char) letters = {0};
  Text rest = text_of(name);
  while (rest.length > 0 && letters.count < LONGEST_NAME) {
    const char *start = rest.start;
    if (is_control(text_next(&rest)))
      PUSH(arena, letters, ' ');
    else
      for (; start < rest.start; start++)
        PUSH(arena, letters, *start);
  }
  return arena_string(arena, letters.items, (size_t)letters.count);
}

// The copies of an order `A` become `A.1`, `A.2` and so on.
static void tell_apart(Arena *arena, ListedAxis *listed) {
  Words members = listed->members;
  Names names = {0};
  int *name_of = NEW(arena, int, members.count);
  int *bearers = NEW(arena, int, members.count);
  int *numbered = NEW(arena, int, members.count);
  for (int i = 0; i < members.count; i++) {
    members.items[i] = fit_name(arena, members.items[i]);
    name_of[i] = names_intern(&names, arena, text_of(members.items[i]));
    bearers[name_of[i]]++;
  }
  for (int i = 0; i < members.count; i++) {
    const char *name = members.items[i];
    while (bearers[name_of[i]] > 1 && names_find(&names, text_of(members.items[i])) >= 0)
      members.items[i] = arena_printf(arena, "%s.%d", name, ++numbered[name_of[i]]);
    names_intern(&names, arena, text_of(members.items[i]));
  }
}

const ListedAxis *listed_axis(Supply *supply, const Axis *axis) {
  for (int i = 0; i < supply->axes.count; i++)
    if (supply->axes.items[i]->axis == axis)
      return supply->axes.items[i];
  ListedAxis *listed = NEW(supply->arena, ListedAxis, 1);
  *listed = (ListedAxis){.axis = axis, .members = axis->list(supply)};
  if (axis->numbers == 0)
    tell_apart(supply->arena, listed);
  for (int i = 0; i < listed->members.count; i++)
    names_intern(&listed->numbers, supply->arena, text_of(listed->members.items[i]));
  PUSH(supply->arena, supply->axes, listed);
  return listed;
}
