# Two inequalities that every schedule of mine.mod keeps.

# A batch's rectangle of capacity by length holds its orders' rectangles of size by time.
s.t. area{b in BATCHES}: capacity * length[b] >= sum{j in ORDERS} size[j] * time[j] * assign[j, b];

# What arrives with an order, or later, is all done after that.
s.t. rest{i in ORDERS}: start[card(BATCHES)] + length[card(BATCHES)] >=
  release[i] + sum{j in ORDERS: release[j] >= release[i]} size[j] * time[j] / capacity;
