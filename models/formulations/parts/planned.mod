set PLANNED;                                # the batches of the schedule that a solver starts from
param planned_machine{PLANNED} symbolic;
param planned_unit{PLANNED};
param planned_turn{PLANNED};                # on its unit
param planned_start{PLANNED};
param planned_end{PLANNED};
param planned_count{PLANNED};               # of orders
