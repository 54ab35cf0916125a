# Units or machines side by side; makespan.
# A batch is named after its longest order on its machine, and is given to one of that machine's units.

#@include plant

# [\pi] An order's turn on the machine, longest first; names break ties.
param turn{(j, m) in TAKES} :=
  card({(i, m) in TAKES: time[i, m] > time[j, m] or time[i, m] = time[j, m] and i <= j});

# [A] Order j may ride in the batch of order b on machine m.
set RIDES := {j in ORDERS, (b, m) in TAKES: (j, m) in TAKES and (j = b or turn[j, m] > turn[b, m]
#@if families
  and family[j, m] = family[b, m]
#@end
  and (forall{c in LIMITS: limit_machine[c] = m} size[j, c] + size[b, c] <= capacity[c] + noise))};

# [V] The batch may run on unit u.
set SEATS := {(b, m) in TAKES, u in 1..min(units[m], card(ORDERS))};

var assign{RIDES} binary;   # [x] 1 if the order is in the batch; it runs if it holds order b
var on{SEATS} binary;       # [v] 1 if the batch runs on that unit
var makespan >= 0;          # [C_{\max}] no sooner than the last batch ends

minimize objective: makespan;

# Each order is in one batch.
s.t. place{j in ORDERS}: sum{(j, b, m) in RIDES} assign[j, b, m] = 1;

# A batch that runs stays within each capacity.
s.t. fits{c in LIMITS, (b, m) in TAKES: limit_machine[c] = m}:
  sum{(j, b, m) in RIDES} size[j, c] * assign[j, b, m] <= capacity[c] * assign[b, b, m];

# Only a batch that runs takes riders.
s.t. opens{(j, b, m) in RIDES: j != b}: assign[j, b, m] <= assign[b, b, m];

# A batch that runs is on one unit.
s.t. chooses{(b, m) in TAKES}: sum{(b, m, u) in SEATS} on[b, m, u] = assign[b, b, m];

# The makespan covers each unit's work.
s.t. load{m in MACHINES, u in 1..min(units[m], card(ORDERS))}:
  makespan >= sum{(b, m, u) in SEATS} solo[b, m] * on[b, m, u];

#@if start
#@include planned
param planned_in{ORDERS};

param start_assign{(j, b, m) in RIDES} :=
  if planned_in[j] = planned_in[b] and planned_machine[planned_in[b]] = m
    and not (exists{(b, i, m) in RIDES: i != b} planned_in[i] = planned_in[b]) then 1;

param start_on{(b, m, u) in SEATS} := if planned_unit[planned_in[b]] = u then start_assign[b, b, m];
#@end
solve;

table plan{(j, b, m) in RIDES, (b, m, u) in SEATS: assign[j, b, m] > 0.5 and on[b, m, u] > 0.5}
  OUT "CSV" "plan.csv": m ~ machine, u ~ unit, turn[b, m] ~ batch, j ~ order;

end;
