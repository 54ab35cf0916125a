Optimal - objective value 5.00000000
      0 last_o1_1                   0                       1
      1 last_o2_1                   0                       1
      2 last_o3_1                   1                       1
      3 piece_o1_1                  1                       0
      4 piece_o2_1                  0                       0
      5 piece_o3_1                  2                       0
      6 last_o1_2                   1                       2
      7 last_o2_2                   1                       2
      8 last_o3_2                   0                       2
      9 piece_o1_2                  1                       0
     10 piece_o2_2                  2                       0
     11 piece_o3_2                  0                       0
