// The routes of `flow by` and `steps by`, and which of them each order takes.
#include "compiler/routes.h"
#include "base/sort.h"

#include <assert.h>

// Every machine keeps a flag for every row.
#define MAX_ROWS_TIMES_MACHINES INT64_C(200000000)

static Text route_key(const Routing *r, Text value, char mark, bool is_from_sheet) {
  return r->is_by_name ? value : category_key(r->c, value, mark, is_from_sheet);
}

static Written *route_called(Routing *r, Text key, Text name, Span place) {
  int index = names_intern(&r->keys, r->c->scratch, key);
  if (index == r->routes.count)
    PUSH(r->c->scratch, r->routes,
         (Written){.name = text_copy(r->c->arena, name), .place = place, .number = -1});
  return &r->routes.items[index];
}

static void open_step(Compiler *c, Written *route) {
  PUSH(c->scratch, route->first_choices, route->choices.count);
}

// The routing table's column that a duration's `max` and `sum` read; NULL unless there is just one.
static Column *sole_step_column(Compiler *c, Range terms) {
  Column *found = NULL;
  for (int i = terms.first + 1; i < terms.first + terms.count; i++) {
    const Term *call = &c->syntax.terms.items[i];
    bool reads_column =
        call->kind == TERM_CALL && call->operand_count == 1 && call[-1].kind == TERM_NAME;
    Column *column = reads_column ? find_column(c, &c->steps, call[-1].token.text) : NULL;
    if (column && found && column != found)
      return NULL;
    found = column ? column : found;
  }
  return found;
}

Column *duration_column(Compiler *c, int machine) {
  Range lines = c->machine_statements.items[machine]->machine.lines;
  for (int i = lines.first; i < lines.first + lines.count; i++) {
    const Statement *line = &c->syntax.lines.items[i];
    if (line->kind == LINE_DURATION)
      return sole_step_column(c, line->value.terms);
  }
  return NULL;
}

// A schedule names only the machine, so of two rows for one machine just one can hold.
static void settle_repeat(Compiler *c, Written *route, Choice *known, Choice again, Text name,
                          Span place) {
  if (known->row == again.row) {
    diagnose(c->diagnostics, E_REPEATED, place, "`%s` is given twice for one step", shown(c, name));
    hint(c->diagnostics, "to pass a machine twice, give it two steps");
    return;
  }
  Repeat repeat = {
      again.machine, {route->rows.items[known->row], route->rows.items[again.row]}, place};
  PUSH(c->scratch, route->repeats, repeat);
  Column *column = duration_column(c, again.machine);
  const int64_t *times = column ? column_numbers(c, column, false) : NULL;
  if (times && times[repeat.rows[1]] < times[repeat.rows[0]])
    *known = again;
}

// Keeps the step's choices in the order of their machines.
static void add_choice(Compiler *c, Written *route, Text name, Span place) {
  Choice choice = {.machine = find_declared_machine(c, name, place),
                   .row = max_int(0, route->rows.count - 1)};
  if (choice.machine < 0)
    return;
  int first = LAST(route->first_choices);
  for (int i = first; i < route->choices.count; i++) {
    if (route->choices.items[i].machine == choice.machine) {
      settle_repeat(c, route, &route->choices.items[i], choice, name, place);
      return;
    }
  }
  PUSH(c->scratch, route->choices, choice);
  Choice *choices = route->choices.items;
  for (int at = route->choices.count - 1; at > first && choices[at - 1].machine > choice.machine;
       at--)
    SWAP(Choice, choices[at - 1], choices[at]);
}

static void read_flows(Routing *r, RouteList routes) {
  Compiler *c = r->c;
  for (const RouteNode *node = routes.items; node < END_OF(routes); node++) {
    Name key = node->key;
    Written *route = route_called(r, route_key(r, key.text, '.', false), key.text, key.span);
    if (route->first_choices.count > 0)
      report_repeat(c, key.span, arena_printf(c->scratch, "route `%s`", shown(c, key.text)),
                    route->place);
    for (const NameList *step = node->steps.items; step < END_OF(node->steps); step++) {
      open_step(c, route);
      for (const Name *machine = step->items; machine < END_OF(*step); machine++)
        add_choice(c, route, machine->text, machine->span);
    }
  }
}

