# A line whose batches are formed anew at each stage, with no serial machine; makespan.
# Each machine has positions of its own, and an order's time of leaving one machine ties it to the next.
# The horizon is not held to a known schedule, so that any filling of the positions gives a solver a schedule.

#@include plant

#@include derived-horizon

#@if plain
set BATCHES := 1..card(ORDERS);     # [B] the positions on a machine
#@else
param most_positions;               # [\bar b] [dominance] no more can end by the end of a known schedule
set BATCHES := 1..most_positions;   # [B] the positions on a machine
#@end

# [N] Machine k feeds machine m.
set FEEDS := {k in MACHINES, m in MACHINES: stage[m] = stage[k] + 1};

var assign{TAKES, BATCHES} binary;            # [x] 1 if the order is at that position on the machine
var start{MACHINES, BATCHES} >= 0;            # [S] when the batch starts there
#@if not plain and whole_times
var length{MACHINES, BATCHES} integer >= 0;   # [T] at least how long it takes there; all times are whole
#@else
var length{MACHINES, BATCHES} >= 0;           # [T] at least how long it takes there
#@end
var leaves{TAKES} >= 0, <= horizon;           # [E] no sooner than the order leaves the machine
var makespan >= 0;                            # [C_{\max}] no sooner than the last batch ends

minimize objective: makespan;

# Each order is in one batch on each machine.
s.t. place{(j, m) in TAKES}: sum{b in BATCHES} assign[j, m, b] = 1;

# A batch stays within each capacity.
s.t. fits{c in LIMITS, b in BATCHES}: sum{j in ORDERS} size[j, c] * assign[j, limit_machine[c], b] <= capacity[c];

# A batch lasts as long as each of its orders.
s.t. lasts{(j, m) in TAKES, b in BATCHES}: length[m, b] >= solo[j, m] * assign[j, m, b];

# Its capacity times its length covers its orders' sizes times their lengths.
s.t. area{c in LIMITS, b in BATCHES}: capacity[c] * length[limit_machine[c], b] >=
  sum{j in ORDERS} solo[j, limit_machine[c]] * size[j, c] * assign[j, limit_machine[c], b];

# A machine runs its batches in their order.
s.t. follows{m in MACHINES, b in BATCHES: b > 1}: start[m, b] >= start[m, b - 1] + length[m, b - 1];

# An order leaves with its batch.
s.t. ends{(j, m) in TAKES, b in BATCHES}: leaves[j, m] >= start[m, b] + length[m, b] - horizon * (1 - assign[j, m, b]);

# A batch waits for its orders to leave the stage before.
s.t. waits{j in ORDERS, (k, m) in FEEDS, b in BATCHES}: start[m, b] >= leaves[j, k] - horizon * (1 - assign[j, m, b]);

# The makespan covers the last position.
s.t. spans{m in MACHINES: stage[m] = last_stage}: makespan >= start[m, card(BATCHES)] + length[m, card(BATCHES)];

# It also covers each machine's work, and the least time before and after that.
s.t. load{m in MACHINES}: makespan >=
  min{j in ORDERS} head[j, stage[m]] + sum{b in BATCHES} length[m, b] + min{j in ORDERS} tail[j, stage[m]];
#@if plain

#@include longest-sets with "ASSIGN" as "assign[j, m, b]" with "LENGTH" as "length[m, b]"

var done{ORDERS} >= 0, <= horizon;   # [C] when the order is complete

# An order is not done before it leaves the last stage.
s.t. completes{(j, m) in TAKES: stage[m] = last_stage}: done[j] >= leaves[j, m];

# Nor is it done after its batch there.
s.t. lingers{(j, m) in TAKES, b in BATCHES: stage[m] = last_stage}:
  done[j] <= start[m, b] + length[m, b] + horizon * (1 - assign[j, m, b]);
#@end

#@if start
#@include planned
param planned_amount{ORDERS, PLANNED} default 0;

param start_assign{(j, m) in TAKES, b in BATCHES} :=
  sum{p in PLANNED: planned_machine[p] = m and planned_turn[p] = b} planned_amount[j, p];
#@end
solve;

table plan{(j, m) in TAKES, b in BATCHES: assign[j, m, b] > 0.5} OUT "CSV" "plan.csv":
  m ~ machine, b ~ batch, start[m, b] ~ start, j ~ order;

end;
