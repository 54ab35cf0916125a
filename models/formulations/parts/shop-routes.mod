# A step starts after the one before it.
s.t. moves{(p, o) in MOVES}: start[o] >= finish[p];
#@if instants

# Their ranks keep that sequence.
s.t. movesrank{(p, o) in MOVES}: rank[o] >= rank[p] + 1;
#@end
#@if waits

# [N'] The order may go from machine k to machine m.
set HOPS := {(p, o) in MOVES, (p, k) in CHOICES, (o, m) in CHOICES};

# It waits at least so long between them.
s.t. rests{(p, o, k, m) in HOPS: least_wait[o, k, m] > 0}: start[o] >= finish[p] + least_wait[o, k, m] -
  least_wait[o, k, m] * (2 - on[p, k] - on[o, m]);

# It waits at most so long.
s.t. hurries{(p, o, k, m) in HOPS: most_wait[o, k, m] < Infinity}: start[o] <= finish[p] + most_wait[o, k, m] +
  max(0, last_start[o] - first_end[p] - most_wait[o, k, m]) * (2 - on[p, k] - on[o, m]);

# A first step waits at least so long after the release.
s.t. restsfirst{(j, o) in FIRST}: start[o] >= release[j] + sum{(o, m) in CHOICES} least_first_wait[o, m] * on[o, m];

# It waits at most so long.
s.t. hurriesfirst{(j, o) in FIRST}:
  start[o] <= release[j] + sum{(o, m) in CHOICES} min(last_start[o] - release[j], most_first_wait[o, m]) * on[o, m];
#@end

var done{j in ORDERS} >= 0, <= latest[j];   # [C] when the order is complete

#@if optional or drops
#@include shop-completion
#@else
#@if waits
# An order is complete after its last step, and the wait that follows it.
s.t. completes{(j, o) in FINAL}: done[j] = finish[o] + sum{(o, m) in CHOICES} last_wait[o, m] * on[o, m];
#@else
# An order is complete with its last step.
s.t. completes{(j, o) in FINAL}: done[j] = finish[o];
#@end
#@end
#@if precedences

set PRECEDES within ORDERS cross ORDERS;   # [\prec] the first is complete before the second starts

#@if optional
# An order that stays starts after those that must precede it.
s.t. precedes{(i, j) in PRECEDES, (j, o) in FIRST}: start[o] >= done[i] - latest[i] * (1 - kept[j]);

# So those stay too.
s.t. needs{(i, j) in PRECEDES}: kept[j] <= kept[i];
#@else
# An order starts after those that must precede it.
s.t. precedes{(i, j) in PRECEDES, (j, o) in FIRST}: start[o] >= done[i];
#@end
#@if instants

# Their ranks keep that sequence.
s.t. precedesrank{(i, j) in PRECEDES, (i, p) in FINAL, (j, o) in FIRST}: rank[o] >= rank[p] + 1;
#@end
#@end
#@if together

set TOGETHER within ORDERS cross ORDERS;   # [\mathcal Y] these share all their batches

# Where the first of them is, so is the second.
s.t. accompanies{(i, j) in TOGETHER, (i, k, o) in STEPS, (j, k, p) in STEPS, (o, l, m) in RIDES}:
  assign[o, l, m] <= if (p, l, m) in RIDES then assign[p, l, m];
#@if optional

# Neither stays without the other.
s.t. inseparable{(i, j) in TOGETHER}: kept[i] = kept[j];
#@end
#@end
#@if consistent or permutation

set COUPLES := {i in ORDERS, j in ORDERS: i < j};   # [\mathcal V]

# [\mathcal W] Their operations at one stage.
set BESIDE := setof{(i, j) in COUPLES, (i, k, o) in STEPS, (j, k, p) in STEPS} (o, p);

var together{COUPLES} binary;   # [v] 1 if the two travel in one batch

# Orders that share one batch travel together.
s.t. joins{(o, p) in BESIDE, (o, l, m) in RIDES: (p, l, m) in RIDES}:
  assign[o, l, m] + assign[p, l, m] - 1 <= together[order_of[o], order_of[p]];

#@if optional
# Orders that travel together share every batch. One that is left out may count as travelling with any.
s.t. shares{(o, p) in BESIDE, (o, l, m) in RIDES}:
  assign[o, l, m] - (if (p, l, m) in RIDES then assign[p, l, m]) <= 2 - together[order_of[o], order_of[p]] - kept[order_of[p]];
#@else
# Orders that travel together share every batch.
s.t. shares{(o, p) in BESIDE, (o, l, m) in RIDES}:
  assign[o, l, m] - (if (p, l, m) in RIDES then assign[p, l, m]) <= 1 - together[order_of[o], order_of[p]];
#@end
#@end
#@if permutation

var ahead{COUPLES} binary;   # [\alpha] if they travel apart, 1 if the first passes every stage first

# An order that is ahead stays ahead.
s.t. leads{(o, p) in BESIDE}: start[p] >= finish[o] - max(0, last_end[o] - first_start[p]) *
  (1 - ahead[order_of[o], order_of[p]] + together[order_of[o], order_of[p]]);

# One that is behind stays behind.
s.t. trails{(o, p) in BESIDE}: start[o] >= finish[p] - max(0, last_end[p] - first_start[o]) *
  (ahead[order_of[o], order_of[p]] + together[order_of[o], order_of[p]]);
#@if instants

# Their ranks keep that sequence.
s.t. leadsrank{(o, p) in BESIDE}:
  rank[p] >= rank[o] + 1 - ranks * (1 - ahead[order_of[o], order_of[p]] + together[order_of[o], order_of[p]]);

# They do so either way round.
s.t. trailsrank{(o, p) in BESIDE}:
  rank[o] >= rank[p] + 1 - ranks * (ahead[order_of[o], order_of[p]] + together[order_of[o], order_of[p]]);
#@end
#@end
