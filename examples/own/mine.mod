# One oven with releases; makespan. The batches are numbered in the order in which they run.

set ORDERS;
param capacity;
param size{ORDERS};
param time{ORDERS};
param release{ORDERS};

set BATCHES := 1..card(ORDERS);

var assign{ORDERS, BATCHES} binary;   # 1 if the order is in the batch
var start{BATCHES} >= 0;
var length{BATCHES} >= 0;

minimize makespan: start[card(BATCHES)] + length[card(BATCHES)];

s.t. place{j in ORDERS}: sum{b in BATCHES} assign[j, b] = 1;
s.t. fits{b in BATCHES}: sum{j in ORDERS} size[j] * assign[j, b] <= capacity;
s.t. lasts{j in ORDERS, b in BATCHES}: length[b] >= time[j] * assign[j, b];
s.t. waits{j in ORDERS, b in BATCHES}: start[b] >= release[j] * assign[j, b];
s.t. follows{b in BATCHES: b > 1}: start[b] >= start[b - 1] + length[b - 1];

solve;

table plan{j in ORDERS, b in BATCHES: assign[j, b] > 0.5} OUT "CSV" "plan.csv": b ~ batch, j ~ order;

end;
