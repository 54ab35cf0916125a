// A problem in the three-field notation of Graham, Lawler, Lenstra and Rinnooy Kan.
#ifndef CORE_NOTATION_H
#define CORE_NOTATION_H

#include "core/class.h"

const char *notation_of(Arena *arena, const Problem *problem, Features features);

#endif
