#include "backends/plan/draft.h"

#include "core/cost.h"
#include "core/machine.h"

#include <math.h>

enum { UNLINKED = -1, STALE_SORTED = 32 };

static bool is_head(const Draft *d, int visit) {
  return visit >= d->order_count;
}

static void create_floor(Draft *d, const Class *class, Stage stage, Floor *floor) {
  int count = d->order_count;
  for (int m = stage.first; m < stage.first + stage.count; m++)
    floor->lane_count += min_int(d->problem->machines[m].units, count);
  floor->visits = NEW(d->arena, Visit, count + floor->lane_count);
  floor->lanes = NEW(d->arena, Lane, count + floor->lane_count);
  floor->is_stale = NEW(d->arena, bool, count + floor->lane_count);
  floor->batch_of = NEW(d->arena, int, count);
  floor->next_order = NEW(d->arena, int, count);
  for (int m = stage.first, head = count; m < stage.first + stage.count; m++)
    for (int unit = 0; unit < min_int(d->problem->machines[m].units, count); unit++)
      floor->lanes[head++] = (Lane){&d->problem->machines[m], class->limits[m], unit};
}

Draft draft_create(Arena *arena, const Problem *problem, const Class *class) {
  int count = problem->order_count;
  Draft d = {.arena = arena,
             .problem = problem,
             .order_count = count,
             .span = problem->flow == FLOW_FREE ? 1 : problem->stage_count,
             .floors = NEW(arena, Floor, problem->stage_count),
             .unused = NEW(arena, IntArray, problem->stage_count),
             .tariff = {.completion = NEW(arena, double, count),
                        .tardiness = NEW(arena, double, count),
                        .lateness_fee = NEW(arena, double, count)},
             .keeps_due_order =
                 !class_excess(class, ANY_LIMITS | ANY_DURATION | HAS_FAMILIES, LATENESS_MAXIMA)};
  for (int s = 0; s < problem->stage_count; s++)
    create_floor(&d, class, problem->stages[s], &d.floors[s]);
  return d;
}

static Visit *edit(Draft *d, int stage, int index) {
  Visit *visit = &d->floors[stage].visits[index];
  if (visit->saved_in != d->change) {
    PUSH(d->arena, d->saved_visits, (SavedVisit){visit, *visit});
    visit->saved_in = d->change;
  }
  return visit;
}

static void set_int(Draft *d, int *place, int value) {
  PUSH(d->arena, d->saved_ints, (SavedInt){place, *place});
  *place = value;
}

static void mark_stale(Draft *d, Floor *floor, int visit) {
  if (is_head(d, visit) || floor->is_stale[visit])
    return;
  floor->is_stale[visit] = true;
  floor->stale_count++;
  PUSH(d->arena, floor->stale, visit);
}

static void mark_altered(Draft *d, int batch) {
  for (int i = max_int(0, d->altered.count - STALE_SORTED); i < d->altered.count; i++)
    if (d->altered.items[i].batch == batch && d->altered.items[i].layer == d->layer)
      return;
  PUSH(d->arena, d->altered, (Altered){d->layer, batch});
}

static void unlink_visit(Draft *d, int stage, int batch) {
  Visit *visit = edit(d, stage, batch);
  if (visit->head == UNLINKED)
    return;
  edit(d, stage, visit->previous)->next = visit->next;
  edit(d, stage, visit->next)->previous = visit->previous;
  mark_stale(d, &d->floors[stage], visit->next);
  visit->head = UNLINKED;
}

static void relink(Draft *d, int stage, int batch, int after) {
  unlink_visit(d, stage, batch);
  Visit *visit = edit(d, stage, batch);
  Visit *before = edit(d, stage, after);
  visit->head = before->head;
  visit->previous = after;
  visit->next = before->next;
  edit(d, stage, before->next)->previous = batch;
  before->next = batch;
  mark_stale(d, &d->floors[stage], batch);
  mark_stale(d, &d->floors[stage], visit->next);
}

