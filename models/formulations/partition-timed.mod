# One machine, with releases; a sum over the orders, by set partitioning over time.
# Each variable is a whole batch with its start, so its cost is a constant, and there is no big-M.

#@include candidates

param tick > 0;              # [\tau] the step; every time is a multiple of it
param weight{ORDERS} >= 0;   # [w]
#@if dues
param due{ORDERS} default Infinity;   # [d]
#@end
#@include noise

param steps{b in CANDIDATES} := round(length[b] / tick);   # [\ell]

check{b in CANDIDATES}: abs(steps[b] - length[b] / tick) < 0.001;

#@if plain
param release{ORDERS} >= 0;   # [r]

# [H] By then each order has had a batch to itself.
param horizon default max{j in ORDERS} release[j] + sum{j in ORDERS} (setup + time[j]);

#@include latest

check{j in ORDERS}: abs(round(release[j] / tick) - release[j] / tick) < 0.001;

# [P] The batch may start at step t.
set PLACES := {b in CANDIDATES, t in max{(b, j) in HOLDS} round(release[j] / tick)
  ..min{(b, j) in HOLDS} floor(latest[j] / tick + noise) - steps[b]};
#@else
# [P] The batch may start at step t, by the releases and deadlines, which are left out. [dominance] A Lagrangian
# bound rules out the other starts for every schedule that is as good as a known one.
set PLACES dimen 2;
#@end

param final_step := if card(PLACES) > 0 then max{(b, t) in PLACES} (t + steps[b]);   # [\hat s]
set ENDS := setof{(b, t) in PLACES} (b, t + steps[b]);                               # [E] it may end at that step

# [c] What the batch's orders add to the goal.
param charge{(b, t) in PLACES} := sum{(b, j) in HOLDS} weight[j] *
#@if total_completion
  (t + steps[b]) * tick;
#@end
#@if total_tardiness
  (if (t + steps[b]) * tick > due[j] then (t + steps[b]) * tick - due[j]);
#@end
#@if late_orders
  (if (t + steps[b]) * tick - noise > due[j] then 1);
#@end

var runs{PLACES} binary;           # [z] 1 if the batch starts then
var idle{0..final_step} >= 0;      # [v] 1 if the machine stands empty for that step

minimize objective: sum{(b, t) in PLACES} charge[b, t] * runs[b, t];

# Each order is in one batch.
s.t. place{j in ORDERS}: sum{(b, j) in HOLDS, (b, t) in PLACES} runs[b, t] = 1;

# Whenever the machine is free, it starts a batch or stands empty.
s.t. path{t in 0..final_step}: idle[t] + sum{(b, t) in PLACES} runs[b, t] =
  (if t = 0 then 1 else idle[t - 1]) + sum{(b, t) in ENDS} runs[b, t - steps[b]];

#@if start
#@include planned
#@include planned-candidates

param start_runs{(b, t) in PLACES} := if is_planned[b] and round(planned_start[planned_as[b]] / tick) = t then 1;
#@end
solve;

table plan{(b, t) in PLACES, (b, j) in HOLDS: runs[b, t] > 0.5} OUT "CSV" "plan.csv":
  t + 1 ~ batch, t * tick ~ start, j ~ order;

end;
