// The public functions that only read a session.
#include "library/session.h"

typedef struct {
  Session *session;
  const char *text;
} Loan;

static void lend(void *context) {
  Loan *loan = context;
  Session *s = loan->session;
  int index = names_find(&s->lent, text_of(loan->text));
  if (index < 0) {
    const char *copy = text_copy(&s->lasting, text_of(loan->text));
    index = names_intern(&s->lent, &s->lasting, text_of(copy));
  }
  loan->text = s->lent.keys.items[index].start;
}

// A copy that outlives the model. Each text is copied once, so a session that repeats itself does
// not grow. Should memory run out, the session is not used again, and the text itself will do.
static const char *lasting(const bw_session *s, const char *text) {
  Loan loan = {(Session *)s, text};
  if (text)
    account_run(&loan.session->account, lend, &loan);
  return loan.text;
}

const char *bw_status(const bw_session *s) {
  return s->report.result ? status_name(s->result.status) : NULL;
}

bool bw_diagnostic_at(const bw_session *s, int index, bw_diagnostic *shown) {
  if (index < 0 || index >= s->diagnostics.list.count)
    return false;
  const Diagnostic *found = &s->diagnostics.list.items[index];
  *shown = (bw_diagnostic){.is_error = !is_warning(found),
                           .code = is_numbered(found) ? (int)found->code : 0,
                           .message = lasting(s, found->message),
                           .hint = lasting(s, found->hint)};
  if (!found->span.source)
    return true;
  LineView place = span_line(found->span);
  shown->file = lasting(s, found->span.source->name);
  shown->line = place.line;
  shown->column = place.column;
  for (Text rest = span_text(found->span); rest.length > 0; text_next(&rest))
    shown->length++;
  return true;
}

bool bw_file_at(const bw_session *s, int index, const char **path) {
  if (index < 0 || index >= s->files.keys.count)
    return false;
  *path = s->files.keys.items[index].start;
  return true;
}

bool bw_objective_at(const bw_session *s, int index, bw_objective *shown) {
  if (!s->report.result || index < 0 || index >= s->model.objective_count)
    return false;
  const Objective *objective = &s->model.objectives[index];
  const Result *result = &s->result;
  *shown = (bw_objective){lasting(s, objective->name), NAN, NAN};
  if (has_schedule(result) && !s->report.is_unscored)
    shown->value = value_as_double(objective, result->score.values[index]);
  if (result->bounds[index].value > NO_BOUND && result->status != STATUS_INFEASIBLE)
    shown->bound = value_as_double(objective, result->bounds[index].value);
  return true;
}

static const Batch *batch_at(const Session *s, int index) {
  bool exists = s->report.result && has_schedule(&s->result) && index >= 0 &&
                index < s->result.schedule.batches.count;
  return exists ? &s->result.schedule.batches.items[index] : NULL;
}

bool bw_batch_at(const bw_session *s, int index, bw_batch *shown) {
  const Batch *batch = batch_at(s, index);
  if (!batch)
    return false;
  *shown = (bw_batch){.machine = lasting(s, s->model.machines[batch->machine].name),
                      .unit = batch->unit + 1,
                      .start = time_as_double(&s->model, batch->start),
                      .end = time_as_double(&s->model, batch->end),
                      .item_count = content_count(batch)};
  return true;
}

bool bw_item_at(const bw_session *s, int batch_index, int index, bw_item *shown) {
  const Problem *model = &s->model;
  const Batch *batch = batch_at(s, batch_index);
  if (!batch || index < 0 || index >= content_count(batch))
    return false;
  Content content = content_at(model, &s->result.schedule, batch, index);
  double grain = model->split ? (double)model->machines[0].capacities.items[0].grain / 1e6 : 1;
  *shown = (bw_item){.order = lasting(s, content.name),
                     .step = content.item.step + 1,
                     .part = content.portion.part,
                     .copy = content.portion.copy,
                     .amount = (double)content.item.amount * grain};
  return true;
}
