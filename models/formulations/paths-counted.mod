# One machine that holds so many orders at once; total completion.
# A schedule is a path over the number of orders done, and each arc has a length. No order needs a variable:
# it is enough that the long orders have places in long batches.

set ORDERS;                        # [J]
param most_orders integer >= 1;    # [K] in a batch
param time{ORDERS} >= 0;           # [p] of the order alone, without the setup
param setup >= 0;                  # [\sigma] of each batch
param weight >= 0;                 # [w] of every order

param order_count := card(ORDERS);        # [n]
set TIMES := setof{j in ORDERS} time[j];  # [T]

# [A] The batch that starts with the i-th order to be done holds k orders, and runs for time t.
set ARCS := {i in 1..order_count, k in 1..min(most_orders, order_count - i + 1), t in TIMES};

var arc{ARCS} binary;   # [z] 1 if there is such a batch

# A batch delays its own orders and all later ones.
minimize objective: weight * sum{(i, k, t) in ARCS} (order_count - i + 1) * (setup + t) * arc[i, k, t];

# A batch starts with the first order, and wherever another ends.
s.t. path{i in 1..order_count}: sum{(i, k, t) in ARCS} arc[i, k, t] =
  if i = 1 then 1 else sum{k in 1..min(most_orders, i - 1), t in TIMES} arc[i - k, k, t];

# The orders of each time or more have places in batches that are long enough.
s.t. places{s in TIMES}:
  sum{(i, k, t) in ARCS: t >= s} k * arc[i, k, t] >= card({j in ORDERS: time[j] >= s});

#@if start
#@include planned

param planned_first{p in PLANNED} := 1 + sum{q in PLANNED: q < p} planned_count[q];

param start_arc{(i, k, t) in ARCS} := card({p in PLANNED: planned_first[p] = i and planned_count[p] = k
  and abs(planned_end[p] - planned_start[p] - setup - t) < 1e-7});
#@end
solve;

set CHOSEN := {(i, k, t) in ARCS: arc[i, k, t] > 0.5};

# The longest orders fill the longest batches.
param turn{j in ORDERS} := card({i in ORDERS: time[i] > time[j] or time[i] = time[j] and i <= j});
param ahead{(i, k, t) in CHOSEN} := sum{(h, n, s) in CHOSEN: s > t or s = t and h < i} n;

table plan{(i, k, t) in CHOSEN, j in ORDERS: turn[j] > ahead[i, k, t] and turn[j] <= ahead[i, k, t] + k}
  OUT "CSV" "plan.csv": i ~ batch, j ~ order;

end;
