# One machine; the greatest lateness or tardiness.
# [dominance] Some best schedule runs its batches in the order of their first due dates. So a batch is
# named after its first due order, and needs neither a position nor a big-M.

#@include machine
#@include goals

# [\pi] An order's turn by due date; names break ties.
param turn{j in ORDERS} := card({i in ORDERS: due[i] < due[j] or due[i] = due[j] and i <= j});

set BATCHES := ORDERS;   # [B]

# [A] Order j may ride in the batch of order b.
set RIDES := {j in ORDERS, b in BATCHES: j = b or turn[j] > turn[b]
#@include may-share

var assign{RIDES} binary;     # [x] 1 if the order is in the batch
var used{BATCHES} binary;     # [u] 1 if the batch runs
var finish{BATCHES} >= 0;     # [E] when it and the batches before it have ended

#@include objective

#@include place

# A batch runs if it holds the order that it is named after.
s.t. leads{b in BATCHES}: used[b] = assign[b, b];

#@include fits

#@include length

# The batches run in turn, without a pause.
s.t. follows{b in BATCHES}: finish[b] = sum{a in BATCHES: turn[a] = turn[b] - 1} finish[a] + length[b];

# The last batch up to b that runs holds an order which is due no later than order b.
#@if max_lateness
s.t. covers{b in DUE}: lateness >= finish[b] - due[b];
#@else
s.t. covers{b in DUE}: tardiness >= finish[b] - due[b];
#@end
#@if plain

param horizon default sum{j in ORDERS} (setup + time[j]);   # [H] every batch has ended by then

#@include done
#@end

#@include start-by-leader
solve;

table plan{(j, b) in RIDES: assign[j, b] > 0.5} OUT "CSV" "plan.csv": turn[b] ~ batch, j ~ order;

end;
