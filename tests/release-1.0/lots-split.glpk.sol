c Problem:    batchwright
c Rows:       14
c Columns:    12
c Non-zeros:  36
c Status:     INTEGER OPTIMAL
c Objective:  objective = 5 (MINimum)
c
s mip 14 12 o 5
i 1 3
i 2 3
i 3 2
i 4 2
i 5 2
i 6 1
i 7 1
i 8 1
i 9 1
i 10 0
i 11 0
i 12 0
i 13 0
i 14 0
j 1 0
j 2 1
j 3 0
j 4 1
j 5 2
j 6 0
j 7 1
j 8 0
j 9 1
j 10 1
j 11 0
j 12 2
e o f
