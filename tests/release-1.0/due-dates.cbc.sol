Optimal - objective value 1.00000000
      3 last_pipes_1                    1                       0
      6 piece_tiles_1                   4                       0
      9 piece_pipes_1                   6                       0
     13 last_bricks_2                   1                       0
     19 piece_bricks_2                  9                       0
     26 last_pots_3                     1                       0
     32 piece_pots_3                    4                       0
     35 piece_cups_3                    6                       0
     40 last_plates_4                   1                       0
     41 last_cups_4                     1                       0
     42 piece_tiles_4                   1                       0
     46 piece_plates_4                  3                       0
     47 piece_cups_4                    6                       0
     48 last_tiles_5                    1                       1
     54 piece_tiles_5                   9                       0
