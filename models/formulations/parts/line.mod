#@if plain
set BATCHES := 1..card(ORDERS);      # [B] in their order at the first stage
#@else
param most_positions;                # [\bar b] [dominance] no more can end by the horizon
set BATCHES := 1..most_positions;    # [B] in their order at the first stage
#@end
set RIDES := ORDERS cross BATCHES;   # [A]

# [N] Machine k feeds machine m.
set FEEDS := {k in MACHINES, m in MACHINES: stage[m] = stage[k] + 1};

var assign{RIDES} binary;   # [x] 1 if the order is in the batch, at every stage
var makespan >= 0;          # [C_{\max}] no sooner than the last batch ends

minimize objective: makespan;

#@include place
