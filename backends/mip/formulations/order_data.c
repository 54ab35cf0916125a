// The orders' numbers under readable names, for a model that is to be edited.
#include "backends/mip/formulations/assignment.h"
#include "core/machine.h"

static double *add_column(Encoding *e, const char *stem, int number, const char *meaning) {
  double *values = NEW(e->arena, double, e->problem->order_count);
  const char *name = number > 1 ? arena_printf(e->arena, "%s%d", stem, number) : stem;
  PUSH(e->arena, e->linear.order_data, (OrderData){name, meaning, values});
  return values;
}

static void add_machine_columns(Encoding *e, int m, int *size_count) {
  const Machine *machine = &e->problem->machines[m];
  int count = e->problem->order_count;
  double *time =
      add_column(e, "time", m + 1,
                 arena_printf(e->arena, "its time alone on %s, setup included", machine->name));
  for (int order = 0; order < count; order++)
    time[order] = user_time(e, solo_length(machine, order));
  for (const Limit *limit = e->class->limits[m].items; limit < END_OF(e->class->limits[m]);
       limit++) {
    if (!limit->size)
      continue;
    double *size =
        add_column(e, "size", ++*size_count,
                   arena_printf(e->arena, "its %s on %s", limit->origin->column, machine->name));
    for (int order = 0; order < count; order++)
      size[order] = user_size(e, limit, limit->size[order]);
  }
}

void declare_order_data(Encoding *e) {
  const Problem *problem = e->problem;
  for (int order = 0; order < problem->order_count; order++)
    if (e->order_labels[order] == 0)
      return;
  for (int order = 0; order < problem->order_count; order++)
    PUSH(e->arena, e->linear.orders, e->order_labels[order]);
  for (int m = 0, sizes = 0; !has_routes(problem) && m < problem->machine_count; m++)
    add_machine_columns(e, m, &sizes);
  const GoalTerm *goal = first_goal(problem);
  double *release =
      e->class->features & HAS_RELEASES ? add_column(e, "release", 1, "its earliest start") : NULL;
  double *due = goal_reads_due(goal->goal) ? add_column(e, "due", 1, "its due date") : NULL;
  double *weight = goal->weight ? add_column(e, "weight", 1, "its weight") : NULL;
  for (int order = 0; order < problem->order_count; order++) {
    const Order *own = &problem->orders[order];
    if (release)
      release[order] = user_time(e, own->release);
    if (due)
      due[order] = own->due == NEVER ? NAN : user_time(e, own->due);
    if (weight)
      weight[order] = user_weight(goal, order);
  }
}
