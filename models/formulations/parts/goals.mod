#@if parts
param whole{ORDERS} symbolic in ORDERS;   # [\omega] the first part of a cut order stands for all
set WHOLES := {j in ORDERS: whole[j] = j};   # [W]
#@end
#@if dues
param due{ORDERS} default Infinity;       # [d]
#@end
#@if dues and parts
set DUE := {j in WHOLES: due[j] < Infinity};   # [D] the orders that have a due date
#@end
#@if dues and not parts
set DUE := {j in ORDERS: due[j] < Infinity};   # [D] the orders that have a due date
#@end
#@if past
param least_makespan >= 0;                # what the past has made of the goals that are maxima
param least_lateness default -Infinity;
param least_tardiness >= 0;
#@end

#@if makespan and past
var makespan >= least_makespan;     # [C_{\max}] no sooner than the last order is complete
#@end
#@if makespan and not past
var makespan >= 0;                  # [C_{\max}] no sooner than the last order is complete
#@end
#@if max_lateness and past
var lateness >= least_lateness;     # [L_{\max}] at least the greatest lateness
#@end
#@if max_lateness and not past
var lateness;                       # [L_{\max}] at least the greatest lateness
#@end
#@if max_tardiness and past
var tardiness >= least_tardiness;   # [T_{\max}] at least the greatest tardiness
#@end
#@if max_tardiness and not past
var tardiness >= 0;                 # [T_{\max}] at least the greatest tardiness
#@end
#@if total_tardiness
var tardy{DUE} >= 0;                # [T] at least how late the order is
#@end
#@if total_earliness
var early{DUE} >= 0;                # [A] at least how early the order is
#@end
#@if late_orders
var late{DUE} binary;               # [U] 0 only if the order is on time
#@end
#@if share
var mean_done{ORDERS} >= 0;         # [\bar C] at least the mean end of its pieces, each by its share
#@end
#@if batches
var batches >= 0;                   # [N] how many batches run
#@end
#@if busy_time
var busy_time >= 0;                 # [B] their lengths together
#@end
#@if changeover_time
var changeover_time >= 0;           # [G] the changeovers together
#@end
#@if cost
var cost;                           # [Z] of the batches, their time and their changeovers
#@end
