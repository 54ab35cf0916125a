set ORDERS;                                          # [J]
#@include machines
param stage{MACHINES} integer >= 1;                  # [\kappa]
param time{ORDERS, MACHINES} >= 0, default Infinity; # [p] without the setup; none if it is not accepted
#@if split
param quantity{ORDERS} > 0;
param room{MACHINES} > 0;                            # of a batch
param grain > 0;                                     # [g] every piece is a multiple of it
#@else
param size{ORDERS, LIMITS} >= 0;                     # [s] 1 where orders are counted
#@end
#@if families
param family{ORDERS, MACHINES} symbolic in FAMILIES; # [f]
#@end
#@if releases
param release{ORDERS} >= 0;                          # [r]
#@end

param last_stage := max{m in MACHINES} stage[m];     # [\bar\kappa]

# [T] The machine accepts the order, and has room for it.
#@if split
set TAKES := {j in ORDERS, m in MACHINES: time[j, m] < Infinity};
#@else
set TAKES := {j in ORDERS, m in MACHINES: time[j, m] < Infinity
  and (forall{c in LIMITS: limit_machine[c] = m} size[j, c] <= capacity[c] + noise)};
#@end

param solo{(j, m) in TAKES} := setup[m] + time[j, m];   # [t] the length of a batch of that order alone

# [\underline t] The least time that the order needs at a stage.
param quickest{j in ORDERS, k in 1..last_stage} := min{(j, m) in TAKES: stage[m] = k} solo[j, m];

# [h] It cannot start at that stage sooner.
#@if releases
param head{j in ORDERS, k in 1..last_stage} := release[j] + sum{i in 1..k - 1} quickest[j, i];
#@else
param head{j in ORDERS, k in 1..last_stage} := sum{i in 1..k - 1} quickest[j, i];
#@end

# [q] And it needs this long afterwards.
param tail{j in ORDERS, k in 1..last_stage} := sum{i in k + 1..last_stage} quickest[j, i];
