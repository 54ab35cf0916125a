# CANDIDATES and HOLDS list the batches that fit. They are prepared from the sizes and families, which
# are left out.
set ORDERS;                                  # [J]
set CANDIDATES;                              # [B] the sets of orders that may be a batch
set HOLDS within CANDIDATES cross ORDERS;    # [A]
param time{ORDERS} >= 0;                     # [p] of the order alone, without the setup
param setup >= 0;                            # [\sigma] of each batch

param count{b in CANDIDATES} := card({(b, j) in HOLDS});                 # [k] of its orders
#@if serial
param length{b in CANDIDATES} := setup + sum{(b, j) in HOLDS} time[j];   # [T]
#@else
param length{b in CANDIDATES} := setup + max{(b, j) in HOLDS} time[j];   # [T]
#@end
