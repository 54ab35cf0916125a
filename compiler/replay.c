// Plays the loads of the history through, in the order in which they began.
#include "compiler/history.h"

#include <assert.h>

typedef ARRAY(LoadItem) LoadItems;

static void count_steps(Replay *r, const Cohort *cohort, int steps_done) {
  int first = operation_of(r->c->problem, cohort->order, 0);
  for (int step = cohort->steps_done; step < steps_done; step++)
    r->done[first + step] += cohort->amount;
  for (int step = steps_done; step < cohort->steps_done; step++) {
    r->done[first + step] -= cohort->amount;
    r->reported[first + step] = min64(r->reported[first + step], r->done[first + step]);
    LoadItem *item = r->item_of[first + step];
    if (item && item->amount == cohort->amount)
      item->is_undone = true;
  }
}

// A load whose end was not reported had ended when something else began that had to wait for it.
static void end_by(Load *load, int64_t time) {
  if (!load || !load->is_estimated)
    return;
  load->end = max64(load->start, min64(load->end, time));
  if (load->state != STATE_RUNNING)
    return;
  load->state = STATE_DONE;
  for (LoadItem *item = load->items; item < load->items + load->item_count; item++)
    item->state = item->state == STATE_RUNNING ? STATE_DONE : item->state;
}

static int redo_of(Compiler *c, const Take *take) {
  const ListedItem *listed = take->row->listed;
  int redo = take->row->state == STATE_FAILED ? ordinal_of(listed->redo) - 1 : NOT_KNOWN;
  if (redo <= take->step)
    return redo < 0 ? take->step : redo;
  report_row(c, E_BAD_PROGRESS, listed, places_of(c, listed).redo,
             "`redo` names step %d, which comes after the one that failed", redo + 1);
  hint(c->diagnostics, "give the earlier step that the order goes back to, or leave it blank");
  return take->step;
}

// The load that did the step before this one, if it is known for certain.
static Load *load_before(const Replay *r, const Stock *stock, int step) {
  if (step == stock->cohort.steps_done)
    return stock->last;
  if (step == 0 || step > stock->cohort.steps_done ||
      order_amount(r->c->problem, stock->cohort.order) > 1)
    return NULL;
  return r->load_of[operation_of(r->c->problem, stock->cohort.order, step - 1)];
}

// Then its first load was not of this step, but of one that the route has lost.
static void refuse_lost_step(Replay *r, const Take *take, const Load *load, const Load *first) {
  Compiler *c = r->c;
  if (!is_from_table(c) || !first || !first->machine_name || first->machine != NOT_KNOWN ||
      load->machine == NOT_KNOWN)
    return;
  const ListedItem *listed = take->row->listed;
  report_row(c, E_AMBIGUOUS, listed, places_of(c, listed).machine,
             "order `%s` ran step %d here, and before that on `%s`, which the model does not have",
             shown(c, listed->order), take->step + 1, first->machine_name);
  hint(c->diagnostics,
       "if the route has lost that step, give the earlier plan with %s, or 0 as "
       "the `step` of its rows",
       spelled("--from"));
}

static void note_skipped_steps(Replay *r, const Take *take) {
  Compiler *c = r->c;
  int order = take->stock.cohort.order;
  const Route *route = order_route(c->problem, order);
  for (int step = take->stock.cohort.steps_done; step < take->step; step++)
    if (is_gained_step(c, take->row->listed->entry, step))
      names_intern(&r->skippers, c->scratch,
                   text_of(arena_printf(c->scratch, "%s (%s)", c->problem->orders[order].name,
                                        step_title(c->scratch, c->problem, &route->steps[step]))));
}

