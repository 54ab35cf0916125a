\* Problem: k *\

Minimize
 cost: + 2 x(1) + 3 x(2) + 4 x(3) + 5 x(4) + y + z - w + f + e1
\* constant term = 10 *\

Subject To
 cover: + x(1) + 2 x(2) + 3 x(3) + 4 x(4) >= 5
 rng: + x(1) + y - ~r_3 = 2
 zz: - y + z >= -4.5
 eq: + x(2) + w = 3
 em: 0 x(1) >= -1

Bounds
 0 <= ~r_3 <= 4
 0 <= x(1) <= 1
 0 <= x(2) <= 1
 0 <= x(3) <= 1
 0 <= x(4) <= 1
 -3 <= y <= 7
 z free
 -Inf <= w <= 5
 f = 2
 e1 >= 1.5

Generals
 x(1)
 x(2)
 x(3)
 x(4)
 y

End
