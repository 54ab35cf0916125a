// How far apart the numbers of a program are, which decides whether a solver can be believed.
#include "backends/mip/formulations/supply.h"

// Solvers take a difference of a millionth for none.
#define FINEST_SAFE_STEP 1e-5

// An objective is summed without a big-M, and can bear a span this many times wider than a row.
#define OBJECTIVE_TOLERANCE 20

// The rows that add up a goal count its steps, and not those of time.
static bool adds_up_goals(const Linear *linear, int row) {
  static const char *const names[] = {"adds", "costs", "keep", "require", "shares"};
  const char *name = linear->families.items[linear->rows.items[row].family].family->name;
  for (int i = 0; i < COUNT_OF(names); i++)
    if (strcmp(name, names[i]) == 0)
      return true;
  return false;
}

typedef struct {
  double beside_reals; // which is mostly a time
  double in_goals;
} Largest;

static double finite_size(double number) {
  return isinf(number) ? 0 : fabs(number);
}

static Largest largest_numbers(const Linear *linear) {
  Largest largest = {0};
  for (int row = 0; row < linear->rows.count; row++) {
    double own = fabs(linear->rows.items[row].right_side);
    bool has_real = false;
    for (int term = linear->rows.items[row].first_term; term < row_end(linear, row); term++) {
      own = fmax(own, fabs(linear->term_factors.items[term]));
      has_real |= !linear->variables.items[linear->term_variables.items[term]].is_integer;
    }
    if (!has_real || own <= fmin(largest.beside_reals, largest.in_goals))
      continue;
    double *kind = adds_up_goals(linear, row) ? &largest.in_goals : &largest.beside_reals;
    *kind = fmax(*kind, own);
  }
  for (const Variable *v = linear->variables.items; v < END_OF(linear->variables); v++)
    if (!v->is_integer)
      largest.beside_reals =
          fmax(largest.beside_reals, fmax(finite_size(v->lower), finite_size(v->upper)));
  return largest;
}

double span_of_value(const Encoding *encoding, double value) {
  // Shares have no grain that a solver could resolve, and are compared within a tolerance.
  if (encoding->problem->split == SPLIT_BY_SHARE)
    return 0;
  double grain = value_as_double(&encoding->problem->objectives[encoding->objective], 1);
  return grain < FINEST_SAFE_STEP ? INFINITY : fabs(value) / grain / OBJECTIVE_TOLERANCE;
}

// Of the rows that hold an earlier objective or a requirement to its limit.
static double span_of_limits(const Encoding *e, double largest) {
  const Problem *problem = e->problem;
  double span = 0;
  for (int i = 0; problem->split != SPLIT_BY_SHARE && i < measure_count(problem); i++)
    if (i < e->objective || i >= problem->objective_count)
      span = fmax(span, largest / value_as_double(measure_at(problem, i), 1));
  return span;
}

static double span_of_amounts(const Encoding *e) {
  const Problem *problem = e->problem;
  double span = e->formulation == &SIZES ? problem->order_count : 0;
  for (int i = 0; i < e->supply->limits.count; i++)
    span = fmax(span, (double)e->supply->limits.items[i].limit.limit);
  // Their `area` rows multiply sizes by times.
  if (e->formulation == &COMPACT || e->formulation == &REGROUPED)
    span *= (double)e->supply->horizon;
  for (int i = 0; i < problem->resources.count; i++) {
    const Resource *resource = &problem->resources.items[i];
    bool is_too_fine = (double)resource->grain / MILLION < FINEST_SAFE_STEP;
    span = is_too_fine ? INFINITY : fmax(span, (double)resource->limit);
  }
  return span;
}

double encoding_span(const Encoding *e) {
  const Linear *linear = &e->linear;
  double tick = time_as_double(e->problem, 1);
  Largest largest = largest_numbers(linear);
  if (largest.beside_reals > 0 && tick < FINEST_SAFE_STEP)
    return INFINITY;
  double dearest = largest.in_goals;
  for (int i = 0; i < linear->variables.count; i++)
    dearest = fmax(dearest, fabs(linear->variables.items[i].cost));
  double span = fmax(largest.beside_reals / tick, span_of_amounts(e));
  return fmax(span, fmax(span_of_limits(e, largest.in_goals), span_of_value(e, dearest)));
}
