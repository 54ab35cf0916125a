# One machine whose batches all take the same time, and orders that may be split among them; any goal.
# A batch's position gives its end, so every goal has constant coefficients, and there is no big-M.

set ORDERS;                        # [J]
param quantity{ORDERS} > 0;
param room > 0;                    # of a batch
param grain > 0;                   # [g] every piece is a multiple of it
param time >= 0;                   # [p] of a batch, without the setup
param setup >= 0;                  # [\sigma] of each batch
param units integer >= 1;          # [m] that run side by side
#@if deadlines
param deadline{ORDERS} default Infinity;   # [\bar d]
#@end
#@include noise

param grains{j in ORDERS} := round(quantity[j] / grain);   # [q] of the order
param most_grains := floor(room / grain + noise);          # [K] in a batch

check{j in ORDERS}: abs(grains[j] - quantity[j] / grain) < 0.001;

#@if plain
# [n] Full batches hold everything, and one more for each order lets added rows keep pieces apart.
param needed := ceil(sum{j in ORDERS} grains[j] / most_grains - noise) + card(ORDERS);
#@else
# [n] [dominance] Only full batches are ever needed.
param needed := ceil(sum{j in ORDERS} grains[j] / most_grains - noise);
#@end

param horizon default ceil(needed / units) * (setup + time);   # [H] those have ended by then

# [B] By their ends.
set BATCHES := 1..(if setup + time > 0 then units * floor(horizon / (setup + time) + noise) else needed);

param ends{b in BATCHES} := ceil(b / units) * (setup + time);   # [e]

#@if deadlines
set RIDES := {j in ORDERS, b in BATCHES: ends[b] <= deadline[j] + noise};   # [A]
#@else
set RIDES := {j in ORDERS, b in BATCHES};   # [A]
#@end

#@if plain or not share
var last{RIDES} binary;   # [x] 1 if the order is complete with this batch
#@end
var piece{(j, b) in RIDES} integer >= 0, <= min(grains[j], most_grains);   # [a] the grains that it holds

#@if plain or not share
#@include goals-by-period with "(j, b) in ENDINGS" as "(j, b) in RIDES"
#@else
#@include goals
#@end

#@include objective

# An order's pieces add up to its quantity.
s.t. place{j in ORDERS}: sum{(j, b) in RIDES} piece[j, b] = grains[j];

#@if batches
var used{BATCHES} binary;   # [u] 0 only if the batch is empty

# A batch that runs stays within the capacity.
s.t. fits{b in BATCHES}: sum{(j, b) in RIDES} piece[j, b] <= most_grains * used[b];

# These are the batches that count.
s.t. counts: batches = sum{b in BATCHES} used[b];
#@else
# A batch stays within the capacity.
s.t. fits{b in BATCHES}: sum{(j, b) in RIDES} piece[j, b] <= most_grains;
#@end
#@if plain or not share

# Each order has one last piece.
s.t. concludes{j in ORDERS}: sum{(j, b) in RIDES} last[j, b] = 1;

# All of an order is placed by then.
s.t. complete{(j, b) in RIDES}:
  sum{(j, a) in RIDES: a <= b} piece[j, a] >= grains[j] * sum{(j, a) in RIDES: a <= b} last[j, a];
#@end
#@if plain

# And that piece is not empty.
s.t. remains{(j, b) in RIDES}: piece[j, b] >= last[j, b];
#@end
#@if share

# Each piece ends with its batch, and counts by its share of the order.
s.t. shares{j in ORDERS}: mean_done[j] = sum{(j, b) in RIDES} ends[b] / grains[j] * piece[j, b];
#@end

#@if start
#@include planned
param planned_amount{ORDERS, PLANNED} default 0;

param start_piece{(j, b) in RIDES} :=
  sum{p in PLANNED: (planned_turn[p] - 1) * units + planned_unit[p] = b} planned_amount[j, p];
#@end
solve;

table plan{(j, b) in RIDES: piece[j, b] > 0.5} OUT "CSV" "plan.csv":
  (b - 1) mod units + 1 ~ unit, ceil(b / units) ~ batch, ends[b] - setup - time ~ start, j ~ order,
  round(piece[j, b]) * grain ~ amount;

end;
