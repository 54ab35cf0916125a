# One machine whose batches all take the same time; any goal.
# With nothing to wait for, a batch's position gives its end. Every goal then has constant coefficients,
# and there is no big-M.

#@include machine with "time{ORDERS} >= 0;" as "time >= 0;        "
param units integer >= 1;          # [m] that run side by side
#@if deadlines
param deadline{ORDERS} default Infinity;   # [\bar d]
#@end

# [H] By then each order has had a batch to itself.
param horizon default ceil(card(ORDERS) / units) * (setup + time);

# [B] By their ends.
set BATCHES := 1..(if setup + time > 0 then units * floor(horizon / (setup + time) + noise) else card(ORDERS));

param ends{b in BATCHES} := ceil(b / units) * (setup + time);   # [e]

#@if deadlines
set RIDES := {j in ORDERS, b in BATCHES: ends[b] <= deadline[j] + noise};   # [A]
#@else
set RIDES := {j in ORDERS, b in BATCHES};   # [A]
#@end

var assign{RIDES} binary;   # [x] 1 if the order is in the batch

#@include goals-by-period with "(j, b) in ENDINGS" as "(j, b) in RIDES" with "last[" as "assign["

#@include objective

#@include place

#@if batches
var used{BATCHES} binary;   # [u] 0 only if the batch is empty

#@include fits

# A batch that holds an order runs.
s.t. opens{(j, b) in RIDES}: assign[j, b] <= used[b];

# These are the batches that count.
s.t. counts: batches = sum{b in BATCHES} used[b];
#@else
#@include fits with " * used[b]" as ""
#@end

#@if start
#@include planned
param planned_in{ORDERS};

param start_assign{(j, b) in RIDES} :=
  if (planned_turn[planned_in[j]] - 1) * units + planned_unit[planned_in[j]] = b then 1;
#@end
solve;

table plan{(j, b) in RIDES: assign[j, b] > 0.5} OUT "CSV" "plan.csv":
  (b - 1) mod units + 1 ~ unit, ceil(b / units) ~ batch, ends[b] - setup - time ~ start, j ~ order;

end;
