set ORDERS;                        # [J]
#@if one_limit
param capacity >= 0;               # [K] of a batch
param size{ORDERS} >= 0;           # [s] what the order takes of it
#@else
set LIMITS;                        # [R] the capacities of a batch
param capacity{LIMITS} >= 0;       # [K]
param size{ORDERS, LIMITS} >= 0;   # [s] what the order takes of each; 1 where orders are counted
#@end
param time{ORDERS} >= 0;           # [p] of an order alone, without the setup
param setup >= 0;                  # [\sigma] of each batch
#@if families
param family{ORDERS} symbolic;     # [f] only orders of one family share a batch
#@end
#@if releases
param release{ORDERS} >= 0;        # [r]
#@end
#@include noise
