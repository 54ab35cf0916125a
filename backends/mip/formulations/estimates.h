// About how many nonzeros each formulation has, found without building it.
#ifndef BACKENDS_MIP_FORMULATIONS_ESTIMATES_H
#define BACKENDS_MIP_FORMULATIONS_ESTIMATES_H

#include "backends/mip/formulations/formulation.h"

typedef double Estimate(const Problem *problem, const Class *class);

Estimate lot_flow_nonzeros, arc_flow_nonzeros, leader_nonzeros, laddered_leader_nonzeros,
    periods_nonzeros, partition_nonzeros, timed_partition_nonzeros, counted_paths_nonzeros,
    paths_nonzeros, sizes_nonzeros, positions_nonzeros, compact_nonzeros, regrouped_nonzeros,
    timed_nonzeros, slots_nonzeros, disjunctive_nonzeros, textbook_lots_nonzeros,
    textbook_van_nonzeros, textbook_flow_nonzeros;

// The binaries that put an order in a batch of `timed`.
Estimate timed_placements;

#endif
