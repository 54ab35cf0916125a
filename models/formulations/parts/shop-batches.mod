#@if mixed
param step_adds{OPERATIONS, MACHINES} >= 0, default 0;   # [p^+] the part of its time that adds up in a batch

param shared{(o, m) in CHOICES} := solo[o, m] - step_adds[o, m];   # [t^\parallel] the other part

# [\pi] An operation's turn on the machine, longest shared part first.
param turn{(o, m) in CHOICES} := card({(p, m) in CHOICES: shared[p, m] > shared[o, m] or shared[p, m] = shared[o, m]
  and (solo[p, m] > solo[o, m] or solo[p, m] = solo[o, m] and p <= o)});
#@else
# [\pi] An operation's turn on the machine, longest first; names break ties.
param turn{(o, m) in CHOICES} :=
  card({(p, m) in CHOICES: solo[p, m] > solo[o, m] or solo[p, m] = solo[o, m] and p <= o});
#@end
#@if ranges

set RANGES;                                            # [\mathcal H] of which a batch needs a common point
param range_machine{RANGES} symbolic in MACHINES;      # [\mu^H]
param low{OPERATIONS, RANGES} default -Infinity;
param high{OPERATIONS, RANGES} default Infinity;
#@end
#@if apart

set APART within ORDERS cross ORDERS;                  # [\mathcal X] these may not share a batch
#@end
#@if ranges or apart

# [\mathcal Z] These may not share a batch there. Ranges that meet pairwise have a point in common.
set CLASHES := {o in OPERATIONS, (p, m) in CHOICES: (o, m) in CHOICES and turn[o, m] > turn[p, m] and (
#@if apart
  (order_of[o], order_of[p]) in APART or (order_of[p], order_of[o]) in APART
#@end
#@if apart and ranges
  or
#@end
#@if ranges
  (exists{h in RANGES: range_machine[h] = m} (low[o, h] > high[p, h] or low[p, h] > high[o, h]))
#@end
  )};
#@end

# [A] Operation o may ride in the batch that l leads on machine m.
set RIDES := {o in OPERATIONS, (l, m) in CHOICES: (o, m) in CHOICES and (o = l or
  turn[o, m] > turn[l, m] and order_of[o] != order_of[l]
#@if families
  and step_family[o, m] = step_family[l, m]
#@end
#@if ranges or apart
  and (o, l, m) not in CLASHES
#@end
  and (forall{c in LIMITS: limit_machine[c] = m} step_size[o, c] + step_size[l, c] <= capacity[c] + noise))};

set JOINS := {(o, l, m) in RIDES: o != l};   # [A']

var on{CHOICES} binary;     # [y] 1 if the operation is done on the machine
var assign{RIDES} binary;   # [x] 1 if it is in the batch of l there; that batch runs if it holds l
var work{CHOICES} >= 0;     # [P] the length of the batch that it leads, or 0

#@if optional
# Each operation of an order that stays is done on one machine.
s.t. place{o in OPERATIONS}: sum{(o, m) in CHOICES} on[o, m] = kept[order_of[o]];
#@else
# Each operation is done on one machine.
s.t. place{o in OPERATIONS}: sum{(o, m) in CHOICES} on[o, m] = 1;
#@end

# There it is in one batch.
s.t. batched{(o, m) in CHOICES}: sum{(o, l, m) in RIDES} assign[o, l, m] = on[o, m];

# It takes at least its own time.
s.t. takes{o in OPERATIONS}: finish[o] - start[o] >= sum{(o, m) in CHOICES} solo[o, m] * on[o, m];

# Only a batch that runs can be joined.
s.t. led{(o, l, m) in JOINS}: assign[o, l, m] <= assign[l, l, m];

# An operation starts no sooner than its leader.
s.t. startsfrom{(o, l, m) in JOINS}:
  start[o] >= start[l] - max(0, last_start[l] - first_start[o]) * (1 - assign[o, l, m]);

# It starts no later.
s.t. startsby{(o, l, m) in JOINS}:
  start[l] >= start[o] - max(0, last_start[o] - first_start[l]) * (1 - assign[o, l, m]);

# It ends no sooner.
s.t. endsfrom{(o, l, m) in JOINS}:
  finish[o] >= finish[l] - max(0, last_end[l] - first_end[o]) * (1 - assign[o, l, m]);

# It ends no later.
s.t. endsby{(o, l, m) in JOINS}:
  finish[l] >= finish[o] - max(0, last_end[o] - first_end[l]) * (1 - assign[o, l, m]);
#@if instants

# It has its leader's rank.
s.t. ranked{(o, l, m) in JOINS, side in {-1, 1}}: side * (rank[o] - rank[l]) <= ranks * (1 - assign[o, l, m]);
#@end

# A batch stays within each capacity.
s.t. fits{c in LIMITS, (l, m) in CHOICES: limit_machine[c] = m and card({(o, l, m) in JOINS}) > 0}:
  sum{(o, l, m) in RIDES} step_size[o, c] * assign[o, l, m] <= capacity[c] * assign[l, l, m];
#@if least_loads

param least_load{LIMITS} >= 0;   # [\underline K]

# A batch reaches each minimum load.
s.t. fills{c in LIMITS, (l, m) in CHOICES: limit_machine[c] = m and least_load[c] > 0}:
  sum{(o, l, m) in RIDES} step_size[o, c] * assign[o, l, m] >= least_load[c] * assign[l, l, m];
#@end
#@if ranges or apart

# Operations that clash are in different batches.
s.t. apart{(o, p, m) in CLASHES, (p, l, m) in JOINS: (o, l, m) in JOINS}:
  assign[o, l, m] + assign[p, l, m] <= assign[l, l, m];
#@end

#@if mixed
# A batch lasts as long as its leader, and what its other operations add.
s.t. lasts{(l, m) in CHOICES}:
  work[l, m] = solo[l, m] * assign[l, l, m] + sum{(o, l, m) in JOINS} step_adds[o, m] * assign[o, l, m];
#@end
#@if serial and not mixed
# A batch lasts as long as its leader, and a serial one as its other operations too.
s.t. lasts{(l, m) in CHOICES}:
  work[l, m] = solo[l, m] * assign[l, l, m] + sum{(o, l, m) in JOINS: serial[m]} step_time[o, m] * assign[o, l, m];
#@end
#@if not serial and not mixed
# A batch lasts as long as its leader.
s.t. lasts{(l, m) in CHOICES}: work[l, m] = solo[l, m] * assign[l, l, m];
#@end
