#@include goals
#@if deadlines

param deadline{ORDERS} default Infinity;   # [\bar d]

# An order that stays is complete by its deadline.
s.t. meets{j in ORDERS: deadline[j] < Infinity}: done[j] <= deadline[j] * kept[j];
#@end
#@if max_lateness

param last_due := max(0, max{j in ORDERS} (if due[j] < Infinity then due[j]));   # [\bar d^*]

# The maximum covers every order that stays.
s.t. covers{j in ORDERS: due[j] < Infinity}: lateness >= done[j] - due[j] * kept[j] - last_due * (1 - kept[j]);

# Over no order at all, it is 0.
#@if past
s.t. vacuous{k in 1..1: least_lateness = -Infinity}: lateness >= -last_due * sum{j in ORDERS: due[j] < Infinity} kept[j];
#@else
s.t. vacuous: lateness >= -last_due * sum{j in ORDERS: due[j] < Infinity} kept[j];
#@end
#@end
#@if max_tardiness

# The maximum covers every order that stays.
s.t. exceeds{j in ORDERS: due[j] < Infinity}: tardiness >= done[j] - due[j] * kept[j];
#@end
#@if total_tardiness

# Tardiness is the time past the due date.
#@if parts
s.t. overdue{j in ORDERS: whole[j] in DUE}: tardy[whole[j]] >= done[j] - due[j] * kept[j];
#@else
s.t. overdue{j in DUE}: tardy[j] >= done[j] - due[j] * kept[j];
#@end
#@end
#@if late_orders

# An order that stays is complete by its due date, or is late.
#@if parts
s.t. ontime{j in ORDERS: whole[j] in DUE}: done[j] <= due[j] * kept[j] + max(0, latest[j] - due[j]) * late[whole[j]];
#@else
s.t. ontime{j in DUE}: done[j] <= due[j] * kept[j] + max(0, latest[j] - due[j]) * late[j];
#@end
#@end
#@if total_earliness and parts

var last{j in ORDERS: whole[j] in DUE} binary;   # [k] 1 for the part by which earliness is measured

# A cut order that stays is as early as one of its parts, and it pays to pick the last.
s.t. islast{w in DUE}: sum{j in ORDERS: whole[j] = w} last[j] = kept[w];

# Earliness is the time before the due date.
s.t. sooner{j in ORDERS: whole[j] in DUE}: early[whole[j]] >= max(0, due[j]) * last[j] - done[j];
#@end
#@if total_earliness and not parts

# Earliness is the time before the due date.
s.t. sooner{j in DUE}: early[j] >= due[j] * kept[j] - done[j];
#@end
#@if total_completion and parts

var complete{WHOLES} >= 0;   # [\hat C] no sooner than all parts of the order are complete

# A cut order is complete with its last part.
s.t. gathers{j in ORDERS}: complete[whole[j]] >= done[j];
#@end
