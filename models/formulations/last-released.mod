# One machine with releases; makespan. After Trindade, de Araujo, Fampa and Müller (2018).
# [dominance] A batch is ready at its last release, and some best schedule runs the batches as they become
# ready. So each is named after its last order to arrive, and needs neither a position nor a big-M.

#@include machine

# [\pi] An order's turn by release; names break ties.
param turn{j in ORDERS} :=
  card({i in ORDERS: release[i] < release[j] or release[i] = release[j] and i <= j});

set BATCHES := ORDERS;   # [B]

# [A] Order j may wait for order b, and ride in its batch.
set RIDES := {j in ORDERS, b in BATCHES: j = b or turn[j] < turn[b]
#@include may-share

var assign{RIDES} binary;   # [x] 1 if the order is in the batch
var used{BATCHES} binary;   # [u] 1 if the batch runs
var makespan >= 0;          # [C_{\max}] no sooner than the last batch ends

minimize objective: makespan;

#@include place

# A batch runs if it holds the order that it is named after.
s.t. leads{b in BATCHES}: used[b] = assign[b, b];

#@include fits

#@include length

# When an order arrives, none of the batches from its turn on can have begun.
s.t. spans{j in ORDERS}: makespan >= release[j] + sum{b in BATCHES: turn[b] >= turn[j]} length[b];

#@include start-by-leader
solve;

table plan{(j, b) in RIDES: assign[j, b] > 0.5} OUT "CSV" "plan.csv": turn[b] ~ batch, j ~ order;

end;
