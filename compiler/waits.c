// `wait`, and the sets of machines that it and `hold` name.
#include "compiler/context.h"

enum { MAX_WAITS = 1000 };

static bool is_word(Name name, const char *word) {
  return !is_quoted(name) && text_is(name.text, word);
}

const bool *compile_machine_set(Compiler *c, NameList names) {
  bool *named = NEW(c->arena, bool, c->problem->machine_count);
  if (names.count == 0 || is_word(names.items[0], "*")) {
    memset(named, true, (size_t)c->problem->machine_count);
    return named;
  }
  for (int i = 0; i < names.count; i++) {
    int declared = find_declared_machine(c, names.items[i].text, names.items[i].span);
    if (declared < 0)
      return NULL;
    named[c->machine_number[declared]] = true;
  }
  return named;
}

// Leaves *machines NULL where the side is the word `own`. Returns false after an error.
static bool compile_side(Compiler *c, NameList names, const char *own, const bool **machines) {
  if (names.count == 1 && is_word(names.items[0], own))
    return true;
  for (const Name *name = names.items; name < END_OF(names); name++) {
    if (!is_word(*name, "release") && !is_word(*name, "done"))
      continue;
    diagnose(c->diagnostics, E_BAD_RULE, name->span, "`%s` cannot stand here",
             shown(c, name->text));
    hint(c->diagnostics, "`release` stands alone on the left, and `done` alone on the right; "
                         "quote a machine of such a name");
    return false;
  }
  *machines = compile_machine_set(c, names);
  return *machines != NULL;
}

// A step outside the route stands for the release or the completion.
static bool step_is_among(const Route *route, int step, const bool *machines) {
  if (step < 0 || step == route->step_count)
    return machines == NULL;
  for (int i = 0; machines && i < route->steps[step].choice_count; i++)
    if (machines[route->steps[step].choices[i].machine])
      return true;
  return false;
}

// Whether some route may pass the two sides of the wait in a row or, if `are_apart`, with steps
// between.
static bool can_apply(const Problem *problem, const Wait *wait, bool are_apart) {
  for (const Route *route = problem->routes; route < problem->routes + problem->route_count;
       route++) {
    bool has_begun = false;
    for (int step = 0; step <= route->step_count; step++) {
      bool has_just_begun = step_is_among(route, step - 1, wait->from);
      if ((are_apart ? has_begun : has_just_begun) && step_is_among(route, step, wait->to))
        return true;
      has_begun |= has_just_begun;
    }
  }
  return false;
}

static bool are_same_machines(const Problem *problem, const bool *a, const bool *b) {
  return a && b ? memcmp(a, b, (size_t)problem->machine_count) == 0 : a == b;
}

static void check_against_earlier(Compiler *c, const Wait *wait) {
  const Problem *problem = c->problem;
  for (const Wait *other = problem->waits.items; other < END_OF(problem->waits); other++) {
    int64_t least = wait->is_longest ? other->time : wait->time;
    int64_t most = wait->is_longest ? wait->time : other->time;
    if (other->is_longest == wait->is_longest || other->times || wait->times || least <= most ||
        other->spans_steps != wait->spans_steps ||
        !are_same_machines(problem, wait->from, other->from) ||
        !are_same_machines(problem, wait->to, other->to))
      continue;
    diagnose(c->diagnostics, E_OUT_OF_RANGE, wait->place,
             "the wait would be at least %s and at most %s", decimal(least, 6).text,
             decimal(most, 6).text);
    hint(c->diagnostics, "the other limit is on line %d", span_line(other->place).line);
    return;
  }
}

static bool compile_time(Compiler *c, Expression time, Wait *wait) {
  const Name *column = column_named_by(c, time);
  if (!column)
    return evaluate_amount(c, time, "the wait", &wait->time);
  Field *field = require_field(c, *column);
  if (field)
    wait->times = field_numbers(c, field, AS_WAIT);
  return field != NULL;
}

static void compile_wait(Compiler *c, const Statement *statement) {
  static const char *const kinds[] = {"least", "most"};
  const WaitNode *node = &statement->wait;
  int kind = choose_word(c, node->limit, "kind of wait", kinds, COUNT_OF(kinds));
  Wait wait = {.is_longest = kind == 1,
               .words = text_copy(c->arena, span_text(statement->span)),
               .place = statement->span};
  if (kind < 0 || !compile_side(c, node->from, "release", &wait.from) ||
      !compile_side(c, node->to, "done", &wait.to) || !compile_time(c, node->time, &wait))
    return;
  wait.spans_steps = node->may_span_steps && wait.to && can_apply(c->problem, &wait, true);
  if (node->may_span_steps && !wait.to) {
    diagnose(c->diagnostics, E_BAD_RULE, statement->span,
             "a wait over several steps ends on a machine");
    hint(c->diagnostics,
         "name the last machine; `wait MACHINE -> done at least …` adds time after that");
  } else if (!wait.to && (wait.is_longest || !wait.from)) {
    diagnose(c->diagnostics, E_BAD_RULE, statement->span,
             "a wait until `done` must follow a machine, and be `at least`");
    hint(c->diagnostics, "it is the time that an order needs after its last step; "
                         "a `deadline` limits when the order is complete");
  } else if (!wait.spans_steps && !can_apply(c->problem, &wait, false)) {
    diagnose(c->diagnostics, W_IDLE_RULE, statement->span, "this wait applies to no order");
    bool is_shadowed = (!wait.to && names_find(&c->machine_names, text_of("done")) >= 0) ||
                       (!wait.from && names_find(&c->machine_names, text_of("release")) >= 0);
    hint(c->diagnostics,
         is_shadowed ? "to mean the machine called `release` or `done`, put its name in quotes"
                     : "`wait A -> B` is for steps in a row, and `wait from A to B` for any steps "
                       "in that order");
  } else {
    check_against_earlier(c, &wait);
    PUSH(c->arena, c->problem->waits, wait);
  }
}

void compile_waits(Compiler *c) {
  for (const Statement *statement = next_statement(c, STATEMENT_WAIT, NULL); statement;
       statement = next_statement(c, STATEMENT_WAIT, statement)) {
    if (c->problem->waits.count == MAX_WAITS) {
      diagnose(c->diagnostics, E_LIMIT, statement->span, "there are more than %d waits", MAX_WAITS);
      hint(c->diagnostics, "a column of the routing table can give each step its own");
      return;
    }
    compile_wait(c, statement);
  }
}
