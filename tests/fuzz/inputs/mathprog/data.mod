# Every form of data.

set PLAIN; set PAIRS dimen 2; set MATRIX dimen 2; set TURNED dimen 2; set TRIPLES dimen 3;
set BY{1..2}; set ITEMS; set ARCS dimen 2;
param scalar; param name symbolic; param list{PLAIN}; param grid{1..2, 1..3} default 9;
param turned{1..2, 1..3}; param cube{1..2, 1..2, 1..2}; param cost{ITEMS}; param flag{ITEMS} binary;
param span{ARCS};
var x{1..3};

s.t. plain{i in PLAIN}: list[i] * x[1] >= scalar + length(name);
s.t. pairs{(i, j) in PAIRS union MATRIX union TURNED}: i * x[1] + j * x[2] >= 0;
s.t. triples{(i, j, k) in TRIPLES}: i * x[1] + j * x[2] + k * x[3] >= 0;
s.t. each{i in 1..2, j in BY[i]}: x[i] >= j;
s.t. grids{i in 1..2, j in 1..3}: grid[i, j] * x[1] >= turned[i, j];
s.t. cubes{i in 1..2, j in 1..2, k in 1..2}: x[1] >= cube[i, j, k];
s.t. items{i in ITEMS}: cost[i] * x[1] >= flag[i];
s.t. arcs{(i, j) in ARCS}: x[1] >= span[i, j];

data;
set PLAIN := 1a, -3 +4 a-b "two words" .5;
set PAIRS := (1, 2) (2, 1) (3, *) 1 2 (*, *) 7 7, 8 8;
set MATRIX : 4 5 := 1 + - 2 + +;
set TURNED (tr) 4 5 := 6 + - 9 - +;
set TRIPLES := (1, *, *) : 1 2 := 1 + - 2 - + (2, *, 3) 1 2 (4, 5, 6);
set BY[1] := 5 6; set BY[2] := ;
param scalar := 1e1; param name 'it''s';
param list := 1a 1, -3 2 [4] 3 [*] a-b 4 'two words' 5 0.5 6;
param grid : 1 2 := 1 11 . 2 21 22 : 3 := 1 13;
param turned default -1 (tr) : 1 2 := 1 11 21 3 . 23;
param cube default 0 := [1, *, *] : 1 2 := 1 1 2 2 3 4 [2, *, 1] 1 5 2 6 [2, 2, 2] 8;
param default 1 : ITEMS : cost, flag := pen 2 0, ink . . ;
set ARCS := a b b c;
param : span := a b 3 b c 4;
end;
