#include "compiler/history.h"

static void index_statements(Compiler *c) {
  static const char *const names[STATEMENT_KIND_COUNT] = {
      [STATEMENT_FLOW] = "`flow`",         [STATEMENT_ORDERS] = "`orders`",
      [STATEMENT_SPLIT] = "`split`",       [STATEMENT_CLOCK] = "`clock`",
      [STATEMENT_MINIMIZE] = "`minimize`", [STATEMENT_DATES] = "`dates`",
      [STATEMENT_FLOW_BY] = "`flow by`",   [STATEMENT_STEPS] = "`steps`",
      [STATEMENT_CUT] = "`cut orders`",    [STATEMENT_PROGRESS] = "`progress`",
      [STATEMENT_OPTIONAL] = "`optional`"};
  for (int i = 0; i < c->syntax.statements.count; i++) {
    const Statement *statement = &c->syntax.statements.items[i];
    const Statement **sole = &c->sole[statement->kind];
    if (!*sole)
      *sole = statement;
    else if (names[statement->kind])
      report_repeat(c, statement->span, names[statement->kind], (*sole)->span);
  }
}

static void allow_one_kind_of_route(Compiler *c) {
  static const StatementKind kinds[] = {STATEMENT_FLOW, STATEMENT_FLOW_BY, STATEMENT_STEPS};
  const Statement *first = NULL;
  for (int i = 0; i < COUNT_OF(kinds); i++) {
    const Statement *statement = c->sole[kinds[i]];
    if (statement && first) {
      diagnose(c->diagnostics, E_BAD_ROUTE, statement->span, "the routes are given twice");
      hint(c->diagnostics,
           "a model has one of `flow`, `flow by` and `steps`; the other is on line %d",
           span_line(first->span).line);
    } else if (statement) {
      first = statement;
    }
  }
}

// Settles which orders there are, and their routes and rows. Returns false if it could not.
static bool lay_out_orders(Compiler *c) {
  compile_orders(c);
  if (!declare_machines(c))
    return false;
  int errors_before = c->diagnostics->errors;
  if (c->sole[STATEMENT_FLOW_BY] || c->sole[STATEMENT_STEPS]) {
    compile_routes(c);
    if (c->diagnostics->errors > errors_before)
      return false;
  } else {
    compile_line(c);
  }
  if (c->diagnostics->errors == 0)
    read_history(c);
  c->has_history &= c->diagnostics->errors == 0;
  compile_portions(c);
  errors_before = c->diagnostics->errors;
  number_rows(c);
  return c->diagnostics->errors == errors_before;
}

static void require_statement(Compiler *c, StatementKind kind, const char *what,
                              const char *example) {
  if (c->sole[kind])
    return;
  Text text = text_trim(c->syntax.source->text);
  Span end = {c->syntax.source, (int)(text.start - c->syntax.source->text.start) + text.length, 0};
  diagnose(c->diagnostics, E_MISSING, end, "the model has no %s", what);
  hint(c->diagnostics, "add a statement such as `%s`", example);
}

