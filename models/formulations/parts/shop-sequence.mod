# [P] Two batches on a machine of one unit. Those of one order have their sequence already.
set PAIRS := {k in OPERATIONS, (l, m) in CHOICES:
  units[m] = 1 and (k, m) in CHOICES and turn[k, m] < turn[l, m] and order_of[k] != order_of[l]};

var before{PAIRS} binary;   # [z] if both batches run, 1 if that of k is first

# A batch waits for one that runs before it.
s.t. waits{(k, l, m) in PAIRS}: start[l] >= finish[k] -
  max(0, last_end[k] - first_start[l]) * (3 - before[k, l, m] - assign[k, k, m] - assign[l, l, m]);

# Or else that one waits for it.
s.t. yields{(k, l, m) in PAIRS}: start[k] >= finish[l] -
  max(0, last_end[l] - first_start[k]) * (2 + before[k, l, m] - assign[k, k, m] - assign[l, l, m]);
#@if instants

# Their ranks keep that sequence.
s.t. waitsrank{(k, l, m) in PAIRS}:
  rank[l] >= rank[k] + 1 - ranks * (3 - before[k, l, m] - assign[k, k, m] - assign[l, l, m]);

# They do so either way round.
s.t. yieldsrank{(k, l, m) in PAIRS}:
  rank[k] >= rank[l] + 1 - ranks * (2 + before[k, l, m] - assign[k, k, m] - assign[l, l, m]);
#@end
#@if chains

# [\mathcal C] Where it matters which batch comes straight after which, they form a chain on each unit.
set CHAINED := {(l, m) in CHOICES:
#@if changeovers
  longest_changeover[m] > 0 or (exists{f in FAMILIES} (first_changeover_cost[m, f] != 0
    or (exists{g in FAMILIES} changeover_cost[m, f, g] != 0))) or
#@end
#@if blocking
  blocking[m] > 0 or
#@end
#@if past
  free_at[m] > 0 or
#@end
  units[m] > 1};

# [L] The batch of l may come straight after that of k.
set LINKS := {k in OPERATIONS, (l, m) in CHAINED: (k, m) in CHAINED and (order_of[k] != order_of[l] or step[k] < step[l])};

#@if changeovers
param gap{(k, l, m) in LINKS} := changeover[m, step_family[k, m], step_family[l, m]];   # [g]
param first_gap{(l, m) in CHAINED} := first_changeover[m, step_family[l, m]];          # [g^0]
#@else
param gap{LINKS} := 0;           # [g] there are no changeovers
param first_gap{CHAINED} := 0;   # [g^0]
#@end

var next{LINKS} binary;      # [q] 1 if it does
var first{CHAINED} binary;   # [q^0] 1 if the batch is the first on a unit

# A batch is the first on a unit, or comes straight after one other.
s.t. arrives{(l, m) in CHAINED}: first[l, m] + sum{(k, l, m) in LINKS} next[k, l, m] = assign[l, l, m];

# At most one comes straight after it.
s.t. leaves{(k, m) in CHAINED}: sum{(k, l, m) in LINKS} next[k, l, m] <= assign[k, k, m];

# No more units are used than there are.
s.t. enough{m in MACHINES: card({(l, m) in CHAINED}) > 0}: sum{(l, m) in CHAINED} first[l, m] <= units[m];

# A batch waits for the one before it, and for the changeover.
s.t. follows{(k, l, m) in LINKS}: start[l] >= finish[k] + gap[k, l, m] -
  max(0, last_end[k] + gap[k, l, m] - first_start[l]) * (1 - next[k, l, m]);
#@if instants

# Their ranks keep that sequence.
s.t. followsrank{(k, l, m) in LINKS}: rank[l] >= rank[k] + 1 - ranks * (1 - next[k, l, m]);
#@end
#@if past

# The first batch waits for the load that is running, and for the changeover from that.
s.t. prepares{(l, m) in CHAINED}: start[l] >= (free_at[m] + first_gap[l, m]) * first[l, m];
#@end
#@if changeovers and not past

# The first batch waits for the changeover from the initial state.
s.t. prepares{(l, m) in CHAINED: first_gap[l, m] > 0}: start[l] >= first_gap[l, m] * first[l, m];
#@end
#@end
