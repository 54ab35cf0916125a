#@if sole_goal
param weight{ORDERS} >= 0;   # [w]

#@if makespan
minimize objective: makespan;
#@end
#@if total_completion and not parts
minimize objective: sum{j in ORDERS} weight[j] * done[j];
#@end
#@if total_completion and parts
minimize objective: sum{j in WHOLES} weight[j] * complete[j];
#@end
#@if share
minimize objective: sum{j in ORDERS} weight[j] * mean_done[j];
#@end
#@if late_orders
minimize objective: sum{j in DUE} weight[j] * late[j];
#@end
#@if total_tardiness
minimize objective: sum{j in DUE} weight[j] * tardy[j];
#@end
#@if total_earliness
minimize objective: sum{j in DUE} weight[j] * early[j];
#@end
#@if max_lateness
minimize objective: lateness;
#@end
#@if max_tardiness
minimize objective: tardiness;
#@end
#@if batches
minimize objective: batches;
#@end
#@if busy_time
minimize objective: busy_time;
#@end
#@if changeover_time
minimize objective: changeover_time;
#@end
#@if cost
minimize objective: cost;
#@end
#@else
set MEASURES;                                     # [Q] sums of goals: objectives and requirements
set GOALS;                                        # [\Gamma]
param aim symbolic in MEASURES;                   # [q^*] the one to minimise
param factor{MEASURES, GOALS} default 0;          # [\phi] of a goal that has no weights
param rate{MEASURES, GOALS, ORDERS} default 0;    # [w] the factor times the order's weight
param accrued{MEASURES} default 0;                # [V] what the past has added
param at_most{MEASURES} default Infinity;         # [\overline\mu]
param at_least{MEASURES} default -Infinity;       # [\underline\mu]

var measure{MEASURES};   # [\mu] the sum, as far as its goals' variables tell

minimize objective: measure[aim];

# A measure adds up its goals.
s.t. adds{q in MEASURES}: measure[q] =
#@if makespan
  factor[q, 'makespan'] * makespan +
#@end
#@if total_completion and not parts
  sum{j in ORDERS} rate[q, 'total_completion', j] * done[j] +
#@end
#@if total_completion and parts
  sum{j in WHOLES} rate[q, 'total_completion', j] * complete[j] +
#@end
#@if share
  sum{j in ORDERS} rate[q, 'total_completion', j] * mean_done[j] +
#@end
#@if late_orders
  sum{j in DUE} rate[q, 'late_orders', j] * late[j] +
#@end
#@if total_tardiness
  sum{j in DUE} rate[q, 'total_tardiness', j] * tardy[j] +
#@end
#@if total_earliness
  sum{j in DUE} rate[q, 'total_earliness', j] * early[j] +
#@end
#@if max_lateness
  factor[q, 'max_lateness'] * lateness +
#@end
#@if max_tardiness
  factor[q, 'max_tardiness'] * tardiness +
#@end
#@if batches
  factor[q, 'batches'] * batches +
#@end
#@if busy_time
  factor[q, 'busy_time'] * busy_time +
#@end
#@if changeover_time
  factor[q, 'changeover_time'] * changeover_time +
#@end
#@if cost
  factor[q, 'cost'] * cost +
#@end
  accrued[q];

# A requirement holds, and an earlier objective keeps its best value.
s.t. keep{q in MEASURES: at_most[q] < Infinity}: measure[q] <= at_most[q];

# A requirement may set a floor too.
s.t. require{q in MEASURES: at_least[q] > -Infinity}: measure[q] >= at_least[q];
#@end
