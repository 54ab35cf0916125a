# One machine; total completion, by set partitioning.
# Each variable is a whole batch at one place in the sequence, so nothing about a batch is left to relax.

#@include candidates

param weight >= 0;                   # [w] of every order
param order_count := card(ORDERS);   # [n]

#@if plain
# [P] The batch may start when i orders are done.
set PLACES := {b in CANDIDATES, i in 0..order_count - count[b]};
#@else
# [P] The batch may start when i orders are done. [dominance] A Lagrangian bound rules out the other places
# for every schedule that is as good as a known one.
set PLACES dimen 2;
#@end

var runs{PLACES} binary;   # [z] 1 if the batch starts then

# A batch delays every order that is not yet done.
minimize objective: weight * sum{(b, i) in PLACES} (order_count - i) * length[b] * runs[b, i];

# Each order is in one batch.
s.t. place{j in ORDERS}: sum{(b, j) in HOLDS, (b, i) in PLACES} runs[b, i] = 1;

# A batch starts at first, and wherever another ends.
s.t. path{i in 0..order_count - 1}: sum{(b, i) in PLACES} runs[b, i] =
  if i = 0 then 1 else sum{b in CANDIDATES: (b, i - count[b]) in PLACES} runs[b, i - count[b]];

#@if start
#@include planned
#@include planned-candidates

param planned_ahead{p in PLANNED} := sum{q in PLANNED: q < p} planned_count[q];

param start_runs{(b, i) in PLACES} := if is_planned[b] and planned_ahead[planned_as[b]] = i then 1;
#@end
solve;

table plan{(b, i) in PLACES, (b, j) in HOLDS: runs[b, i] > 0.5} OUT "CSV" "plan.csv":
  i + 1 ~ batch, j ~ order;

end;
