# [G] The stretches in which a machine is open at one price. They are prepared from its hours and prices up
# to the horizon, and those are left out.
set SEGMENTS;
param segment_machine{SEGMENTS} symbolic in MACHINES;   # [\mu^G]
param segment_from{SEGMENTS};                           # [\alpha^G]
param segment_to{SEGMENTS};                             # [\omega^G]
param price{SEGMENTS};                                  # [\pi] for each unit of time
param open_before{SEGMENTS};                            # [\beta] the open time before it
param price_before{SEGMENTS};                           # [\Pi] what working through that would cost
