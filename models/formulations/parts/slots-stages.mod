#@if permutation

# A batch keeps its orders and its position from stage to stage.
s.t. keeps{k in LANES, (j, l, b) in RIDES: lane_stage[l] = lane_stage[k] + 1}: assign[j, l, b] = assign[j, k, b];

# It waits for itself to leave the stage before.
s.t. moves{k in LANES, (l, b) in BATCHES: lane_stage[l] = lane_stage[k] + 1}: start[l, b] >= finish[k, b];
#@else

var passed{ORDERS, 1..last_stage - 1} >= 0, <= horizon;   # [D] no sooner than the order leaves the stage

# An order leaves a stage when its batch there ends.
s.t. passes{(j, l, b) in RIDES: lane_stage[l] < last_stage}:
  passed[j, lane_stage[l]] >= finish[l, b] - horizon * (1 - assign[j, l, b]);

param briefest{k in 1..last_stage} := min{j in ORDERS} quickest[j, k];   # [\underline p'] of a batch there

# That is no sooner than its position allows.
s.t. lines{j in ORDERS, k in 1..last_stage - 1}: passed[j, k] >= sum{(j, l, b) in RIDES: lane_stage[l] = k}
  (max(head[j, k], (b - 1) * briefest[k]) + length[j, l]) * assign[j, l, b];

# A batch waits for its orders to leave the stage before.
s.t. arrives{(j, l, b) in RIDES: lane_stage[l] > 1}:
  start[l, b] >= passed[j, lane_stage[l] - 1] - horizon * (1 - assign[j, l, b]);
#@end
#@if consistent

set PAIRS := {i in ORDERS, j in ORDERS: i < j};   # [P]
var together{PAIRS} >= 0, <= 1;                   # [v] 1 if the two travel in one batch

# Orders that share a batch are together.
s.t. joins{(i, j) in PAIRS, (i, l, b) in RIDES: (j, l, b) in RIDES}:
  assign[i, l, b] + assign[j, l, b] - 1 <= together[i, j];

# Orders that are together share every batch.
s.t. parts{(i, j) in PAIRS, (i, l, b) in RIDES}:
  assign[i, l, b] - (if (j, l, b) in RIDES then assign[j, l, b]) <= 1 - together[i, j];
#@end
