#include "backends/formulations/formulation.h"

// Beyond this size a weaker but smaller formulation is the better default.
enum { COMFORTABLE_NONZEROS = 300000 };

#define WIDEST_SAFE_SPAN 1e6

// Strongest first.
const Formulation *const FORMULATIONS[] = {
    &LOT_FLOW, &ARC_FLOW, &LEADER, &PERIODS, &SLOTS, &TEXTBOOK_LOTS, &TEXTBOOK_VAN, &TEXTBOOK_FLOW};

const int FORMULATION_COUNT = COUNT_OF(FORMULATIONS);

static const Formulation *default_formulation(const Problem *problem, const Class *class) {
  const Formulation *smallest = &SLOTS;
  for (int i = 0; FORMULATIONS[i] != &SLOTS; i++) {
    if (scope_excludes(&FORMULATIONS[i]->scope, problem, class))
      continue;
    double nonzeros = FORMULATIONS[i]->nonzeros(problem, class);
    if (nonzeros <= COMFORTABLE_NONZEROS)
      return FORMULATIONS[i];
    if (nonzeros < smallest->nonzeros(problem, class))
      smallest = FORMULATIONS[i];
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
  Encoding encoding = {
      .arena = arena, .problem = run->problem, .class = run->class, .lower = run_lower(run)};
  if (!run_best_score(run, &encoding.known))
    encoding.known.values[0] = WIDE_INFINITY;
  return encoding;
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
                              .source = formulation->source};
  encoding->order_labels = NEW(encoding->arena, int, encoding->problem->order_count);
  formulation->build(encoding);
}

bool encoding_is_well_scaled(const Encoding *encoding) {
  const Problem *problem = encoding->problem;
  double span = encoding->linear.big_m / time_as_double(problem, 1);
  for (int m = 0; m < problem->machine_count; m++)
    for (int i = 0; i < encoding->class->limits[m].count; i++)
      span = fmax(span, (double)encoding->class->limits[m].items[i].limit);
  // Costs are summed without a big-M, and can bear a wider span.
  double grain = value_as_double(&problem->objectives[encoding->objective], 1);
  for (int i = 0; i < encoding->linear.variables.count && problem->split != SPLIT_BY_SHARE; i++)
    span = fmax(span, fabs(encoding->linear.variables.items[i].cost) / grain / 100);
  return span <= WIDEST_SAFE_SPAN && (grain >= 1e-5 || problem->split == SPLIT_BY_SHARE);
}
