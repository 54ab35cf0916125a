#include "backends/mip/solvers/driver.h"

#include <stdlib.h>

void add_arguments_from(Arena *arena, Arguments *arguments, const char *const *list) {
  for (; *list; list++)
    PUSH(arena, *arguments, *list);
}

double number_after(const char *text, const char *label, double absent) {
  const char *last = NULL;
  for (const char *found = strstr(text, label); found; found = strstr(found + 1, label))
    last = found;
  if (!last)
    return absent;
  const char *start = last + strlen(label);
  start += strspn(start, " :");
  char *end = NULL;
  double number = strtod(start, &end);
  return end > start && fabs(number) < 1e19 ? number : absent;
}

bool begins_with(const char *text, const char *prefix) {
  return strncmp(text, prefix, strlen(prefix)) == 0;
}

void put_named_values(Writer *out, const Linear *linear, const double *values, bool numbered) {
  for (int i = 0; i < linear->variables.count; i++) {
    if (numbered)
      put_format(out, "%d ", i);
    put_variable(out, linear, i);
    put_char(out, ' ');
    put_double(out, values[i]);
    put_char(out, '\n');
  }
}