void draft_put_after(Draft *d, int stage, int batch, int visit) {
  if (visit == batch)
    return;
  const Floor *floor = &d->floors[stage];
  if (floor->visits[batch].head != floor->visits[visit].head)
    mark_altered(d, batch);
  relink(d, stage, batch, visit);
}

static void add_order(Draft *d, int stage, int order, int batch) {
  Floor *floor = &d->floors[stage];
  Visit *visit = edit(d, stage, batch);
  set_int(d, &floor->batch_of[order], batch);
  set_int(d, &floor->next_order[order], visit->first);
  visit->first = order;
  visit->size++;
}

void draft_move_order(Draft *d, int order, int batch) {
  int from = d->floors[d->layer].batch_of[order];
  for (int stage = d->layer; stage < d->layer + d->span; stage++) {
    Floor *floor = &d->floors[stage];
    Visit *visit = edit(d, stage, from);
    visit->size--;
    if (visit->first == order) {
      visit->first = floor->next_order[order];
    } else {
      int before = visit->first;
      while (floor->next_order[before] != order)
        before = floor->next_order[before];
      set_int(d, &floor->next_order[before], floor->next_order[order]);
    }
    add_order(d, stage, order, batch);
  }
  mark_altered(d, from);
  mark_altered(d, batch);
}

int draft_new_batch(Draft *d) {
  IntArray *unused = &d->unused[d->layer];
  if (unused->count == 0)
    return -1;
  int batch = unused->items[--unused->count];
  mark_altered(d, batch);
  return batch;
}

static bool lane_holds(const Floor *floor, const Visit *visit, int joining, int leaving) {
  const Lane *lane = &floor->lanes[visit->head];
  for (const Limit *limit = lane->limits.items; limit < END_OF(lane->limits); limit++) {
    int64_t load = (joining >= 0 ? limit_size(limit, joining) : 0) -
                   (leaving >= 0 ? limit_size(limit, leaving) : 0);
    if (!limit->size)
      load += visit->size;
    for (int order = visit->first; limit->size && order >= 0 && load <= NEVER;
         order = floor->next_order[order])
      load += limit->size[order];
    if (load > limit->limit)
      return false;
  }
  return true;
}

bool draft_admits(const Draft *d, int batch, int order, int leaving) {
  for (const Floor *floor = d->floors + d->layer; floor < d->floors + d->layer + d->span; floor++) {
    const Visit *visit = &floor->visits[batch];
    const Machine *machine = floor->lanes[visit->head].machine;
    int staying =
        visit->first == leaving && leaving >= 0 ? floor->next_order[leaving] : visit->first;
    if (!machine->takes[order] ||
        (staying >= 0 && order_group(machine, staying) != order_group(machine, order)) ||
        !lane_holds(floor, visit, order, leaving))
      return false;
  }
  return true;
}

// Recomputes what a visit knows of its orders. Returns false if they may not run there together.
static bool refresh(Draft *d, int stage, int batch) {
  Floor *floor = &d->floors[stage];
  Visit *visit = edit(d, stage, batch);
  d->totals.busy -= (double)visit->length;
  if (visit->size == 0) {
    d->totals.cost -= visit->cost;
    unlink_visit(d, stage, batch);
    visit->cost = 0;
    visit->length = 0;
    return true;
  }
  const Machine *machine = floor->lanes[visit->head].machine;
  int64_t run = 0;
  bool sound = true;
  visit->release = 0;
  visit->weight = visit->late_slope = visit->late_offset = 0;
  visit->last_due = -NEVER;
  visit->due = visit->deadline = NEVER;
  for (int index = visit->first; index >= 0; index = floor->next_order[index]) {
    const Order *order = &d->problem->orders[index];
    sound &=
        machine->takes[index] && order_group(machine, index) == order_group(machine, visit->first);
    run = min64(run_with(machine, run, index, 1), NEVER);
    visit->release = max64(visit->release, order->release);
    visit->due = min64(visit->due, order->due);
    visit->deadline = min64(visit->deadline, order->deadline);
    visit->weight += d->tariff.completion[index];
    if (d->tariff.reads_dues && order->due != NEVER) {
      visit->last_due = max64(visit->last_due, order->due);
      visit->late_slope += d->tariff.tardiness[index];
      visit->late_offset +=
          d->tariff.lateness_fee[index] - d->tariff.tardiness[index] * (double)order->due;
    }
    if (stage + 1 < d->problem->stage_count)
      mark_stale(d, floor + 1, floor[1].batch_of[index]);
  }
  visit->length = machine->setup + run;
  visit->family = order_family(machine, visit->first);
  d->totals.busy += (double)visit->length;
  d->work += visit->size;
  mark_stale(d, floor, batch);
  if (visit->family >= 0)
    mark_stale(d, floor, visit->next);
  return sound && visit->length <= machine->closed.longest_open && lane_holds(floor, visit, -1, -1);
}

