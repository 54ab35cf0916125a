# A line whose batches keep their orders; any goal. The second and third models of the batch flow shop paper,
# linearised. A binary for each pair of batches gives their sequence, which a permutation shares among the
# machines.
#@if fixed_batches
# Here the batches have been filled shortest order first, and only their sequence is left to choose.
#@end

#@include plant

#@include horizon

#@if fixed_batches
param fixed_batch{ORDERS} integer >= 1;             # [\hat b] the order's batch
set BATCHES := 1..max{j in ORDERS} fixed_batch[j];  # [B]

# [x] 1 if the order is in the batch.
param assign{j in ORDERS, b in BATCHES} := if fixed_batch[j] = b then 1;
#@else
set BATCHES := 1..card(ORDERS);   # [B]

var assign{ORDERS, BATCHES} binary;   # [x] 1 if the order is in the batch, at every stage

# Each order is in one batch.
s.t. place{j in ORDERS}: sum{b in BATCHES} assign[j, b] = 1;
#@end

#@include textbook-batches with "ASSIGN" as "assign[j, b]"

# A batch waits for itself to leave the stage before.
s.t. moves{k in MACHINES, m in MACHINES, b in BATCHES: stage[m] = stage[k] + 1}: start[m, b] >= finish[k, b];

set PAIRS := {a in BATCHES, b in BATCHES: a < b};   # [P]

#@if permutation
var before{PAIRS} binary;   # [\gamma] 1 if batch a runs before batch b, at every stage

# The batches do not overlap if a is first.
s.t. ahead{m in MACHINES, (a, b) in PAIRS}: start[m, b] >= finish[m, a] - horizon * (1 - before[a, b]);

# Nor if b is first.
s.t. behind{m in MACHINES, (a, b) in PAIRS}: start[m, a] >= finish[m, b] - horizon * before[a, b];
#@else
var before{MACHINES, PAIRS} binary;   # [\gamma] 1 if batch a runs before batch b on the machine

# The batches do not overlap if a is first.
s.t. ahead{m in MACHINES, (a, b) in PAIRS}: start[m, b] >= finish[m, a] - horizon * (1 - before[m, a, b]);

# Nor if b is first.
s.t. behind{m in MACHINES, (a, b) in PAIRS}: start[m, a] >= finish[m, b] - horizon * before[m, a, b];
#@end
#@if makespan

# The makespan covers every batch.
s.t. spans{m in MACHINES, b in BATCHES: stage[m] = last_stage}: makespan >= finish[m, b];
#@end

#@if start and not fixed_batches
#@include planned
param planned_amount{ORDERS, PLANNED} default 0;

param start_assign{j in ORDERS, b in BATCHES} :=
  sum{p in PLANNED: stage[planned_machine[p]] = 1 and planned_turn[p] = b} planned_amount[j, p];
#@end
solve;

# Batches that take no time may tie at the start, so the middle of a batch gives its turn.
table plan{(j, m) in TAKES, b in BATCHES: assign[j, b] > 0.5} OUT "CSV" "plan.csv":
  m ~ machine, b ~ batch, start[m, b] ~ start, j ~ order,
#@if permutation
  sum{k in MACHINES} (start[k, b] + finish[k, b]) ~ turn;
#@else
  start[m, b] + finish[m, b] ~ turn;
#@end

end;
