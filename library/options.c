// A session's options, and the settings of a solve that they make.
#include "backends/mip/solvers/solver.h"
#include "library/session.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum { DEFAULT_THREADS = 8, MAX_THREADS = 256, MAX_EFFORT = 1000000000 };

// In seconds. It is finite, so that shares of it can be taken.
#define NO_TIME_LIMIT 1e8

static const char *const NAMES[OPTION_COUNT] = {[OPTION_MODEL] = "model",
                                                [OPTION_DEFINE] = "define",
                                                [OPTION_WITH] = "with",
                                                [OPTION_ORDERS] = "orders",
                                                [OPTION_NEW_ORDERS] = "new-orders",
                                                [OPTION_PROGRESS] = "progress",
                                                [OPTION_STEPS] = "steps",
                                                [OPTION_BREAKDOWNS] = "breakdowns",
                                                [OPTION_PLAN] = "plan",
                                                [OPTION_EARLIER] = "earlier",
                                                [OPTION_SHEET] = "sheet",
                                                [OPTION_NO_DATA] = "no-data",
                                                [OPTION_MACHINE] = "machine",
                                                [OPTION_DAY] = "day",
                                                [OPTION_SHOW] = "show",
                                                [OPTION_NOW] = "now",
                                                [OPTION_FREEZE] = "freeze",
                                                [OPTION_METHOD] = "method",
                                                [OPTION_FORMULATION] = "formulation",
                                                [OPTION_ADD] = "add",
                                                [OPTION_HORIZON] = "horizon",
                                                [OPTION_SOLVER] = "solver",
                                                [OPTION_TIME_LIMIT] = "time-limit",
                                                [OPTION_EFFORT] = "effort",
                                                [OPTION_THREADS] = "threads",
                                                [OPTION_SEED] = "seed",
                                                [OPTION_KEEP_FILES] = "keep-files",
                                                [OPTION_SOLUTION] = "solution",
                                                [OPTION_PLAIN] = "plain",
                                                [OPTION_TRACE] = "trace",
                                                [OPTION_VERBOSE] = "verbose",
                                                [OPTION_BY] = "by",
                                                [OPTION_DECIMAL_COMMA] = "decimal-comma",
                                                [OPTION_TO_FILE] = "to-file",
                                                [OPTION_INTERIM] = "interim",
                                                [OPTION_CHART] = "chart",
                                                [OPTION_CHECK] = "check"};

const char *option(const Session *s, OptionId id) {
  return s->options[id].count > 0 ? LAST(s->options[id]) : NULL;
}

static Words words_of(Arena *arena, const char *const *names, int count) {
  return (Words){CLONE(arena, const char *, names, count), count, count};
}

int choose_format(Session *s, const char *format, const char *const *names, int count) {
  return format ? choose(&s->diagnostics, "format", format, words_of(&s->arena, names, count)) : 0;
}

Words split_list(Arena *arena, const char *list) {
  Words words = {0};
  while (list && *list) {
    Text word = {list, (int)strcspn(list, ",")};
    list += word.length + (list[word.length] == ',');
    if (text_trim(word).length > 0)
      PUSH(arena, words, text_copy(arena, text_trim(word)));
  }
  return words;
}

static bool read_whole(Session *s, OptionId id, uint64_t least, uint64_t most, uint64_t *number) {
  const char *text = option(s, id);
  if (!text)
    return true;
  char *end = NULL;
  errno = 0;
  *number = strtoull(text, &end, 10);
  if (is_digit(text[0]) && *end == '\0' && errno == 0 && *number >= least && *number <= most)
    return true;
  complain(s, "%s takes a whole number from %s to %s, not `%s`",
           spelled(arena_printf(&s->arena, "--%s", NAMES[id])), decimal(least, 0).text,
           decimal(most, 0).text, text);
  return false;
}

// In seconds. A length of time, such as 2m, will do too.
static bool read_time_limit(Session *s, double *seconds) {
  const char *limit = option(s, OPTION_TIME_LIMIT);
  int64_t millionths = 0;
  Wide length = 0;
  if (limit && parse_length(text_of(limit), &length)) {
    *seconds = (double)length / 1e6;
  } else if (limit && parse_millionths(text_of(limit), &millionths) <= NUMBER_ROUNDED &&
             millionths >= 0) {
    *seconds = (double)millionths / 1e6;
  } else if (limit) {
    complain(s, "%s takes a number of seconds, not `%s`", spelled("--time-limit"), limit);
    return false;
  }
  return true;
}

static bool read_numbers(Session *s, Settings *settings) {
  uint64_t threads = (uint64_t)max64(1, min64(sysconf(_SC_NPROCESSORS_ONLN), DEFAULT_THREADS));
  uint64_t effort = 0;
  if (!read_whole(s, OPTION_EFFORT, 1, MAX_EFFORT, &effort) ||
      !read_whole(s, OPTION_THREADS, 1, MAX_THREADS, &threads) ||
      !read_whole(s, OPTION_SEED, 0, UINT64_MAX, &settings->seed))
    return false;
  settings->threads = (int)threads;
  settings->effort = (int64_t)effort * MILLION;
  if (effort > 0)
    settings->deadline = NO_TIME_LIMIT;
  return read_time_limit(s, &settings->deadline);
}