static double final_cost(const Draft *d, const Floor *floor, const Visit *visit, int64_t end) {
  const Tariff *tariff = &d->tariff;
  double cost = visit->weight * (double)end;
  if (tariff->has_targets)
    cost += tariff->span_weight * (double)max64(0, end - tariff->span_target) +
            tariff->lateness_weight * (double)max64(0, end - visit->due - tariff->lateness_target) +
            tariff->deadline_weight * (double)max64(0, end - visit->deadline);
  if (end > visit->last_due)
    return cost + visit->late_slope * (double)end + visit->late_offset;
  for (int order = end > visit->due ? visit->first : -1; order >= 0;
       order = floor->next_order[order]) {
    int64_t late = max64(0, end - d->problem->orders[order].due);
    cost += tariff->tardiness[order] * (double)late + tariff->lateness_fee[order] * (late > 0);
  }
  return cost;
}

static int64_t arrival(const Floor *floor, const Visit *visit) {
  const Floor *before = floor - 1;
  int64_t time = 0;
  for (int order = visit->first; order >= 0; order = floor->next_order[order])
    time = max64(time, before->visits[before->batch_of[order]].end);
  return time;
}

static void unmark(Floor *floor, int visit) {
  floor->stale_count -= floor->is_stale[visit];
  floor->is_stale[visit] = false;
}

// Goes down the lane for as long as ends change. Once nothing else has changed and the batches only
// get later, the cost can only rise, so it gives up, returning false, when that passes `ceiling`.
static bool retime_from(Draft *d, int stage, int index, double ceiling) {
  Floor *floor = &d->floors[stage];
  bool is_last = stage + 1 == d->problem->stage_count;
  const Visit *before = &floor->visits[floor->visits[index].previous];
  const Machine *machine = floor->lanes[before->head].machine;
  UnitState unit = {before->end, before->family};
  double total = d->totals.cost;
  for (; !is_head(d, index); index = floor->visits[index].next) {
    Visit *visit = &floor->visits[index];
    unit_run(&unit, machine, stage == 0 ? visit->release : arrival(floor, visit), visit->length,
             visit->family);
    int64_t delay = unit.free_at - visit->end;
    if (delay == 0 && !floor->is_stale[index])
      break;
    if (is_last && delay > 0 && floor->stale_count == 0 && total > ceiling)
      return false;
    unmark(floor, index);
    PUSH(d->arena, d->saved_times, (SavedTime){visit, visit->end, visit->cost});
    double cost =
        d->tariff.batch_weight + (is_last ? final_cost(d, floor, visit, unit.free_at) : 0);
    total += cost - visit->cost;
    visit->cost = cost;
    visit->end = unit.free_at;
    for (int order = delay != 0 && !is_last ? visit->first : -1; order >= 0;
         order = floor->next_order[order])
      mark_stale(d, floor + 1, floor[1].batch_of[order]);
  }
  d->totals.cost = total;
  return true;
}

