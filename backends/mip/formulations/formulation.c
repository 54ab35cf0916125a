// Chooses a formulation.
#include "backends/mip/formulations/assembly.h"

#include <string.h>

// Beyond this size a weaker but smaller formulation is the better default.
enum { COMFORTABLE_NONZEROS = 300000 };

enum { FEW_ORDERS = 8 };

// Strongest first. Only those before SLOTS are candidates for a class's default; the rest are
// general, or are used by name.
const Formulation *const FORMULATIONS[] = {
    &LOT_FLOW,   &ARC_FLOW,      &LEADER,        &UNIT_LEADER,   &PERIODS,         &SPLIT_PERIODS,
    &DUE_LEADER, &LAST_RELEASED, &PARTITION,     &COUNTED_PATHS, &PATHS,           &SIZES,
    &COMPACT,    &POSITIONS,     &REGROUPED,     &TIMED,         &TIMED_PARTITION, &SLOTS,
    &FLOW_SLOTS, &DISJUNCTIVE,   &TEXTBOOK_LOTS, &TEXTBOOK_VAN,  &TEXTBOOK_KEPT,   &TEXTBOOK_FREE};

const int FORMULATION_COUNT = COUNT_OF(FORMULATIONS);

static double unknown_size(const Problem *problem, const Class *class) {
  (void)problem;
  (void)class;
  return 0;
}

Formulation users_formulation(const char *path, const Source *text) {
  return (Formulation){
      .name = path,
      .own = text,
      .source = path,
      .scope = {.features = ANY_SHOP | HAS_SPLIT | HAS_SHARE | HAS_PAST, .goals = SHOP_GOALS},
      .keeps_capacities = true,
      .nonzeros = unknown_size};
}

// A solve within a solve has another method, or none.
static const Algebra *algebra_of(const Settings *settings) {
  return settings->method && strcmp(settings->method, "mip") == 0 ? settings->algebra : NULL;
}

static const Formulation *users_file(const Settings *settings) {
  const Algebra *algebra = algebra_of(settings);
  for (int i = 0; algebra && settings->formulation && i < algebra->files.count; i++)
    if (strcmp(algebra->files.items[i].name, settings->formulation) == 0)
      return &algebra->files.items[i];
  return NULL;
}

static bool adds_statements(const Settings *settings) {
  return algebra_of(settings) && settings->algebra->added.count > 0;
}

static bool sets_horizon(const Settings *settings) {
  return algebra_of(settings) && !isnan(settings->algebra->horizon);
}

bool has_users_algebra(const Settings *settings) {
  return users_file(settings) || adds_statements(settings) || sets_horizon(settings);
}

bool is_first_of_its_name(int formulation) {
  for (int i = 0; i < formulation; i++)
    if (strcmp(FORMULATIONS[i]->name, FORMULATIONS[formulation]->name) == 0)
      return false;
  return true;
}

const Formulation *named_formulation(const char *name, const Problem *problem, const Class *class) {
  const Formulation *named = NULL;
  for (int i = 0; i < FORMULATION_COUNT; i++)
    if (strcmp(FORMULATIONS[i]->name, name) == 0 &&
        (!named || scope_excludes(&named->scope, problem, class)))
      named = FORMULATIONS[i];
  return named;
}

// Where both apply, solvers prove small models sooner on `disjunctive`, which has no symmetry, and
// find schedules for larger single stages sooner on `slots`.
static const Formulation *general_formulation(const Problem *problem, const Class *class) {
  if (class_excess(class, ANY_FLOW | HAS_PAST, CLASSIC_GOALS))
    return &DISJUNCTIVE;
  bool suits_pairs = problem->order_count <= FEW_ORDERS || (class->features & HAS_STAGES);
  return suits_pairs && !scope_excludes(&DISJUNCTIVE.scope, problem, class) &&
                 DISJUNCTIVE.nonzeros(problem, class) <= COMFORTABLE_NONZEROS
             ? &DISJUNCTIVE
             : named_formulation(SLOTS.name, problem, class);
}

