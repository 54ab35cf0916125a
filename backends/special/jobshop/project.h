// A shop whose batches are single operations, seen as a project: each operation follows some
// others, and takes so much of some resources. A machine is a resource with as much as it has
// units.
#ifndef BACKENDS_SPECIAL_JOBSHOP_PROJECT_H
#define BACKENDS_SPECIAL_JOBSHOP_PROJECT_H

#include "backends/engine/method.h"

typedef enum { FORWARDS, BACKWARDS } Heading;

typedef struct {
  int pool;
  int64_t amount;
} Requisite;

typedef struct {
  int order;
  int step;
  int machine;
  int64_t length;
  int64_t release;
  IntArray awaits[2]; // by heading
  ARRAY(Requisite) requisites;
} Activity;

// The resources' room from one time until the next moment's.
typedef struct {
  int64_t time;
  int next;
  int first_ending; // an activity that ends here, or -1
} Instant;

typedef struct {
  const Problem *problem;
  Activity *activities; // by operation
  int count;
  ARRAY(int64_t) limits; // by pool

  Instant *moments;
  int moment_count;
  int64_t *rooms;   // by moment, then by pool
  int *end_of;      // by activity: a moment
  int *next_ending; // by activity: another that ends with it, or -1
  int64_t work;
} Project;

// NULL if the shop is one, as far as its machines and resources go.
const char *why_no_project(const Problem *problem, const Class *class);

Project project_create(Arena *arena, const Problem *problem);

// Starts each activity of the list in turn, as early as it can, and returns the makespan. Leaves
// the list by falling ends, which is a list for the other heading.
int64_t project_run(Project *project, int *list, Heading heading);

// Of the last run, which must have gone forwards.
Schedule project_schedule(const Project *project);

#endif