static bool retime(Draft *d, int stage, double ceiling) {
  Floor *floor = &d->floors[stage];
  int *stale = floor->stale.items;
  int64_t moment[STALE_SORTED];
  // Any order gives the right times; taking the earliest first seldom times a batch twice.
  for (int i = 0; i < floor->stale.count; i++) {
    const Visit *visit = &floor->visits[stale[i]];
    if (visit->head == UNLINKED)
      unmark(floor, stale[i]);
    if (i >= STALE_SORTED)
      continue;
    moment[i] = floor->is_stale[visit->previous] ? NEVER : floor->visits[visit->previous].end;
    for (int at = i; at > 0 && moment[at] < moment[at - 1]; at--) {
      SWAP(int, stale[at], stale[at - 1]);
      SWAP(int64_t, moment[at], moment[at - 1]);
    }
  }
  for (int i = 0; i < floor->stale.count; i++)
    if (floor->is_stale[stale[i]] && !retime_from(d, stage, stale[i], ceiling))
      return false;
  floor->stale.count = 0;
  return true;
}

// On one machine with nothing to wait for, the batch due first should run first.
static void restore_due_order(Draft *d, int batch) {
  const Visit *visits = d->floors[0].visits;
  int after = visits[batch].previous;
  while (!is_head(d, after) && visits[after].due > visits[batch].due)
    after = visits[after].previous;
  for (int next = visits[batch].next; !is_head(d, next) && visits[next].due < visits[batch].due;
       next = visits[next].next)
    after = next;
  if (after != visits[batch].previous)
    relink(d, 0, batch, after);
}

bool draft_evaluate(Draft *d, double tolerated) {
  for (const Altered *altered = d->altered.items; altered < END_OF(d->altered); altered++)
    for (int stage = altered->layer; stage < altered->layer + d->span; stage++)
      if (!refresh(d, stage, altered->batch))
        return false;
  for (int i = 0; d->keeps_due_order && i < d->altered.count; i++)
    if (d->floors[0].visits[d->altered.items[i].batch].size > 0)
      restore_due_order(d, d->altered.items[i].batch);
  double ceiling = d->totals.cost - draft_worsening(d) + tolerated;
  bool within = true;
  for (int stage = d->first_layer; stage < d->problem->stage_count && within; stage++)
    within = retime(d, stage, ceiling);
  d->work += d->saved_times.count;
  return within && d->totals.cost <= ceiling;
}

void draft_begin(Draft *d, int layer) {
  d->change++;
  d->first_layer = d->layer = layer;
  d->unused_before = d->unused[layer].count;
  d->totals_before = d->totals;
  d->altered.count = d->saved_visits.count = d->saved_ints.count = d->saved_times.count = 0;
}

void draft_keep(Draft *d) {
  for (const Altered *altered = d->altered.items; altered < END_OF(d->altered); altered++) {
    Visit *visit = &d->floors[altered->layer].visits[altered->batch];
    // The mark keeps a batch that is listed twice from being freed twice.
    if (visit->size == 0 && visit->saved_in != 0)
      PUSH(d->arena, d->unused[altered->layer], altered->batch);
    visit->saved_in = 0;
  }
}

void draft_undo(Draft *d) {
  for (int i = d->saved_times.count - 1; i >= 0; i--) {
    SavedTime saved = d->saved_times.items[i];
    saved.visit->end = saved.end;
    saved.visit->cost = saved.cost;
  }
  for (int i = 0; i < d->saved_visits.count; i++)
    *d->saved_visits.items[i].visit = d->saved_visits.items[i].old;
  for (int i = d->saved_ints.count - 1; i >= 0; i--)
    *d->saved_ints.items[i].place = d->saved_ints.items[i].old;
  for (Floor *floor = d->floors; floor < d->floors + d->problem->stage_count; floor++)
    while (floor->stale.count > 0)
      unmark(floor, floor->stale.items[--floor->stale.count]);
  d->unused[d->first_layer].count = d->unused_before;
  d->totals = d->totals_before;
}

