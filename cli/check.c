#include "check/score.h"
#include "cli/call.h"
#include "compiler/schedule_file.h"
#include "report/report.h"

static const char *const FORMAT_NAMES[] = {"text", "json"};

static void put_findings(Writer *out, const Problem *model, Complaints broken, int64_t total,
                         const Score *score) {
  if (total == 0)
    put(out, "The schedule keeps every rule.\n");
  else
    put_format(out, "The schedule breaks the model in %s place%s:\n", decimal(total, 0).text,
               total == 1 ? "" : "s");
  for (int i = 0; i < broken.count; i++) {
    put(out, "  ");
    put_printable(out, text_of(broken.items[i]));
    put_char(out, '\n');
  }
  if (total > broken.count)
    put_format(out, "  and %s more\n", decimal(total - broken.count, 0).text);
  for (int i = 0; score && i < model->objective_count; i++)
    put_format(out, "%s %s%s\n", model->objectives[i].name,
               value_text(&model->objectives[i], score->values[i]).text,
               total > 0 ? ", as it stands" : "");
}

static void put_findings_as_json(Writer *out, const Problem *model, Complaints broken,
                                 const Schedule *schedule, const Score *score) {
  put_format(out, "{\"format\": 1, \"valid\": %s, \"objectives\": [",
             broken.count == 0 ? "true" : "false");
  for (int i = 0; score && i < model->objective_count; i++) {
    const Objective *objective = &model->objectives[i];
    put_format(out, "%s{\"name\": \"%s\", \"value\": %s", i > 0 ? ", " : "", objective->name,
               value_text(objective, score->values[i]).text);
    put_json_terms(out, model, objective, schedule);
    put_char(out, '}');
  }
  put(out, "], \"broken\": ");
  put_json_strings(out, broken.items, broken.count);
  put(out, "}\n");
}

static ExitCode check_schedule(Call *call, bool as_json) {
  ScheduleFile file;
  const Source *source = read_input(call, call->operands.items[1]);
  if (!source || !read_schedule_file(source, &call->diagnostics, &file)) {
    flush_diagnostics(call);
    return EXIT_BAD_INPUT;
  }
  if (!load_model(call, &file))
    return EXIT_BAD_INPUT;
  Complaints broken = {0};
  Schedule schedule = schedule_from_file(&call->arena, &file, &call->model, &broken);
  Verdict verdict = verify_schedule(&call->arena, &call->model, &schedule);
  int64_t total = broken.count + verdict.broken;
  for (int i = 0; i < verdict.listed.count; i++)
    PUSH(&call->arena, broken, verdict.listed.items[i].message);
  bool scored = can_be_scored(&call->model, &schedule, &verdict);
  Score score = scored ? score_schedule(&call->model, &schedule) : (Score){{0}};
  if (as_json)
    put_findings_as_json(open_output(call), &call->model, broken, &schedule,
                         scored ? &score : NULL);
  else
    put_findings(open_output(call), &call->model, broken, total, scored ? &score : NULL);
  schedule_free(&schedule);
  return close_output(call, total == 0 ? EXIT_DONE : EXIT_INFEASIBLE);
}

static ExitCode run(Call *call) {
  int format = choose_format(call, FORMAT_NAMES, COUNT_OF(FORMAT_NAMES));
  if (format < 0)
    return EXIT_WRONG_CALL;
  if (call->operands.count == 2)
    return check_schedule(call, format == 1);
  if (!load_model(call, NULL))
    return EXIT_BAD_INPUT;
  const Problem *model = &call->model;
  Writer *out = open_output(call);
  if (format == 1)
    put_findings_as_json(out, model, (Complaints){0}, NULL, NULL);
  else
    put_format(out, "The model is sound: %s order%s on %d machine%s, %s\n",
               decimal(whole_order_count(model), 0).text, whole_order_count(model) == 1 ? "" : "s",
               model->machine_count, model->machine_count == 1 ? "" : "s",
               call->jobs.class.notation);
  return close_output(call, EXIT_DONE);
}

const Command CHECK_COMMAND = {"check",
                               "MODEL [SCHEDULE]",
                               1,
                               2,
                               "checks a model, or checks and scores a JSON or CSV schedule",
                               "text, json",
                               "  batchwright check plant.bsm\n"
                               "  batchwright check plant.bsm edited.csv\n",
                               READS_MODEL | TAKES(FORMAT),
                               run};
