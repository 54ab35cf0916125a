// Finds what fills each declaration that has no value.
#include "backends/mip/formulations/assembly.h"
#include "backends/mip/formulations/data_section.h"
#include "core/exports.h"

// Of the tuples that a datum is looked for among.
#define MOST_TUPLES 2e8

#define COLUMN_PREFIX "column_"

static const char *const COMMON_NAMES[] = {"ORDERS",   "LIMITS", "time",   "release", "due",
                                           "deadline", "weight", "family", "size",    "capacity",
                                           "units",    "setup",  "horizon"};

static const Datum *const ALL_DATA[] = {PLANT_DATA, SHOP_DATA,     CALENDAR_DATA,
                                        GOAL_DATA,  PREPARED_DATA, PLANNED_DATA};

static bool is_common(const char *name) {
  for (int i = 0; i < COUNT_OF(COMMON_NAMES); i++)
    if (strcmp(name, COMMON_NAMES[i]) == 0)
      return true;
  return false;
}

static bool is_set(const Datum *datum) {
  return datum->kind == DATUM_AXIS || datum->kind == DATUM_SUBSET;
}

static int dimension_of(const Datum *datum) {
  int dimension = 0;
  for (int i = 0; i < axis_count(datum); i++)
    dimension += max_int(datum->over[i]->numbers, 1);
  return dimension;
}

static bool has_shape(const MpStatement *statement, const Datum *datum) {
  if (statement->kind == MP_PARAM)
    return !is_set(datum) && statement->dimension == dimension_of(datum);
  return is_set(datum) && statement->dimension == 0 &&
         statement->member_dimension == dimension_of(datum);
}

typedef ARRAY(const Datum *) Data;

// With no name, all of them.
static Data data_called(Arena *arena, const char *name) {
  Data found = {0};
  for (int i = 0; i < COUNT_OF(ALL_DATA); i++)
    for (const Datum *datum = ALL_DATA[i]; datum->name; datum++)
      if (!name || strcmp(datum->name, name) == 0)
        PUSH(arena, found, datum);
  return found;
}

static const char *lack_of(const Supply *s, const Datum *datum) {
  return datum->lack ? datum->lack(s) : NULL;
}

static const char *axis_name(Arena *arena, const Axis *axis) {
  Data all = data_called(arena, NULL);
  for (int i = 0; i < all.count; i++)
    if (all.items[i]->kind == DATUM_AXIS && all.items[i]->over[0] == axis)
      return all.items[i]->name;
  return "";
}

static const char *declaration_of(Arena *arena, const Datum *datum) {
  if (is_set(datum) && dimension_of(datum) == 1)
    return arena_printf(arena, "set %s", datum->name);
  if (is_set(datum))
    return arena_printf(arena, "set %s dimen %d", datum->name, dimension_of(datum));
  const char *text = arena_printf(arena, "param %s", datum->name);
  for (int i = 0; i < axis_count(datum); i++)
    text = arena_printf(arena, "%s%s%s", text, i ? ", " : "{", axis_name(arena, datum->over[i]));
  return arena_printf(arena, "%s%s", text, axis_count(datum) > 0 ? "}" : "");
}

static void report_misfit(const Supply *s, const MpStatement *statement, Data namesakes) {
  Diagnostics *diagnostics = s->encoding->diagnostics;
  const char *reason = "it has other indices";
  const Datum *other = NULL;
  for (int i = 0; i < namesakes.count; i++) {
    if (has_shape(statement, namesakes.items[i]))
      reason = lack_of(s, namesakes.items[i]);
    else if (!lack_of(s, namesakes.items[i]))
      other = namesakes.items[i];
  }
  diagnose(diagnostics, E_UNKNOWN_NAME, statement->place, "the model has no such `%s`: %s",
           statement->name, reason);
  if (other)
    hint(diagnostics, "declare `%s;`", declaration_of(s->arena, other));
  else
    hint(diagnostics, "the manual lists the data of flows and of routes");
}

static const char *joined(Arena *arena, const char *list, const char *name) {
  return list ? arena_printf(arena, "%s, %s", list, name) : name;
}

// The names that every model has come first, and then those of this one.
static void report_unknown(const Supply *s, const MpStatement *statement) {
  Diagnostics *diagnostics = s->encoding->diagnostics;
  const Exports *exports = s->problem->exports;
  Suggestion suggestion = {.wanted = text_of(statement->name)};
  const char *names = NULL;
  for (int i = 0; i < COUNT_OF(COMMON_NAMES); i++)
    names = joined(s->arena, names, COMMON_NAMES[i]);
  Data all = data_called(s->arena, NULL);
  for (int i = 0; i < all.count; i++)
    suggestion_consider(&suggestion, all.items[i]->name);
  for (int i = 0; exports && i < exports->columns.count; i++) {
    const char *name = exports->columns.items[i].name;
    if (is_common(name))
      name = arena_printf(s->arena, COLUMN_PREFIX "%s", name);
    suggestion_consider(&suggestion, name);
    names = joined(s->arena, names, name);
  }
  for (int i = 0; exports && i < exports->params.count; i++) {
    suggestion_consider(&suggestion, exports->params.items[i].name);
    names = joined(s->arena, names, exports->params.items[i].name);
  }
  const char *guess =
      suggestion.best ? arena_printf(s->arena, "did you mean `%s`? ", suggestion.best) : "";
  if (statement->has_default)
    diagnose(diagnostics, W_UNUSED_VALUE, statement->place,
             "the model has no `%s`, so it keeps its default", statement->name);
  else
    diagnose(diagnostics, E_UNKNOWN_NAME, statement->place, "the model has no `%s` to supply",
             statement->name);
  hint(diagnostics, "%sthere are %s, and those of flows and rules in the manual", guess, names);
}

