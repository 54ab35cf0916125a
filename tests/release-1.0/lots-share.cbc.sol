Optimal - objective value 4.50000000
      0 piece_o1_1               1                     0.5
      1 piece_o2_1               0                     0.5
      2 piece_o3_1               2                     0.5
      3 piece_o1_2               1                       1
      4 piece_o2_2               2                       1
      5 piece_o3_2               0                       1
