param tick > 0;   # [\tau] every time is a multiple of it
var steps_to_done{ORDERS} integer, >= 0;   # [n] the completion, in steps of time

# A plan has no times between the steps, and rounding them afterwards could break an added row.
# The leeway is for steps such as a third of an hour, which no decimal gives exactly.
s.t. on_a_step{j in ORDERS}: -1e-7 <= done[j] / tick - steps_to_done[j] <= 1e-7;
