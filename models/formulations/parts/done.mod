#@if plain
var done{ORDERS} >= 0, <= horizon;   # [C] when the order is complete
#@else
var done{ORDERS} >= 0, <= horizon;   # [C] no sooner than the order is complete
#@end

# An order is not done before its batch ends.
s.t. leaves{(j, b) in RIDES}: done[j] >= finish[b] - horizon * (1 - assign[j, b]);
#@if plain

# Nor is it done later.
s.t. lingers{(j, b) in RIDES}: done[j] <= finish[b] + horizon * (1 - assign[j, b]);
#@end