static void move_on(Replay *r, const Take *take, Load *load, LoadItem *item) {
  Stock stock = take->stock;
  int operation = operation_of(r->c->problem, item->order, item->step);
  bool is_behind = item->step < stock.cohort.steps_done && item->state != STATE_FAILED;
  item->is_repeat = is_behind && r->reported[operation] + item->amount > r->done[operation];
  if (item->is_repeat)
    refuse_lost_step(r, take, load, r->load_of[operation]);
  note_skipped_steps(r, take);
  if (!is_behind && stock.latest != load)
    end_by(stock.latest, load->start != UNTIMED ? load->start : min64(load->end, r->past->now));
  item->after = load_before(r, &stock, item->step);
  // A step that is reported after a later one only fills in what that had implied.
  if (!is_behind || load->state == STATE_RUNNING || !load->is_estimated) {
    stock.cohort.ready = ready_time_of(&stock);
    stock.latest = load;
  }
  if (item->state == STATE_FAILED) {
    item->is_undone = true;
    stock.last = load_before(r, &stock, item->redo);
    count_steps(r, &stock.cohort, item->redo);
    stock.cohort.steps_done = item->redo;
  } else if (!item->is_repeat) {
    r->reported[operation] += item->amount;
    r->item_of[operation] = item;
    r->load_of[operation] = load;
  }
  if (item->state != STATE_FAILED && !is_behind) {
    count_steps(r, &stock.cohort, item->step + 1);
    stock.cohort.steps_done = item->step + 1;
    stock.last = load;
    stock.last_row = take->row->listed;
  }
  put_back(r, stock);
}

static WorkState state_of(const Row *row, const Load *load) {
  return row->state == STATE_FAILED ? STATE_FAILED : load->state;
}

static LoadItem item_taken(Compiler *c, const Take *take, const Load *load) {
  const Problem *problem = c->problem;
  const ListedItem *listed = take->row->listed;
  int order = take->stock.cohort.order;
  Portion portion = problem->portions ? problem->portions[order] : (Portion){0};
  int row = row_on(problem, order, take->step, load->machine);
  // A row that stands for several parts records their sum.
  bool is_shared = portion.part > 0 && listed->part == NOT_GIVEN &&
                   size_when_run(c, listed) != c->part_sizes[order];
  LoadItem item = {.name = problem->orders[order].name,
                   .order = order,
                   .step = take->step,
                   .part = portion.part,
                   .copy = portion.copy,
                   .amount = take->stock.cohort.amount,
                   .state = state_of(take->row, load),
                   .redo = redo_of(c, take),
                   .values = item_values(c, listed, row)};
  for (int i = 0; is_shared && i < problem->recorded.count; i++)
    if (problem->recorded.items[i].numbers)
      item.values[i] = recorded_text(c->arena, &problem->recorded.items[i], row);
  return item;
}

// For what has left the book, or is of no step that its order has.
static LoadItem item_left_over(Compiler *c, const Row *row, const Load *load, int64_t amount) {
  const ListedItem *listed = row->listed;
  int step = ordinal_of(listed->step) - 1;
  Text name = listed->order.length > 0 ? listed->order : listed->exact_order;
  bool has_book_values = listed->entry != NOT_KNOWN && !c->origins && !c->sole[STATEMENT_CUT];
  return (LoadItem){
      .name = text_copy(c->arena, name),
      .order = NOT_KNOWN,
      .step = step,
      .part = ordinal_of(listed->part),
      .copy = ordinal_of(listed->copy),
      .amount = amount,
      .state = state_of(row, load),
      .redo = step,
      .values =
          item_values(c, listed, has_book_values ? first_portion_of(c, listed->entry) : NOT_KNOWN),
      .has_left = listed->entry == NOT_KNOWN};
}

// A step that has only one machine tells where its load ran.
static void place_by_steps(const Problem *problem, ListedLoad *listed, Takes takes) {
  Load *load = listed->load;
  if (load->machine_name || takes.count == 0)
    return;
  const Step *step =
      &order_route(problem, takes.items->stock.cohort.order)->steps[takes.items->step];
  if (step->choice_count > 1)
    return;
  listed->is_placed_by_steps = true;
  load->machine = step->choices->machine;
  load->machine_name = problem->machines[load->machine].name;
  if (load->unit == NOT_KNOWN && problem->machines[load->machine].units == 1)
    load->unit = 0;
}

