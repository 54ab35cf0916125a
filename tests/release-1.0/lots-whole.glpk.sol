c Problem:    batchwright
c Rows:       6
c Columns:    9
c Non-zeros:  18
c Status:     INTEGER OPTIMAL
c Objective:  objective = 6 (MINimum)
c
s mip 6 9 o 6
i 1 1
i 2 1
i 3 1
i 4 1
i 5 1
i 6 1
j 1 1
j 2 0
j 3 0
j 4 0
j 5 1
j 6 0
j 7 0
j 8 0
j 9 1
e o f
