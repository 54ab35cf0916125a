# [H] Some best schedule has ended by then.
param horizon default
#@if releases
  max{j in ORDERS} release[j] +
#@end
#@if changeovers
  sum{j in ORDERS, k in 1..last_stage} max{(j, m) in TAKES: stage[m] = k} (longest_changeover[m] + solo[j, m]);
#@else
  sum{j in ORDERS, k in 1..last_stage} max{(j, m) in TAKES: stage[m] = k} solo[j, m];
#@end