static void take_unit(Replay *r, Load *load) {
  if (!is_placed(r->c->problem, load))
    return;
  Load **last = &r->last_on_unit[load->machine][load->unit];
  if (*last && (*last)->state != STATE_RUNNING && (*last)->end <= r->past->now)
    end_by(*last, load->start);
  if (!*last || load->end >= (*last)->end)
    *last = load;
}

static void play_load(Replay *r, ListedLoad *listed) {
  Compiler *c = r->c;
  Load *load = listed->load;
  Takes takes = {0};
  int64_t *left_over = NEW(c->scratch, int64_t, listed->rows.count);
  for (int i = 0; i < listed->rows.count; i++)
    left_over[i] = take_orders(r, listed, &listed->rows.items[i], &takes);
  place_by_steps(c->problem, listed, takes);
  const char *cause = settle_load(r, listed, takes);
  for (const Row *row = listed->rows.items; row < END_OF(listed->rows); row++) {
    row->listed->is_past = !cause;
    row->listed->cause = cause;
  }
  if (!is_from_table(c))
    move_departed_on(r, listed, !cause);
  for (int i = 0; cause && i < takes.count; i++)
    put_back(r, takes.items[i].stock);
  if (cause)
    return;
  LoadItems items = {0};
  for (const Take *take = takes.items; take < END_OF(takes); take++)
    PUSH(c->arena, items, item_taken(c, take, load));
  for (int i = 0; i < listed->rows.count; i++)
    if (left_over[i] > 0)
      PUSH(c->arena, items, item_left_over(c, &listed->rows.items[i], load, left_over[i]));
  load->items = items.items;
  load->item_count = items.count;
  assert(items.count >= takes.count);
  for (int i = 0; i < takes.count; i++)
    move_on(r, &takes.items[i], load, &load->items[i]);
  take_unit(r, load);
  PUSH(c->arena, r->past->loads, load);
}

static void refuse_unplaced(Compiler *c, const ListedLoad *listed) {
  const Load *load = listed->load;
  const ListedItem *item = listed->rows.items->listed;
  ProgressPlaces places = places_of(c, item);
  if (!load->machine_name) {
    report_row(c, E_BAD_PROGRESS, item, places.machine,
               "this load is running, but on no known machine");
    hint(c->diagnostics, "give its `machine`, or the plan that it was run by with %s",
         spelled("--from"));
  } else if (load->machine == NOT_KNOWN) {
    report_row(c, E_BAD_PROGRESS, item, places.machine,
               "this load is running on `%s`, which the model does not have", load->machine_name);
    Suggestion suggestion = {.wanted = text_of(load->machine_name)};
    for (int m = 0; m < c->problem->machine_count; m++)
      suggestion_consider(&suggestion, c->problem->machines[m].name);
    if (!hint_suggestion(c->diagnostics, &suggestion))
      hint(c->diagnostics, "keep the machine in the model until its load is done or has failed");
  } else if (load->unit != NOT_KNOWN) {
    int units = c->problem->machines[load->machine].units;
    report_row(c, E_BAD_PROGRESS, item, places.unit,
               "this load is running on unit %d, but `%s` has %d unit%s", load->unit + 1,
               load->machine_name, units, units == 1 ? "" : "s");
    hint(c->diagnostics,
         "correct its `unit`, or keep the unit in the model until the load is done or has failed");
  } else {
    report_row(c, E_BAD_PROGRESS, item, places.unit,
               "this load is running, but on no known unit of `%s`", load->machine_name);
    hint(c->diagnostics, "give its `unit`, from 1 to %d, or the plan that it was run by with %s",
         c->problem->machines[load->machine].units, spelled("--from"));
  }
}

