// The sets and params of a GNU MathProg file: their names, declarations and data.
#ifndef BACKENDS_MIP_FORMATS_GMPL_DATA_H
#define BACKENDS_MIP_FORMATS_GMPL_DATA_H

#include "backends/mip/formats/algebra.h"

typedef struct {
  Arena *arena;
  const Linear *linear;
  Writer *model; // takes the declarations
  Writer *data;
  Names taken;
  Names params; // each one's wanted name and data, so that it is declared once
  ARRAY(const char *) param_names;
  int *order_of_label;      // the place in Linear.orders, or -1
  const char **order_names; // by Linear.order_data
} MathProg;

typedef struct {
  const char *name;
  const char *meaning; // may be NULL
} ParamName;

// Declares the orders, their columns, and the set of all subscripts.
MathProg mathprog_open(Arena *arena, const Linear *linear, Writer *model);

// The name, with a number after it if it is taken or reserved.
const char *unique_name(MathProg *file, const char *name);

bool holds_orders_only(const MathProg *file, Entries entries, int place);

// One part of an index, as the model section writes it.
const char *part_literal(const MathProg *file, int part);

// Each returns the name of what it declares, or of an earlier one that is the same.
const char *declare_set(MathProg *file, const char *name, Entries entries, unsigned places);
const char *declare_param(MathProg *file, ParamName wanted, const Dependence *dependence);

#endif
