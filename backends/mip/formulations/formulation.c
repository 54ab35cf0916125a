#include "backends/mip/formulations/formulation.h"
#include "backends/mip/formulations/assignment.h"

#include <assert.h>

// Beyond this size a weaker but smaller formulation is the better default.
enum { COMFORTABLE_NONZEROS = 300000 };

enum { FEW_ORDERS = 8 };

// Solvers take a difference of a millionth for none.
#define FINEST_SAFE_STEP 1e-5

// An objective is summed without a big-M, and can bear a span this many times wider than a row.
#define OBJECTIVE_TOLERANCE 20

// Strongest first.
const Formulation *const FORMULATIONS[] = {
    &LOT_FLOW,      &ARC_FLOW, &LEADER,      &UNIT_LEADER,   &PERIODS,      &DUE_LEADER,
    &COUNTED_PATHS, &PATHS,    &SIZES,       &COMPACT,       &POSITIONS,    &WAVES,
    &TIMED,         &SLOTS,    &DISJUNCTIVE, &TEXTBOOK_LOTS, &TEXTBOOK_VAN, &TEXTBOOK_FLOW};

const int FORMULATION_COUNT = COUNT_OF(FORMULATIONS);

// Where both apply, solvers prove small models sooner on `disjunctive`, which has no symmetry, and
// find schedules for larger single stages sooner on `slots`.
static const Formulation *general_formulation(const Problem *problem, const Class *class) {
  if (class_excess(class, ANY_FLOW | HAS_PAST, CLASSIC_GOALS))
    return &DISJUNCTIVE;
  bool suits_pairs = problem->order_count <= FEW_ORDERS || (class->features & HAS_STAGES);
  return suits_pairs && !scope_excludes(&DISJUNCTIVE.scope, problem, class) &&
                 DISJUNCTIVE.nonzeros(problem, class) <= COMFORTABLE_NONZEROS
             ? &DISJUNCTIVE
             : &SLOTS;
}

static const Formulation *default_formulation(const Problem *problem, const Class *class) {
  const Formulation *smallest = general_formulation(problem, class);
  for (const Formulation *const *at = FORMULATIONS; *at != &SLOTS; at++) {
    const Formulation *formulation = *at;
    if (scope_excludes(&formulation->scope, problem, class) ||
        (formulation->suits && !formulation->suits(problem, class)))
      continue;
    double nonzeros = formulation->nonzeros(problem, class);
    if (nonzeros <= COMFORTABLE_NONZEROS)
      return formulation;
    if (nonzeros < smallest->nonzeros(problem, class))
      smallest = formulation;
  }
  return smallest;
}

const Formulation *named_formulation(const char *name, const Problem *problem, const Class *class) {
  const Formulation *named = NULL;
  for (int i = 0; i < FORMULATION_COUNT; i++)
    if (strcmp(FORMULATIONS[i]->name, name) == 0 &&
        (!named || scope_excludes(&named->scope, problem, class)))
      named = FORMULATIONS[i];
  return named;
}

static bool is_buildable(const Formulation *formulation, const Problem *problem,
                         const Class *class) {
  return !scope_excludes(&formulation->scope, problem, class) &&
         formulation->nonzeros(problem, class) <= MAX_NONZEROS;
}

const Formulation *choose_formulation(Arena *arena, const char *name, const Problem *problem,
                                      const Class *class, const char **reason) {
  const Formulation *fallback = default_formulation(problem, class);
  const Formulation *chosen = name ? named_formulation(name, problem, class) : fallback;
  *reason = NULL;
  if (is_buildable(chosen, problem, class))
    return chosen;
  const char *excluded = scope_excludes(&chosen->scope, problem, class);
  const char *advice = is_buildable(fallback, problem, class)
                           ? arena_printf(arena, "try --formulation %s", fallback->name)
                           : "`solve` without --method, --formulation or --solver needs none";
  if (excluded)
    *reason = arena_printf(arena, "formulation `%s` does not apply: %s; %s", chosen->name, excluded,
                           advice);
  else
    *reason = arena_printf(
        arena, "formulation `%s` is too large, with about %.0f nonzeros where the limit is %d; %s",
        chosen->name, chosen->nonzeros(problem, class), MAX_NONZEROS, advice);
  return NULL;
}

