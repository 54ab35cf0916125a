Optimal - objective value 6.00000000
      0 assign_o1_1               0                       1
      1 assign_o2_1               1                       1
      2 assign_o3_1               0                       1
      3 assign_o1_2               0                       2
      4 assign_o2_2               0                       2
      5 assign_o3_2               1                       2
      6 assign_o1_3               1                       3
      7 assign_o2_3               0                       3
      8 assign_o3_3               0                       3
