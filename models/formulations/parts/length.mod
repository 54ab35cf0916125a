var length{BATCHES} >= 0;   # [T] how long the batch takes

#@if serial
# Only a batch that runs holds orders.
s.t. opens{(j, b) in RIDES}: assign[j, b] <= used[b];

# A batch lasts as long as its setup and its orders together.
s.t. sums{b in BATCHES}: length[b] = setup * used[b] + sum{(j, b) in RIDES} time[j] * assign[j, b];
#@else
# [\underline p] A batch climbs a ladder of the times that its orders may have. This is its foot.
param shortest{b in BATCHES} := min{(j, b) in RIDES} time[j];

# [L] The rungs above it.
set RUNGS := setof{(j, b) in RIDES: time[j] > shortest[b]} (time[j], b);

# [\beta] The rung below.
param below{(t, b) in RUNGS} := max{(j, b) in RIDES: time[j] < t} time[j];

var reaches{RUNGS} binary;   # [y] 1 if the batch runs for at least this time

# A batch reaches a rung by way of the one below.
s.t. climbs{(t, b) in RUNGS}:
  reaches[t, b] <= if below[t, b] > shortest[b] then reaches[below[t, b], b] else used[b];

# A batch reaches the rung of each of its orders.
s.t. needs{(j, b) in RIDES}:
  assign[j, b] <= if time[j] > shortest[b] then reaches[time[j], b] else used[b];

# Long orders have room only as far as the batch has climbed, which makes the relaxation strong.
#@if one_limit
s.t. room{(t, b) in RUNGS}:
  sum{(j, b) in RIDES: time[j] >= t} size[j] * assign[j, b] <= capacity * reaches[t, b];
#@else
s.t. room{c in LIMITS, (t, b) in RUNGS}:
  sum{(j, b) in RIDES: time[j] >= t} size[j, c] * assign[j, b] <= capacity[c] * reaches[t, b];
#@end
#@if plain

# It climbs no higher than its longest order.
s.t. tops{(t, b) in RUNGS}: reaches[t, b] <= sum{(j, b) in RIDES: time[j] >= t} assign[j, b];
#@end

# A batch lasts as long as its highest rung.
s.t. lasts{b in BATCHES}:
  length[b] = (setup + shortest[b]) * used[b] + sum{(t, b) in RUNGS} (t - below[t, b]) * reaches[t, b];
#@end
