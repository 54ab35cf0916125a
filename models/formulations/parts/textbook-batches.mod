var start{MACHINES, BATCHES} >= 0, <= horizon;    # [S] when the batch's setup starts
#@if plain
var finish{MACHINES, BATCHES} >= 0, <= horizon;   # [E] when it ends
#@else
var finish{MACHINES, BATCHES} >= 0, <= horizon;   # [E] no sooner than it ends
#@end

# A batch stays within each capacity.
s.t. fits{c in LIMITS, m in MACHINES, b in BATCHES: limit_machine[c] = m}:
  sum{j in ORDERS} size[j, c] * ASSIGN <= capacity[c];

# A batch lasts as long as its longest order.
#@if serial
s.t. lasts{(j, m) in TAKES, b in BATCHES: not serial[m]}:
#@else
s.t. lasts{(j, m) in TAKES, b in BATCHES}:
#@end
  finish[m, b] >= start[m, b] + solo[j, m] * ASSIGN;
#@if serial or batches

var used{MACHINES, BATCHES} binary;   # [u] 1 if the batch runs

# A batch that holds an order runs.
s.t. opens{(j, m) in TAKES, b in BATCHES}: ASSIGN <= used[m, b];

# A batch that runs holds an order.
s.t. filled{m in MACHINES, b in BATCHES}: sum{j in ORDERS} ASSIGN >= used[m, b];
#@end
#@if serial

# A serial batch lasts as long as its setup and its orders together.
s.t. sums{m in MACHINES, b in BATCHES: serial[m]}:
  finish[m, b] = start[m, b] + setup[m] * used[m, b] + sum{j in ORDERS} time[j, m] * ASSIGN;
#@end
#@if plain

#@include longest-sets with "LENGTH" as "finish[m, b] - start[m, b]"
#@end
#@if plain or order_ends

#@if plain
var done{ORDERS} >= 0, <= horizon;   # [C] when the order is complete
#@else
var done{ORDERS} >= 0, <= horizon;   # [C] no sooner than the order is complete
#@end

# An order is not done before its batch leaves the last stage.
s.t. leaves{(j, m) in TAKES, b in BATCHES: stage[m] = last_stage}:
  done[j] >= finish[m, b] - horizon * (1 - ASSIGN);
#@end
#@if plain

# Nor is it done later.
s.t. lingers{(j, m) in TAKES, b in BATCHES: stage[m] = last_stage}:
  done[j] <= finish[m, b] + horizon * (1 - ASSIGN);
#@end

#@include goals-by-time
#@if batches

# These are the batches that count.
s.t. counts: batches = sum{m in MACHINES, b in BATCHES} used[m, b];
#@end

#@include objective
