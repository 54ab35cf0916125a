# [O] The stretches in which a machine works without a break. They are prepared from its hours up to the
# horizon, and those are left out.
set OPENINGS;
param opening_machine{OPENINGS} symbolic in MACHINES;   # [\mu^O]
param opens_at{OPENINGS};                               # [\alpha]
param closes_at{OPENINGS};                              # [\omega]
param keeps_hours{MACHINES} binary;                     # 1 if each batch must lie within one opening
