# One van or oven; makespan. The assignment model of Dang, Frankovič and Budinská.
# Its batches are interchangeable, so every schedule appears once for each way of numbering them.

#@include machine

set BATCHES := 1..card(ORDERS);    # [B]
set RIDES := ORDERS cross BATCHES; # [A]

var assign{RIDES} binary;    # [x] 1 if the order is in the batch
var length{BATCHES} >= 0;    # [T] at least how long the batch takes

minimize objective: sum{b in BATCHES} length[b];

#@include place

#@include fits with " * used[b]" as ""

# A batch lasts as long as its longest order.
s.t. lasts{(j, b) in RIDES}: length[b] >= (setup + time[j]) * assign[j, b];

#@include start-by-turn
solve;

table plan{(j, b) in RIDES: assign[j, b] > 0.5} OUT "CSV" "plan.csv": b ~ batch, j ~ order;

end;
