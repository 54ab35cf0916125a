# One machine, or a line whose batches are formed anew at each stage; any goal. The first model of the batch
# flow shop paper, linearised. Each machine has as many batches as there are orders, and runs them in order.

#@include plant

#@include horizon

set BATCHES := 1..card(ORDERS);   # [B]

var assign{TAKES, BATCHES} binary;   # [x] 1 if the order is in that batch of the machine

# Each order is in one batch on each machine.
s.t. place{(j, m) in TAKES}: sum{b in BATCHES} assign[j, m, b] = 1;

#@include textbook-batches with "ASSIGN" as "assign[j, m, b]"

# A machine runs its batches in their order.
s.t. follows{m in MACHINES, b in BATCHES: b > 1}: start[m, b] >= finish[m, b - 1];
#@if stages

var passed{ORDERS, 1..last_stage - 1} >= 0, <= horizon;   # [D] no sooner than the order leaves the stage

# An order leaves a stage when its batch there ends.
s.t. passes{(j, m) in TAKES, b in BATCHES: stage[m] < last_stage}:
  passed[j, stage[m]] >= finish[m, b] - horizon * (1 - assign[j, m, b]);

# A batch waits for its orders to leave the stage before.
s.t. arrives{(j, m) in TAKES, b in BATCHES: stage[m] > 1}:
  start[m, b] >= passed[j, stage[m] - 1] - horizon * (1 - assign[j, m, b]);
#@end
#@if makespan

# The makespan covers the last batch.
s.t. spans{m in MACHINES: stage[m] = last_stage}: makespan >= finish[m, card(BATCHES)];
#@end

#@if start
#@include planned
param planned_amount{ORDERS, PLANNED} default 0;

param start_assign{(j, m) in TAKES, b in BATCHES} :=
  sum{p in PLANNED: planned_machine[p] = m and planned_turn[p] = b} planned_amount[j, p];
#@end
solve;

table plan{(j, m) in TAKES, b in BATCHES: assign[j, m, b] > 0.5} OUT "CSV" "plan.csv":
  m ~ machine, b ~ batch, start[m, b] ~ start, j ~ order;

end;
