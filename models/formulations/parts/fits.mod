#@if one_limit
# A batch stays within the capacity.
s.t. fits{b in BATCHES}: sum{(j, b) in RIDES} size[j] * assign[j, b] <= capacity * used[b];
#@else
# A batch stays within each capacity.
s.t. fits{c in LIMITS, b in BATCHES}:
  sum{(j, b) in RIDES} size[j, c] * assign[j, b] <= capacity[c] * used[b];
#@end