static Span place_of_cell(const Supply *s, const char *name, int order) {
  const ExportedColumn *column = exported_column(s->problem->exports, name);
  if (!column)
    return s->problem->orders[order].place;
  return column->places[exported_row(s->arena, s->problem, order)];
}

static void report_blank(const Supply *s, const MpStatement *statement, const char *column,
                         int order) {
  Diagnostics *diagnostics = s->encoding->diagnostics;
  diagnose(diagnostics, E_BLANK_CELL, place_of_cell(s, column, order), "order `%s` has no `%s`",
           text_excerpt(s->arena, text_of(s->problem->orders[order].name)), column);
  hint(diagnostics, "fill it in, or give `param %s` a `default` on line %d of %s", statement->name,
       span_line(statement->place).line, statement->place.source->name);
}

static void fill_from_column(Supply *s, const ExportedColumn *column, Filling *filling) {
  const MpStatement *statement = filling->statement;
  Diagnostics *diagnostics = s->encoding->diagnostics;
  const char **texts = NEW(s->arena, const char *, s->problem->order_count);
  filling->datum = (Datum){statement->name, DATUM_PARAM, .over = {&ORDERS_AXIS}};
  filling->texts = texts;
  for (int order = 0; order < s->problem->order_count; order++) {
    int row = exported_row(s->arena, s->problem, order);
    bool is_blank = column->texts[row][0] == '\0';
    if (is_blank && !statement->has_default) {
      report_blank(s, statement, column->name, order);
      return;
    }
    if (!is_blank && !statement->is_symbolic && !column->numbers[row]) {
      diagnose(diagnostics, E_NOT_A_NUMBER, column->places[row], "`%s` is not a number",
               text_excerpt(s->arena, text_of(column->texts[row])));
      hint(diagnostics, "declare `param %s{ORDERS} symbolic;` to read text", statement->name);
      return;
    }
    if (!is_blank)
      texts[order] =
          statement->is_symbolic ? fit_name(s->arena, column->texts[row]) : column->numbers[row];
  }
}

// Returns false if the model has no column or param of that name.
static bool fill_from_exports(Supply *s, Filling *filling) {
  const MpStatement *statement = filling->statement;
  const Exports *exports = s->problem->exports;
  if (statement->kind != MP_PARAM || statement->dimension > 1)
    return false;
  if (statement->dimension == 0) {
    filling->datum.kind = DATUM_PARAM;
    filling->constant = exported_param(exports, statement->name);
    return filling->constant != NULL;
  }
  const ExportedColumn *column = exported_column(exports, statement->name);
  if (!column && strncmp(statement->name, COLUMN_PREFIX, strlen(COLUMN_PREFIX)) == 0)
    column = exported_column(exports, statement->name + strlen(COLUMN_PREFIX));
  if (column)
    fill_from_column(s, column, filling);
  return column != NULL;
}

static void check_datum(Supply *s, const Filling *filling) {
  const Datum *datum = &filling->datum;
  const MpStatement *statement = filling->statement;
  double tuples = 1;
  for (int i = 0; i < axis_count(datum); i++)
    tuples *= listed_axis(s, datum->over[i])->members.count;
  if (tuples > MOST_TUPLES) {
    diagnose(s->encoding->diagnostics, E_LIMIT, statement->place,
             "`%s` would have over %.0f entries", statement->name, MOST_TUPLES);
    hint(s->encoding->diagnostics, "the model is too large for this formulation");
  }
  bool is_by_order = axis_count(datum) == 1 && datum->over[0] == &ORDERS_AXIS;
  if (datum->kind != DATUM_PARAM || !is_by_order || statement->has_default)
    return;
  int order = 0;
  while (order < s->problem->order_count && !isnan(datum->value(s, (int[MAX_AXES]){order})))
    order++;
  if (order < s->problem->order_count)
    report_blank(s, statement, statement->name, order);
}

// Whether its one index may be an order: it does not run over another of our sets.
static bool may_be_by_order(const Supply *s, const MpStatement *statement) {
  int over = statement->dimension == 1 ? statement->domain.items[0] : -1;
  if (over < 0)
    return true;
  const MpStatement *set = &s->encoding->model.statements.items[over];
  return set->has_value || strcmp(set->name, "ORDERS") == 0;
}

