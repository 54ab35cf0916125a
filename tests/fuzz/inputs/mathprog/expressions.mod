# Every operator and function, each as the factor of its own column.

param n := 4;                        # [n]
param word symbolic := "a" & 1 & 'it''s';
param fact{i in 0..9} integer, > 0 := if i = 0 then 1 else i * fact[i - 1];  # [\varphi^*]
param left{i in 1..n} := if i = n then 1 else left[i + 1] + i;  # [\bar\ell_{\max}']
param grade{i in 1..3}, in {1, 2, 5}, default if i = 1 then 5 else if i = 2 then 2 else 1;
param steps{i in 0..300} := if i > 0 then steps[i - 1] + 1;
var x{1..60};

s.t. arithmetic: (-7 div 2) * x[1] + (-7 mod 2) * x[2] + (7 mod -2) * x[3] + (7 mod 0) * x[4]
  + 2^3^2 * x[5] + -2**2 * x[6] + 2^-1 * x[7] + (3 less 5) * x[8] + (5 less 3) * x[9]
  + (7 * x[10]) / 10 - x[11] * 2 * -3 + 1.5e-7 * x[12] + .5 * +x[13] - (x[14] - (x[15] - 4)) >= 1;
s.t. functions: abs(-2) * x[1] + atan(1) * x[2] + atan(1, 2) * x[3] + ceil(1.2) * x[4]
  + floor(-1.2) * x[5] + exp(1) * x[6] + log(2) * x[7] + log10(50) * x[8] + max(1, 7, 3) * x[9]
  + min(4, 2) * x[10] + round(-2.5) * x[11] + round(1234.567, 2) * x[12] + round(1234, -2) * x[13]
  + trunc(-2.7) * x[14] + trunc(2.789, 1) * x[15] + sin(1) * x[16] + cos(1) * x[17]
  + tan(1) * x[18] + sqrt(2) * x[19] <= 2;
subject to texts: length(word) * x[1] + length(1 / 3) * x[2] + substr("x125", 2) * x[3]
  + substr(98765, 2, 2) * x[4] + ("12" + 1) * x[5] + (1 & 2 + 3) * x[6] = 3;
subj to iterated: (sum{i in 1..n} i * 2 + 1) * x[1] + (prod{i in 1..n} i) * x[2]
  + (min{i in 2..n} fact[i]) * x[3] + (max{i in 1..3} grade[i]) * x[4] + left[1] * x[5]
  + (prod{i in 1..0} 5) * x[6] + 2 * sum{i in 7..9} x[i] * i + sum{1..3} x[10], >= 0;
logic "an alias": (if 1 < "a" and "b" > "a" then x[1]) + (if not 1 > 2 && !0 then x[2] else x[3])
  + (if 0 or 2 <> 2 || 3 == 3 then 2 * x[4]) + (if forall{i in 1..2} i > 0 and i < 2 then x[5])
  + (if exists{i in 1..n: i != 2} i mod 2 = 0 then x[6]) + (if n then 2 else 3 + 4) * x[7] >= 0;

check steps[300] = 300;
check{i in 1..n}: left[i] > 0;
for{i in 1..2} { check i < 3; printf "%d\n", i; for{j in 1..i}: display i, j, grade; }
end;
