# Whole orders in equal lots; total completion.
# A lot is a path through a graph whose nodes are a number of orders and a load. The fullest lots go first,
# so if m lots hold c orders or more, their c-th orders end after 1 + 2 + ... + m lots. That needs no
# positions, and being convex it needs no binaries.
# The arcs are prepared from the orders and the capacity, which are left out: emit again for other orders.
# Their paths are turned back into lots without a table.

set SIZES;                         # [S] in lowest terms
set ARCS dimen 3;                  # [A] a lot's c-th order, of size s, brings its load to v
param orders_of{SIZES} >= 0;       # [n] how many there are of that size
param time >= 0;                   # [p] of a lot, without the setup
param setup >= 0;                  # [\sigma] of each lot
param weight >= 0;                 # [w] of every order
#@if plain
param most_lots := sum{s in SIZES} orders_of[s];   # [\bar m]
#@else
param most_lots;                   # [\bar m] [dominance] no two lots of a best schedule can be merged
#@end

# [C] The fullest come first, since a solver that branches on the first column does best with them.
set LAYERS := max{(c, v, s) in ARCS} c .. 1 by -1;

# [M] No more lots can hold c orders.
param most{c in LAYERS} := min(most_lots, floor(sum{s in SIZES} orders_of[s] / c + 1e-7));

# [V] The nodes from which a path can go on.
set NODES := setof{(c, v, s) in ARCS: c > 1} (c - 1, v - s);

var lots{c in LAYERS} integer >= 0, <= most[c];          # [m] how many lots hold c orders or more
var flow{ARCS} integer >= 0;                             # [f] how many lots take the arc
var step{c in LAYERS, k in 1..most[c]} >= 0, <= 1;       # [y] the k-th of those lots, at its cost

minimize objective: weight * (setup + time) * sum{c in LAYERS, k in 1..most[c]} k * step[c, k];

# A lot that reaches a node may go on or stop.
s.t. passes{(c, v) in NODES}: sum{(c, v, s) in ARCS} flow[c, v, s] >=
  sum{s in SIZES: (c + 1, v + s, s) in ARCS} flow[c + 1, v + s, s];

# Every order of each size is in a lot.
s.t. demand{s in SIZES}: sum{(c, v, s) in ARCS} flow[c, v, s] = orders_of[s];

# A lot with c orders or more enters layer c.
s.t. counts{c in LAYERS}: sum{(c, v, s) in ARCS} flow[c, v, s] = lots[c];

# Each takes a step, and the cheapest are taken first.
s.t. climbs{c in LAYERS}: sum{k in 1..most[c]} step[c, k] = lots[c];

#@if start
param start_flow{ARCS} default 0;
#@end
solve;

end;
