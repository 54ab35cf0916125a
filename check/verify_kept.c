// Whether batches keep their orders from stage to stage and, in a permutation, their sequence.
#include "check/verifier.h"

#include <stdlib.h>

// A batch as it leaves a stage, or enters one.
typedef struct {
  const Batch *batch;
  const Item *items;
  int64_t time;
} Passage;

typedef ARRAY(Passage) Passages;

static int compare_contents(const Passage *a, const Passage *b) {
  if (a->batch->item_count != b->batch->item_count)
    return a->batch->item_count - b->batch->item_count;
  for (int i = 0; i < a->batch->item_count; i++) {
    if (a->items[i].order != b->items[i].order)
      return a->items[i].order - b->items[i].order;
    if (a->items[i].amount != b->items[i].amount)
      return a->items[i].amount < b->items[i].amount ? -1 : 1;
  }
  return 0;
}

static int compare_passages(const void *left, const void *right) {
  const Passage *a = left;
  const Passage *b = right;
  int by_contents = compare_contents(a, b);
  return by_contents != 0 ? by_contents : (a->time > b->time) - (a->time < b->time);
}

static void sort_passages(Passages passages) {
  if (passages.count > 1)
    qsort(passages.items, (size_t)passages.count, sizeof(Passage), compare_passages);
}

static void add_stage(const Verifier *v, Arena *scratch, int stage, bool is_leaving,
                      Passages *passages) {
  const Schedule *schedule = v->schedule;
  for (const Batch *batch = schedule->batches.items; batch < END_OF(schedule->batches); batch++) {
    bool is_void = batch->load && batch->item_count == 0;
    if (v->problem->machines[batch->machine].stage != stage || !is_examined(v, batch) || is_void)
      continue;
    int64_t time = is_leaving ? batch->end : batch->start;
    PUSH(scratch, *passages, (Passage){batch, batch_items(schedule, batch), time});
  }
}

static void add_batches_under_way(const Verifier *v, Arena *scratch, int stage,
                                  Passages *passages) {
  if (!v->problem->past || v->examines_past)
    return;
  const Schedule *begun = &v->problem->past->under_way;
  for (const Batch *batch = begun->batches.items; batch < END_OF(begun->batches); batch++)
    if (batch_items(begun, batch)->step == stage)
      PUSH(scratch, *passages, (Passage){batch, batch_items(begun, batch), batch->end});
}

static bool has_order(const Passage *passage, int order) {
  for (int i = 0; i < passage->batch->item_count; i++)
    if (passage->items[i].order == order)
      return true;
  return false;
}

// Where some orders of a load fail, the rest go on without them, and they run again alone.
static bool is_parted_by_failure(const Verifier *v, const Passage *entry) {
  const Past *past = v->problem->past;
  for (int i = 0; entry->batch->load && i < past->loads.count; i++) {
    const Load *load = past->loads.items[i];
    for (const LoadItem *item = load->items; item < load->items + load->item_count; item++)
      if (item->state == STATE_FAILED && item->step == entry->items->step &&
          (load == entry->batch->load || has_order(entry, item->order)))
        return true;
  }
  return false;
}

static void check_entries(Verifier *v, Passages left, Passages entered, const char *from) {
  sort_passages(left);
  sort_passages(entered);
  const Passage *next = left.items;
  for (const Passage *entry = entered.items; entry < END_OF(entered); entry++) {
    v->blamed = entry->batch;
    while (next < END_OF(left) && compare_contents(next, entry) < 0)
      next++;
    if (next == END_OF(left) || compare_contents(next, entry) != 0) {
      if (!is_parted_by_failure(v, entry))
        VIOLATE(v, RULE_CONSISTENT, "%s was not a batch on %s, but batches must keep their orders",
                batch_name(v, entry->batch), from);
      continue;
    }
    if (next->time > entry->time && !v->examines_past)
      VIOLATE(v, RULE_FLOW, "%s starts at %s, before it has left %s", batch_name(v, entry->batch),
              when(v, entry->time), from);
    next++;
  }
}

static void check_stage(Verifier *v, Arena *scratch, int stage) {
  const Problem *problem = v->problem;
  Passages left = {0};
  Passages entered = {0};
  add_batches_under_way(v, scratch, stage, &left);
  add_stage(v, scratch, stage - 1, true, &left);
  add_stage(v, scratch, stage, false, &entered);
  int in_step = 0;
  while (in_step < left.count && in_step < entered.count &&
         compare_contents(&left.items[in_step], &entered.items[in_step]) == 0)
    in_step++;
  const Batch *out_of_step = in_step < entered.count ? entered.items[in_step].batch : NULL;
  const char *from = step_title(scratch, problem, &problem->routes->steps[stage - 1]);
  int64_t broken_before = v->verdict.by_rule[RULE_CONSISTENT];
  check_entries(v, left, entered, from);
  v->blamed = out_of_step;
  if (problem->flow == FLOW_PERMUTATION && out_of_step &&
      v->verdict.by_rule[RULE_CONSISTENT] == broken_before)
    VIOLATE(v, RULE_PERMUTATION, "%s is out of the sequence on %s, which batches must keep",
            batch_name(v, out_of_step), from);
}

void verify_kept_batches(Verifier *v) {
  for (int stage = 1; v->problem->flow != FLOW_FREE && stage < stage_count(v->problem); stage++) {
    Arena scratch = {0};
    check_stage(v, &scratch, stage);
    arena_free(&scratch);
  }
}
