# One van or oven; makespan. The assignment model of Dang, Frankovič and Budinská.
# Its batches are interchangeable, so every schedule appears once for each way of numbering them.

set ORDERS;                        # [J]
param capacity >= 0;               # [K] of a batch
param size{ORDERS} >= 0;           # [s] what the order takes of it
param time{ORDERS} >= 0;           # [p] of an order alone, without the setup
param setup >= 0;                  # [\sigma] of each batch

set BATCHES := 1..card(ORDERS);    # [B]
set RIDES := ORDERS cross BATCHES; # [A]

var assign{RIDES} binary;    # [x] 1 if the order is in the batch
var length{BATCHES} >= 0;    # [T] at least how long the batch takes

minimize objective: sum{b in BATCHES} length[b];

# Each order is in one batch.
s.t. place{j in ORDERS}: sum{(j, b) in RIDES} assign[j, b] = 1;

# A batch stays within the capacity.
s.t. fits{b in BATCHES}: sum{(j, b) in RIDES} size[j] * assign[j, b] <= capacity;

# A batch lasts as long as its longest order.
s.t. lasts{(j, b) in RIDES}: length[b] >= (setup + time[j]) * assign[j, b];

# Added: a trip lasts at least its parcels' drives, each by its share of the van.
s.t. area{b in BATCHES}: length[b] >= sum{j in ORDERS} time[j] * size[j] / capacity * assign[j, b];

solve;

table plan{(j, b) in RIDES: assign[j, b] > 0.5} OUT "CSV" "plan.csv": b ~ batch, j ~ order;

data;

param capacity := 13;
param setup := 0;

param : ORDERS :
      size  time :=
  o1     7     8
  o2     5     7
  o3     3     6
  o4     3     4
  o5     8     2
  o6    10     1;

end;
