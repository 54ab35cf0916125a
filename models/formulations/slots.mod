# One machine; any goal. It has positions for batches, which are used from the first on, and each has a
# start and an end.

#@include machine

#@if given_horizon
#@include given-horizon
#@else
# [H] Some best schedule has ended by then. It is the big-M.
param horizon default
#@if releases
  max{j in ORDERS} release[j] +
#@end
  sum{j in ORDERS} (setup + time[j]);
#@end

param shortest := setup + min{j in ORDERS} time[j];   # [\underline p] of a batch
param longest := setup + max{j in ORDERS} time[j];    # [\overline p] of an order alone

set BATCHES := 1..card(ORDERS);      # [B] in running order
set RIDES := ORDERS cross BATCHES;   # [A]

var assign{RIDES} binary;                # [x] 1 if the order is in the batch
var used{BATCHES} binary;                # [u] 1 if the batch runs
var start{BATCHES} >= 0, <= horizon;     # [S] when its setup starts
#@if plain or serial
var finish{BATCHES} >= 0, <= horizon;    # [E] when it ends
#@else
var finish{BATCHES} >= 0, <= horizon;    # [E] no sooner than it ends
#@end

#@include place

#@include fits

# A batch that holds an order runs.
s.t. opens{(j, b) in RIDES}: assign[j, b] <= used[b];

# A batch that runs holds an order.
s.t. filled{b in BATCHES}: sum{(j, b) in RIDES} assign[j, b] >= used[b];

# The positions are used from the first on.
s.t. packed{b in BATCHES: b > 1}: used[b - 1] >= used[b];

# The batches run in their order.
s.t. follows{b in BATCHES: b > 1}: start[b] >= finish[b - 1];

#@if serial
# A batch lasts as long as its setup and its orders together.
s.t. sums{b in BATCHES}:
  finish[b] = start[b] + setup * used[b] + sum{(j, b) in RIDES} time[j] * assign[j, b];
#@else
# If all orders take the same time, so does every batch that runs.
s.t. runs{b in BATCHES: shortest = longest}: finish[b] = start[b] + longest * used[b];

# Otherwise it lasts as long as each of its orders.
s.t. lasts{(j, b) in RIDES: shortest < longest}: finish[b] >= start[b] + (setup + time[j]) * assign[j, b];

# It also lasts as long as its orders together, each by its share of the capacity. This lifts the relaxation.
#@if one_limit
s.t. area{b in BATCHES: shortest < longest and capacity > 0}:
  finish[b] >= start[b] + sum{(j, b) in RIDES} (setup + time[j]) * size[j] / capacity * assign[j, b];
#@else
s.t. area{c in LIMITS, b in BATCHES: shortest < longest and capacity[c] > 0}:
  finish[b] >= start[b] + sum{(j, b) in RIDES} (setup + time[j]) * size[j, c] / capacity[c] * assign[j, b];
#@end
#@if plain

var sets{RIDES} >= 0;   # [y] the order's part in setting the batch's length

# Only its own orders set a batch's length.
s.t. owns{(j, b) in RIDES}: sets[j, b] <= assign[j, b];

# Their parts add up to one.
s.t. settles{b in BATCHES}: sum{(j, b) in RIDES} sets[j, b] = used[b];

# So it lasts no longer than the longest of them.
s.t. stops{b in BATCHES}: finish[b] <= start[b] + sum{(j, b) in RIDES} (setup + time[j]) * sets[j, b];
#@end
#@end
#@if releases

# A batch waits for its orders.
s.t. waits{(j, b) in RIDES: release[j] > 0}: start[b] >= release[j] * assign[j, b];
#@end
#@if families

set KINDS := setof{j in ORDERS} family[j];   # [F]
var kind{KINDS, BATCHES} binary;             # [k] 1 if the batch is of that family

# A batch that runs is of one family.
s.t. pure{b in BATCHES}: sum{f in KINDS} kind[f, b] = used[b];

# It is that of its orders.
s.t. belongs{(j, b) in RIDES}: kind[family[j], b] >= assign[j, b];
#@end
#@if plain or order_ends

#@include done

# An order ends no sooner than its position allows. Unlike a big-M row, this binds in the relaxation.
s.t. queues{j in ORDERS}: done[j] >=
#@if releases
  sum{(j, b) in RIDES} (max(release[j], (b - 1) * shortest) + setup + time[j]) * assign[j, b];
#@else
  sum{(j, b) in RIDES} ((b - 1) * shortest + setup + time[j]) * assign[j, b];
#@end
#@end

#@include goals-by-time
#@if makespan

# The makespan covers the last position.
s.t. spans: makespan >= finish[card(BATCHES)];
#@end
#@if batches

# These are the batches that count.
s.t. counts: batches = sum{b in BATCHES} used[b];
#@end

#@include objective

#@include start-by-turn
solve;

table plan{(j, b) in RIDES: assign[j, b] > 0.5} OUT "CSV" "plan.csv":
  b ~ batch, start[b] ~ start, j ~ order;

end;