static bool is_filled(Compiler *c, const Column *column, int row) {
  if (!column || text_of_cell(column, row).length > 0)
    return true;
  diagnose(c->diagnostics, E_BLANK_CELL, place_of_cell(column, row), "this step has no `%s`",
           column->name);
  hint(c->diagnostics, "fill in the cell; every row of the routing table needs it");
  return false;
}

static void read_routing_table(Routing *r) {
  Compiler *c = r->c;
  const Book *book = &c->steps;
  const Column *keys = require_column(c, book, r->column);
  const Column *machines = require_column(c, book, (Name){text_of("machine"), r->column.span});
  Column *steps = find_column(c, book, text_of("step"));
  if (!keys || !machines)
    return;
  const int64_t *numbers = steps ? column_numbers(c, steps, false) : NULL;
  r->step_numbers = numbers;
  const int *rows = numbers ? sorted_by_key(c->scratch, book->row_count, numbers, ASCENDING)
                            : identity(c->scratch, book->row_count);
  char mark = category_mark(keys);
  for (int i = 0; i < book->row_count && !diagnostics_full(c->diagnostics); i++) {
    int row = rows[i];
    if (!is_filled(c, keys, row) || !is_filled(c, steps, row) || !is_filled(c, machines, row))
      continue;
    Text value = text_of_cell(keys, row);
    Written *route = route_called(r, route_key(r, value, mark, book->separator), value,
                                  place_of_cell(keys, row));
    if (!numbers || route->rows.count == 0 || numbers[LAST(route->rows)] != numbers[row])
      open_step(c, route);
    PUSH(c->scratch, route->rows, row);
    Text list = text_of_cell(machines, row);
    for (Text name; next_alternative(&list, &name);)
      add_choice(c, route, name, place_of_cell(machines, row));
  }
}

static Route finished_route(Compiler *c, const Written *written) {
  int step_count = written->first_choices.count;
  const Choice *choices = CLONE(c->arena, Choice, written->choices.items, written->choices.count);
  Step *steps = NEW(c->arena, Step, step_count);
  for (int step = step_count - 1, end = written->choices.count; step >= 0; step--) {
    int first = written->first_choices.items[step];
    steps[step] = (Step){choices + first, end - first};
    end = first;
  }
  return (Route){.name = written->name,
                 .steps = steps,
                 .step_count = step_count,
                 .row_count = max_int(1, written->rows.count)};
}

static void report_no_route(const Routing *r, int entry, Text value, Span place) {
  Compiler *c = r->c;
  const char *order = shown(c, text_of(c->problem->orders[entry].name));
  if (value.length == 0) {
    diagnose(c->diagnostics, E_BAD_ROUTE, place, "order `%s` has no route", order);
    hint(c->diagnostics, "its `%s` chooses one; fill in the cell", shown(c, r->column.text));
    return;
  }
  diagnose(c->diagnostics, E_BAD_ROUTE, place, "order `%s` has no route: there is none for `%s`",
           order, shown(c, value));
  Suggestion suggestion = {.wanted = value};
  for (int i = 0; !r->is_by_name && i < r->routes.count; i++)
    suggestion_consider(&suggestion, r->routes.items[i].name);
  if (!hint_suggestion(c->diagnostics, &suggestion))
    hint(c->diagnostics, "add %s for it", c->steps.statement ? "steps" : "a line to `flow by`");
}

