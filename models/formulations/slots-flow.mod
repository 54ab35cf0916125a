# Any flow, of whole or split orders; any goal. Each unit has positions for batches, which are used from the
# first on, and each has a start and an end. Identical units are told apart by how many batches they run.

#@include plant
set LANES;                                           # [\Lambda] the machines' units
param lane_machine{LANES} symbolic in MACHINES;      # [m]
param lane_unit{LANES} integer >= 1;                 # [\nu] its number there
#@if hours

#@include openings
#@end

#@if split
param grains{j in ORDERS} := round(quantity[j] / grain);              # [q] of the order
param most_grains{m in MACHINES} := floor(room[m] / grain + noise);   # [K] in a batch

check{j in ORDERS}: abs(grains[j] - quantity[j] / grain) < 0.001;

# [\hat n] Pieces can be moved into earlier batches until each is full or ends an order.
param filling{m in MACHINES} :=
  floor(sum{(j, m) in TAKES} (grains[j] - 1) / most_grains[m] + noise) + card({(j, m) in TAKES});

#@if changeovers
# [\bar n] A small batch may also shorten a changeover, by going between two others.
param most_batches{m in MACHINES} := min(sum{(j, m) in TAKES} grains[j], filling[m] *
  (if exists{(j, m) in TAKES} longest_changeover[m] > solo[j, m] then card(FAMILIES) + 1 else 1));
#@else
param most_batches{m in MACHINES} := filling[m];   # [\bar n]
#@end
#@else
param most_batches{m in MACHINES} := card({(j, m) in TAKES});   # [\bar n]
#@end

#@if given_horizon or not split
#@include horizon
#@else
# [H] Some best schedule has ended by then.
param horizon default
#@if releases
  max{j in ORDERS} release[j] +
#@end
#@if changeovers
  sum{m in MACHINES} most_batches[m] * longest_changeover[m] +
#@end
  sum{m in MACHINES: most_batches[m] > 0} most_batches[m] * max{(j, m) in TAKES} solo[j, m];
#@end

# [N] A machine's u-th busiest unit runs at most that share of its batches.
param positions{l in LANES} := floor(most_batches[lane_machine[l]] / lane_unit[l] + noise);

param lane_stage{l in LANES} := stage[lane_machine[l]];   # [\kappa']

set BATCHES := {l in LANES, b in 1..positions[l]};                            # [B] position b of unit l
set RIDES := {j in ORDERS, (l, b) in BATCHES: (j, lane_machine[l]) in TAKES};  # [A]

param length{j in ORDERS, l in LANES} := setup[lane_machine[l]] + time[j, lane_machine[l]];   # [t']

# [\mathcal F] The units on which every batch takes the same time, and those where the longest order decides.
set STEADY := {l in LANES: positions[l] > 0
#@if serial
  and not serial[lane_machine[l]]
#@end
  and min{(j, l, 1) in RIDES} length[j, l] = max{(j, l, 1) in RIDES} length[j, l]};
#@if serial
set UNEVEN := {l in LANES: not serial[lane_machine[l]]} diff STEADY;   # [\mathcal V]
#@else
set UNEVEN := LANES diff STEADY;   # [\mathcal V]
#@end

var assign{RIDES} binary;                # [x] 1 if the order is in the batch
var used{BATCHES} binary;                # [u] 1 if the batch runs
var start{BATCHES} >= 0, <= horizon;     # [S] when its setup starts
#@if plain
var finish{BATCHES} >= 0, <= horizon;    # [E] when it ends
#@else
var finish{BATCHES} >= 0, <= horizon;    # [E] no sooner than it ends
#@end

#@if split
#@include slots-pieces
#@else
# Each order is in one batch at each stage.
s.t. place{j in ORDERS, k in 1..last_stage}: sum{(j, l, b) in RIDES: lane_stage[l] = k} assign[j, l, b] = 1;

# A batch that runs stays within each capacity.
s.t. fits{c in LIMITS, (l, b) in BATCHES: limit_machine[c] = lane_machine[l]}:
  sum{(j, l, b) in RIDES} size[j, c] * assign[j, l, b] <= capacity[c] * used[l, b];
#@end

# A batch that holds an order runs.
s.t. opens{(j, l, b) in RIDES}: assign[j, l, b] <= used[l, b];

# A batch that runs holds an order.
s.t. filled{(l, b) in BATCHES}: sum{(j, l, b) in RIDES} assign[j, l, b] >= used[l, b];

# A unit's positions are used from the first on.
s.t. packed{(l, b) in BATCHES: b > 1}: used[l, b - 1] >= used[l, b];

