set MACHINES;                                        # [M]
param units{MACHINES} integer >= 1;                  # [n] that run side by side
param setup{MACHINES} >= 0;                          # [\sigma] of each batch
#@if serial
param serial{MACHINES} binary;                       # [\varsigma] 1 if a batch's times add up
#@end
#@if blocking
param blocking{MACHINES};                            # 1 until the next steps start, 2 until they end, or 0
#@end
#@if past
param free_at{MACHINES};                             # [F] when its units are first free
#@end
#@if not split
set LIMITS;                                          # [R] the machines' capacities
param limit_machine{LIMITS} symbolic in MACHINES;    # [\mu]
param capacity{LIMITS} >= 0;                         # [K]
#@end
#@if families
set FAMILIES;                                        # [\Phi] only orders of one family share a batch
#@end
#@if changeovers
param changeover{MACHINES, FAMILIES, FAMILIES} >= 0, default 0;         # [\delta] from one to another
param first_changeover{MACHINES, FAMILIES} >= 0, default 0;             # [\delta^0] from the initial state
param changeover_cost{MACHINES, FAMILIES, FAMILIES} default 0;          # [\gamma]
param first_changeover_cost{MACHINES, FAMILIES} default 0;              # [\gamma^0]

# [\bar\delta] The machine's longest changeover.
param longest_changeover{m in MACHINES} :=
  max{g in FAMILIES} max(first_changeover[m, g], max{f in FAMILIES} changeover[m, f, g]);
#@end
#@include noise
