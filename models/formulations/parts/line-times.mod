#@if permutation
param ruler{m in MACHINES} := 1;   # [\rho] the stage whose sequence the machine keeps
#@end
#@if not permutation and plain
param ruler{m in MACHINES} := stage[m];   # [\rho] the stage whose sequence the machine keeps
#@end
#@if not permutation and not plain
# [\rho] The stage whose sequence the machine keeps. [dominance] Some best schedule has one sequence at the
# first two stages, and one at the last two.
param ruler{m in MACHINES} := if min(stage[m], last_stage - 1) <= 2 then 1 else min(stage[m], last_stage - 1);
#@end

# A machine that keeps the first sequence runs the batches in their order.
s.t. follows{m in MACHINES, b in BATCHES: ruler[m] = 1 and b > 1}:
  start[m, b] >= start[m, b - 1] + length[m, b - 1];

# A batch waits for itself to leave the stage before.
s.t. moves{(k, m) in FEEDS, b in BATCHES}: start[m, b] >= start[k, b] + length[k, b];

# The makespan covers every batch.
s.t. spans{m in MACHINES, b in BATCHES: stage[m] = last_stage}: makespan >= start[m, b] + length[m, b];

# It also covers each machine's work, and the least time before and after that.
s.t. load{m in MACHINES}: makespan >=
  min{j in ORDERS} head[j, stage[m]] + sum{b in BATCHES} length[m, b] + min{j in ORDERS} tail[j, stage[m]];
#@if not permutation

set PAIRS := {a in BATCHES, b in BATCHES: a < b};   # [P]

var overtakes{2..last_stage, PAIRS} binary;   # [o] 1 if the later batch runs first at that stage

# A batch that does not overtake waits.
s.t. stays{m in MACHINES, (a, b) in PAIRS: ruler[m] > 1}:
  start[m, b] >= start[m, a] + length[m, a] - horizon * overtakes[ruler[m], a, b];

# A batch that is overtaken waits.
s.t. yields{m in MACHINES, (a, b) in PAIRS: ruler[m] > 1}:
  start[m, a] >= start[m, b] + length[m, b] - horizon * (1 - overtakes[ruler[m], a, b]);
#@end
#@if plain

var done{ORDERS} >= 0, <= horizon;   # [C] when the order is complete

# An order is not done before its batch leaves the last stage.
s.t. leaves{(j, b) in RIDES, m in MACHINES: stage[m] = last_stage}:
  done[j] >= start[m, b] + length[m, b] - horizon * (1 - assign[j, b]);

# Nor is it done later.
s.t. lingers{(j, b) in RIDES, m in MACHINES: stage[m] = last_stage}:
  done[j] <= start[m, b] + length[m, b] + horizon * (1 - assign[j, b]);
#@end

#@if start
#@include planned
param planned_amount{ORDERS, PLANNED} default 0;

param start_assign{(j, b) in RIDES} :=
  sum{p in PLANNED: stage[planned_machine[p]] = 1 and planned_turn[p] = b} planned_amount[j, p];
#@end
solve;

table plan{(j, b) in RIDES, m in MACHINES: assign[j, b] > 0.5} OUT "CSV" "plan.csv":
  m ~ machine, b ~ batch, start[m, b] ~ start, j ~ order;

end;