// The model's own names come before ours, but for those that every model has.
static bool may_be_exported(const Supply *s, const MpStatement *statement) {
  const Encoding *e = s->encoding;
  bool is_built_in =
      !e->formulation->own && statement->place.source == e->model.statements.items->place.source;
  return !is_built_in && !is_common(statement->name) && may_be_by_order(s, statement);
}

// Returns false if nothing fills it.
static bool fill(Supply *s, Filling *filling) {
  const MpStatement *statement = filling->statement;
  if (may_be_exported(s, statement) && fill_from_exports(s, filling))
    return true;
  Data namesakes = data_called(s->arena, statement->name);
  for (int i = 0; i < namesakes.count; i++) {
    if (has_shape(statement, namesakes.items[i]) && !lack_of(s, namesakes.items[i])) {
      filling->datum = *namesakes.items[i];
      check_datum(s, filling);
      return true;
    }
  }
  if (namesakes.count > 0)
    report_misfit(s, statement, namesakes);
  else if (!statement->has_default || statement->dimension > 0)
    report_unknown(s, statement);
  return false;
}

// A horizon that has a default follows the data, unless one is asked for.
static bool wants_data(const Encoding *e, const MpStatement *statement) {
  if ((statement->kind != MP_SET && statement->kind != MP_PARAM) || statement->has_value ||
      statement->is_dropped)
    return false;
  return !statement->has_default || strcmp(statement->name, "horizon") != 0 || !isnan(e->horizon);
}

static int64_t horizon_in_ticks(const Encoding *e) {
  const Problem *problem = e->problem;
  if (!isnan(e->horizon))
    return (int64_t)fmin(floor(e->horizon / time_as_double(problem, 1) + 1e-6), NEVER / 4.0);
  if (e->is_plain || e->is_users || (e->class->features & HAS_DROPS))
    return problem->horizon;
  // Only a formulation that has each order's own limit gains by more than the known makespan.
  bool has_own_limits = mp_find(&e->model, "latest") >= 0;
  const int64_t *latest = latest_completions(e);
  bool heeds_known = has_own_limits || (e->class->goal == GOAL_MAKESPAN && !e->fixed_batch);
  int64_t horizon = 0;
  for (int order = 0; order < problem->order_count; order++)
    horizon = max64(horizon, heeds_known ? latest[order] : problem->orders[order].deadline);
  return min64(horizon, problem->horizon);
}

bool supply_data(Encoding *e) {
  Diagnostics *diagnostics = e->diagnostics;
  int errors_before = diagnostics->errors;
  Supply *s = e->supply = NEW(e->arena, Supply, 1);
  *s = (Supply){.arena = e->arena,
                .encoding = e,
                .problem = e->problem,
                .horizon = horizon_in_ticks(e),
                .limits = supplied_limits(e)};
  const bool *is_used = statements_in_use(e->arena, &e->model);
  Fillings fillings = {0};
  for (int i = 0; i < e->model.statements.count; i++) {
    Filling filling = {.statement = &e->model.statements.items[i]};
    if (!wants_data(e, filling.statement) || !fill(s, &filling))
      continue;
    PUSH(e->arena, fillings, filling);
    s->told |= is_used[i] ? filling.datum.tells_of : 0;
  }
  if (diagnostics->errors > errors_before)
    return false;
  Source data = {.name = "<the model's data>", .text = write_data_section(s, fillings)};
  e->data = CLONE(diagnostics->arena, Source, &data, 1);
  return true;
}

static bool reads(const Encoding *e, const char *name) {
  int statement = mp_find(&e->model, name);
  return statement >= 0 && statements_in_use(e->arena, &e->model)[statement];
}

void warn_of_unread_features(const Encoding *e) {
  Span top = {e->formulation->own, 0, 0};
  Features unread = e->class->features & ~e->supply->told;
  Data all = data_called(e->arena, NULL);
  for (int i = 0; i < all.count; i++) {
    const Datum *datum = all.items[i];
    Features overlooked = unread & datum->tells_of;
    if (!overlooked || lack_of(e->supply, datum))
      continue;
    unread &= ~overlooked;
    diagnose(e->diagnostics, W_IDLE_RULE, top, "%s, but this file does not read `%s`",
             feature_phrase(overlooked & -overlooked), datum->name);
    hint(e->diagnostics, "declare `%s;` and use it", declaration_of(e->arena, datum));
  }
  for (int goal = 0; goal < GOAL_COUNT && !reads(e, "due"); goal++) {
    if (!goal_reads_due((Goal)goal) || !(objective_goals(e->problem->objectives) & GOALS(goal)))
      continue;
    diagnose(e->diagnostics, W_IDLE_RULE, top, "the goal is %s, but this file does not read `due`",
             goal_name((Goal)goal));
    hint(e->diagnostics, "declare `param due{ORDERS};` and use it");
    break;
  }
}
