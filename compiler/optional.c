// `optional by`.
#include "compiler/context.h"

#include "core/cost.h"
#include "core/optional.h"

void compile_optional(Compiler *c) {
  const Statement *statement = c->sole[STATEMENT_OPTIONAL];
  Field *field = statement ? require_order_field(c, statement->optional_by) : NULL;
  if (!field || c->diagnostics->errors > 0)
    return;
  if (!(model_goals(c->problem) & GOALS(GOAL_COST))) {
    diagnose(c->diagnostics, E_BAD_OBJECTIVE, statement->span,
             "nothing counts the cost of leaving an order out");
    hint(c->diagnostics,
         "put `cost` into a goal or a requirement, as in `minimize cost + total_tardiness`");
    return;
  }
  // Like a weight, a fee is the whole order's, however that is cut.
  int count = c->problem->order_count;
  c->fees = CLONE(c->arena, int64_t, field_numbers(c, field, AS_WEIGHT), count);
  for (int order = 0; order < count; order++)
    c->fees[order] = c->fees[order] == BLANK ? NEVER : c->fees[order];
  c->problem->fees = c->fees;
}

void withdraw_fees(Compiler *c) {
  const Past *past = c->problem->past;
  if (!c->fees)
    return;
  for (int i = 0; past && i < past->loads.count; i++) {
    const Load *load = past->loads.items[i];
    for (const LoadItem *item = load->items; item < load->items + load->item_count; item++)
      if (item->order != NOT_KNOWN)
        c->fees[item->order] = NEVER;
  }
  withdraw_needed_fees(c->problem, c->fees);
}
