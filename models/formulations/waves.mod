# A line whose batches are formed anew at each stage, with no serial machine; makespan.
# A wave has one position at each stage, which may be empty, and moves down the line like a batch of a
# permutation flow. An order may drop back to a later wave between stages, but never move up. There is no big-M.
#
# Every schedule has this form. List the last stage's batches in their order, each after those that it waits
# for, and start a new wave wherever the stage does not rise.

#@include plant

#@if plain
set BATCHES := 1..last_stage * (card(ORDERS) - 1) + 1;   # [B] the waves
#@else
param most_waves;                 # [\bar b] [dominance] no more can end by the end of a known schedule
set BATCHES := 1..most_waves;     # [B] the waves
#@end

# [N] Machine k feeds machine m.
set FEEDS := {k in MACHINES, m in MACHINES: stage[m] = stage[k] + 1};

var assign{TAKES, BATCHES} binary;            # [x] 1 if the order is in that wave on the machine
var start{MACHINES, BATCHES} >= 0;            # [S] when the wave starts there
#@if not plain and whole_times
var length{MACHINES, BATCHES} integer >= 0;   # [T] at least how long it takes there; all times are whole
#@else
var length{MACHINES, BATCHES} >= 0;           # [T] at least how long it takes there
#@end
var makespan >= 0;                            # [C_{\max}] no sooner than the last batch ends

minimize objective: makespan;

# Each order is in one wave on each machine.
s.t. place{(j, m) in TAKES}: sum{b in BATCHES} assign[j, m, b] = 1;

# It stays in its wave, or drops back to a later one.
s.t. drops{j in ORDERS, (k, m) in FEEDS}: sum{b in BATCHES} b * assign[j, m, b] >= sum{b in BATCHES} b * assign[j, k, b];

# A batch stays within each capacity.
s.t. fits{c in LIMITS, b in BATCHES}: sum{j in ORDERS} size[j, c] * assign[j, limit_machine[c], b] <= capacity[c];

# A batch lasts as long as each of its orders.
s.t. lasts{(j, m) in TAKES, b in BATCHES}: length[m, b] >= solo[j, m] * assign[j, m, b];

# Its capacity times its length covers its orders' sizes times their lengths.
s.t. area{c in LIMITS, b in BATCHES}: capacity[c] * length[limit_machine[c], b] >=
  sum{j in ORDERS} solo[j, limit_machine[c]] * size[j, c] * assign[j, limit_machine[c], b];

# A machine runs the waves in their order.
s.t. follows{m in MACHINES, b in BATCHES: b > 1}: start[m, b] >= start[m, b - 1] + length[m, b - 1];

# A wave waits for itself to leave the stage before.
s.t. moves{(k, m) in FEEDS, b in BATCHES}: start[m, b] >= start[k, b] + length[k, b];

# The makespan covers the last wave.
s.t. spans{m in MACHINES: stage[m] = last_stage}: makespan >= start[m, card(BATCHES)] + length[m, card(BATCHES)];

# It also covers each machine's work, and the least time before and after that.
s.t. load{m in MACHINES}: makespan >=
  min{j in ORDERS} head[j, stage[m]] + sum{b in BATCHES} length[m, b] + min{j in ORDERS} tail[j, stage[m]];
#@if plain

#@include longest-sets with "ASSIGN" as "assign[j, m, b]" with "LENGTH" as "length[m, b]"

#@include derived-horizon

var done{ORDERS} >= 0, <= horizon;   # [C] when the order is complete

# An order is not done before its wave leaves the last stage.
s.t. leaves{(j, m) in TAKES, b in BATCHES: stage[m] = last_stage}:
  done[j] >= start[m, b] + length[m, b] - horizon * (1 - assign[j, m, b]);

# Nor is it done later.
s.t. lingers{(j, m) in TAKES, b in BATCHES: stage[m] = last_stage}:
  done[j] <= start[m, b] + length[m, b] + horizon * (1 - assign[j, m, b]);
#@end

#@if start
#@include planned
param planned_wave{PLANNED};
param planned_amount{ORDERS, PLANNED} default 0;

param start_assign{(j, m) in TAKES, b in BATCHES} :=
  sum{p in PLANNED: planned_machine[p] = m and planned_wave[p] = b} planned_amount[j, p];
#@end
solve;

table plan{(j, m) in TAKES, b in BATCHES: assign[j, m, b] > 0.5} OUT "CSV" "plan.csv":
  m ~ machine, b ~ batch, start[m, b] ~ start, j ~ order;

end;
