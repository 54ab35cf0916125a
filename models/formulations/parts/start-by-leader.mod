#@if start
param planned_in{ORDERS};

param start_assign{(j, b) in RIDES} :=
  if planned_in[j] = planned_in[b] and not (exists{(b, i) in RIDES: i != b} planned_in[i] = planned_in[b])
  then 1;
#@end
