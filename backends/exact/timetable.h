// Exact timing of an outline where batches may have to wait: for a longest wait, for a resource, or
// because a goal gains by it.
#ifndef BACKENDS_EXACT_TIMETABLE_H
#define BACKENDS_EXACT_TIMETABLE_H

#include "backends/exact/outline.h"

typedef struct Timetable Timetable;

Timetable *timetable_create(Arena *arena, Outline *outline);

// Whether some timing of the outline leaves it promising. If it is complete, its best timing is
// offered, should that beat the best schedule.
bool timetable_explore(Timetable *timetable);

#endif