static void assign_routes(Routing *r, const Column *column) {
  Compiler *c = r->c;
  Problem *problem = c->problem;
  Route *routes = NEW(c->arena, Route, r->routes.count);
  int *route_of = NEW(c->arena, int, problem->order_count);
  c->step_rows = NEW(c->scratch, IntArray, r->routes.count);
  char mark = category_mark(column);
  for (int entry = 0; entry < problem->order_count && !diagnostics_full(c->diagnostics); entry++) {
    const Order *order = &problem->orders[entry];
    Text value = column ? text_of_cell(column, entry) : text_of(order->name);
    int index = names_find(&r->keys, route_key(r, value, mark, c->orders.separator));
    if (index < 0) {
      report_no_route(r, entry, value, column ? place_of_cell(column, entry) : order->place);
      continue;
    }
    assert(r->routes.items && index < r->routes.count);
    Written *written = &r->routes.items[index];
    if (written->number < 0) {
      written->number = problem->route_count++;
      routes[written->number] = finished_route(c, written);
      c->step_rows[written->number] = written->rows;
    }
    route_of[entry] = written->number;
  }
  problem->routes = routes;
  problem->route_of = route_of;
}

// A routing table comes and goes with the week's parts, but `flow by` is the plant itself.
static void warn_of_unrouted_machines(const Routing *r) {
  Compiler *c = r->c;
  bool *is_routed = NEW(c->scratch, bool, c->problem->machine_count);
  for (const Written *route = r->routes.items; route < END_OF(r->routes); route++)
    for (int i = 0; i < route->choices.count; i++)
      is_routed[route->choices.items[i].machine] = true;
  for (int m = 0; m < c->problem->machine_count; m++) {
    Name name = c->machine_statements.items[m]->machine.name;
    if (is_routed[m])
      continue;
    diagnose(c->diagnostics, W_IDLE_RULE, name.span, "machine `%s` is on no route",
             shown(c, name.text));
    hint(c->diagnostics, "it will stand idle; name it in `flow by`");
  }
}

void compile_routes(Compiler *c) {
  const Statement *flows = c->sole[STATEMENT_FLOW_BY];
  Routing r = {.c = c, .column = flows ? flows->flow_by.column : c->steps.statement->table.key};
  r.is_by_name = text_is(text_trim(r.column.text), "name");
  int errors_before = c->diagnostics->errors;
  const Column *column = r.is_by_name ? NULL : require_column(c, &c->orders, r.column);
  if (flows)
    read_flows(&r, flows->flow_by.routes);
  else
    read_routing_table(&r);
  if (c->diagnostics->errors > errors_before)
    return;
  if (flows)
    warn_of_unrouted_machines(&r);
  assign_routes(&r, column);
  if (flows || c->diagnostics->errors > errors_before)
    return;
  question_routing_table(&r, find_column(c, &c->steps, r.column.text));
  refuse_limits_in_steps(c);
}

void number_rows(Compiler *c) {
  Problem *problem = c->problem;
  int64_t rows = 0;
  int64_t operations = 0;
  for (int order = 0; order < problem->order_count; order++) {
    rows += order_route(problem, order)->row_count;
    operations += order_route(problem, order)->step_count;
  }
  int most_operations = problem->route_of ? MAX_ROUTED_OPERATIONS : MAX_OPERATIONS;
  if (rows * problem->machine_count > MAX_ROWS_TIMES_MACHINES || operations > most_operations) {
    diagnose(c->diagnostics, E_LIMIT, LAST(c->machine_statements)->machine.name.span,
             "there are too many machines and steps for so many orders");
    hint(c->diagnostics, "plan a shorter period; `units` stands for identical machines");
    return;
  }
  if (!c->steps.statement)
    return;
  int *first_row = NEW(c->arena, int, problem->order_count + 1);
  RowOrigin *origins = NEW(c->scratch, RowOrigin, rows);
  for (int order = 0; order < problem->order_count; order++) {
    IntArray own = c->step_rows[problem->route_of[order]];
    for (int i = 0; i < own.count; i++)
      origins[first_row[order] + i] = (RowOrigin){order, own.items[i]};
    first_row[order + 1] = first_row[order] + own.count;
  }
  problem->first_row = first_row;
  c->origins = origins;
}
