// Bounds for any shop that need no search: from each order alone, and from each work centre alone.
#ifndef BACKENDS_BOUNDS_SHOP_H
#define BACKENDS_BOUNDS_SHOP_H

#include "backends/bounds/operations.h"
#include "backends/engine/run.h"

// An operation as a work centre sees it.
typedef struct {
  int order;
  int operation;
  int64_t copies;
  double area; // the least machine time that one copy uses up, sharing batches as well as it can
} Demand;

// The machines of some step, and all operations that cannot avoid them.
typedef struct {
  const Step *machines;
  int units;
  ARRAY(Demand) demands;
} WorkCentre;

typedef struct {
  Run *run;
  Arena *arena;
  const Problem *problem;
  RelaxedOrders orders;
  ARRAY(WorkCentre) centres;
} ShopRelaxation;

ShopRelaxation relax_shop(Arena *arena, Run *run);
Wide shop_bound(const ShopRelaxation *shop, const GoalTerm *term);
bool shop_is_impossible(const ShopRelaxation *shop);

#endif
