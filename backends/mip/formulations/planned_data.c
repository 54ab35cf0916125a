// The data of a schedule that is given: the one that a solver starts from, or batches that are
// filled already.
#include "backends/mip/formulations/network.h"
#include "backends/mip/formulations/supply.h"

typedef struct Planned {
  const int *turn;     // by batch
  int *batch_of;       // by operation, from 1; 0 if it is left out
  const int64_t *flow; // by arc, once it is asked for
} Planned;

static const char *lacks_start(const Supply *s) {
  return s->encoding->planned ? NULL : "there is a start only under `#@if start`";
}

static const char *lacks_start_flow(const Supply *s) {
  return s->encoding->planned ? lacks_network(s) : lacks_start(s);
}

static const char *lacks_fixed_batches(const Supply *s) {
  return s->encoding->fixed_batch ? NULL : "no method has filled its batches";
}

static const Batch *batch_at(const Supply *s, int index) {
  return &s->encoding->planned->batches.items[index];
}

static Planned *planned_of(Supply *s) {
  if (s->planned)
    return s->planned;
  const Schedule *schedule = s->encoding->planned;
  s->planned = NEW(s->arena, Planned, 1);
  s->planned->turn = batch_numbers(s->arena, schedule);
  s->planned->batch_of = NEW(s->arena, int, s->problem->operation_count);
  for (int b = 0; b < schedule->batches.count; b++) {
    const Item *items = batch_items(schedule, batch_at(s, b));
    for (const Item *item = items; item < items + batch_at(s, b)->item_count; item++)
      s->planned->batch_of[operation_of(s->problem, item->order, item->step)] = b + 1;
  }
  return s->planned;
}

static Words list_batches(Supply *s) {
  return numbered_members(s->arena, "", s->encoding->planned->batches.count);
}

static const Axis PLANNED_AXIS = {list_batches, 1};

static double planned_machine(Supply *s, const int *at) {
  return batch_at(s, at[0])->machine;
}

static double planned_unit(Supply *s, const int *at) {
  return batch_at(s, at[0])->unit + 1;
}

static double planned_turn(Supply *s, const int *at) {
  return planned_of(s)->turn[at[0]];
}

static double planned_start(Supply *s, const int *at) {
  return user_time(s, batch_at(s, at[0])->start);
}

static double planned_end(Supply *s, const int *at) {
  return user_time(s, batch_at(s, at[0])->end);
}

static double planned_count(Supply *s, const int *at) {
  return batch_at(s, at[0])->item_count;
}

static double planned_in(Supply *s, const int *at) {
  return planned_of(s)->batch_of[at[0]];
}

static double planned_amount(Supply *s, const int *at) {
  const Batch *batch = batch_at(s, at[1]);
  const Item *items = batch_items(s->encoding->planned, batch);
  for (const Item *item = items; item < items + batch->item_count; item++)
    if (item->order == at[0])
      return (double)item->amount;
  return 0;
}

static double start_flow(Supply *s, const int *at) {
  Planned *planned = planned_of(s);
  if (!planned->flow)
    planned->flow = flow_of_schedule(s->arena, network_for(s), s->encoding->planned);
  return (double)planned->flow[at[0]];
}

static double fixed_batch(Supply *s, const int *at) {
  return s->encoding->fixed_batch[at[0]] + 1;
}

#define PLANNED &PLANNED_AXIS

// clang-format off
const Datum PLANNED_DATA[] = {
  {"PLANNED", DATUM_AXIS, .over = {PLANNED}, .lack = lacks_start},
  {"planned_machine", DATUM_PARAM, {PLANNED}, planned_machine, &MACHINES_AXIS, .lack = lacks_start},
  {"planned_unit", DATUM_PARAM, {PLANNED}, planned_unit, .lack = lacks_start},
  {"planned_turn", DATUM_PARAM, {PLANNED}, planned_turn, .lack = lacks_start},
  {"planned_start", DATUM_PARAM, {PLANNED}, planned_start, .lack = lacks_start},
  {"planned_end", DATUM_PARAM, {PLANNED}, planned_end, .lack = lacks_start},
  {"planned_count", DATUM_PARAM, {PLANNED}, planned_count, .lack = lacks_start},
  {"planned_in", DATUM_PARAM, {&OPERATIONS_AXIS}, planned_in, .lack = lacks_start},
  {"planned_amount", DATUM_SPARSE, {&ORDERS_AXIS, PLANNED}, planned_amount, .lack = lacks_start},
  {"start_flow", DATUM_SPARSE, {&ARCS_AXIS}, start_flow, .lack = lacks_start_flow},
  {"fixed_batch", DATUM_PARAM, {&ORDERS_AXIS}, fixed_batch, .lack = lacks_fixed_batches},
  {0}};
// clang-format on