Encoding encoding_of(Arena *arena, const Run *run) {
  Encoding encoding = {.arena = arena, .problem = run->problem, .class = run->class};
  if (!run_best_score(run, &encoding.known))
    encoding.known.values[0] = WIDE_INFINITY;
  return encoding;
}

void make_plain(Encoding *encoding) {
  assert(encoding->objective == 0);
  encoding->is_plain = true;
  encoding->known.values[0] = WIDE_INFINITY;
}

static const Class *with_written_capacities(Arena *arena, const Problem *problem,
                                            const Class *class) {
  Class *written = CLONE(arena, Class, class, 1);
  written->limits = NEW(arena, Limits, problem->machine_count);
  for (int m = 0; m < problem->machine_count; m++) {
    for (int i = 0; i < problem->machines[m].capacities.count; i++) {
      const Capacity *capacity = &problem->machines[m].capacities.items[i];
      PUSH(arena, written->limits[m], (Limit){capacity->size, capacity->limit, capacity, 1});
    }
  }
  return written;
}

void encoding_build(Encoding *encoding, const Formulation *formulation) {
  if (formulation->keeps_capacities)
    encoding->class = with_written_capacities(encoding->arena, encoding->problem, encoding->class);
  encoding->formulation = formulation;
  encoding->linear = (Linear){.arena = encoding->arena,
                              .problem = encoding->class->notation,
                              .formulation = formulation->name,
                              .source = formulation->source,
                              .is_plain = encoding->is_plain,
                              .assumption = formulation->assumption};
  encoding->order_labels = NEW(encoding->arena, int, encoding->problem->order_count);
  formulation->build(encoding);
  declare_order_data(encoding);
}

// The largest number in the rows and bounds that constrain a real variable, which is mostly a time.
static double largest_beside_reals(const Linear *linear) {
  double largest = 0;
  for (int row = 0; row < linear->rows.count; row++) {
    double own = fabs(linear->rows.items[row].right_side);
    bool has_real = false;
    for (int term = linear->rows.items[row].first_term; term < row_end(linear, row); term++) {
      own = fmax(own, fabs(linear->term_factors.items[term]));
      has_real |= !linear->variables.items[linear->term_variables.items[term]].is_integer;
    }
    largest = has_real ? fmax(largest, own) : largest;
  }
  for (const Variable *v = linear->variables.items; v < END_OF(linear->variables); v++)
    if (!v->is_integer)
      largest = fmax(largest, fmax(isinf(v->lower) ? 0 : fabs(v->lower),
                                   isinf(v->upper) ? 0 : fabs(v->upper)));
  return largest;
}

double span_of_value(const Encoding *encoding, double value) {
  // Shares have no grain that a solver could resolve, and are compared within a tolerance.
  if (encoding->problem->split == SPLIT_BY_SHARE)
    return 0;
  double grain = value_as_double(&encoding->problem->objectives[encoding->objective], 1);
  return grain < FINEST_SAFE_STEP ? INFINITY : fabs(value) / grain / OBJECTIVE_TOLERANCE;
}

double encoding_span(const Encoding *encoding) {
  const Problem *problem = encoding->problem;
  const Linear *linear = &encoding->linear;
  double tick = time_as_double(problem, 1);
  double largest = largest_beside_reals(linear);
  double span = largest > 0 && tick < FINEST_SAFE_STEP ? INFINITY : largest / tick;
  for (int m = 0; m < problem->machine_count; m++)
    for (int i = 0; i < encoding->class->limits[m].count; i++)
      span = fmax(span, (double)encoding->class->limits[m].items[i].limit);
  double dearest = 0;
  for (int i = 0; i < linear->variables.count; i++)
    dearest = fmax(dearest, fabs(linear->variables.items[i].cost));
  return fmax(fmax(span, encoding->kept_span), span_of_value(encoding, dearest));
}
