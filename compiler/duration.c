// A machine's `duration`: the sum of a number, one `max` over the batch and one `sum`.
#include "compiler/context.h"

typedef struct {
  Compiler *c;
  const Term *terms; // all of the model's
  Span place;
  int64_t fixed;
  const Term *longest; // the calls; either may be NULL
  const Term *summed;
} Addends;

// The first term of the operand that ends with this one.
static int start_of_operand(const Term *terms, int last) {
  for (int missing = terms[last].operand_count; missing > 0;)
    missing += terms[--last].operand_count - 1;
  return last;
}

static bool is_call_over_batch(const Term *terms, Range operand) {
  const Term *call = &terms[operand.first + operand.count - 1];
  return operand.count == 2 && call->kind == TERM_CALL && call[-1].kind == TERM_NAME &&
         (text_is(call->token.text, "max") || text_is(call->token.text, "sum"));
}

static void add_addend(Addends *a, Range operand, bool is_subtracted) {
  int64_t number = 0;
  if (is_subtracted || !is_call_over_batch(a->terms, operand)) {
    if (evaluate(a->c, (Expression){operand, a->place}, &number))
      a->fixed += is_subtracted ? -number : number;
    if (a->fixed > LARGEST_MILLIONTHS || a->fixed < -LARGEST_MILLIONTHS) {
      accept_number(a->c, NUMBER_TOO_LARGE, a->place);
      a->fixed = 0;
    }
    return;
  }
  const Term *call = &a->terms[operand.first + 1];
  const Term **own = text_is(call->token.text, "max") ? &a->longest : &a->summed;
  if (*own) {
    diagnose(a->c->diagnostics, E_REPEATED, (*own)->token.span, "a duration has only one `%s`",
             shown(a->c, call->token.text));
    hint(a->c->diagnostics, "join the two columns in one, as in `column time = heat + soak`");
  }
  *own = call;
}

// From the last addend to the first.
static void split_sum(Addends *a, Range sum) {
  while (sum.count > 0) {
    int last = sum.first + sum.count - 1;
    TermKind kind = a->terms[last].kind;
    bool has_calls = false;
    for (int i = last; i >= sum.first && !has_calls; i--)
      has_calls = a->terms[i].kind == TERM_CALL;
    // Numbers alone are added exactly, before they are rounded.
    if (!has_calls || (kind != TERM_ADD && kind != TERM_SUBTRACT)) {
      add_addend(a, sum, false);
      return;
    }
    int right = start_of_operand(a->terms, last - 1);
    if (kind == TERM_ADD)
      split_sum(a, (Range){right, last - right});
    else
      add_addend(a, (Range){right, last - right}, true);
    sum.count = right - sum.first;
  }
}

static const int64_t *times_of(Compiler *c, const Term *call, const char **column) {
  Field *field = call ? require_field(c, call[-1].token) : NULL;
  if (!field)
    return NULL;
  *column = field->name;
  return field_numbers(c, field, AS_TIME);
}

void compile_duration(Compiler *c, const Statement *line, Machine *machine) {
  Addends a = {c, c->syntax.terms.items, .place = line->value.span};
  split_sum(&a, line->value.terms);
  machine->duration_place = line->span;
  machine->fixed_time = a.fixed;
  if (a.fixed < 0) {
    diagnose(c->diagnostics, E_OUT_OF_RANGE, a.place, "%s is negative: %s",
             a.longest || a.summed ? "the number in this duration" : "the duration",
             decimal(a.fixed, 6).text);
    hint(c->diagnostics, "only due dates may be below 0");
  }
  if (a.summed && !a.longest && a.fixed == 0) {
    machine->duration = DURATION_SUM;
    machine->time = times_of(c, a.summed, &machine->time_column);
  } else if (a.summed || a.longest) {
    machine->duration = DURATION_MAX;
    machine->time = times_of(c, a.longest, &machine->time_column);
    machine->summed = times_of(c, a.summed, &machine->summed_column);
  }
}

void add_up_durations(Compiler *c) {
  int rows = row_count(c->problem);
  for (int m = 0; m < c->problem->machine_count; m++) {
    Machine *machine = &c->problem->machines[m];
    if (machine->duration != DURATION_MAX || (machine->fixed_time == 0 && !machine->summed))
      continue;
    int64_t *alone = NEW(c->arena, int64_t, rows);
    for (int row = 0; row < rows; row++)
      alone[row] = machine->fixed_time + (machine->time ? machine->time[row] : 0) +
                   (machine->summed ? machine->summed[row] : 0);
    machine->time = alone;
  }
}
