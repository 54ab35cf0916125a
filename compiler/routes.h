// Routes as they are written, for routes.c, which reads them, and route_slips.c.
#ifndef COMPILER_ROUTES_H
#define COMPILER_ROUTES_H

#include "compiler/context.h"

// Two rows of the routing table for one step and machine.
typedef struct {
  int machine;
  int rows[2];
  Span place; // of the second
} Repeat;

// A route as written, which no order may take.
typedef struct {
  const char *name;
  Span place;
  ARRAY(Choice) choices;
  IntArray first_choices; // by step
  IntArray rows;          // of the routing table
  ARRAY(Repeat) repeats;
  int number; // among the routes that orders take, or -1
} Written;

typedef struct {
  Compiler *c;
  Name column;
  bool is_by_name; // order names compare exactly, other values as kinds do
  Names keys;
  ARRAY(Written) routes;       // by the number of their key
  const int64_t *step_numbers; // by row of the routing table; NULL if it has none
} Routing;

// Of the routing table; NULL if the machine's duration is not there.
Column *duration_column(Compiler *c, int machine);

// Once the orders have their routes.
void question_routing_table(const Routing *r, const Column *keys);

#endif