// Each load that is still running must have a unit to itself.
static void check_running_loads(Compiler *c, ListedLoads loads) {
  Names units = {0};
  ARRAY(const Load *) runners = {0};
  for (const ListedLoad *listed = loads.items; listed < END_OF(loads); listed++) {
    const Load *load = listed->load;
    const ListedItem *item = listed->rows.items->listed;
    if (load->state != STATE_RUNNING || !item->is_past || !is_from_table(c))
      continue;
    if (!is_placed(c->problem, load)) {
      refuse_unplaced(c, listed);
      continue;
    }
    const char *place = load_place(c->scratch, c->problem, load);
    int index = names_intern(&units, c->scratch, text_of(place));
    if (index == runners.count) {
      PUSH(c->scratch, runners, load);
      continue;
    }
    assert(runners.items);
    report_row(c, E_BAD_PROGRESS, item, item->start.place,
               "this load is running on %s, and so is the one that started at %s", place,
               time_in_words(c->scratch, c->problem, runners.items[index]->start));
    hint(c->diagnostics, "give the earlier one its end; rows of one load need the same start");
  }
}

static Replay replay_create(Compiler *c) {
  const Problem *problem = c->problem;
  Replay r = {.c = c,
              .past = NEW(c->arena, Past, 1),
              .open = NEW(c->scratch, Stocks, problem->order_count),
              .finished = NEW(c->scratch, Stocks, problem->order_count),
              .done = NEW(c->arena, int64_t, problem->operation_count),
              .reported = NEW(c->scratch, int64_t, problem->operation_count),
              .item_of = NEW(c->scratch, LoadItem *, problem->operation_count),
              .load_of = NEW(c->scratch, Load *, problem->operation_count),
              .last_on_unit = NEW(c->scratch, Load **, problem->machine_count)};
  r.past->now = min64(listed_ticks(problem, max_wide(c->now, 0)), NEVER / 4);
  r.past->planned_at = listed_ticks(problem, c->plan_now);
  r.past->is_reported = is_from_table(c);
  for (int order = 0; order < problem->order_count; order++) {
    Stock whole = {
        .cohort = {.order = order, .amount = order_amount(problem, order), .ready = -NEVER}};
    r.open[order] = (Stocks){CLONE(c->scratch, Stock, &whole, 1), 1, 1};
  }
  for (int m = 0; m < problem->machine_count; m++)
    r.last_on_unit[m] = NEW(c->scratch, Load *, problem->machines[m].units);
  return r;
}

static ListedLoads play_history(Replay *r) {
  Compiler *c = r->c;
  ListedLoads loads = history_of(c) ? gather_loads(c) : (ListedLoads){0};
  if (!is_from_table(c))
    list_departed_lots(r, loads);
  for (int i = 0; i < loads.count && !diagnostics_full(c->diagnostics); i++)
    play_load(r, &loads.items[i]);
  return loads;
}

// Rows with neither step nor machine are known to share a load only once they have been played.
// Returns whether any has got its machine.
static bool name_found_machines(ListedLoads loads) {
  bool has_named = false;
  for (const ListedLoad *listed = loads.items; listed < END_OF(loads); listed++) {
    if (!listed->is_placed_by_steps)
      continue;
    for (const Row *row = listed->rows.items; row < END_OF(listed->rows); row++)
      row->listed->machine = text_of(listed->load->machine_name);
    has_named = true;
  }
  return has_named;
}

void compile_past(Compiler *c) {
  int errors_before = c->diagnostics->errors;
  if (c->options->plan)
    settle_edited_times(c);
  if (c->has_history && !is_from_table(c))
    question_rewritten_names(c);
  if (c->diagnostics->errors > errors_before || (!c->has_history && c->now <= 0))
    return;
  Replay r = replay_create(c);
  ListedLoads loads = play_history(&r);
  if (c->diagnostics->errors == errors_before && is_from_table(c) && name_found_machines(loads)) {
    r = replay_create(c);
    loads = play_history(&r);
  }
  if (c->diagnostics->errors > errors_before)
    return;
  check_running_loads(c, loads);
  sum_up_past(&r);
  list_carryovers(&r);
}
