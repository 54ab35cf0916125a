#@include segments

#@if pauses
set SEGMENTED := {(l, m) in CHOICES: pausable[m] or (exists{g in SEGMENTS} segment_machine[g] = m)};   # [\mathcal G]
#@else
set SEGMENTED := {(l, m) in CHOICES: exists{g in SEGMENTS} segment_machine[g] = m};   # [\mathcal G]
#@end

# [\mathcal T] A batch's times: 1 is its start, 2 the end of its setup, and 3 its end.
set TIMES := {(l, m) in SEGMENTED, t in 1..3: t = 1 or t = 3 and solo[l, m] > 0
#@if pauses and resources
  or t = 2 and pausable[m] and setup[m] > 0
#@end
  };

# [\eta] A start lies before the end of its segment, and an end after the start of its segment.
param lead{t in 1..3} := if t > 1 then tick;

# [\mathcal P] The time may lie in segment g.
set PLACES := {(l, m, t) in TIMES, g in SEGMENTS:
  segment_machine[g] = m and first_start[l] <= segment_to[g] + noise and segment_from[g] <= last_end[l] + noise};

var segment{PLACES} binary;   # [h] 1 if it does
var into{PLACES} >= 0;        # [D] how far into the segment
var moment{TIMES} >= 0;       # [X] the time, or 0 if the batch does not run

# Each time of a batch that runs lies in one segment.
s.t. picks{(l, m, t) in TIMES}: sum{(l, m, t, g) in PLACES} segment[l, m, t, g] = assign[l, l, m];

# It stays in that segment.
s.t. stays{(l, m, t, g) in PLACES}:
  into[l, m, t, g] <= (segment_to[g] - segment_from[g] - tick) * segment[l, m, t, g];

# The segment gives the time.
s.t. reads{(l, m, t) in TIMES}: moment[l, m, t] =
  sum{(l, m, t, g) in PLACES} ((segment_from[g] + lead[t]) * segment[l, m, t, g] + into[l, m, t, g]);

# The leader's start and end are no sooner than those times.
s.t. readsfrom{(l, m, t) in TIMES: t != 2}: (if t = 1 then start[l] else finish[l]) >= moment[l, m, t];

# They are no later.
s.t. readsby{(l, m, t) in TIMES: t != 2}:
  (if t = 1 then start[l] else finish[l]) <= moment[l, m, t] + last_end[l] * (1 - assign[l, l, m]);
#@if pauses

set PAUSING := {(l, m, t) in TIMES: pausable[m]};   # [\mathcal T']
var worked{PAUSING} >= 0;   # [W] the machine's open time up to then, or 0 if the batch does not run

# The segment gives that too.
s.t. opentime{(l, m, t) in PAUSING}: worked[l, m, t] =
  sum{(l, m, t, g) in PLACES} ((open_before[g] + lead[t]) * segment[l, m, t, g] + into[l, m, t, g]);

# A batch that may pause does its setup and its work in open time.
s.t. pauses{(l, m, t) in PAUSING: t > 1}:
  worked[l, m, t] - worked[l, m, 1] = if t = 2 then setup[m] * assign[l, l, m] else work[l, m];
#@if attended

# An attended changeover needs that much open time.
s.t. attends{(k, l, m) in LINKS: pausable[m] and attended[m] and gap[k, l, m] > 0}:
  worked[l, m, 1] >= worked[k, m, if solo[k, m] > 0 then 3 else 1] + gap[k, l, m] -
    (last_end[k] + gap[k, l, m]) * (1 - next[k, l, m]);

# So does the one from the initial state.
s.t. attendsfirst{(l, m) in CHAINED: pausable[m] and attended[m]}: worked[l, m, 1] >= first_gap[l, m] * first[l, m];
#@end
#@end
