// Load inequalities, in the `slots` formulation.
#include "backends/mip/formulations/slots.h"
#include "core/machine.h"

static void add_area_rows(Encoding *e, const Position *position) {
  static const Family AREA = {
      "area",
      "E_b \\ge S_b + \\sum_{j \\in J} (\\sigma_b + p_{jb}) s_{jc} x_{jb} / K_{bc} \\quad "
      "\\forall b \\in B, c \\in R",
      "a batch lasts at least its orders' times, each by its share of a capacity"};
  const Machine *machine = &e->problem->machines[position->holder.machine];
  Limits limits = e->class->limits[position->holder.machine];
  if (machine->duration != DURATION_MAX)
    return;
  for (int i = 0; i < limits.count; i++) {
    const Limit *limit = &limits.items[i];
    add_order_row(e, &AREA, with_first(i + 1, position), position->start, position->end);
    for (int order = 0; order < e->problem->order_count; order++) {
      // Rounded down to whole ticks, so that no fraction is lost in a file.
      Wide area = (Wide)solo_length(machine, order) * limit_size(limit, order);
      linear_term(&e->linear, position->assigns[order],
                  -user_time(e, (int64_t)(area / max64(limit->limit, 1))));
    }
  }
}

static void add_tail_rows(Encoding *e, const RelaxedStage *stage, const Position *position,
                          int makespan) {
  static const Family TAIL = {
      "tail", "C_{\\max} \\ge E_b + q_{jb} x_{jb} \\quad \\forall j \\in J, b \\in B : q_{jb} > 0",
      "after a batch, each of its orders has the later stages to pass"};
  for (int order = 0; order < e->problem->order_count; order++) {
    if (position->assigns[order] < 0 || stage->tail[order] == 0)
      continue;
    linear_parameter(&e->linear, "q_{jb}", "the least time that the order needs after the batch");
    add_order_row(e, &TAIL, with_first(order_label(e, order), position), position->end, makespan);
    linear_term(&e->linear, position->assigns[order], -user_time(e, stage->tail[order]));
  }
}

// -1 unless the makespan is the first objective.
static int makespan_variable(const Encoding *e) {
  const Linear *linear = &e->linear;
  for (int i = 0; e->class->goal == GOAL_MAKESPAN && i < linear->variables.count; i++)
    if (linear->families.items[linear->variables.items[i].family].family == &MAKESPAN)
      return i;
  return -1;
}

void add_load_rows(Encoding *e, const RelaxedStage *stages, const Position *positions, int count) {
  int makespan = makespan_variable(e);
  for (const Position *position = positions; position < positions + count; position++) {
    add_area_rows(e, position);
    if (makespan >= 0)
      add_tail_rows(e, &stages[e->problem->machines[position->holder.machine].stage], position,
                    makespan);
  }
}
