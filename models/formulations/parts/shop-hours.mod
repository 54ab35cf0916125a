#@if pauses
param pausable{MACHINES} binary;   # 1 if work stops over its closed hours, and goes on after them

# [\mathcal N] These batches run without a pause.
set UNBROKEN := {(l, m) in CHOICES: not pausable[m] or solo[l, m] = 0};
#@else
set UNBROKEN := CHOICES;   # [\mathcal N] the batches that run without a pause
#@end

# A batch does not end before its work is done.
s.t. works{(l, m) in CHOICES}: finish[l] - start[l] >= work[l, m];

# Without a pause, it ends no later.
s.t. runs{(l, m) in UNBROKEN}:
  finish[l] - start[l] <= work[l, m] + (last_end[l] - first_start[l]) * (1 - assign[l, l, m]);
#@if attended

param attended{MACHINES} binary;   # 1 if its changeovers keep to its hours
#@end
#@if hours

#@include openings

# [I] The batch may lie in opening w.
set INSIDE := {(l, m) in CHOICES, w in OPENINGS: opening_machine[w] = m
  and max(opens_at[w], first_start[l]) + solo[l, m] <= closes_at[w] + noise and opens_at[w] <= last_start[l] + noise};

var inside{INSIDE} binary;   # [a] 1 if it does

# A batch lies in one opening.
s.t. opens{(l, m) in CHOICES: keeps_hours[m]}: sum{(l, m, w) in INSIDE} inside[l, m, w] = assign[l, l, m];

#@if attended
# It starts after that begins, and so does an attended changeover.
s.t. opensfrom{(l, m) in CHOICES: keeps_hours[m]}: start[l] >= sum{(l, m, w) in INSIDE} opens_at[w] * inside[l, m, w] +
  (if attended[m] and (l, m) in CHAINED
   then first_gap[l, m] * first[l, m] + sum{(k, l, m) in LINKS} gap[k, l, m] * next[k, l, m]);
#@else
# It starts after that begins.
s.t. opensfrom{(l, m) in CHOICES: keeps_hours[m]}: start[l] >= sum{(l, m, w) in INSIDE} opens_at[w] * inside[l, m, w];
#@end

# It ends before that does.
s.t. opensuntil{(l, m) in CHOICES: keeps_hours[m]}:
  finish[l] <= last_end[l] - sum{(l, m, w) in INSIDE} max(0, last_end[l] - closes_at[w]) * inside[l, m, w];
#@end
#@if loading

#@include loadings

# [I^W] The batch may start in window w.
set LOADED := {(l, m) in CHOICES, w in LOADINGS: loading_machine[w] = m
  and first_start[l] <= loads_until[w] + noise and loads_from[w] <= last_start[l] + noise};

var loaded{LOADED} binary;   # [b] 1 if it does

# A batch starts in one window.
s.t. loads{(l, m) in CHOICES: keeps_loading[m]}: sum{(l, m, w) in LOADED} loaded[l, m, w] = assign[l, l, m];

# That is after the window opens.
s.t. loadsfrom{(l, m) in CHOICES: keeps_loading[m]}:
  start[l] >= sum{(l, m, w) in LOADED} loads_from[w] * loaded[l, m, w];

# It is before the window closes.
s.t. loadsuntil{(l, m) in CHOICES: keeps_loading[m]}:
  start[l] <= last_start[l] - sum{(l, m, w) in LOADED} max(0, last_start[l] - loads_until[w]) * loaded[l, m, w];
#@end
#@if pauses or prices

#@include shop-segments
#@end
