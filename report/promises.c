// The answer to "when can I promise it?".
#include "report/report.h"

enum { MOST_NAMED = 8 };

static const char *against_due(Arena *arena, const Problem *model, int order, int64_t time) {
  int64_t due = model->orders[order].due;
  if (due == NEVER)
    return "";
  return time <= due ? ", on time"
                     : arena_printf(arena, ", %s after it is due",
                                    length_in_words(arena, model, time - due));
}

static const char *price_in_words(Arena *arena, const Problem *model, const Promise *promise) {
  int64_t longest = 0;
  int late = 0;
  const char *names = "";
  for (const Delay *delay = promise->delays.items; delay < END_OF(promise->delays); delay++) {
    const Order *order = &model->orders[delay->order];
    longest = max64(longest, delay->to - delay->from);
    if (delay->to <= order->due || late++ >= MOST_NAMED)
      continue;
    names = arena_printf(arena, "%s%s%s %s by %s", names, *names ? ", " : "", order->name,
                         delay->from > order->due ? "later still" : "late",
                         length_in_words(arena, model, delay->to - max64(delay->from, order->due)));
  }
  int count = promise->delays.count;
  if (count == 0)
    return "no other order need end later";
  const char *words = arena_printf(arena, "%d other order%s would end later, by up to %s", count,
                                   plural(count), length_in_words(arena, model, longest));
  if (late == 0)
    return arena_printf(arena, "%s, and none would be late for that", words);
  return arena_printf(arena, "%s: %s%s", words, names,
                      late > MOST_NAMED ? arena_printf(arena, ", and %d more", late - MOST_NAMED)
                                        : "");
}

static void put_promise(Writer *out, Arena *arena, const Problem *model, const Promise *promise) {
  const char *line =
      arena_printf(arena, "%s can be complete at %s%s.", model->orders[promise->order].name,
                   time_in_words(arena, model, promise->promised),
                   against_due(arena, model, promise->order, promise->promised));
  put_printable(out, text_of(line));
  put_char(out, '\n');
  if (promise->rushed < promise->promised)
    line = arena_printf(arena, "Rushed, it can be complete at %s%s; %s.",
                        time_in_words(arena, model, promise->rushed),
                        against_due(arena, model, promise->order, promise->rushed),
                        price_in_words(arena, model, promise));
  else
    line = "No sooner date was found, whatever else gives way.";
  if (promise->is_rush_tried)
    put_lines(out, (Words){&line, 1, 1}, 1);
}

static void put_json_promise(Writer *out, const Problem *model, const Promise *promise) {
  put(out, "\n  {\"name\": ");
  put_json_string(out, model->orders[promise->order].name);
  put_json_time(out, model, "completion", promise->promised);
  put_json_time(out, model, "rushed", promise->rushed);
  put(out, ", \"delays\": [");
  for (const Delay *delay = promise->delays.items; delay < END_OF(promise->delays); delay++) {
    put(out, delay > promise->delays.items ? ", {\"name\": " : "{\"name\": ");
    put_json_string(out, model->orders[delay->order].name);
    put_format(out, ", \"from\": %s, \"to\": %s, \"late\": %s}", time_text(model, delay->from).text,
               time_text(model, delay->to).text,
               delay->to > model->orders[delay->order].due ? "true" : "false");
  }
  put(out, "]}");
}

void put_promises(Writer *out, const Report *report, const Promises *promises, bool as_json) {
  Arena arena = {0};
  const Problem *model = report->model;
  if (as_json) {
    put(out, "{\"format\": 1");
    put_json_exceptions(out, report);
    put(out, ", \"orders\": [");
  } else {
    put_recap(out, report);
    put_format(out, "From %s on, with no planned order ending later%s:\n\n",
               time_in_words(&arena, model, now_of(model)),
               promises->is_replanned ? " than a replan has it" : "");
  }
  for (int i = 0; i < promises->items.count; i++) {
    put(out, as_json && i > 0 ? "," : "");
    if (as_json)
      put_json_promise(out, model, &promises->items.items[i]);
    else
      put_promise(out, &arena, model, &promises->items.items[i]);
  }
  put(out, as_json ? "]}\n" : "");
  arena_free(&arena);
}
