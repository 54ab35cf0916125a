#include "backends/plan/loader.h"

enum { UNITS_TRIED = 64 };

static void fetch_amounts(Loader *l) {
  for (int order = 0; order < l->problem->order_count; order++)
    l->left[order] = order_amount(l->problem, order);
}

Loader loader_create(Arena *arena, const Problem *problem, const Class *class) {
  int count = problem->order_count;
  int stage_count = problem->flow == FLOW_FREE ? 1 : problem->stage_count;
  Loader l = {.arena = arena,
              .problem = problem,
              .class = class,
              .units = NEW(arena, UnitState *, problem->machine_count),
              .turn = NEW(arena, int, problem->machine_count),
              .stage_count = stage_count,
              .ready = NEW(arena, int64_t, count),
              .done = NEW(arena, int64_t, count),
              .left = NEW(arena, int64_t, count),
              .stops = NEW(arena, Stop, stage_count)};
  for (int m = 0; m < problem->machine_count; m++)
    l.units[m] = units_at_start(arena, &problem->machines[m]);
  for (int order = 0; order < count; order++)
    l.ready[order] = problem->orders[order].release;
  fetch_amounts(&l);
  return l;
}

bool loader_next_layer(Loader *l) {
  SWAP(int64_t *, l->ready, l->done);
  fetch_amounts(l);
  l->first_stage += l->stage_count;
  return l->first_stage < l->problem->stage_count;
}

static int64_t solo_end(const Loader *l, int m, int unit, int order, int64_t ready) {
  const Machine *machine = &l->problem->machines[m];
  UnitState state = l->units[m][unit];
  unit_run(&state, machine, ready, solo_length(machine, order), order_family(machine, order));
  return state.free_at;
}

// Returns when the order would end there by itself.
static int64_t choose_unit(const Loader *l, Stage stage, int order, int64_t ready, Stop *stop) {
  int64_t soonest = INT64_MAX;
  for (int m = stage.first; m < stage.first + stage.count; m++) {
    const Machine *machine = &l->problem->machines[m];
    for (int i = 0; machine->takes[order] && i < min_int(machine->units, UNITS_TRIED); i++) {
      int unit = ((machine->units > UNITS_TRIED ? l->turn[m] : 0) + i) % machine->units;
      int64_t end = solo_end(l, m, unit, order, ready);
      if (end < soonest) {
        soonest = end;
        stop->machine = m;
        stop->unit = unit;
      }
    }
  }
  return soonest;
}

int64_t loader_open(Loader *l, int leader, int machine, int unit) {
  const Stage *stages = l->problem->stages + l->first_stage;
  l->stops->machine = machine;
  l->stops->unit = unit;
  int64_t first_end = machine < 0 ? choose_unit(l, stages[0], leader, l->ready[leader], l->stops)
                                  : solo_end(l, machine, unit, leader, l->ready[leader]);
  int64_t end = first_end;
  for (int s = 1; s < l->stage_count; s++)
    end = choose_unit(l, stages[s], leader, end, &l->stops[s]);
  for (Stop *stop = l->stops; stop < l->stops + l->stage_count; stop++) {
    stop->run = 0;
    for (int i = 0; i < l->class->limits[stop->machine].count; i++)
      stop->room[i] = l->class->limits[stop->machine].items[i].limit;
  }
  l->load.count = 0;
  return first_end;
}

static int64_t unit_size(const Loader *l, const Limit *limit, int order) {
  return l->problem->split ? 1 : limit_size(limit, order);
}

int64_t loader_amount_that_fits(const Loader *l, int leader, int order) {
  int64_t amount = l->left[order];
  for (const Stop *stop = l->stops; stop < l->stops + l->stage_count && amount > 0; stop++) {
    const Machine *machine = &l->problem->machines[stop->machine];
    if (!machine->takes[order] || order_group(machine, order) != order_group(machine, leader))
      return 0;
    Limits limits = l->class->limits[stop->machine];
    for (int i = 0; i < limits.count; i++) {
      int64_t size = unit_size(l, &limits.items[i], order);
      if (size > stop->room[i])
        return 0;
      if (amount > 1 && size > 0)
        amount = min64(amount, stop->room[i] / size);
    }
    if (machine->duration == DURATION_SUM && machine->time[order] > 0)
      amount = min64(amount, (machine->closed.longest_open - machine->setup - stop->run) /
                                 machine->time[order]);
  }
  return amount;
}

void loader_add(Loader *l, int order, int64_t amount) {
  for (Stop *stop = l->stops; stop < l->stops + l->stage_count; stop++) {
    Limits limits = l->class->limits[stop->machine];
    for (int i = 0; i < limits.count; i++)
      stop->room[i] -= amount * unit_size(l, &limits.items[i], order);
    stop->run = run_with(&l->problem->machines[stop->machine], stop->run, order, amount);
  }
  PUSH(l->arena, l->load, (Item){order, amount});
}

void loader_run(Loader *l) {
  int64_t ready = 0;
  for (int i = 0; i < l->load.count; i++)
    ready = max64(ready, l->ready[l->load.items[i].order]);
  for (const Stop *stop = l->stops; stop < l->stops + l->stage_count; stop++) {
    const Machine *machine = &l->problem->machines[stop->machine];
    UnitState *unit = &l->units[stop->machine][stop->unit];
    Batch *batch = schedule_open(&l->schedule, stop->machine, stop->unit);
    batch->start = unit_run(unit, machine, ready, machine->setup + stop->run,
                            order_family(machine, l->load.items[0].order));
    batch->end = ready = unit->free_at;
    l->turn[stop->machine] = stop->unit + 1;
    for (int i = 0; i < l->load.count; i++)
      schedule_add(&l->schedule, l->load.items[i].order, l->load.items[i].amount);
  }
  for (const Item *item = l->load.items; item < END_OF(l->load); item++) {
    l->done[item->order] = max64(l->done[item->order], ready);
    l->left[item->order] -= item->amount;
  }
}
