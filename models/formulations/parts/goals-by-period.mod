#@include goals
#@if plain or total_completion
var done{ORDERS} >= 0;              # [C] when the order is complete

# An order is done at the end of its period.
s.t. leaves{j in ORDERS}: done[j] = sum{(j, b) in ENDINGS} ends[b] * last[j, b];
#@end
#@if makespan

# The makespan covers every order.
s.t. spans{j in ORDERS}: makespan >= sum{(j, b) in ENDINGS} ends[b] * last[j, b];
#@end
#@if max_lateness

# The maximum covers every order.
s.t. covers{j in DUE}: lateness >= sum{(j, b) in ENDINGS} (ends[b] - due[j]) * last[j, b];
#@end
#@if max_tardiness

# The maximum covers every order.
s.t. exceeds{j in DUE}: tardiness >= sum{(j, b) in ENDINGS} max(0, ends[b] - due[j]) * last[j, b];
#@end
#@if total_tardiness

# Each period has its own tardiness, so none is averaged away in the relaxation.
s.t. overdue{j in DUE}: tardy[j] = sum{(j, b) in ENDINGS} max(0, ends[b] - due[j]) * last[j, b];
#@end
#@if total_earliness

# Each period has its own earliness.
s.t. sooner{j in DUE}: early[j] = sum{(j, b) in ENDINGS} max(0, due[j] - ends[b]) * last[j, b];
#@end
#@if late_orders

# An order is late in the periods that end after its due date.
s.t. ontime{j in DUE}: late[j] = sum{(j, b) in ENDINGS: ends[b] > due[j] + noise} last[j, b];
#@end
