# One stage, with hours, releases, resources and prices; any goal.
# A batch is a kind and a step of time at which it starts. So hours, releases, prices and each order's cost
# become constants, and there is no big-M. Its size grows with the horizon.

#@include plant
param tick > 0;                                      # [\tau] the step; every time is a multiple of it
#@if hours

#@include openings
#@end
#@if loading

#@include loadings
#@end
#@if prices

#@include segments
#@end
#@if resources

#@include resources
#@end

#@if total_earliness and not given_horizon
param horizon >= 0;   # [H] some best schedule has ended by then
#@else
#@include horizon
#@end

#@include latest

param steps{(j, m) in TAKES} := round(solo[j, m] / tick);                # [\ell]
param first_step{j in ORDERS} := ceil(head[j, 1] / tick - noise);        # [\underline s]
param last_step{j in ORDERS} := floor(latest[j] / tick + noise);         # [\overline s]
param final_step := max{j in ORDERS} last_step[j];                       # [\hat s]

check{(j, m) in TAKES}: abs(steps[j, m] - solo[j, m] / tick) < 0.001;
check{j in ORDERS}: abs(first_step[j] - head[j, 1] / tick) < 0.001;

# [\mathcal A] On machine m, order j is of the same family and length as order k.
set ALIKE := {(k, m) in TAKES, j in ORDERS: (j, m) in TAKES
#@if families
  and family[j, m] = family[k, m]
#@end
  and steps[j, m] = steps[k, m]};

# [\mathcal K] A kind is named after such an order. Units may start alike batches at once, so each has a kind.
set KINDS := {(k, m) in TAKES: card({(k, m, j) in ALIKE: j < k}) < units[m]};

# [\mathcal S] An order suits a kind if it is alike, or is shorter and fits beside one that is.
set SUITS := {(k, m) in KINDS, j in ORDERS: (k, m, j) in ALIKE or (j, m) in TAKES
#@if families
  and family[j, m] = family[k, m]
#@end
  and steps[j, m] < steps[k, m] and (exists{(k, m, i) in ALIKE}
    (forall{c in LIMITS: limit_machine[c] = m} size[i, c] + size[j, c] <= capacity[c] + noise))};

# [B] A batch of the kind may start at step t.
set BATCHES := {(k, m) in KINDS, t in 0..final_step - steps[k, m]:
#@if hours
  (not keeps_hours[m] or (exists{w in OPENINGS: opening_machine[w] = m}
    opens_at[w] <= t * tick + noise and t * tick + solo[k, m] <= closes_at[w] + noise)) and
#@end
#@if loading
  (not keeps_loading[m] or (exists{w in LOADINGS: loading_machine[w] = m}
    loads_from[w] <= t * tick + noise and t * tick <= loads_until[w] + noise)) and
#@end
  (exists{(k, m, j) in ALIKE} first_step[j] <= t and t + steps[k, m] <= last_step[j])};

# [A] The order suits the batch, and is in time for it.
set RIDES := setof{(k, m, t) in BATCHES, (k, m, j) in SUITS:
  first_step[j] <= t and t + steps[k, m] <= last_step[j]} (j, k, m, t);

set ENDINGS := setof{(j, k, m, t) in RIDES} (j, t + steps[k, m]);   # [\mathcal E] it may end at that step
param ends{b in 0..final_step} := b * tick;                         # [e]

var assign{RIDES} binary;                                # [x] 1 if the order is in the batch
var used{BATCHES} binary;                                # [u] 1 if the batch runs
var last{ENDINGS} >= 0;                                  # [z] 1 if the order ends at that step

#@include goals-by-period

#@include objective

# Each order is in one batch.
s.t. place{j in ORDERS}: sum{(j, k, m, t) in RIDES} assign[j, k, m, t] = 1;

# It ends with that batch.
s.t. concludes{(j, b) in ENDINGS}: last[j, b] =
  sum{(k, m, j) in SUITS: (j, k, m, b - steps[k, m]) in RIDES} assign[j, k, m, b - steps[k, m]];

# A batch that runs holds an order of its full length.
s.t. sets{(k, m, t) in BATCHES}: sum{(j, k, m, t) in RIDES: (k, m, j) in ALIKE} assign[j, k, m, t] >= used[k, m, t];

# Only a batch that runs holds orders.
s.t. opens{(j, k, m, t) in RIDES}: assign[j, k, m, t] <= used[k, m, t];

# It stays within each capacity.
s.t. fits{c in LIMITS, (k, m, t) in BATCHES: limit_machine[c] = m}:
  sum{(j, k, m, t) in RIDES} size[j, c] * assign[j, k, m, t] <= capacity[c] * used[k, m, t];

# A machine runs no more batches at once than it has units.
s.t. runs{m in MACHINES, s in 0..final_step - 1}:
  sum{(k, m) in KINDS, t in s - steps[k, m] + 1..s: (k, m, t) in BATCHES} used[k, m, t] <= units[m];
#@if resources

# [\ell^U] For how many steps a batch has a use.
param use_steps{u in USES, (k, m) in KINDS} := if during_setup[u] then round(setup[m] / tick) else steps[k, m];

# The batches that run stay within each resource.
s.t. shares{r in RESOURCES, s in 0..final_step - 1}:
  sum{u in USES, (k, m) in KINDS: use_resource[u] = r and use_machine[u] = m}
    sum{t in s - use_steps[u, k, m] + 1..s: (k, m, t) in BATCHES} use_amount[u] * used[k, m, t]
  <= resource_limit[r];
#@end
#@if batches

# These are the batches that count.
s.t. counts: batches = sum{(k, m, t) in BATCHES} used[k, m, t];
#@end
#@if busy_time

# The machines are busy while they run them.
s.t. busies: busy_time = sum{(k, m, t) in BATCHES} solo[k, m] * used[k, m, t];
#@end
#@if cost

param batch_cost{MACHINES};   # [c]
param time_cost{MACHINES};    # [c'] for each unit of time
#@if prices

# [\Pi'] What working on the machine up to that step costs at its prices.
param price_until{m in MACHINES, t in 0..final_step} := sum{g in SEGMENTS: segment_machine[g] = m}
  price[g] * max(0, min(segment_to[g], t * tick) - segment_from[g]);
#@end

# Each batch costs what its machine and its time do.
s.t. costs: cost = sum{(k, m, t) in BATCHES} (
#@if prices
  price_until[m, t + steps[k, m]] - price_until[m, t] +
#@end
  batch_cost[m] + time_cost[m] * solo[k, m]) * used[k, m, t];
#@end

#@if start
#@include planned
param planned_in{ORDERS};

# Among several units, which kind stands for a batch is left open.
param start_assign{(j, k, m, t) in RIDES} :=
  if planned_machine[planned_in[j]] = m and round(planned_start[planned_in[j]] / tick) = t
    and round(planned_end[planned_in[j]] / tick) = t + steps[k, m] then (if units[m] = 1 then 1 else -1);
#@end
solve;

# The batches go to units in the order of their starts, each to the first that is free.
table plan{(j, k, m, t) in RIDES: assign[j, k, m, t] > 0.5} OUT "CSV" "plan.csv":
  m ~ machine, k & '@' & t ~ batch, t * tick ~ start, j ~ order;

end;
