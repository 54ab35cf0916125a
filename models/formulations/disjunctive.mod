# Any shop of whole orders; any goal.
# Each operation has a start and an end. On each of its machines it may lead a batch, which shorter operations
# join. So no two solutions are one schedule, and a batch's length is linear. Batches are put in sequence pair
# by pair, and each big-M is the least that the variables' bounds allow.

#@include shop
#@if optional

#@include shop-optional
#@end

#@include shop-batches

#@include shop-sequence

#@include shop-hours

#@include shop-routes
#@if blocking

#@include shop-blocking
#@end
#@if spanning_waits

#@include shop-spans
#@end
#@if resources and drops

#@include shop-claims with "latest[i]" as "horizon" with "latest[j]" as "horizon"
#@end
#@if resources and not drops

#@include shop-claims
#@end

#@if optional
#@include goals-optional
#@else
#@include goals-by-time with "horizon -" as "latest[j] -"
#@end
#@if makespan

# The makespan covers every order.
s.t. spans{j in ORDERS}: makespan >= done[j];
#@end
#@if batches

# These are the batches that count.
s.t. counts: batches = sum{(l, m) in CHOICES} assign[l, l, m];
#@end
#@if busy_time

# The machines are busy while they work on them.
s.t. busies: busy_time = sum{(l, m) in CHOICES} work[l, m];
#@end
#@if changeover_time and changeovers

# Each batch has the changeover that leads up to it.
s.t. changes: changeover_time =
  sum{(l, m) in CHAINED} first_gap[l, m] * first[l, m] + sum{(k, l, m) in LINKS} gap[k, l, m] * next[k, l, m];
#@end
#@if changeover_time and not changeovers

# There are no changeovers.
s.t. changes: changeover_time = 0;
#@end
#@if cost

param batch_cost{MACHINES};   # [c]
param time_cost{MACHINES};    # [c'] for each unit of time
#@if order_costs
param step_cost{OPERATIONS, MACHINES} default 0;   # [c''] for each operation
#@end

# Each batch costs what its machine and its time do, and so does its changeover.
s.t. costs: cost =
#@if optional
  sum{j in OPTIONAL} leaving_cost[j] * (1 - kept[j]) +
#@end
#@if order_costs
  sum{(o, m) in CHOICES} step_cost[o, m] * on[o, m] +
#@end
#@if changeovers
  sum{(l, m) in CHAINED} first_changeover_cost[m, step_family[l, m]] * first[l, m] +
  sum{(k, l, m) in LINKS} changeover_cost[m, step_family[k, m], step_family[l, m]] * next[k, l, m] +
#@end
#@if prices
  sum{(l, m, t, g) in PLACES: t != 2 and solo[l, m] > 0} (if t = 1 then -1 else 1) *
    ((price_before[g] + price[g] * lead[t]) * segment[l, m, t, g] + price[g] * into[l, m, t, g]) +
#@end
  sum{(l, m) in CHOICES} (batch_cost[m] * assign[l, l, m] + time_cost[m] * work[l, m]);
#@end

#@include objective

#@if start
#@include planned
param planned_in{OPERATIONS};   # 0 if its order is left out

param start_start{o in OPERATIONS} := if planned_in[o] > 0 then planned_start[planned_in[o]] else first_start[o];

param start_assign{(o, l, m) in RIDES} :=
  if planned_in[o] = planned_in[l] and planned_in[l] > 0 and planned_machine[planned_in[l]] = m
    and not (exists{(l, k, m) in RIDES: k != l} planned_in[k] = planned_in[l]) then 1;
#@if chains

param start_first{(l, m) in CHAINED} := if start_assign[l, l, m] and planned_turn[planned_in[l]] = 1 then 1;

param start_next{(k, l, m) in LINKS} :=
  if planned_in[l] = planned_in[k] + 1 and planned_turn[planned_in[l]] > 1
  then start_assign[k, k, m] * start_assign[l, l, m];
#@end
#@end
solve;

table plan{(o, l, m) in RIDES: assign[o, l, m] > 0.5} OUT "CSV" "plan.csv":
#@if instants
  rank[l] ~ turn,
#@end
#@if chains
  sum{(k, l, m) in LINKS: next[k, l, m] > 0.5} turn[k, m] ~ follows,
#@end
  m ~ machine, turn[l, m] ~ batch, start[l] ~ start, order_of[o] ~ order, step[o] ~ step;

end;
