# Where all orders take the same time, so does every batch that runs.
s.t. runs{(l, b) in BATCHES: l in STEADY}:
  finish[l, b] = start[l, b] + (max{(j, l, b) in RIDES} length[j, l]) * used[l, b];
#@if serial

# A serial batch lasts as long as its setup and its orders together.
s.t. sums{(l, b) in BATCHES: serial[lane_machine[l]]}: finish[l, b] = start[l, b] +
  setup[lane_machine[l]] * used[l, b] + sum{(j, l, b) in RIDES} time[j, lane_machine[l]] * assign[j, l, b];
#@end

# Any other lasts as long as each of its orders.
s.t. lasts{(j, l, b) in RIDES: l in UNEVEN}: finish[l, b] >= start[l, b] + length[j, l] * assign[j, l, b];
#@if not split

# It also lasts as long as its orders together, each by its share of a capacity. This lifts the relaxation.
s.t. area{c in LIMITS, (l, b) in BATCHES: l in UNEVEN and limit_machine[c] = lane_machine[l] and capacity[c] > 0}:
  finish[l, b] >= start[l, b] + sum{(j, l, b) in RIDES} length[j, l] * size[j, c] / capacity[c] * assign[j, l, b];
#@end
#@if plain

var sets{(j, l, b) in RIDES: l in UNEVEN} >= 0;   # [y] the order's part in setting the batch's length

# Only its own orders set a batch's length.
s.t. owns{(j, l, b) in RIDES: l in UNEVEN}: sets[j, l, b] <= assign[j, l, b];

# Their parts add up to one.
s.t. settles{(l, b) in BATCHES: l in UNEVEN}: sum{(j, l, b) in RIDES} sets[j, l, b] = used[l, b];

# So it lasts no longer than the longest of them.
s.t. stops{(l, b) in BATCHES: l in UNEVEN}:
  finish[l, b] <= start[l, b] + sum{(j, l, b) in RIDES} length[j, l] * sets[j, l, b];
#@end
