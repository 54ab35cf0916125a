// What the literature has settled about a class of problems.
#ifndef CORE_COMPLEXITY_H
#define CORE_COMPLEXITY_H

#include "core/class.h"

typedef struct {
  const char *verdict;
  const char *source; // NULL if nothing is known to us
} Complexity;

Complexity complexity_of(const Problem *problem, const Class *class);

bool is_easy(Complexity complexity);

#endif