// A plain file is there to be edited, which a list of whole batches cannot be.
static bool serves_purpose(const Formulation *formulation, const Settings *settings) {
  if (adds_statements(settings) && formulation->pools_orders)
    return false;
  bool is_plain = settings->plain || has_users_algebra(settings);
  bool lists_batches = formulation == &PARTITION || formulation == &TIMED_PARTITION;
  return !is_plain || (!lists_batches && !rests_on_dominance(formulation));
}

static const Formulation *strongest_formulation(const Settings *settings, const Problem *problem,
                                                const Class *class) {
  const Formulation *smallest = general_formulation(problem, class);
  for (const Formulation *const *at = FORMULATIONS; *at != &SLOTS; at++) {
    const Formulation *formulation = *at;
    if (scope_excludes(&formulation->scope, problem, class) ||
        !serves_purpose(formulation, settings) ||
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

static bool is_buildable(const Formulation *formulation, const Problem *problem,
                         const Class *class) {
  return !scope_excludes(&formulation->scope, problem, class) &&
         formulation->nonzeros(problem, class) <= MAX_NONZEROS;
}

// A row on completions may need idle time, which the formulations over periods cannot have.
static bool suits_users_algebra(const Formulation *formulation, const Settings *settings,
                                const Problem *problem, const Class *class) {
  Arena scratch = {0};
  Encoding trial = encoding_for(&scratch, problem, class, settings);
  trial.diagnostics = &(Diagnostics){.arena = &scratch};
  bool suits = assemble_model(&trial, formulation);
  suits = suits && (!sets_horizon(settings) || mp_find(&trial.model, "horizon") >= 0);
  if (suits && (formulation == &PERIODS || formulation == &SPLIT_PERIODS))
    suits = !added_rows_read(&trial.model, "done") && !added_rows_read(&trial.model, "mean_done");
  arena_free(&scratch);
  return suits;
}

// A horizon and added statements may speak of times, which the strongest formulation often does
// without.
static const Formulation *default_formulation(const Settings *settings, const Problem *problem,
                                              const Class *class) {
  const Formulation *strongest = strongest_formulation(settings, problem, class);
  if (!adds_statements(settings) && !sets_horizon(settings))
    return strongest;
  const Formulation *candidates[] = {strongest, general_formulation(problem, class),
                                     named_formulation(SLOTS.name, problem, class), &DISJUNCTIVE};
  for (int i = 0; i < COUNT_OF(candidates); i++)
    if (is_buildable(candidates[i], problem, class) &&
        suits_users_algebra(candidates[i], settings, problem, class))
      return candidates[i];
  return strongest;
}

static const char *why_unbuildable(Arena *arena, const Formulation *formulation,
                                   const Problem *problem, const Class *class) {
  const char *excluded = scope_excludes(&formulation->scope, problem, class);
  if (excluded)
    return arena_printf(arena, "does not apply: %s", excluded);
  double nonzeros = formulation->nonzeros(problem, class);
  if (isinf(nonzeros))
    return arena_printf(arena, "is too large, with over %d nonzeros", MAX_NONZEROS);
  return arena_printf(arena, "is too large, with about %.0f nonzeros where the limit is %d",
                      nonzeros, MAX_NONZEROS);
}

const Formulation *choose_formulation(Arena *arena, const Settings *settings,
                                      const Problem *problem, const Class *class,
                                      const char **reason) {
  const Formulation *chosen = users_file(settings);
  if (!chosen && settings->formulation)
    chosen = named_formulation(settings->formulation, problem, class);
  if (!chosen)
    chosen = default_formulation(settings, problem, class);
  *reason = NULL;
  bool is_unsound = adds_statements(settings) && rests_on_dominance(chosen);
  if (is_buildable(chosen, problem, class) && !is_unsound)
    return chosen;
  const char *fault = is_unsound
                          ? "takes no added rows, since its [dominance] rule may not hold with them"
                          : why_unbuildable(arena, chosen, problem, class);
  const Formulation *fallback = default_formulation(settings, problem, class);
  const char *advice =
      is_buildable(fallback, problem, class)
          ? arena_printf(arena, "try %s %s", spelled("--formulation"), fallback->name)
          : "the method `auto` needs none";
  *reason = arena_printf(arena, "formulation `%s` %s; %s", chosen->name, fault, advice);
  return NULL;
}
