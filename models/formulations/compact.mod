# A line whose batches keep their orders, with no serial machine; makespan.
# It is `positions` without the ladders. The relaxation is weaker, but with a third of the rows a solver has
# time to find schedules of larger models.

#@include plant

#@include derived-horizon

#@include line

var start{MACHINES, BATCHES} >= 0;            # [S] when the batch starts on the machine
#@if plain
var length{MACHINES, BATCHES} >= 0;           # [T] how long it takes there
#@end
#@if not plain and whole_times
var length{MACHINES, BATCHES} integer >= 0;   # [T] at least how long it takes there; all times are whole
#@end
#@if not plain and not whole_times
var length{MACHINES, BATCHES} >= 0;           # [T] at least how long it takes there
#@end
var used{BATCHES} binary;                     # [u] 1 if the batch runs

# A batch that runs holds an order.
s.t. filled{b in BATCHES}: sum{(j, b) in RIDES} assign[j, b] >= used[b];

# The positions are used from the first on.
s.t. packed{b in BATCHES: b > 1}: used[b - 1] >= used[b];

# [k] How many of the smallest orders fit.
param fitting{c in LIMITS} := card({j in ORDERS:
  sum{i in ORDERS: size[i, c] < size[j, c] or size[i, c] = size[j, c] and i <= j} size[i, c] <= capacity[c] + noise});
param most_held := if card(LIMITS) > 0 then min{c in LIMITS} fitting[c] else card(ORDERS);   # [\bar k] by any batch

# Only a batch that runs holds orders.
s.t. opens{b in BATCHES}: sum{(j, b) in RIDES} assign[j, b] <= most_held * used[b];

# A batch stays within each capacity.
s.t. fits{c in LIMITS, b in BATCHES}: sum{(j, b) in RIDES} size[j, c] * assign[j, b] <= capacity[c];

# A batch lasts as long as each of its orders.
s.t. lasts{(j, m) in TAKES, b in BATCHES}: length[m, b] >= solo[j, m] * assign[j, b];

# Its capacity times its length covers its orders' sizes times their lengths.
s.t. area{c in LIMITS, b in BATCHES}: capacity[c] * length[limit_machine[c], b] >=
  sum{j in ORDERS} solo[j, limit_machine[c]] * size[j, c] * assign[j, b];

# [\lambda] How many orders are longer on the machine.
param longer{(j, m) in TAKES} := card({i in ORDERS: solo[i, m] > solo[j, m] or solo[i, m] = solo[j, m] and i < j});

# [W] The least that so many batches take: the long orders fill some, and the short ones have one each.
param least_work{m in MACHINES, b in 0..card(BATCHES)} := sum{j in ORDERS, t in 0..b - 1:
  longer[j, m] = min(t * most_held, card(ORDERS) - b + t)} solo[j, m];

# Each batch more adds to a machine's work, so a solver tries few batches first.
s.t. work{m in MACHINES}:
  sum{b in BATCHES} length[m, b] >= sum{b in BATCHES} (least_work[m, b] - least_work[m, b - 1]) * used[b];
#@if plain

#@include longest-sets with "ASSIGN" as "assign[j, b]" with "LENGTH" as "length[m, b]"
#@end

#@include line-times
