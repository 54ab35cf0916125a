param largest{j in ORDERS, l in LANES} := min(grains[j], most_grains[lane_machine[l]]);   # [\bar a] piece

var piece{(j, l, b) in RIDES} integer >= 0, <= largest[j, l];   # [a] the grains of the order in the batch

# An order's pieces add up to its quantity.
s.t. place{j in ORDERS}: sum{(j, l, b) in RIDES} piece[j, l, b] = grains[j];

# A batch that runs stays within the capacity.
s.t. fits{(l, b) in BATCHES}: sum{(j, l, b) in RIDES} piece[j, l, b] <= most_grains[lane_machine[l]] * used[l, b];

# A batch with a piece holds the order.
s.t. holds{(j, l, b) in RIDES}: piece[j, l, b] <= largest[j, l] * assign[j, l, b];

# A batch that holds the order has a piece.
s.t. haspiece{(j, l, b) in RIDES}: piece[j, l, b] >= assign[j, l, b];
