# [\mathcal D] On these machines a last step is complete by its own time, and not by its batch's end.
#@if drops
set DROPS := {(o, m) in CHOICES: drop_time[o, m] < Infinity};
#@else
set DROPS := {(o, m) in CHOICES: step[o] = 0};
#@end

# [\nu'] From the batch's start in that case, and otherwise from its end, to the completion.
param lag{(o, m) in CHOICES} :=
#@if waits
  last_wait[o, m] +
#@end
#@if drops
  if (o, m) in DROPS then setup[m] + drop_time[o, m] else
#@end
  0;

# An order is complete no sooner than its last step allows.
s.t. completes{(j, o) in FINAL, (o, m) in CHOICES}:
  done[j] >= (if (o, m) in DROPS then start[o] else finish[o]) + lag[o, m] - (last_end[o] + lag[o, m]) * (1 - on[o, m]);

# It is complete no later.
s.t. completesby{(j, o) in FINAL, (o, m) in CHOICES}:
  done[j] <= (if (o, m) in DROPS then start[o] else finish[o]) + lag[o, m] + latest[j] * (1 - on[o, m]);

# The same without a big-M, from its earliest start.
s.t. completesfrom{(j, o) in FINAL}:
  done[j] >= sum{(o, m) in CHOICES} (first_start[o] + (if (o, m) not in DROPS then solo[o, m]) + lag[o, m]) * on[o, m];
#@if optional

# An order that is left out counts as complete at 0.
s.t. vanishes{j in OPTIONAL}: done[j] <= latest[j] * kept[j];
#@end
