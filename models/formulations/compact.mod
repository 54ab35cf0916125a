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

# A batch stays within each capacity.
s.t. fits{c in LIMITS, b in BATCHES}: sum{(j, b) in RIDES} size[j, c] * assign[j, b] <= capacity[c];

# A batch lasts as long as each of its orders.
s.t. lasts{(j, m) in TAKES, b in BATCHES}: length[m, b] >= solo[j, m] * assign[j, b];

# Its capacity times its length covers its orders' sizes times their lengths.
s.t. area{c in LIMITS, b in BATCHES}: capacity[c] * length[limit_machine[c], b] >=
  sum{j in ORDERS} solo[j, limit_machine[c]] * size[j, c] * assign[j, b];
#@if plain

#@include longest-sets with "ASSIGN" as "assign[j, b]" with "LENGTH" as "length[m, b]"
#@end

#@include line-times
