# Identical orders on a line; makespan.
# Which order goes where does not matter, so a batch is one integer.
# [dominance] With up to three stages no batch gains by overtaking, so all run the batches in one order.

set MACHINES;                                     # [M]
param stage{MACHINES} integer >= 1;               # [\kappa]
param setup{MACHINES} >= 0;                       # [\sigma] of each batch
param common_time{MACHINES} >= 0;                 # [p] of an order, without the setup
param serial{MACHINES} binary;                    # [\varsigma] 1 if a batch's times add up
param order_count integer >= 1;                   # [N]
param most_orders integer >= 1;                   # [K] in a batch
param fewest_batches default 0;                   # [\underline b] that are required at each stage
param most_batches default order_count;           # [\overline b]

param per_batch{m in MACHINES} := setup[m] + (1 - serial[m]) * common_time[m];   # [a]
param per_order{m in MACHINES} := serial[m] * common_time[m];                    # [c]

#@if given_horizon
#@include given-horizon
#@else
# [H] Some best schedule has ended by then.
param horizon default order_count * sum{m in MACHINES} (per_batch[m] + per_order[m]);
#@end

# [\hat b] No more batches can end by then.
param batch_count := max(1, min(most_batches, order_count, min{m in MACHINES}
  (if per_batch[m] > 0 then floor((horizon - order_count * per_order[m]) / per_batch[m] + 1e-7)
   else order_count)));

set BATCHES := 1..batch_count;   # [B] in running order

var holds{BATCHES} integer >= 0, <= most_orders;   # [n] the batch's number of orders
var used{BATCHES} binary;                          # [u] 1 if it runs
var finish{MACHINES, BATCHES} >= 0;                # [E] no sooner than it ends there

minimize objective: sum{m in MACHINES: stage[m] = card(MACHINES)} finish[m, batch_count];

# The batches hold all orders.
s.t. place: sum{b in BATCHES} holds[b] = order_count;

# A batch with orders runs.
s.t. fits{b in BATCHES}: holds[b] <= most_orders * used[b];

# A batch that runs has orders.
s.t. filled{b in BATCHES}: holds[b] >= used[b];

# The batches are used from the first on.
s.t. packed{b in BATCHES: b > 1}: used[b - 1] >= used[b];

# So many batches are required.
s.t. fewest{k in {fewest_batches}: k > 0}: sum{b in BATCHES} used[b] >= k;

# A machine runs the batches in their order.
s.t. follows{m in MACHINES, b in BATCHES}:
  finish[m, b] >= (if b > 1 then finish[m, b - 1]) + per_batch[m] * used[b] + per_order[m] * holds[b];

# A batch waits for itself to leave the stage before.
s.t. moves{k in MACHINES, m in MACHINES, b in BATCHES: stage[m] = stage[k] + 1}:
  finish[m, b] >= finish[k, b] + per_batch[m] * used[b] + per_order[m] * holds[b];

#@if start
#@include planned

param start_holds{b in BATCHES} := if b * card(MACHINES) <= card(PLANNED) then planned_count[b];
#@end
solve;

param ahead{b in BATCHES} := if b > 1 then ahead[b - 1] + round(holds[b - 1]);

# An order is given by its place in the book.
table plan{m in MACHINES, b in BATCHES, j in ahead[b] + 1..ahead[b] + round(holds[b])} OUT "CSV" "plan.csv":
  m ~ machine, b ~ batch, j ~ order;

end;