void draft_reprice(Draft *d) {
  d->totals = (Totals){0};
  for (int stage = 0; stage < d->problem->stage_count; stage++) {
    Floor *floor = &d->floors[stage];
    draft_begin(d, 0);
    for (int head = d->order_count; head < d->order_count + floor->lane_count; head++) {
      for (int batch = floor->visits[head].next; batch != head; batch = floor->visits[batch].next) {
        floor->visits[batch].cost = 0;
        floor->visits[batch].length = 0;
        floor->visits[batch].saved_in = d->change;
        refresh(d, stage, batch);
      }
      if (floor->visits[head].next != head)
        retime_from(d, stage, floor->visits[head].next, INFINITY);
    }
    retime(d, stage, INFINITY);
  }
}

static void clear_floor(const Draft *d, Floor *floor) {
  for (int batch = 0; batch < d->order_count; batch++)
    floor->visits[batch] = (Visit){.head = UNLINKED, .first = -1};
  for (int head = d->order_count; head < d->order_count + floor->lane_count; head++)
    floor->visits[head] = (Visit){.previous = head,
                                  .next = head,
                                  .head = head,
                                  .first = -1,
                                  .family = floor->lanes[head].machine->changeover.initial};
}

void draft_load(Draft *d, const Schedule *schedule) {
  for (int stage = 0; stage < d->problem->stage_count; stage++)
    clear_floor(d, &d->floors[stage]);
  int head = 0;
  for (int b = 0; b < schedule->batches.count; b++) {
    const Batch *batch = &schedule->batches.items[b];
    const Machine *machine = &d->problem->machines[batch->machine];
    const Floor *floor = &d->floors[machine->stage];
    // Lanes are handed out afresh, since the schedule may use units that have none here.
    if (b == 0 || batch[-1].machine != batch->machine)
      for (head = d->order_count; floor->lanes[head].machine != machine;)
        head++;
    else
      head += batch[-1].unit != batch->unit;
    // A tidy batch lists its lowest order first, which so names it at every stage.
    const Item *items = batch_items(schedule, batch);
    draft_begin(d, 0);
    relink(d, machine->stage, items[0].order, floor->visits[head].previous);
    for (int i = 0; i < batch->item_count; i++)
      add_order(d, machine->stage, items[i].order, items[0].order);
  }
  for (int layer = 0; layer < d->problem->stage_count; layer += d->span) {
    d->unused[layer].count = 0;
    for (int batch = 0; batch < d->order_count; batch++)
      if (d->floors[layer].visits[batch].size == 0)
        PUSH(d->arena, d->unused[layer], batch);
  }
  draft_reprice(d);
}

Schedule draft_schedule(const Draft *d) {
  Schedule schedule = {0};
  for (const Floor *floor = d->floors; floor < d->floors + d->problem->stage_count; floor++) {
    for (int head = d->order_count; head < d->order_count + floor->lane_count; head++) {
      const Lane *lane = &floor->lanes[head];
      for (int index = floor->visits[head].next; index != head; index = floor->visits[index].next) {
        const Visit *visit = &floor->visits[index];
        Batch *batch =
            schedule_open(&schedule, (int)(lane->machine - d->problem->machines), lane->unit);
        batch->start = visit->end - visit->length;
        batch->end = visit->end;
        for (int order = visit->first; order >= 0; order = floor->next_order[order])
          schedule_add(&schedule, order, 1);
      }
    }
  }
  return schedule;
}

Wide draft_score(const Draft *d, Score *score) {
  const Problem *problem = d->problem;
  const Floor *last = &d->floors[problem->stage_count - 1];
  Wide overdue = 0;
  for (int i = 0; i < problem->objective_count; i++) {
    const Objective *objective = &problem->objectives[i];
    score->values[i] = empty_value(objective);
    for (int layer = 0; objective->goal == GOAL_BATCHES && layer < problem->stage_count;
         layer += d->span)
      score->values[i] += (Wide)d->span * (d->order_count - d->unused[layer].count);
    for (int order = 0; order < d->order_count; order++) {
      int64_t end = last->visits[last->batch_of[order]].end;
      score->values[i] =
          value_with(objective, score->values[i], order_cost(problem, objective, order, end));
      overdue += i == 0 ? max64(0, end - problem->orders[order].deadline) : 0;
    }
  }
  return overdue;
}
