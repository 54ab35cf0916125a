#include "backends/plan/survey.h"

#include "base/sort.h"

static Lineup lineup_create(Arena *arena, int operations, int owners) {
  return (Lineup){.operations = identity(arena, operations),
                  .starts = NEW(arena, int64_t, operations),
                  .families = NEW(arena, int, operations),
                  .family_end = NEW(arena, int, operations),
                  .position = NEW(arena, int, operations),
                  .first = NEW(arena, int, owners + 1)};
}

Survey survey_create(const Plan *plan, Random *random) {
  int count = plan->problem->operation_count;
  return (Survey){.plan = plan,
                  .random = random,
                  .by_lane = lineup_create(plan->arena, count, plan->lane_count),
                  .by_family = lineup_create(plan->arena, count, plan->problem->machine_count),
                  .keys = NEW(plan->arena, int64_t, count)};
}

// The operations are in the order of their starts. Each key holds an owner above a family.
static void line_up(const Survey *s, Lineup *lineup, int count, int owners) {
  sort_by_key(lineup->operations, count, s->keys, ASCENDING);
  int owner = owners;
  lineup->first[owner] = count;
  for (int at = count - 1; at >= 0; at--) {
    int operation = lineup->operations[at];
    int64_t key = s->keys[operation];
    bool is_last = at + 1 == count || s->keys[lineup->operations[at + 1]] != key;
    lineup->position[operation] = at;
    lineup->starts[at] = batch_holding(s->plan, operation)->time.start;
    lineup->families[at] = (int)(key % row_count(s->plan->problem));
    lineup->family_end[at] = is_last ? at + 1 : lineup->family_end[at + 1];
    for (; owner > key / row_count(s->plan->problem); owner--)
      lineup->first[owner - 1] = lineup->first[owner];
    lineup->first[owner] = at;
  }
  for (; owner > 0; owner--)
    lineup->first[owner - 1] = 0;
}

static bool is_late(const Plan *plan, int order) {
  int last = last_operation(plan->problem, order);
  return batch_holding(plan, last)->time.end > plan->problem->orders[order].due;
}

static void find_trouble(Survey *s) {
  const Plan *plan = s->plan;
  s->troubled.count = 0;
  for (int operation = 0; operation < plan->problem->operation_count; operation++) {
    if (plan->operations[operation].batch == NOWHERE)
      continue;
    const PlanBatch *batch = batch_holding(plan, operation);
    const PlanBatch *last = &plan->batches[plan->batches[batch->lane].previous];
    bool is_charged =
        plan->rates.flow_weight > 0 && is_late(plan, plan->operations[operation].order);
    if (is_charged || batch->time.breach > 0 || last->time.end > plan->rates.span_target)
      PUSH(plan->arena, s->troubled, operation);
  }
}

// Returns how many they are.
static int list_placed_operations(const Plan *plan, int *operations) {
  int count = 0;
  for (int operation = 0; operation < plan->problem->operation_count; operation++)
    if (plan->operations[operation].batch != NOWHERE)
      operations[count++] = operation;
  return count;
}

void survey_update(Survey *s) {
  const Plan *plan = s->plan;
  int *placed = s->by_lane.operations;
  int count = list_placed_operations(plan, placed);
  int64_t rows = row_count(plan->problem);
  random_shuffle(s->random, placed, count);
  for (int i = 0; i < count; i++)
    s->keys[placed[i]] = batch_holding(plan, placed[i])->time.start;
  sort_by_key(placed, count, s->keys, ASCENDING);
  for (int i = 0; i < count; i++) {
    const Operation *own = &plan->operations[placed[i]];
    const Lane *lane = lane_of(plan, own->batch);
    s->by_family.operations[i] = placed[i];
    s->keys[placed[i]] = lane->machine_number * rows + order_group(lane->machine, own->row);
  }
  line_up(s, &s->by_family, count, plan->problem->machine_count);
  for (int i = 0; i < count; i++)
    s->keys[placed[i]] = batch_holding(plan, placed[i])->lane * rows;
  line_up(s, &s->by_lane, count, plan->lane_count);
  find_trouble(s);
}

// The first position in [low, high) that starts at this time or later.
static int first_starting(const Lineup *lineup, int low, int high, int64_t time) {
  for (int length = high - low; length > 0;) {
    int half = length / 2;
    bool is_before = lineup->starts[low + half] < time;
    low += is_before ? length - half : 0;
    length = half;
  }
  return low;
}

// An operation near the time, among the positions [low, high), of which there must be some.
static int draw_near(const Survey *s, const Lineup *lineup, int self, int low, int high,
                     int64_t time) {
  int own = lineup->position[self];
  if (own >= low && own < high && time == batch_holding(s->plan, self)->time.start)
    return lineup->operations[low + random_near(s->random, own - low, high - low)];
  // The time stands in the row as one more member, which is never drawn.
  int centre = first_starting(lineup, low, high, time) - low;
  int drawn = random_near(s->random, centre, high - low + 1);
  return lineup->operations[low + drawn - (drawn > centre)];
}

int neighbour_of_family(const Survey *s, int self, int machine, int row, int64_t time) {
  const Lineup *lineup = &s->by_family;
  int family = order_group(&s->plan->problem->machines[machine], row);
  int low = lineup->first[machine];
  int end = lineup->first[machine + 1];
  for (int length = family > 0 ? end - low : 0; length > 0;) {
    int half = length / 2;
    low += lineup->families[low + half] < family ? length - half : 0;
    length = half;
  }
  if (low == end || lineup->families[low] != family)
    return NOWHERE;
  return draw_near(s, lineup, self, low, lineup->family_end[low], time);
}

int neighbour_on_lane(const Survey *s, int self, int lane, int64_t time) {
  const Lineup *lineup = &s->by_lane;
  if (lineup->first[lane] == lineup->first[lane + 1] || s->plan->batches[lane].next == lane)
    return lane;
  int other = draw_near(s, lineup, self, lineup->first[lane], lineup->first[lane + 1], time);
  return s->plan->operations[other].batch;
}

int batch_at_time(const Survey *s, int lane, int64_t time) {
  const Plan *plan = s->plan;
  const Lineup *lineup = &s->by_lane;
  int end = lineup->first[lane + 1];
  int near = plan->batches[lane].previous;
  for (int at = first_starting(lineup, lineup->first[lane], end, time); at < end; at++) {
    int batch = plan->operations[lineup->operations[at]].batch;
    if (batch != NOWHERE && plan->batches[batch].lane == lane) {
      near = batch;
      break;
    }
  }
  return batch_starting_before(plan, near, time);
}
