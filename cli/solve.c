#include "backends/mip/exchange.h"
#include "backends/mip/solvers/solution.h"
#include "backends/mip/solvers/solver.h"
#include "check/verify.h"
#include "cli/watch.h"
#include "report/report.h"

// An explanation is worth a moment even when the limit has been used up.
#define LEAST_CONFLICT_SECONDS 0.3
#define MOST_CONFLICT_SECONDS 3.0

static const char *const FORMAT_NAMES[] = {"text", "json", "csv", "svg", "html"};
static void (*const WRITERS[])(Writer *, const Report *) = {
    put_text_report, put_json_report, put_csv_report, put_gantt, put_html_report};

enum { TEXT, JSON };

static ExitCode encode(Call *call, const Settings *settings, Encoding *encoding) {
  const char *reason = encode_for_file(&call->arena, &call->jobs, settings->formulation, encoding);
  if (reason)
    complain(call, "%s", reason);
  return reason ? EXIT_WRONG_CALL : EXIT_DONE;
}

// Nothing in the file can be checked but the schedule, so the bound is our own.
static ExitCode read_outside_solution(Call *call, const Settings *settings, Result *result) {
  Encoding encoding;
  const Source *source = read_input(call, call->options[OPTION_SOLUTION]);
  ExitCode code = source && check_output(call) ? encode(call, settings, &encoding) : EXIT_BAD_INPUT;
  if (code != EXIT_DONE)
    return code;
  Span place = {source, 0, 0};
  double *values = NULL;
  const char *fault =
      read_solution(&call->arena, &encoding.linear, source->text, &values, &place.offset);
  Solve solve;
  solve_open(&solve, &call->jobs.problem, &call->jobs.class, settings);
  Run *run = &solve.run;
  run->method = MIP.name;
  Score score;
  run_prove_bound(run, 0, encoding.lower);
  fault = fault ? fault : offer_solution(run, &encoding, values, &score);
  if (fault && reports_no_solution(source->text)) {
    diagnose(&call->diagnostics, E_BAD_SOLUTION_FILE, (Span){source, 0, 0},
             "the solver reports no solution");
    hint(&call->diagnostics,
         "give it more time; if no schedule exists, `solve` by itself says why");
  } else if (fault) {
    diagnose(&call->diagnostics, E_BAD_SOLUTION_FILE, place,
             "this is no solution of formulation `%s`: %s", encoding.formulation->name, fault);
    hint(&call->diagnostics,
         "give the same model, -D and --formulation as to `emit`, and the solver's whole output");
  }
  *result = result_from_board(&call->arena, &call->jobs, &solve.board);
  solve_close(&solve);
  return flush_diagnostics(call) ? EXIT_DONE : EXIT_BAD_INPUT;
}

static ExitCode show_relaxation(Call *call, Settings settings, int format) {
  Encoding encoding;
  if (format > JSON || find_solver(settings.solver)->driver ||
      (settings.method && find_method(settings.method) != &MIP)) {
    complain(call, "--relax solves a formulation on lp_solve, and prints text or json");
    return EXIT_WRONG_CALL;
  }
  ExitCode code = encode(call, &settings, &encoding);
  if (code != EXIT_DONE)
    return code;
  settings.deadline += call->start;
  bool is_infeasible = false;
  const double *values = relax_encoding(&encoding, &settings, &is_infeasible);
  if (!values) {
    complain(call, is_infeasible ? "even the linear relaxation has no solution"
                                 : "the linear relaxation was not solved within the limit");
    return is_infeasible ? EXIT_INFEASIBLE : EXIT_NOT_FOUND;
  }
  put_relaxation(open_output(call), &encoding.linear, values, format == JSON);
  return close_output(call, EXIT_DONE);
}

static void suggest_solver(Call *call) {
  const char *reason = NULL;
  const Formulation *formulation =
      choose_formulation(&call->arena, NULL, &call->jobs.problem, &call->jobs.class, &reason);
  if (!formulation ||
      formulation->nonzeros(&call->jobs.problem, &call->jobs.class) > MAX_NONZEROS / 10.0)
    return;
  for (const Solver *solver = SOLVERS; solver < SOLVERS + SOLVER_COUNT; solver++) {
    if (solver->is_stronger && solver_is_installed(solver)) {
      advise(call,
             "hint: a stronger solver may narrow the gap: batchwright solve %s --solver %s "
             "--time-limit 300",
             call->operands.items[0], solver->name);
      return;
    }
  }
}

static void explain_absence(Call *call, const Settings *settings, Report *report) {
  if (report->result->status == STATUS_INFEASIBLE) {
    double left = call->start + settings->deadline - seconds_now();
    report->conflict = find_conflict(
        &call->arena, &call->model,
        seconds_now() + fmax(LEAST_CONFLICT_SECONDS, fmin(left, MOST_CONFLICT_SECONDS)));
  } else if (report->result->schedule.batches.count > 0) {
    report->attempt = verify_schedule(&call->arena, &call->model, &report->result->schedule);
  }
}

static ExitCode report_result(Call *call, const Settings *settings, const Result *result,
                              int format) {
  Report report = {&call->model, &call->jobs.class, result, .seconds = seconds_now() - call->start};
  ExitCode code = exit_code_of(result->status);
  if (!has_schedule(result)) {
    explain_absence(call, settings, &report);
    if (format != TEXT || call->options[OPTION_OUTPUT])
      put_absence(call->errors, &report);
    // A chart or sheet of nothing must not replace an earlier plan.
    if (format != JSON && (format != TEXT || call->options[OPTION_OUTPUT]))
      return code;
  }
  Writer *out = open_output(call);
  report.is_file = call->temporary_path != NULL;
  WRITERS[format](out, &report);
  code = close_output(call, code);
  bool has_gap = result->status == STATUS_FEASIBLE || result->status == STATUS_UNKNOWN;
  if (has_gap && !settings->method && !call->options[OPTION_SOLUTION] && !interrupt_requested())
    suggest_solver(call);
  return code;
}

static ExitCode run(Call *call) {
  Settings settings;
  int format = choose_format(call, FORMAT_NAMES, COUNT_OF(FORMAT_NAMES));
  if (format < 0 || !read_settings(call, 10, &settings))
    return EXIT_WRONG_CALL;
  if (!load_model(call, NULL))
    return EXIT_BAD_INPUT;
  if (call->options[OPTION_RELAX])
    return show_relaxation(call, settings, format);
  Result result = {0};
  ExitCode code = EXIT_DONE;
  if (call->options[OPTION_SOLUTION])
    code = read_outside_solution(call, &settings, &result);
  else
    result = watched_solve(call, &call->arena, &call->jobs, settings, call->start);
  if (code == EXIT_DONE)
    code = accept_result(call, &result) ? report_result(call, &settings, &result, format)
                                        : exit_code_of(result.status);
  schedule_free(&result.schedule);
  return code;
}

const Command SOLVE_COMMAND = {
    "solve",
    "MODEL",
    1,
    1,
    "finds a schedule, with a bound on how good one can be",
    "text, json, csv, svg, html",
    "  batchwright solve oven.bsm -D K=30\n"
    "  batchwright solve plant.bsm --orders week12.csv --time-limit 30 -o plan.html\n"
    "  batchwright solve oven.bsm --formulation textbook --solver cbc\n",
    READS_MODEL | SOLVES | TAKES(FORMAT) | TAKES(KEEP_FILES) | TAKES(SOLUTION) | TAKES(RELAX) |
        TAKES(VERBOSE),
    run};
