# Names and bounds that readers of LP files would misread, if they were written as they stand.

set MIXED := {1, '1', 'x y'};
set LONG := {'a_name_that_is_far_too_long_for_some_readers', 'a_name_that_is_far_too_long_for_some'};
var x{1..2} >= 0, <= 4;   # [\input{x}] a $meaning$ with `marks` & <b>tags</b> | \bars
var x_1 >= 0, <= 3;       # [x_a_b^]
var inflow{1..2} >= -2, <= 2;
var int integer, >= 0.5, <= 3.5;
var _free;
var one{1..20} = 1;
var end >= -Infinity, <= 5;
var mixed{MIXED} binary;
var wide{1..2, 1..1, 1..1, 1..2, {'a', 'b'}, 1..1} >= 0, <= 1;
var long{LONG, LONG, LONG, LONG, LONG} >= 0, <= 1;
var unused;

maximize objective: 2.5 + x[1] + 2 * x[2] + 3 * x_1 + sum{i in 1..2} inflow[i] + int + _free + end
  + sum{i in 1..20} one[i] + sum{m in MIXED} mixed[m] + 0 * unused
  + sum{i in 1..2, l in 1..2, m in {'a', 'b'}} wide[i, 1, 1, l, m, 1]
  + sum{a in LONG, b in LONG} long[a, a, a, a, b];
s.t. st: 1 <= x[1] + x[2] + x[1] <= 6;
s.t. max: _free <= 2;
s.t. RHS: x_1 - x_1 >= -1;
s.t. bounds{m in MIXED}: 0 <= mixed[m] <= 1;
s.t. int_{i in 1..2}: x[i] <= 9;
s.t. bin{i in 1..2}: x[i] <= 9;
end;
