# [\mathcal B] The batches that stay in their units until their orders have gone on.
set BLOCKERS := {(l, m) in CHOICES: blocking[m] > 0};

param last_free := max{o in OPERATIONS} last_end[o];   # [\overline V]

var freed{(l, m) in BLOCKERS} >= first_end[l], <= last_free;   # [V] no sooner than its unit is free

# A unit is not free before its batch ends.
s.t. occupies{(l, m) in BLOCKERS}: freed[l, m] >= finish[l];

# Nor is it before each order has started its next step or, if it must be emptied, has ended that.
s.t. blocks{(p, o) in MOVES, (p, l, m) in RIDES: blocking[m] > 0}:
  freed[l, m] >= (if blocking[m] = 1 then start[o] else finish[o]) - max(0, last_end[o] - first_end[l]) * (1 - assign[p, l, m]);

# The next batch waits for that, and then for the changeover.
s.t. vacates{(k, l, m) in LINKS: blocking[m] > 0}:
  start[l] >= freed[k, m] + gap[k, l, m] - (last_free + gap[k, l, m] - first_start[l]) * (1 - next[k, l, m]);

# On a machine of one unit, so does every later batch.
s.t. clears{(k, l, m) in PAIRS: blocking[m] > 0}:
  start[l] >= freed[k, m] - (last_free - first_start[l]) * (3 - before[k, l, m] - assign[k, k, m] - assign[l, l, m]);

# It does so either way round.
s.t. awaits{(k, l, m) in PAIRS: blocking[m] > 0}:
  start[k] >= freed[l, m] - (last_free - first_start[k]) * (2 + before[k, l, m] - assign[k, k, m] - assign[l, l, m]);
