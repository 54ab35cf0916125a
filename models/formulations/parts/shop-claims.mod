#@include resources
set HOLDINGS;                                           # [\mathcal H'] orders hold a resource over some steps
param hold_resource{HOLDINGS} symbolic in RESOURCES;
param held{HOLDINGS, ORDERS} >= 0;                      # [\rho']
param pool{HOLDINGS, ORDERS};                           # each pool has the resource's limit to itself
set OPENERS within HOLDINGS cross MACHINES;             # [M^+] it is taken up at the first step on these,
set CLOSERS within HOLDINGS cross MACHINES;             # [M^-] and given back after the last on these

# [\mathcal I^U] A claim is a use by the batch that an operation leads,
set USED := {u in USES, l in OPERATIONS: (l, use_machine[u]) in CHOICES and use_amount[u] > 0
  and (if during_setup[u] then setup[use_machine[u]] else solo[l, use_machine[u]]) > 0};

set HELD := {h in HOLDINGS, j in ORDERS: held[h, j] > 0};   # [\mathcal I^H] or a holding by an order
set CLAIMS := USED union HELD;                              # [\mathcal I]

param resource{(a, i) in CLAIMS} symbolic := if a in USES then use_resource[a] else hold_resource[a];
param amount{(a, i) in CLAIMS} := if a in USES then use_amount[a] else held[a, i];   # [\varrho]
param claim_pool{(a, i) in CLAIMS} := if a in HOLDINGS then pool[a, i];
param soonest{(a, i) in CLAIMS} := if a in USES then first_start[i];                 # [\underline B]
param utmost{(a, i) in CLAIMS} := if a in USES then last_end[i] + setup[use_machine[a]] else latest[i];   # [\overline F]

# [\mathcal I^0] These may take no time.
set FLEETING := {(h, j) in HELD: exists{(j, k, o) in STEPS} quickest[o] = 0};

# [\mathcal M] Two claims that may be open at once.
set RIVALS := {(a, i) in CLAIMS, (b, k) in CLAIMS:
  (a != b or i != k) and resource[a, i] = resource[b, k] and claim_pool[a, i] = claim_pool[b, k]
  and (a in HOLDINGS or b in HOLDINGS or i = k and use_machine[a] = use_machine[b]
    or order_of[i] != order_of[k] and (use_machine[a] != use_machine[b] or units[use_machine[a]] > 1))};

# [\mathcal M^X] Those that together pass the limit, and the others.
set EXCLUSIVE := {(a, i, b, k) in RIVALS: amount[a, i] + amount[b, k] > resource_limit[resource[a, i]] + noise
  and (a, i) not in FLEETING and (b, k) not in FLEETING};
set SHARING := RIVALS diff EXCLUSIVE;   # [\mathcal M^S]

# [\mathcal M^O] A claim that may take no time may be over as it begins.
set ORDERED := RIVALS union setof{(a, i) in FLEETING} (a, i, a, i);

var claims{CLAIMS} binary;                                     # [G] 0 only if the claim is not made
var begins{(a, i) in CLAIMS} >= soonest[a, i], <= utmost[a, i];   # [B] no later than it begins
var ends{(a, i) in CLAIMS} >= 0, <= utmost[a, i];              # [F] no sooner than it ends
var over{ORDERED} binary;                                      # [\phi] 1 only if the first has ended when the second begins
var later{SHARING} binary;                                     # [\psi] 1 only if the first begins after the second
var cover{SHARING} >= 0, <= 1;                                 # [u] 1 if the first is open when the second begins

# A batch that runs makes its claims.
s.t. uses{(u, l) in USED}: claims[u, l] = assign[l, l, use_machine[u]];

# They begin with it.
s.t. usesfrom{(u, l) in USED}: begins[u, l] = start[l];

# They end with it, or with its setup.
s.t. usesuntil{(u, l) in USED}: ends[u, l] = if not during_setup[u] then finish[l]
#@if pauses
  else if pausable[use_machine[u]] then moment[l, use_machine[u], 2]
#@end
  else start[l] + setup[use_machine[u]];

# An order that visits both ends of a holding, in that sequence, makes its claim.
s.t. makes{(h, j) in HELD, (j, k, o) in STEPS, (j, n, p) in STEPS: k <= n}: claims[h, j] >=
  sum{(o, m) in CHOICES: (h, m) in OPENERS} on[o, m] + sum{(p, m) in CHOICES: (h, m) in CLOSERS} on[p, m] - 1;

# It begins with the order's first step on the machines that open it.
s.t. takesup{(h, j) in HELD, (j, k, o) in STEPS, (o, m) in CHOICES: (h, m) in OPENERS}:
  begins[h, j] <= start[o] + latest[j] * (1 - on[o, m]);

# It lasts to the end of the last on those that close it.
s.t. holds{(h, j) in HELD, (j, k, o) in STEPS, (o, m) in CHOICES: (h, m) in CLOSERS}:
  ends[h, j] >= finish[o] - last_end[o] * (1 - on[o, m]);

# A claim that is over has ended by the beginning of the other.
s.t. releases{(a, i, b, k) in ORDERED}:
  begins[b, k] >= ends[a, i] - max(0, utmost[a, i] - soonest[b, k]) * (1 - over[a, i, b, k]);

# A later claim begins at least a step later.
s.t. trailing{(a, i, b, k) in SHARING}:
  begins[a, i] >= begins[b, k] + tick - max(0, utmost[b, k] + tick - soonest[a, i]) * (1 - later[a, i, b, k]);

# A claim that is made, has begun and is not over is open.
s.t. opened{(a, i, b, k) in SHARING}:
  cover[a, i, b, k] >= claims[a, i] + claims[b, k] - 1 - later[a, i, b, k] - over[a, i, b, k];

# Of two claims that together pass the limit, one is over before the other begins.
s.t. clashes{(a, i, b, k) in EXCLUSIVE: a < b or a = b and i < k}:
  over[a, i, b, k] + over[b, k, a, i] >= claims[a, i] + claims[b, k] - 1;

# Use can only rise where a claim begins, so those are the moments at which the limit is checked.
s.t. limits{(b, k) in CLAIMS}: sum{(a, i, b, k) in SHARING} amount[a, i] * cover[a, i, b, k] +
  amount[b, k] * (claims[b, k] - (if (b, k) in FLEETING then over[b, k, b, k])) <= resource_limit[resource[b, k]];
