#@if past

# A batch waits for the load that is running.
s.t. freed{(l, b) in BATCHES: b = 1}: start[l, b] >= free_at[lane_machine[l]] * used[l, b];
#@end
#@if families

set KINDS := setof{(j, l, b) in RIDES} (family[j, lane_machine[l]], l, b);   # [\mathcal K]
var kind{KINDS} binary;   # [z] 1 if the batch is of that family

# A batch that runs is of one family.
s.t. pure{(l, b) in BATCHES}: sum{(f, l, b) in KINDS} kind[f, l, b] = used[l, b];

# It is that of its orders.
s.t. belongs{(j, l, b) in RIDES}: kind[family[j, lane_machine[l]], l, b] >= assign[j, l, b];
#@end
#@if changeovers

# [\hat\delta] The longest changeover from a family.
param longest_from{f in FAMILIES, l in LANES} := max{g in FAMILIES} changeover[lane_machine[l], f, g];

# A changeover passes between one batch and the next.
s.t. changes{(f, l, b) in KINDS: b > 1 and longest_from[f, l] > 0}: start[l, b] >= finish[l, b - 1] +
  sum{(g, l, b) in KINDS} changeover[lane_machine[l], f, g] * kind[g, l, b] -
  longest_from[f, l] * (1 - kind[f, l, b - 1]);

# The first batch waits for the changeover from the initial state.
s.t. prepares{(l, b) in BATCHES: b = 1}: start[l, b] >=
#@if past
  free_at[lane_machine[l]] * used[l, b] +
#@end
  sum{(g, l, b) in KINDS} first_changeover[lane_machine[l], g] * kind[g, l, b];
#@end
#@if hours

# [I] The batch may lie in opening w.
set INSIDE := {(l, b) in BATCHES, w in OPENINGS: opening_machine[w] = lane_machine[l]};
var inside{INSIDE} binary;   # [i] 1 if it does

# A batch that runs lies in one opening.
s.t. picks{(l, b) in BATCHES: keeps_hours[lane_machine[l]]}: sum{(l, b, w) in INSIDE} inside[l, b, w] = used[l, b];

# It starts after that begins.
s.t. reopens{(l, b) in BATCHES: keeps_hours[lane_machine[l]]}:
  start[l, b] >= sum{(l, b, w) in INSIDE} opens_at[w] * inside[l, b, w];

# It ends before that does.
s.t. closes{(l, b) in BATCHES: keeps_hours[lane_machine[l]]}:
  finish[l, b] <= horizon - sum{(l, b, w) in INSIDE} max(0, horizon - closes_at[w]) * inside[l, b, w];
#@end