// Each group of passes needs the one before it to have found no fault.
static void run_passes(Compiler *c) {
  int errors_before = c->diagnostics->errors;
  index_statements(c);
  allow_one_kind_of_route(c);
  bool one_table = c->diagnostics->errors == errors_before;
  require_statement(c, STATEMENT_MACHINE, "machine",
                    "machine oven { capacity size 10; duration 2 }");
  require_statement(c, STATEMENT_MINIMIZE, "objective", "minimize makespan");
  if (!c->options->orders)
    require_statement(c, STATEMENT_ORDERS, "orders", "orders from \"book.csv\"");
  if (c->options->steps)
    require_statement(c, STATEMENT_STEPS, "`steps` to say whose the routing table's rows are",
                      "steps by part {}");
  compile_assumptions(c);
  compile_clock(c);
  compile_params(c);
  if (!one_table || !load_books(c) || !lay_out_orders(c)) {
    check_without_orders(c);
    return;
  }
  compile_resources(c);
  compile_machines(c);
  compile_flow_form(c);
  compile_waits(c);
  compile_holds(c);
  if (!diagnosed(c->diagnostics, E_DUPLICATE_NAME) && !diagnostics_full(c->diagnostics))
    compile_pairs(c);
  compile_goals(c);
  compile_optional(c);
  compile_shown_columns(c);
  compile_records(c);
  if (c->diagnostics->errors > errors_before)
    return;
  if (c->options->exports)
    compile_exports(c);
  check_blanks(c);
  compile_split(c);
  if (c->diagnostics->errors > errors_before)
    return;
  scale_numbers(c);
  if (c->diagnostics->errors > errors_before)
    return;
  add_up_durations(c);
  problem_derive(c->problem, c->arena);
  compile_past(c);
  if (c->diagnostics->errors > errors_before)
    return;
  withdraw_fees(c);
  check_fits(c);
  warn_of_idle_visits(c);
  if (c->diagnostics->errors == errors_before)
    check_magnitude(c);
}

// Compiles what is left after syntax errors, for its mistakes alone.
static void report_further_mistakes(Compiler c) {
  Diagnostics *reported = c.diagnostics;
  Diagnostics found = {.arena = reported->arena, .loader = reported->loader};
  c.diagnostics = &found;
  c.options = &(CompileOptions){.orders = c.options->orders, .steps = c.options->steps};
  drop_faulty_statements(&c.syntax);
  run_passes(&c);
  for (const Diagnostic *mistake = found.list.items; mistake < END_OF(found.list); mistake++)
    if (is_independent(&c.syntax, mistake))
      pass_on_diagnostic(reported, *mistake);
}

static bool compile_once(const Source *source, const CompileOptions *options,
                         Diagnostics *diagnostics, Problem *problem) {
  Arena scratch = {0};
  *problem = (Problem){.source = source, .divisor = 1};
  Compiler c = {.arena = diagnostics->arena,
                .scratch = &scratch,
                .diagnostics = diagnostics,
                .options = options,
                .problem = problem};
  int errors_before = diagnostics->errors;
  if (source->guessed_charset) {
    diagnose(diagnostics, W_CHARSET, (Span){source, 0, 0},
             "the model is not UTF-8, so it is read as Windows-1252");
    hint(diagnostics, "save it as UTF-8");
  }
  const char *extension = strrchr(source->name, '.');
  if (extension && text_is(text_of(extension), ".csv")) {
    diagnose(diagnostics, E_SYNTAX, (Span){source, 0, 0}, "this is an order book, not a model");
    hint(diagnostics,
         "a model describes the machines, and reads the book with `orders from \"book.csv\"`");
  } else if (parse_model(&scratch, source, false, diagnostics, &c.syntax)) {
    run_passes(&c);
  } else if (c.syntax.is_read_to_end) {
    report_further_mistakes(c);
  }
  arena_free(&scratch);
  return diagnostics->errors == errors_before;
}

// Marks the rows that were relied on and then turned out not to have run, and says if any have.
static bool must_compile_anew(ScheduleFile *plan) {
  bool is_misled = false;
  for (ListedItem *item = plan->items.items; item < END_OF(plan->items); item++) {
    if (item->is_relied_on && !item->is_past) {
      item->has_not_run = true;
      is_misled = true;
    }
  }
  return is_misled;
}

bool compile_model(const Source *source, const CompileOptions *options, Diagnostics *diagnostics,
                   Problem *problem) {
  ScheduleFile *plan = options->plan;
  for (int i = 0; plan && i < plan->items.count; i++)
    plan->items.items[i].has_not_run = false;
  bool is_sound = compile_once(source, options, diagnostics, problem);
  while (is_sound && plan && must_compile_anew(plan)) {
    Diagnostics again = {.arena = diagnostics->arena, .loader = diagnostics->loader};
    is_sound = compile_once(source, options, &again, problem);
    if (!is_sound)
      *diagnostics = again;
  }
  return is_sound;
}