// The values that an option may take; none if it is free.
static Words choices_for(Arena *arena, OptionId id) {
  static const char *const views[] = {"batch", "order"};
  Words names = id == OPTION_BY ? words_of(arena, views, COUNT_OF(views)) : (Words){0};
  if (id == OPTION_METHOD)
    PUSH(arena, names, "auto");
  for (int i = 0; id == OPTION_METHOD && i < METHOD_COUNT; i++)
    PUSH(arena, names, METHODS[i]->name);
  for (int i = 0; id == OPTION_FORMULATION && i < FORMULATION_COUNT; i++)
    PUSH(arena, names, FORMULATIONS[i]->name);
  for (int i = 0; id == OPTION_SOLVER && i < SOLVER_COUNT; i++)
    PUSH(arena, names, SOLVERS[i].name);
  return names;
}

static bool is_sound(Session *s, OptionId id) {
  const char *value = option(s, id);
  const char *equals = strchr(value, '=');
  if (id == OPTION_DEFINE && (!equals || equals == value || !equals[1])) {
    complain(s, "%s takes NAME=VALUE, not `%s`", spelled("-D"), value);
    return false;
  }
  Words choices = choices_for(&s->arena, id);
  // `compare` takes several.
  Words given = split_list(&s->arena, value);
  if (given.count == 0 || id == OPTION_SOLVER || id == OPTION_BY)
    given = words_of(&s->arena, &value, 1);
  for (int i = 0; choices.count > 0 && i < given.count; i++) {
    if (id == OPTION_FORMULATION && is_formulation_file(given.items[i]))
      continue;
    if (choose(&s->diagnostics, id == OPTION_BY ? "view" : NAMES[id], given.items[i], choices) < 0)
      return false;
  }
  return read_numbers(s, &(Settings){0});
}

static void drop_last_value(Words *values) {
  account_release((void *)values->items[--values->count]);
}

static bw_code store_option(Session *s, OptionId id, const char *value) {
  Words *values = &s->options[id];
  while (values->count > 0 && (!value || id > OPTION_WITH))
    drop_last_value(values);
  if (!value)
    return BW_OK;
  char *copy = account_allocate(strlen(value) + 1);
  if (!copy)
    out_of_memory();
  PUSH(&s->lasting, *values, memcpy(copy, value, strlen(value)));
  if (is_sound(s, id))
    return BW_OK;
  drop_last_value(values);
  return BW_WRONG_CALL;
}

bw_code set_option(Session *s, const char *name, const char *value) {
  int id = choose(&s->diagnostics, "option", name, words_of(&s->arena, NAMES, OPTION_COUNT));
  if (id < 0)
    return BW_WRONG_CALL;
  bool had_algebra = brings_algebra(s);
  bw_code code = store_option(s, (OptionId)id, value);
  // The past is a part of the compiled model, and so is the data that the user's algebra may read.
  bool is_of_algebra = id == OPTION_FORMULATION || id == OPTION_ADD || id == OPTION_HORIZON;
  if (id == OPTION_NOW || id == OPTION_PROGRESS ||
      (is_of_algebra && (had_algebra || brings_algebra(s))))
    s->is_compiled = false;
  if (id == OPTION_PROGRESS)
    s->progress = NULL;
  return code;
}

bool read_limits(Session *s, double seconds, Settings *settings) {
  *settings = (Settings){.solver = option(s, OPTION_SOLVER),
                         .algebra = brings_algebra(s) ? &s->algebra : NULL,
                         .keep_files = option(s, OPTION_KEEP_FILES),
                         .plain = option(s, OPTION_PLAIN) != NULL,
                         .deadline = seconds,
                         .seed = 1};
  return read_numbers(s, settings);
}

static bool settle_method(Session *s, Settings *settings) {
  bool wants_mip = settings->formulation || settings->solver || settings->algebra;
  if (!settings->method || strcmp(settings->method, "auto") == 0)
    settings->method = wants_mip ? MIP.name : NULL;
  if (settings->algebra && find_method(settings->method) != &MIP) {
    complain(s,
             "a formulation file, added statements and a horizon go with the method `mip` alone");
    return false;
  }
  if (!wants_mip || find_method(settings->method)->takes_solver)
    return true;
  complain(s, "method `%s` uses no formulation or solver; drop one of the options",
           settings->method);
  return false;
}

bool read_settings(Session *s, double seconds, Settings *settings) {
  if (!read_limits(s, seconds, settings))
    return false;
  Words methods = split_list(&s->arena, option(s, OPTION_METHOD));
  Words formulations = split_list(&s->arena, option(s, OPTION_FORMULATION));
  if (methods.count > 1 || formulations.count > 1) {
    complain(s, "only `compare` takes several methods or formulations");
    return false;
  }
  settings->method = methods.count > 0 ? methods.items[0] : NULL;
  settings->formulation = formulations.count > 0 ? formulations.items[0] : NULL;
  return settle_method(s, settings);
}
