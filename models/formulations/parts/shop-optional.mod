param leaving_cost{ORDERS} default Infinity;   # [c^0] of leaving it out; none where it must stay
param book_row{ORDERS} symbolic in ORDERS;     # [\beta] the first part or copy of its row, which bears that cost

set OPTIONAL := {j in ORDERS: leaving_cost[j] < Infinity};   # [J^?]

var kept{ORDERS} binary;   # [\chi] 0 if the order is left out

# An order without such a cost stays.
s.t. remains{j in ORDERS diff OPTIONAL}: kept[j] = 1;

# The parts and copies of an order stay or go as one.
s.t. entire{j in OPTIONAL: book_row[j] != j}: kept[j] = kept[book_row[j]];
