set ORDERS;                                          # [J] each copy and each part is one
#@include machines
set OPERATIONS;                                      # [O] an order at one step of its route
param order_of{OPERATIONS} symbolic in ORDERS;       # [j]
param step{OPERATIONS} integer >= 1;                 # [\kappa]
param step_time{OPERATIONS, MACHINES} >= 0, default Infinity;   # [p] none where it may not be done
param step_size{OPERATIONS, LIMITS} >= 0, default 0;            # [s] 1 where orders are counted
#@if families
param step_family{OPERATIONS, MACHINES} symbolic in FAMILIES;   # [f]
#@end
#@if releases
param release{ORDERS} >= 0;                          # [r]
#@else
param release{j in ORDERS} := 0;                     # [r]
#@end
#@if waits
param least_wait{OPERATIONS, MACHINES, MACHINES} default 0;          # [\lambda] from the step before
param most_wait{OPERATIONS, MACHINES, MACHINES} default Infinity;    # [\bar\lambda]
param least_first_wait{OPERATIONS, MACHINES} default 0;              # [\lambda^0] from the release
param most_first_wait{OPERATIONS, MACHINES} default Infinity;        # [\bar\lambda^0]
param last_wait{OPERATIONS, MACHINES} default 0;                     # [\nu] up to the completion
#@end
#@if spanning_waits
set SPANS;                                                           # [\mathcal S] the waits over several steps
param span_time{SPANS, OPERATIONS, MACHINES} default Infinity;       # [\Lambda] up to the start there
#@end
#@if drops
param drop_time{OPERATIONS, MACHINES} default Infinity;              # [\theta] from the setup to the completion
#@end
param tick > 0;                                      # [\tau] every time is a multiple of it

# [Y] The machine may do the operation, and has room for it.
set CHOICES := {o in OPERATIONS, m in MACHINES: step_time[o, m] < Infinity
  and (forall{c in LIMITS: limit_machine[c] = m} step_size[o, c] <= capacity[c] + noise)};

set STEPS := setof{o in OPERATIONS} (order_of[o], step[o], o);                    # [\Sigma]
set MOVES := setof{(j, k, p) in STEPS, (j, k + 1, o) in STEPS} (p, o);            # [N] o is the step after p
set FIRST := setof{(j, 1, o) in STEPS} (j, o);                                    # [O^1] steps of orders
set FINAL := setof{(j, k, o) in STEPS: card({(o, p) in MOVES}) = 0} (j, o);       # [O^*]

param solo{(o, m) in CHOICES} := setup[m] + step_time[o, m];        # [t] of a batch of it alone
param quickest{o in OPERATIONS} := min{(o, m) in CHOICES} solo[o, m];   # [\underline t]

#@if given_horizon or total_earliness
#@include given-horizon
#@else
# [H] Some best schedule has ended by then.
param horizon default max{j in ORDERS} release[j] + sum{o in OPERATIONS} max{(o, m) in CHOICES} (
#@if changeovers
  longest_changeover[m] +
#@end
#@if waits
  least_first_wait[o, m] + max{k in MACHINES} least_wait[o, k, m] + last_wait[o, m] +
#@end
#@if spanning_waits
  max{w in SPANS} (if span_time[w, o, m] < Infinity then max(0, span_time[w, o, m])) +
#@end
#@if drops
  (if drop_time[o, m] < Infinity then drop_time[o, m]) +
#@end
  solo[o, m]);
#@end

#@if plain
param latest{j in ORDERS} := horizon;   # [\overline C] the order is complete by then
#@else
#@include latest
#@end

# [\underline S] The operation cannot start sooner.
param first_start{o in OPERATIONS} :=
  release[order_of[o]] + sum{(order_of[o], k, p) in STEPS: k < step[o]} quickest[p];

param first_end{o in OPERATIONS} := first_start[o] + quickest[o];   # [\underline E]

# [\overline E] Nor need it end later.
param last_end{o in OPERATIONS} :=
#@if drops
  max(first_end[o], horizon - sum{(order_of[o], k, p) in STEPS: k > step[o]} quickest[p]);
#@else
  max(first_end[o], latest[order_of[o]] - sum{(order_of[o], k, p) in STEPS: k > step[o]} quickest[p]);
#@end

param last_start{o in OPERATIONS} := max(first_start[o], last_end[o] - quickest[o]);   # [\overline S]

var start{o in OPERATIONS} >= first_start[o], <= last_start[o];   # [S] when its batch starts
var finish{o in OPERATIONS} >= first_end[o], <= last_end[o];      # [E] when its batch ends
#@if instants

# Batches that take no time may start together, and are told apart by their ranks.
param ranks := card(OPERATIONS) + 1;                     # [\bar R]
var rank{OPERATIONS} >= 0, <= card(OPERATIONS);          # [R] the same within a batch, and rising from one to the next
#@else

check{o in OPERATIONS}: quickest[o] > 0;
#@end
#@if waiting_pays

var ticks{OPERATIONS} integer >= 0;   # [n] the start, in steps of time

# Where waiting pays, the best start could otherwise lie between two steps.
s.t. ticking{o in OPERATIONS}: start[o] = tick * ticks[o];
#@end
