# A line whose batches keep their orders; makespan.
# One assignment serves all stages. At each, a batch climbs a ladder of the orders' times, and a big-M is
# needed only where batches may overtake.

#@include plant

#@include horizon

#@include line

param shortest{m in MACHINES} := min{j in ORDERS} solo[j, m];   # [\underline p] the foot of the ladder

# [L] The rungs above it.
#@if serial
set RUNGS := setof{(j, m) in TAKES: not serial[m] and solo[j, m] > shortest[m]} (solo[j, m], m);
#@else
set RUNGS := setof{(j, m) in TAKES: solo[j, m] > shortest[m]} (solo[j, m], m);
#@end

# [\beta] The rung below.
param below{(t, m) in RUNGS} := max{j in ORDERS: solo[j, m] < t} solo[j, m];

var used{BATCHES} binary;                         # [u] 1 if the batch runs
var reaches{RUNGS, BATCHES} binary;               # [y] 1 if it takes at least that time on the machine
var start{MACHINES, BATCHES} >= 0, <= horizon;    # [S] when it starts there
var length{MACHINES, BATCHES} >= 0;               # [T] how long it takes there

# A batch that runs holds an order.
s.t. filled{b in BATCHES}: sum{(j, b) in RIDES} assign[j, b] >= used[b];

# The positions are used from the first on.
s.t. packed{b in BATCHES: b > 1}: used[b - 1] >= used[b];

# A batch that runs stays within each capacity.
s.t. fits{c in LIMITS, b in BATCHES}: sum{(j, b) in RIDES} size[j, c] * assign[j, b] <= capacity[c] * used[b];

# A batch reaches a rung by way of the one below.
s.t. climbs{(t, m) in RUNGS, b in BATCHES}:
  reaches[t, m, b] <= if below[t, m] > shortest[m] then reaches[below[t, m], m, b] else used[b];

# A batch reaches the rung of each of its orders.
s.t. needs{(j, m) in TAKES, b in BATCHES}:
  assign[j, b] <= if (solo[j, m], m) in RUNGS then reaches[solo[j, m], m, b] else used[b];

# Long orders have room only as far as the batch has climbed, which makes the relaxation strong.
s.t. room{c in LIMITS, (t, m) in RUNGS, b in BATCHES: limit_machine[c] = m}:
  sum{j in ORDERS: solo[j, m] >= t} size[j, c] * assign[j, b] <= capacity[c] * reaches[t, m, b];
#@if plain

# It climbs no higher than its longest order.
s.t. tops{(t, m) in RUNGS, b in BATCHES}: reaches[t, m, b] <= sum{j in ORDERS: solo[j, m] >= t} assign[j, b];
#@end

#@if serial
# A serial batch lasts as long as its setup and its orders together, and any other as its highest rung.
s.t. lasts{m in MACHINES, b in BATCHES}: length[m, b] =
  if serial[m] then setup[m] * used[b] + sum{j in ORDERS} time[j, m] * assign[j, b] else
#@else
# A batch lasts as long as its highest rung.
s.t. lasts{m in MACHINES, b in BATCHES}: length[m, b] =
#@end
  shortest[m] * used[b] + sum{(t, m) in RUNGS} (t - below[t, m]) * reaches[t, m, b];

#@include line-times
