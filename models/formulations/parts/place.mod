# Each order is in one batch.
s.t. place{j in ORDERS}: sum{(j, b) in RIDES} assign[j, b] = 1;
