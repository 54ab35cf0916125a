\ SCIP STATISTICS
\   Problem name     : k
\   Variables        : 9 (4 binary, 1 integer, 0 implicit integer, 4 continuous)
\   Constraints      : 5
Minimize
 Obj: +5 x[4] +2 x[1] +3 x[2] +4 x[3] +1 y +1 z -1 w +1 f +1 e1 +10
Subject to
 cover: +1 x[1] +2 x[2] +3 x[3] +4 x[4] >= +5
 rng_lhs: +1 x[1] +1 y >= +2
 rng_rhs: +1 x[1] +1 y <= +6
 zz: -1 y +1 z >= -4.5
 eq: +1 x[2] +1 w = +3
 em: >= -1
Bounds
 0 <= x[4] <= 1
 0 <= x[1] <= 1
 0 <= x[2] <= 1
 0 <= x[3] <= 1
 -3 <= y <= 7
 z free
 -inf <= w <= 5
 2 <= f <= 2
 1.5 <= e1
Binaries
 x[4] x[1] x[2] x[3]
Generals
 y
End
