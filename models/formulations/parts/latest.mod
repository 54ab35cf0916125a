#@if plain
#@if deadlines
param deadline{ORDERS} default Infinity;                     # [\bar d]
param latest{j in ORDERS} := min(horizon, deadline[j]);      # [\overline C] it is complete by then
#@else
param latest{j in ORDERS} := horizon;                        # [\overline C] it is complete by then
#@end
#@else
# [\overline C] [dominance] In a schedule as good as one that is known, the order is complete by then.
param latest{ORDERS};
#@end
