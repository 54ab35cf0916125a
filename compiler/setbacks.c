// The batches of an earlier plan that should have started by now, but have not.
#include "base/names.h"
#include "compiler/schedule_file.h"

#include <assert.h>

static Setbacks found_impossible(Arena *arena, const ScheduleFile *file, const Problem *problem) {
  Setbacks setbacks = {0};
  Names batches = {0};
  for (const ListedItem *item = file->items.items; item < END_OF(file->items); item++) {
    if (!item->cause || item->entry == NOT_KNOWN)
      continue;
    int index = names_intern(&batches, arena, batch_key(arena, item));
    if (index == setbacks.count)
      PUSH(arena, setbacks,
           (Setback){.machine = text_copy(arena, text_trim(item->machine)),
                     .unit = max_int(0, ordinal_of(item->unit) - 1),
                     .start = listed_ticks(problem, item->start.value),
                     .cause = item->cause});
    assert(setbacks.items);
    Portion portion = {.copy = ordinal_of(item->copy), .part = ordinal_of(item->part)};
    PUSH(arena, setbacks.items[index].orders,
         portion_title(arena, text_copy(arena, item->order), portion));
  }
  return setbacks;
}

// By operation: whether it has failed since the plan was made, which is cause enough.
static const bool *recent_failures(Arena *arena, const Problem *problem) {
  const Past *past = problem->past;
  bool *has_failed = NEW(arena, bool, problem->operation_count);
  for (Load **load = past->loads.items; load < END_OF(past->loads); load++)
    for (const LoadItem *item = (*load)->items; item < (*load)->items + (*load)->item_count; item++)
      if (item->state == STATE_FAILED && item->order != NOT_KNOWN &&
          (*load)->end > past->planned_at)
        has_failed[operation_of(problem, item->order, item->step)] = true;
  return has_failed;
}

static Setbacks left_unreported(Arena *arena, const Problem *problem, const Schedule *rest) {
  Setbacks setbacks = {0};
  const bool *has_failed = recent_failures(arena, problem);
  for (const Batch *batch = rest->batches.items; batch < END_OF(rest->batches); batch++) {
    if (batch->start >= now_of(problem))
      continue;
    Setback setback = {.machine = problem->machines[batch->machine].name,
                       .unit = batch->unit,
                       .start = batch->start,
                       .cause = "the progress table does not report it"};
    const Item *items = batch_items(rest, batch);
    for (const Item *item = items; item < items + batch->item_count; item++)
      if (!has_failed[operation_of(problem, item->order, item->step)])
        PUSH(arena, setback.orders, order_title(arena, problem, item->order));
    if (setback.orders.count > 0)
      PUSH(arena, setbacks, setback);
  }
  return setbacks;
}

Setbacks list_setbacks(Arena *arena, const ScheduleFile *file, const Problem *problem,
                       const Schedule *rest) {
  if (!problem->past)
    return (Setbacks){0};
  return file->is_outrun ? left_unreported(arena, problem, rest)
                         : found_impossible(arena, file, problem);
}
