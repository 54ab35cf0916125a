# One machine; total completion.
# A batch that starts when b - 1 of the n orders are done delays the other n - b + 1. So a schedule is a
# path over the number of orders done, and its cost is linear.

#@include machine
param weight >= 0;                 # [w] of every order

param order_count := card(ORDERS);   # [n]
set BATCHES := 1..order_count;       # [B] batch b starts when b - 1 orders are done
set RIDES := ORDERS cross BATCHES;   # [A]

#@if one_limit
# [\bar k] No batch holds more orders than the smallest ones that fit together.
param most_orders := card({j in ORDERS:
  sum{i in ORDERS: size[i] < size[j] or size[i] = size[j] and i <= j} size[i] <= capacity + noise});
#@else
# [\bar k] No batch holds more orders than the smallest ones that fit together, in any capacity.
param most_orders := max{k in 1..order_count: forall{c in LIMITS} k <= card({j in ORDERS:
  sum{i in ORDERS: size[i, c] < size[j, c] or size[i, c] = size[j, c] and i <= j} size[i, c]
  <= capacity[c] + noise})} k;
#@end

# [E] Batch b may hold k orders.
set ARCS := {b in BATCHES, k in 1..min(most_orders, order_count - b + 1)};

var assign{RIDES} binary;   # [x] 1 if the order is in the batch
var used{BATCHES} binary;   # [u] 1 if the batch runs
var takes{ARCS} binary;     # [z] 1 if the batch holds that many orders

#@include place

#@include fits

#@include length

minimize objective: weight * sum{b in BATCHES} (order_count - b + 1) * length[b];

# A batch that runs has one number of orders.
s.t. leaves{b in BATCHES}: sum{(b, k) in ARCS} takes[b, k] = used[b];

# That is the number that it holds.
s.t. counts{b in BATCHES}: sum{(b, k) in ARCS} k * takes[b, k] = sum{(j, b) in RIDES} assign[j, b];

# A batch runs if it is the first, or if another ends just before it.
s.t. arrives{b in BATCHES}:
  used[b] = if b = 1 then 1 else sum{k in 1..min(most_orders, b - 1)} takes[b - k, k];

#@if start
param planned_in{ORDERS};

param planned_ahead{j in ORDERS} := card({i in ORDERS: planned_in[i] < planned_in[j]});

param start_assign{(j, b) in RIDES} := if planned_ahead[j] = b - 1 then 1;
#@end
solve;

table plan{(j, b) in RIDES: assign[j, b] > 0.5} OUT "CSV" "plan.csv": b ~ batch, j ~ order;

end;