# A unit runs no more batches than the one before it.
s.t. busier{k in LANES, (l, b) in BATCHES: lane_machine[k] = lane_machine[l] and lane_unit[k] = lane_unit[l] - 1}:
  used[k, b] >= used[l, b];

# A unit runs its batches in their order.
s.t. follows{(l, b) in BATCHES: b > 1}: start[l, b] >= finish[l, b - 1];

#@include slots-lengths
#@if releases or stages

# A batch starts no sooner than its orders can be there.
s.t. waits{(j, l, b) in RIDES: head[j, lane_stage[l]] > 0}:
  start[l, b] >= head[j, lane_stage[l]] * assign[j, l, b];
#@end
#@include slots-machine
#@if stages
#@include slots-stages
#@end
#@if plain or order_ends

#@if plain
var done{ORDERS} >= 0, <= horizon;   # [C] when the order is complete
#@else
var done{ORDERS} >= 0, <= horizon;   # [C] no sooner than the order is complete
#@end

set FINAL := {(j, l, b) in RIDES: lane_stage[l] = last_stage};   # [A^*]

# An order is not done before its batch ends.
s.t. leaves{(j, l, b) in FINAL}: done[j] >= finish[l, b] - horizon * (1 - assign[j, l, b]);
#@if floors

param begun_until{ORDERS} >= 0;   # [\underline C] when a part or piece that has begun is complete

# Nor before what has begun.
s.t. awaits{j in ORDERS}: done[j] >= begun_until[j];
#@end
#@if plain and not split and not floors

# Nor is it done later.
s.t. lingers{(j, l, b) in FINAL}: done[j] <= finish[l, b] + horizon * (1 - assign[j, l, b]);
#@end
#@if plain and split or plain and floors

var last{FINAL} binary;   # [k] 1 if the order is complete with this batch

# That is a batch which holds it.
s.t. carries{(j, l, b) in FINAL}: last[j, l, b] <= assign[j, l, b];

# It is done when that batch ends.
s.t. lingers{(j, l, b) in FINAL}: done[j] <= finish[l, b] + horizon * (1 - last[j, l, b]);

#@if floors
# Without such a batch, it is complete with what has begun.
s.t. concludes{j in ORDERS}: done[j] <= begun_until[j] + horizon * sum{(j, l, b) in FINAL} last[j, l, b];
#@else
# Each order has one such batch.
s.t. concludes{j in ORDERS}: sum{(j, l, b) in FINAL} last[j, l, b] = 1;
#@end
#@end
#@if not split

param shortest := min{j in ORDERS} quickest[j, last_stage];   # [\underline p] of a batch at the last stage

# An order ends no sooner than its position allows. Unlike a big-M row, this binds in the relaxation.
s.t. queues{j in ORDERS}: done[j] >=
  sum{(j, l, b) in FINAL} (max(head[j, last_stage], (b - 1) * shortest) + length[j, l]) * assign[j, l, b];
#@end
#@end

#@include goals-by-time
#@if makespan

# The makespan covers each unit's last position.
s.t. spans{(l, b) in BATCHES: b = positions[l] and lane_stage[l] = last_stage}: makespan >= finish[l, b];
#@end
#@if makespan and stages

# After a batch, each of its orders has the later stages to pass.
s.t. trails{(j, l, b) in RIDES: tail[j, lane_stage[l]] > 0}:
  makespan >= finish[l, b] + tail[j, lane_stage[l]] * assign[j, l, b];
#@end
#@if batches

# These are the batches that count.
s.t. counts: batches = sum{(l, b) in BATCHES} used[l, b];
#@end
#@if share
#@include slots-shares
#@end

#@include objective

#@if start
#@include planned
param planned_amount{ORDERS, PLANNED} default 0;

set PLANNED_AT{(l, b) in BATCHES} :=
  {p in PLANNED: planned_machine[p] = lane_machine[l] and planned_unit[p] = lane_unit[l] and planned_turn[p] = b};

#@if split
param start_piece{(j, l, b) in RIDES} := sum{p in PLANNED_AT[l, b]} planned_amount[j, p];
#@else
param start_assign{(j, l, b) in RIDES} := sum{p in PLANNED_AT[l, b]} planned_amount[j, p];
#@end
#@end
solve;

table plan{(j, l, b) in RIDES: assign[j, l, b] > 0.5} OUT "CSV" "plan.csv":
#@if split
  round(piece[j, l, b]) * grain ~ amount,
#@end
  lane_machine[l] ~ machine, lane_unit[l] ~ unit, b ~ batch, start[l, b] ~ start, j ~ order;

end;
