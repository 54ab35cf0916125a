# [W] The windows in which a batch may start. They are prepared from the hours up to the horizon, and those
# are left out.
set LOADINGS;
param loading_machine{LOADINGS} symbolic in MACHINES;   # [\mu^W]
param loads_from{LOADINGS};                             # [\alpha^W]
param loads_until{LOADINGS};                            # [\omega^W]
param keeps_loading{MACHINES} binary;                   # 1 if each batch must start within one
