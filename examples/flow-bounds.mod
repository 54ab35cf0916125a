# Bounds placed in the MIP, as the batch flow shop paper proposes. They are for its shop: one machine a stage,
# a capacity in orders, and batches that last as long as their longest order.
#
#   batchwright solve models/four-by-four.bsm --formulation textbook --add examples/flow-bounds.mod

check{j in ORDERS, c in LIMITS}: size[j, c] = 1;

# How many orders a batch holds on the machine, and on all of them.
param places{m in MACHINES} := if exists{c in LIMITS} limit_machine[c] = m
  then min{c in LIMITS: limit_machine[c] = m} floor(capacity[c]) else card(ORDERS);
param common_places := min{m in MACHINES} places[m];

# With capacity ignored, each order must still pass every machine.
param way{j in ORDERS} := sum{m in MACHINES} solo[j, m];

s.t. capacity_ignored: makespan >= max{j in ORDERS} (head[j, 1] + way[j]);

# A machine alone does best with full batches, longest orders first. No order reaches it before the least head,
# and its last one needs at least the least tail.
param longer{j in ORDERS, m in MACHINES} :=
  card({i in ORDERS: solo[i, m] > solo[j, m] or solo[i, m] = solo[j, m] and i < j});
param workload{m in MACHINES} := sum{j in ORDERS: longer[j, m] mod places[m] = 0} solo[j, m];

s.t. machine_alone{m in MACHINES}:
  makespan >= min{j in ORDERS} head[j, stage[m]] + workload[m] + min{j in ORDERS} tail[j, stage[m]];

# First fit, shortest order first, gives a schedule that the best one cannot be worse than.
param shorter{j in ORDERS} := card({i in ORDERS: way[i] < way[j] or way[i] = way[j] and i < j});
set FITTED := 1..ceil(card(ORDERS) / common_places);
set FILLING{b in FITTED} := {j in ORDERS: shorter[j] div common_places = b - 1};
param fitted_end{b in FITTED, k in 1..last_stage} :=
  max(if b > 1 then fitted_end[b - 1, k], if k > 1 then fitted_end[b, k - 1] else max{j in FILLING[b]} head[j, 1])
  + max{j in FILLING[b], m in MACHINES: stage[m] = k} solo[j, m];

s.t. first_fit: makespan <= fitted_end[card(FITTED), last_stage];
