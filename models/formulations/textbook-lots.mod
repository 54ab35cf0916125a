# Whole orders in equal lots; total completion. Kuo and Yang's binary program: as many lots as orders, and a
# binary for each order and lot.

#@include machine with "time{ORDERS} >= 0;" as "time >= 0;        "
param weight >= 0;                 # [w] of every order

set BATCHES := 1..card(ORDERS);    # [B] the lots, in running order
set RIDES := ORDERS cross BATCHES; # [A]

var assign{RIDES} binary;   # [x] 1 if the order is in the batch

minimize objective: weight * (setup + time) * sum{(j, b) in RIDES} b * assign[j, b];

#@include place

#@include fits with " * used[b]" as ""

#@include start-by-turn
solve;

table plan{(j, b) in RIDES: assign[j, b] > 0.5} OUT "CSV" "plan.csv": b ~ batch, j ~ order;

end;
