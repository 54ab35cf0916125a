// Whether a batch may hold what it holds.
#include "check/verifier.h"

static const char *label_of(const Category *category, int value) {
  return value < 0 ? "(blank)" : category->labels[value];
}

// Returns false if some item does not belong on the machine, which then has nothing to read of it.
static bool check_routes(Verifier *v, const Batch *batch) {
  const Problem *problem = v->problem;
  const Item *items = batch_items(v->schedule, batch);
  bool belong = true;
  // In a line, only the past can have a step on another stage's machine.
  for (int i = 0; (has_routes(problem) || batch->load) && i < batch->item_count; i++) {
    const Step *step = &order_route(problem, items[i].order)->steps[items[i].step];
    if (find_choice(step, batch->machine))
      continue;
    VIOLATE(v, RULE_ROUTE, "%s holds step %d of %s, which belongs on %s", batch_name(v, batch),
            items[i].step + 1, name_of(v, items[i].order), step_title(v->arena, problem, step));
    belong = false;
  }
  return belong;
}

static void check_amounts(Verifier *v, const Machine *machine, const Batch *batch) {
  const Item *items = batch_items(v->schedule, batch);
  for (int i = 0; i < batch->item_count; i++) {
    if (items[i].amount <= 0)
      VIOLATE(v, RULE_EMPTY_BATCH, "%s holds nothing of %s", batch_name(v, batch),
              name_of(v, items[i].order));
    if (v->problem->whole_pieces &&
        (Wide)items[i].amount * machine->capacities.items[0].grain % MILLION != 0)
      VIOLATE(v, RULE_WHOLE_PIECES, "%s holds %s of %s, but pieces must be whole numbers",
              batch_name(v, batch), amount_text(v->problem, items[i].amount).text,
              name_of(v, items[i].order));
  }
}

static void check_capacity(Verifier *v, const Capacity *capacity, const Batch *batch) {
  const Item *items = batch_items(v->schedule, batch);
  bool by_amount = v->problem->split || !capacity->size;
  Wide load = 0;
  for (int i = 0; i < batch->item_count && load < NEVER; i++) {
    if (!by_amount)
      __builtin_prefetch(&capacity->size[coming_order(v->schedule, &items[i])]);
    int64_t size = by_amount ? 1 : capacity->size[item_row(v->problem, batch, items[i])];
    load += (Wide)items[i].amount * size;
  }
  const char *column = capacity->column ? capacity->column : "orders";
  if (load > capacity->limit)
    VIOLATE(v, RULE_CAPACITY, "%s holds %s %s, over the capacity of %s", batch_name(v, batch),
            column, quantity_text(capacity, min_wide(load, NEVER)).text,
            quantity_text(capacity, capacity->limit).text);
  if (load >= capacity->least)
    return;
  Wide missing_time = (capacity->least - load) * max64(0, batch->end - batch->start);
  BREACH(v, RULE_LEAST_LOAD, 1 + missing_time / max64(1, capacity->least),
         "%s holds %s %s, under the minimum of %s", batch_name(v, batch), column,
         quantity_text(capacity, load).text, quantity_text(capacity, capacity->least).text);
}

static void check_duration(Verifier *v, const Machine *machine, const Batch *batch) {
  const Item *items = batch_items(v->schedule, batch);
  int64_t longest = machine->fixed_time;
  Wide sum = 0;
  for (int i = 0; machine->time && i < batch->item_count && sum < NEVER; i++) {
    int row = item_row(v->problem, batch, items[i]);
    int64_t added = machine->summed ? machine->summed[row] : 0;
    if (machine->duration == DURATION_SUM)
      added = machine->time[row];
    longest = max64(longest, machine->time[row] - added);
    sum += (Wide)items[i].amount * added;
  }
  int64_t length = (int64_t)min_wide(machine->setup + longest + sum, NEVER);
  int64_t given = working_time(machine, batch->start, batch->end);
  if (batch->load && (given >= length || batch->load->is_estimated))
    return;
  if (given != length)
    VIOLATE(v, RULE_DURATION, "%s is given %s%s from start to end, but takes %s",
            batch_name(v, batch), how_long(v, given), machine->is_pausable ? " of open time" : "",
            how_long(v, length));
  else if (batch->end > batch->start && working_time(machine, batch->end - 1, batch->end) == 0)
    VIOLATE(v, RULE_DURATION, "%s ends at %s, but its work is done before the machine closes",
            batch_name(v, batch), when(v, batch->end));
}

static void check_separation(Verifier *v, const Category *category, const Batch *batch) {
  const Item *items = batch_items(v->schedule, batch);
  int first = category->value[item_row(v->problem, batch, items[0])];
  for (int i = 1; i < batch->item_count; i++) {
    int other = category->value[item_row(v->problem, batch, items[i])];
    if (other != first)
      VIOLATE(v, RULE_SEPARATE, "%s mixes %s (%s %s) with %s (%s %s)", batch_name(v, batch),
              name_of(v, items[0].order), category->column, label_of(category, first),
              name_of(v, items[i].order), category->column, label_of(category, other));
  }
}

static void check_acceptance(Verifier *v, const Acceptance *acceptance, const Batch *batch) {
  const Item *items = batch_items(v->schedule, batch);
  for (int i = 0; i < batch->item_count; i++) {
    int value = acceptance->category.value[item_row(v->problem, batch, items[i])];
    if (value < 0 || !acceptance->allowed[value])
      VIOLATE(v, RULE_ACCEPTS, "%s holds %s, but the machine does not accept %s %s",
              batch_name(v, batch), name_of(v, items[i].order), acceptance->category.column,
              label_of(&acceptance->category, value));
  }
}

static void check_overlap(Verifier *v, const Overlap *overlap, const Batch *batch) {
  const Item *items = batch_items(v->schedule, batch);
  int64_t low = INT64_MIN;
  int64_t high = INT64_MAX;
  int starts_last = 0;
  int ends_first = 0;
  for (int i = 0; i < batch->item_count; i++) {
    int row = item_row(v->problem, batch, items[i]);
    if (overlap->low[row] > low) {
      low = overlap->low[row];
      starts_last = items[i].order;
    }
    if (overlap->high[row] < high) {
      high = overlap->high[row];
      ends_first = items[i].order;
    }
  }
  if (low > high)
    VIOLATE(v, RULE_RANGES, "%s mixes %s (%s %s) with %s (%s %s), whose ranges do not meet",
            batch_name(v, batch), name_of(v, starts_last), overlap->low_column,
            decimal(low, 6).text, name_of(v, ends_first), overlap->high_column,
            decimal(high, 6).text);
}

void verify_contents(Verifier *v, const Batch *batch) {
  const Machine *machine = batch_machine(v->problem, batch);
  check_amounts(v, machine, batch);
  if (!check_routes(v, batch))
    return;
  // A load of the past has its own record of sizes and families.
  for (int i = 0; !batch->load && i < machine->capacities.count; i++)
    check_capacity(v, &machine->capacities.items[i], batch);
  check_duration(v, machine, batch);
  for (int i = 0; !batch->load && i < machine->separations.count; i++)
    check_separation(v, &machine->separations.items[i].category, batch);
  for (int i = 0; i < machine->acceptances.count; i++)
    check_acceptance(v, &machine->acceptances.items[i], batch);
  for (int i = 0; i < machine->overlaps.count; i++)
    check_overlap(v, &machine->overlaps.items[i], batch);
}
