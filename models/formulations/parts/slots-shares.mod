
#@if past
param whole_quantity{ORDERS} > 0;   # [Q] with what has been done
#@else
param whole_quantity{j in ORDERS} := quantity[j];   # [Q]
#@end

# [\mathcal D] A piece times its batch's end is made linear digit by binary digit.
set DIGITS := {(j, l, b) in RIDES, i in 0..floor(log(largest[j, l]) / log(2) + noise)};

var digit{DIGITS} binary;   # [\xi] of the piece
var product{DIGITS} >= 0;   # [\psi] at least that digit times the batch's end

# The digits make up the piece.
s.t. spells{(j, l, b) in RIDES}: piece[j, l, b] = sum{(j, l, b, i) in DIGITS} 2 ^ i * digit[j, l, b, i];

# The product is the end if the digit is 1.
s.t. multiplies{(j, l, b, i) in DIGITS}: product[j, l, b, i] >= finish[l, b] - horizon * (1 - digit[j, l, b, i]);

#@if plain
# The product is no more than the end.
s.t. reaches{(j, l, b, i) in DIGITS}: product[j, l, b, i] <= finish[l, b];

# It is nothing if the digit is 0.
s.t. vanishes{(j, l, b, i) in DIGITS}: product[j, l, b, i] <= horizon * digit[j, l, b, i];

#@end
# Each piece counts by its share of the order.
s.t. shares{j in ORDERS}:
  mean_done[j] = sum{(j, l, b, i) in DIGITS} 2 ^ i * grain / whole_quantity[j] * product[j, l, b, i];
