param planned_in{ORDERS};

param planned_as{b in CANDIDATES} := max{(b, j) in HOLDS} planned_in[j];
param is_planned{b in CANDIDATES} binary :=
  if planned_count[planned_as[b]] = count[b] and (forall{(b, j) in HOLDS} planned_in[j] = planned_as[b]) then 1;
