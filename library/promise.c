// The command that says when new orders can be complete.
#include "library/session.h"

enum { MOST_CULPRITS = 12 };

static const char *const FORMATS[] = {"text", "json"};

static void explain_refusal(Session *s, const Promises *promises) {
  complain(s, "%s that adds the new orders and makes no planned order later",
           promises->result.status == STATUS_INFEASIBLE ? "there is no plan" : "no plan was found");
  const char *words = "";
  for (int i = 0; i < min_int(promises->conflict.count, MOST_CULPRITS); i++)
    words = arena_printf(&s->arena, "%s%s%s", words, i > 0 ? "; " : "",
                         promises->conflict.items[i].words);
  if (promises->conflict.count > 0)
    hint(&s->diagnostics, "these cannot all hold: %s%s", words,
         promises->conflict.count > MOST_CULPRITS ? "; and more" : "");
  else
    hint(&s->diagnostics,
         "a deadline or a `require` may stand in the way; if the plan breaks the "
         "model, replan first with %s",
         spelled("`solve --from`"));
}

static bw_code answer(Session *s, const Promises *promises, bool as_json, Writer *out) {
  if (promises->items.count == 0) {
    complain(s, "the plan has every order already; give the new ones with %s", spelled("--orders"));
    return BW_WRONG_CALL;
  }
  if (!accept_result(s, &promises->result))
    return code_of(promises->result.status);
  if (!has_schedule(&promises->result)) {
    explain_refusal(s, promises);
    return code_of(promises->result.status);
  }
  Report report = {&s->model, &promises->result, .seconds = -1};
  add_past(&s->arena, s, &report);
  put_promises(out, &report, promises, as_json);
  return BW_OK;
}

// Returns false after an error.
static bool check_book(Session *s) {
  Words absent = s->earlier.absent;
  if (absent.count == 0)
    return true;
  if (s->earlier.schedule.batches.count > 0) {
    notify(s, "the book lacks %d of the plan's orders, such as %s, so they give up their places",
           absent.count, absent.items[0]);
    return true;
  }
  diagnose(&s->diagnostics, E_BAD_SCHEDULE_FILE, (Span){s->plan->source, 0, 0},
           "the book has none of the orders that this plan has still to run, such as %s",
           absent.items[0]);
  hint(&s->diagnostics, "give the plan's own book with %s; if they are done, give %s",
       spelled("--book"), spelled("--now"));
  return false;
}

bw_code write_promises(Session *s, const char *argument, const char *format, Writer *out) {
  (void)argument;
  Settings settings;
  Revision revision;
  int index = choose_format(s, format, FORMATS, COUNT_OF(FORMATS));
  bw_code code = index >= 0 && read_limits(s, 10, &settings) ? require_model(s) : BW_WRONG_CALL;
  if (code == BW_OK && !s->plan) {
    complain(s, "there is no plan");
    code = BW_WRONG_CALL;
  }
  forget_result(s);
  if (code != BW_OK || (code = prepare_revision(s, &revision)) != BW_OK)
    return code;
  if (!check_book(s))
    return BW_BAD_INPUT;
  settings.deadline += s->start;
  Promises promises =
      make_promises(&s->arena, &s->model, &revision, s->earlier.last_ends, &settings);
  code = answer(s, &promises, index == 1, out);
  schedule_free(&promises.result.schedule);
  return code;
}
