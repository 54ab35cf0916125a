// `column NAME = …`. It gets a cell for each order, and is worked out anew for parts and steps.
#include "compiler/context.h"
#include "compiler/time_of_day.h"

enum { MAX_FORMULAS = 200, MAX_FORMULA_TERMS = 1000 };

typedef struct {
  Term term;
  Fraction constant;
  Column *of_orders; // both are NULL for a constant or an operator
  Column *of_steps;
  const int64_t *order_values;
  const int64_t *step_values;
} Operand;

typedef struct Formula {
  const Statement *statement;
  Operand *operands;
  Fraction *stack;
  enum { UNRESOLVED, RESOLVING, RESOLVED } state;
  bool reads_steps;
  int term_count; // with those of the formulas that it reads
} Formula;

static void resolve(Compiler *c, Column *column);

// Where a value is wanted: for an entry of the book and, unless they are -1, a part and a step.
typedef struct {
  int entry;
  int order;
  int step_row;
} Spot;

static int64_t compute(Compiler *c, const Column *column, Spot spot);

static int64_t operand_value(Compiler *c, const Operand *operand, Spot spot) {
  if (operand->of_steps && spot.step_row >= 0 && operand->step_values[spot.step_row] != BLANK)
    return operand->step_values[spot.step_row];
  if (!operand->of_orders)
    return BLANK;
  if (spot.order >= 0 && operand->of_orders == c->cut_column)
    return c->part_sizes[spot.order];
  if (spot.order >= 0 && operand->of_orders->formula)
    return compute(c, operand->of_orders, spot);
  return operand->order_values[spot.entry];
}

static Span place_of_entry(const Column *column, int entry) {
  return cell_span(&column->book->table, column->cells[entry]);
}

static int64_t compute(Compiler *c, const Column *column, Spot spot) {
  const Formula *formula = column->formula;
  Fraction *top = formula->stack;
  for (int i = 0; i < formula->statement->definition.value.terms.count; i++) {
    const Operand *operand = &formula->operands[i];
    if (operand->of_orders || operand->of_steps) {
      int64_t value = operand_value(c, operand, spot);
      if (value == BLANK)
        return BLANK;
      *++top = (Fraction){value, MILLION};
    } else if (operand->term.operand_count == 0) {
      *++top = operand->constant;
    } else if (apply_operator(operand->term, top - operand->term.operand_count + 1)) {
      top -= operand->term.operand_count - 1;
    } else {
      diagnose(c->diagnostics, E_DIVISION_BY_ZERO, place_of_entry(column, spot.entry),
               "column `%s` divides by zero in this row", column->name);
      hint(c->diagnostics, "correct the cell, or leave it blank");
      return BLANK;
    }
  }
  int64_t value = 0;
  round_to_millionths(c, *top, place_of_entry(column, spot.entry), &value);
  return value;
}

static const int64_t *order_values(Compiler *c, Column *column) {
  if (column->formula)
    resolve(c, column);
  bool is_start = column == find_column(c, &c->orders, text_of("release"));
  if (is_start || column == find_column(c, &c->orders, text_of("due")) ||
      column == find_column(c, &c->orders, text_of("deadline")))
    return column_times(c, column, is_start);
  return column_numbers(c, column, true);
}

static Operand operand_of(Compiler *c, Formula *formula, Term term) {
  Operand operand = {.term = term, .constant = {0, 1}};
  if (term.operand_count > 0) {
    resolve_call(c, &operand.term);
    return operand;
  }
  if (term.kind == TERM_NUMBER || is_param(c, term.token.text) || is_length(c, term.token)) {
    check_param_is_no_column(c, term);
    evaluate_operand(c, term, &operand.constant);
    return operand;
  }
  Column *of_orders = find_column(c, &c->orders, term.token.text);
  if (of_orders && of_orders->formula && of_orders->formula->state == RESOLVING) {
    diagnose(c->diagnostics, E_CYCLIC_PARAM, term.token.span, "column `%s` depends on itself",
             of_orders->name);
    hint(c->diagnostics, "work it out from other columns");
    return operand;
  }
  operand.of_orders = of_orders;
  operand.of_steps =
      steps_have_column(c, term.token) ? find_column(c, &c->steps, term.token.text) : NULL;
  if (!of_orders && !operand.of_steps)
    report_unknown_column(c, &c->orders, &c->steps, term.token);
  operand.order_values = of_orders ? order_values(c, of_orders) : NULL;
  operand.step_values = operand.of_steps ? column_numbers(c, operand.of_steps, true) : NULL;
  const Formula *inner = of_orders ? of_orders->formula : NULL;
  formula->reads_steps |= operand.of_steps || (inner && inner->reads_steps);
  formula->term_count =
      min_int(formula->term_count + (inner ? inner->term_count : 0), MAX_FORMULA_TERMS + 1);
  return operand;
}

