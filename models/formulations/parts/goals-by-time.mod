#@include goals
#@if deadlines

param deadline{ORDERS} default Infinity;   # [\bar d]

# An order is complete by its deadline.
s.t. meets{j in ORDERS: deadline[j] < Infinity}: done[j] <= deadline[j];
#@end
#@if max_lateness

# The maximum covers every order.
s.t. covers{j in ORDERS: due[j] < Infinity}: lateness >= done[j] - due[j];
#@end
#@if max_tardiness

# The maximum covers every order.
s.t. exceeds{j in ORDERS: due[j] < Infinity}: tardiness >= done[j] - due[j];
#@end
#@if total_tardiness

# Tardiness is the time past the due date.
#@if parts
s.t. overdue{j in ORDERS: whole[j] in DUE}: tardy[whole[j]] >= done[j] - due[whole[j]];
#@else
s.t. overdue{j in DUE}: tardy[j] >= done[j] - due[j];
#@end
#@end
#@if late_orders

# An order is complete by its due date, or is late.
#@if parts
s.t. ontime{j in ORDERS: whole[j] in DUE}:
  done[j] <= due[whole[j]] + max(0, horizon - due[whole[j]]) * late[whole[j]];
#@else
s.t. ontime{j in DUE}: done[j] <= due[j] + max(0, horizon - due[j]) * late[j];
#@end
#@end
#@if total_earliness and parts

var last{j in ORDERS: whole[j] in DUE} binary;   # [k] 1 for the part by which earliness is measured

# A cut order is as early as one of its parts, and it pays to pick the last.
s.t. islast{w in DUE}: sum{j in ORDERS: whole[j] = w} last[j] = 1;

# Earliness is the time before the due date.
s.t. sooner{j in ORDERS: whole[j] in DUE}:
  early[whole[j]] >= due[whole[j]] - done[j] - max(0, due[whole[j]]) * (1 - last[j]);
#@end
#@if total_earliness and not parts

# Earliness is the time before the due date.
s.t. sooner{j in DUE}: early[j] >= due[j] - done[j];
#@end
#@if total_completion and parts

var complete{WHOLES} >= 0;   # [\hat C] no sooner than all parts of the order are complete

# A cut order is complete with its last part.
s.t. gathers{j in ORDERS}: complete[whole[j]] >= done[j];
#@end
