param span_is_longest{SPANS} binary;           # 1 for `at most`
set SPAN_BEGINS within SPANS cross MACHINES;   # [M^A] it begins at the end of a step on these, or else at the release
set SPAN_STOPS within SPANS cross MACHINES;    # [M^{AB}] a step on these ends it, or begins it anew

# [\mathcal E] The wait may end with operation o on machine m.
set ENDINGS := {w in SPANS, (o, m) in CHOICES: span_time[w, o, m] < Infinity};

# [\mathcal E'] It may have begun with operation p.
set STRETCHES := {(w, o, m) in ENDINGS, p in OPERATIONS:
  order_of[p] = order_of[o] and step[p] < step[o] and (exists{(p, k) in CHOICES} (w, k) in SPAN_BEGINS)};

# A wait holds between two steps on its machines, unless a step between them stops it.
s.t. spans_steps{(w, o, m, p) in STRETCHES}:
  (if span_is_longest[w] then 1 else -1) * (start[o] - finish[p] - span_time[w, o, m]) <=
  max(0, if span_is_longest[w] then last_start[o] - first_end[p] - span_time[w, o, m] else span_time[w, o, m]) *
  (2 - on[o, m] - sum{(p, k) in CHOICES: (w, k) in SPAN_BEGINS} on[p, k] +
    sum{(order_of[o], n, q) in STEPS, (q, k) in CHOICES: step[p] < n and n < step[o] and (w, k) in SPAN_STOPS} on[q, k]);

# The same holds from the release.
s.t. spans_start{(w, o, m) in ENDINGS: card({(w, k) in SPAN_BEGINS}) = 0}:
  (if span_is_longest[w] then 1 else -1) * (start[o] - release[order_of[o]] - span_time[w, o, m]) <=
  max(0, if span_is_longest[w] then last_start[o] - release[order_of[o]] - span_time[w, o, m] else span_time[w, o, m]) *
  (1 - on[o, m] + sum{(order_of[o], n, q) in STEPS, (q, k) in CHOICES: n < step[o] and (w, k) in SPAN_STOPS} on[q, k]);
