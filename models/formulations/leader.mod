# One machine; makespan, or the number of batches.
# A batch is named after its longest order, which gives it its length. So each way of batching is one
# solution, where numbered batches would repeat it for each way of numbering them.

#@include machine

# [\pi] An order's turn, longest first; names break ties.
param turn{j in ORDERS} := card({i in ORDERS: time[i] > time[j] or time[i] = time[j] and i <= j});

set BATCHES := ORDERS;   # [B]

# [A] Order j may ride in the batch of order b.
set RIDES := {j in ORDERS, b in BATCHES: j = b or turn[j] > turn[b]
#@include may-share

var assign{RIDES} binary;   # [x] 1 if the order is in the batch; batch b runs if it holds order b

#@if batches
minimize objective: sum{b in BATCHES} assign[b, b];
#@else
minimize objective: sum{b in BATCHES} (setup + time[b]) * assign[b, b];
#@end

#@include place

#@include fits with "used[b]" as "assign[b, b]"

# Only a batch that runs takes riders.
s.t. opens{(j, b) in RIDES: j != b}: assign[j, b] <= assign[b, b];

#@include start-by-leader
solve;

table plan{(j, b) in RIDES: assign[j, b] > 0.5} OUT "CSV" "plan.csv": turn[b] ~ batch, j ~ order;

end;
