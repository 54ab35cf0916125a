* Problem:    k
* Class:      MIP
* Rows:       6
* Columns:    9 (5 integer, 4 binary)
* Non-zeros:  19
* Format:     Free MPS
*
NAME k
ROWS
 N cost
 G cover
 E rng
 G zz
 E eq
 G em
COLUMNS
 M0000001 'MARKER' 'INTORG'
 x[1] cost 2 cover 1
 x[1] rng 1
 x[2] cost 3 cover 2
 x[2] eq 1
 x[3] cost 4 cover 3
 x[4] cost 5 cover 4
 y cost 1 rng 1
 y zz -1
 M0000002 'MARKER' 'INTEND'
 z cost 1 zz 1
 w cost -1 eq 1
 f cost 1
 e1 cost 1
RHS
 RHS1 cost -10
 RHS1 cover 5 rng 2
 RHS1 zz -4.5 eq 3
 RHS1 em -1
RANGES
 RNG1 rng 4
BOUNDS
 UP BND1 x[1] 1
 UP BND1 x[2] 1
 UP BND1 x[3] 1
 UP BND1 x[4] 1
 LO BND1 y -3
 UP BND1 y 7
 FR BND1 z
 MI BND1 w
 UP BND1 w 5
 FX BND1 f 2
 LO BND1 e1 1.5
ENDATA
