# The crane lifts one heavy order into a batch.

param heavy{ORDERS};

s.t. crane{b in BATCHES}: sum{(j, b) in RIDES} heavy[j] * assign[j, b] <= 1;