static bool has_time_of_day(const Column *column) {
  for (int row = 0; row < column->book->row_count; row++)
    if (is_time_of_day(text_of_cell(column, row), &(int64_t){0}))
      return true;
  return false;
}

// In `column release = arrival + 30`, the arrival is a moment too.
static void read_leading_moment(Compiler *c, const Column *column) {
  Formula *formula = column->formula;
  Expression expression = formula->statement->definition.value;
  for (int i = 0; i < min_int(expression.terms.count, MAX_FORMULA_TERMS); i++)
    if (formula->operands[i].of_orders && is_moment_column(c, formula->operands[i].of_orders))
      return;
  Operand *first = &formula->operands[0];
  if (!first->of_orders)
    check_moment(c, expression);
  else if (leading_name(&c->syntax, expression) && has_time_of_day(first->of_orders))
    first->order_values = column_times(c, first->of_orders, false);
}

static void resolve(Compiler *c, Column *column) {
  Formula *formula = column->formula;
  if (formula->state != UNRESOLVED)
    return;
  formula->state = RESOLVING;
  Range terms = formula->statement->definition.value.terms;
  formula->term_count = terms.count;
  formula->operands = NEW(c->scratch, Operand, terms.count);
  formula->stack = NEW(c->scratch, Fraction, terms.count + 1);
  for (int i = 0; i < terms.count && i < MAX_FORMULA_TERMS; i++)
    formula->operands[i] = operand_of(c, formula, c->syntax.terms.items[terms.first + i]);
  formula->state = RESOLVED;
  if (is_moment_column(c, column))
    read_leading_moment(c, column);
  if (formula->term_count > MAX_FORMULA_TERMS) {
    diagnose(c->diagnostics, E_LIMIT, formula->statement->definition.name.span,
             "this column takes more than %d terms", MAX_FORMULA_TERMS);
    hint(c->diagnostics, "work it out in the spreadsheet");
  }
  Cell *cells = CLONE(c->scratch, Cell, column->cells, c->orders.row_count);
  for (int entry = 0; entry < c->orders.row_count && c->diagnostics->errors == 0; entry++) {
    int64_t value = compute(c, column, (Spot){entry, -1, -1});
    if (value != BLANK)
      cells[entry] = cell_of(text_of(text_copy(c->scratch, text_of(decimal(value, 6).text))),
                             CELL_NUMBER, cells[entry].offset);
  }
  column->cells = cells;
}

// Until it is resolved, its cells are blanks at the starts of their rows.
static void declare_formula(Compiler *c, const Statement *statement, const Cell *blanks) {
  if (has_column(c, &c->orders, statement->definition.name.text) ||
      has_column(c, &c->steps, statement->definition.name.text)) {
    diagnose(c->diagnostics, E_REPEATED, statement->definition.name.span,
             "there is already a column `%s`", shown(c, statement->definition.name.text));
    hint(c->diagnostics, "give the computed one another name");
    return;
  }
  Column *column = NEW(c->scratch, Column, 1);
  *column = (Column){.book = &c->orders,
                     .name = text_copy(c->arena, statement->definition.name.text),
                     .cells = blanks,
                     .formula = NEW(c->scratch, Formula, 1),
                     .holds_numbers = true};
  column->formula->statement = statement;
  name_column(c, &c->orders, statement->definition.name.text, column);
}

void compile_formulas(Compiler *c) {
  const Statement *statement = next_statement(c, STATEMENT_COLUMN, NULL);
  if (!statement)
    return;
  Cell *blanks = NEW(c->scratch, Cell, c->orders.row_count);
  for (int entry = 0; entry < c->orders.row_count; entry++)
    blanks[entry] = cell_of(text_of(""), CELL_TEXT, first_cell(&c->orders, entry).offset);
  for (int count = 0; statement; statement = next_statement(c, STATEMENT_COLUMN, statement)) {
    if (++count > MAX_FORMULAS || (int64_t)count * c->orders.row_count > MAX_CELLS / 4) {
      diagnose(c->diagnostics, E_LIMIT, statement->definition.name.span,
               "there are more than %d computed columns or %d computed cells", MAX_FORMULAS,
               MAX_CELLS / 4);
      hint(c->diagnostics, "work some out in the spreadsheet");
      return;
    }
    declare_formula(c, statement, blanks);
  }
  for (int i = 0; i < c->orders.columns.count; i++)
    if (c->orders.columns.items[i] && c->orders.columns.items[i]->formula)
      resolve(c, c->orders.columns.items[i]);
}

bool varies_within_entries(const Compiler *c, const Column *column) {
  return column->formula && column != c->cut_column &&
         (column->formula->reads_steps || c->cut_column);
}

int64_t formula_value(Compiler *c, const Column *column, int order, int step_row) {
  return compute(c, column, (Spot){entry_of_order(c->problem, order), order, step_row});
}
