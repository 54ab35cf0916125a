# Problem:     1 | p-batch, sj | Cmax
# Formulation: textbook
# Source:      Dang, Frankovič and Budinská
# Objective:   makespan, in the model's own units
# Size:        48 rows, 42 columns (36 integer), 144 nonzeros
#
# assign: 1 if the order is in the batch
# length: how long the batch takes
#
# Solve it with `glpsol -m FILE -o answer.txt`, and hand the answer to `batchwright solve --solution`.

set ORDERS;
param time{ORDERS};  # its time alone on van, setup included
param size{ORDERS};  # its volume on van
set SUBSCRIPTS;  # every name and number that serves as one; 0 stands for none

# 1 if the order is in the batch
set ASSIGN dimen 2;
var assign{(j, b) in ASSIGN} binary;

# how long the batch takes
set LENGTH dimen 1;
var length{b in LENGTH} >= 0;

# makespan
minimize objective:
  sum{b in LENGTH} length[b];

# each order is in one batch
s.t. place{j in ORDERS}:
  sum{(j, b) in ASSIGN} assign[j, b] = 1;

# a batch stays within each capacity
set FITS dimen 1;
param fits_side;
s.t. fits{b in FITS}:
  sum{(j, b) in ASSIGN} size[j] * assign[j, b] <= fits_side;

# a batch lasts as long as its longest order
set LASTS dimen 2;
s.t. lasts{(j, b) in LASTS}:
  length[b] >= time[j] * assign[j, b];

# Added: a trip lasts at least its parcels' drives, each by its share of the van
s.t. area{b in LENGTH}:
  length[b] >= sum{j in ORDERS} time[j] * size[j] / fits_side * assign[j, b];

data;

set ORDERS := 'o1' 'o2' 'o3' 'o4' 'o5' 'o6';
param time := ['o1'] 8 ['o2'] 7 ['o3'] 6 ['o4'] 4 ['o5'] 2 ['o6'] 1;
param size := ['o1'] 7 ['o2'] 5 ['o3'] 3 ['o4'] 3 ['o5'] 8 ['o6'] 10;
set SUBSCRIPTS :=
  'o1' 1 0 'o2' 'o3' 'o4' 'o5' 'o6'
  2 3 4 5 6;
set ASSIGN :=
  ('o1',1) ('o2',1) ('o3',1) ('o4',1) ('o5',1) ('o6',1) ('o1',2) ('o2',2)
  ('o3',2) ('o4',2) ('o5',2) ('o6',2) ('o1',3) ('o2',3) ('o3',3) ('o4',3)
  ('o5',3) ('o6',3) ('o1',4) ('o2',4) ('o3',4) ('o4',4) ('o5',4) ('o6',4)
  ('o1',5) ('o2',5) ('o3',5) ('o4',5) ('o5',5) ('o6',5) ('o1',6) ('o2',6)
  ('o3',6) ('o4',6) ('o5',6) ('o6',6);
set LENGTH := 1 2 3 4 5 6;
set FITS := 1 2 3 4 5 6;
param fits_side := 13;
set LASTS :=
  ('o1',1) ('o2',1) ('o3',1) ('o4',1) ('o5',1) ('o6',1) ('o1',2) ('o2',2)
  ('o3',2) ('o4',2) ('o5',2) ('o6',2) ('o1',3) ('o2',3) ('o3',3) ('o4',3)
  ('o5',3) ('o6',3) ('o1',4) ('o2',4) ('o3',4) ('o4',4) ('o5',4) ('o6',4)
  ('o1',5) ('o2',5) ('o3',5) ('o4',5) ('o5',5) ('o6',5) ('o1',6) ('o2',6)
  ('o3',6) ('o4',6) ('o5',6) ('o6',6);

end;
