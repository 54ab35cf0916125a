# One machine; total completion, by set partitioning.
# Each variable is a whole batch at one place in the sequence, so nothing about a batch is left to relax.
# CANDIDATES and HOLDS list the batches that fit. They are prepared from the sizes and families, which
# are left out.

set ORDERS;                                  # [J]
set CANDIDATES;                              # [B] every set of orders that may be a batch
set HOLDS within CANDIDATES cross ORDERS;    # [A]
param time{ORDERS} >= 0;                     # [p] of the order alone, without the setup
param setup >= 0;                            # [\sigma] of each batch
param weight >= 0;                           # [w] of every order

param order_count := card(ORDERS);                               # [n]
param count{b in CANDIDATES} := card({(b, j) in HOLDS});         # [k] of its orders
#@if serial
param length{b in CANDIDATES} := setup + sum{(b, j) in HOLDS} time[j];   # [T]
#@else
param length{b in CANDIDATES} := setup + max{(b, j) in HOLDS} time[j];   # [T]
#@end

# [P] The batch may start when i orders are done.
set PLACES := {b in CANDIDATES, i in 0..order_count - count[b]};

var runs{PLACES} binary;          # [z] 1 if the batch starts then
var chosen{CANDIDATES} binary;    # [u] 1 if it runs at all

# A batch delays every order that is not yet done.
minimize objective: weight * sum{(b, i) in PLACES} (order_count - i) * length[b] * runs[b, i];

# A batch that is chosen runs once.
s.t. once{b in CANDIDATES}: sum{(b, i) in PLACES} runs[b, i] = chosen[b];

# Each order is in one batch.
s.t. place{j in ORDERS}: sum{(b, j) in HOLDS} chosen[b] = 1;

# A batch starts at first, and wherever another ends.
s.t. path{i in 0..order_count - 1}: sum{(b, i) in PLACES} runs[b, i] =
  if i = 0 then 1 else sum{b in CANDIDATES: count[b] <= i} runs[b, i - count[b]];

#@if start
#@include planned
param planned_in{ORDERS};

param planned_as{b in CANDIDATES} := max{(b, j) in HOLDS} planned_in[j];
param planned_ahead{p in PLANNED} := sum{q in PLANNED: q < p} planned_count[q];

param start_runs{(b, i) in PLACES} :=
  if planned_ahead[planned_as[b]] = i and planned_count[planned_as[b]] = count[b]
    and (forall{(b, j) in HOLDS} planned_in[j] = planned_as[b]) then 1;
#@end
solve;

table plan{(b, i) in PLACES, (b, j) in HOLDS: runs[b, i] > 0.5} OUT "CSV" "plan.csv":
  i + 1 ~ batch, j ~ order;

end;
