/* Every way to make a set. Each sum weighs its members, and each row is one member. */

set A := {3, 1, 2};
set B := 2..8 by 3;
set WORDS := {'a b', "c", 'd_e', 0, -1, 2.5};
set PAIRS within A cross (1..9) := {i in A, j in 1..9: (i + j) mod 2 = 0};   # [\mathcal{P}]
set NEXT{i in A} := setof{(i, j) in PAIRS} j;
set REACH{k in 1..3} dimen 2 := if k = 1 then {(1, 2), (2, 3), (3, 4)}
  else REACH[k - 1] union setof{(i, m) in REACH[k - 1], (m, j) in REACH[1]} (i, j);
set SPARE default 5..1 by -2;
var x{0..20} >= 0;
var y{PAIRS} binary;
var z{w in WORDS, i in A: i > 1} integer, >= -i, <= i + 0.5;

maximize gain: sum{(i, j) in PAIRS} j * y[i, j] + 7;
s.t. joined{i in A union B}: x[i] >= i;
s.t. shared{i in A inter B}: x[i] <= 9;
s.t. apart{i in (A diff B) union (A symdiff B) union SPARE}: 1 <= x[i] + 1 <= 20;
s.t. sliced{j in 1..9}: sum{(i, j) in PAIRS} y[i, j] <= 1;
s.t. shifted{i in A, (i, j) in PAIRS, (j - 1, k) in A cross B: i > 1 and k > j}: y[i, j] <= x[k];
s.t. walks{(i, j) in REACH[3]}: 9 >= x[j] - x[i] >= -9;
s.t. sizes{i in A}: card(NEXT[i]) * x[i] + card({j in NEXT[i]: j > 4}) * x[0] + card({}) >= 0;
s.t. tests{i in 0..5: i in A diff {1} or (i, 2) not in PAIRS and NEXT[1] within 1..9 and A not within 7..9}:
  x[i] >= 0;
s.t. named{w in WORDS, i in A: (w, i) in {v in WORDS, k in A: k > 1}}: z[w, i] + z[w, i].ub >= x[i].lb;
s.t. nameless{A, B}: x[0] >= 0;

solve;
param total := sum{(i, j) in PAIRS} y[i, j].val;
set TAKEN := {(i, j) in PAIRS: y[i, j] > 0.5};
table taken{(i, j) in TAKEN} OUT "CSV" "taken" & ".csv": i, j ~ second, total, gain, sliced[j] ~ used;
end;
