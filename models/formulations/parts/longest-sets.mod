var sets{TAKES, BATCHES} >= 0;   # [y] the order's part in setting the batch's length on the machine

# Only its own orders set a batch's length.
s.t. owns{(j, m) in TAKES, b in BATCHES}: sets[j, m, b] <= ASSIGN;

# Their parts add up to one at most.
s.t. settles{m in MACHINES, b in BATCHES}: sum{(j, m) in TAKES} sets[j, m, b] <= 1;

# So it lasts no longer than the longest of them.
#@if serial
s.t. stops{m in MACHINES, b in BATCHES: not serial[m]}:
#@else
s.t. stops{m in MACHINES, b in BATCHES}:
#@end
  LENGTH <= sum{(j, m) in TAKES} solo[j, m] * sets[j, m, b];
