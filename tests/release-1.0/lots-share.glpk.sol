c Problem:    batchwright
c Rows:       5
c Columns:    6
c Non-zeros:  12
c Status:     INTEGER OPTIMAL
c Objective:  objective = 4.5 (MINimum)
c
s mip 5 6 o 4.5
i 1 3
i 2 3
i 3 2
i 4 2
i 5 2
j 1 2
j 2 1
j 3 0
j 4 0
j 5 1
j 6 2
e o f
