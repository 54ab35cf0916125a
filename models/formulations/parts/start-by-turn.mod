#@if start
#@include planned
param planned_in{ORDERS};

param start_assign{(j, b) in RIDES} := if planned_turn[planned_in[j]] = b then 1;
#@end
