set RESOURCES;                                          # [\mathcal R]
param resource_limit{RESOURCES} >= 0;                   # [Q]
set USES;                                               # [\mathcal U] a machine's batches use a resource
param use_machine{USES} symbolic in MACHINES;           # [\mu^U]
param use_resource{USES} symbolic in RESOURCES;
param use_amount{USES} >= 0;                            # [\rho]
param during_setup{USES} binary;                        # 1 if only their setups do
