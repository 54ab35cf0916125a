// The formulation as indexed GNU MathProg, with its numbers in a data section.
#include "backends/mip/formats/format.h"
#include "backends/mip/formats/gmpl_names.h"

typedef struct {
  MathProg file;
  Algebra algebra;
  const char **members; // by family of variables: the name of its set
  const char **names;   // by family of variables
  Dummies *dummies;     // by family of variables
} Printer;

// The objective, or a family of rows.
typedef struct {
  const char *name;
  const Constraint *constraint;
  Formula formula;
  Dummies dummies;
} Statement;

static const char *joined(const Printer *p, const char *list, const char *item) {
  return arena_printf(p->file.arena, "%s%s%s", list, *list ? ", " : "", item);
}

static const char *dummy_list(const Printer *p, const Dummies *dummies, unsigned places) {
  const char *list = "";
  for (int place = 0; place < KEY_PARTS; place++)
    if (places & (1U << place))
      list = joined(p, list, dummies->at[place]);
  return list;
}

static const char *subscripted(const Printer *p, const char *name, const char *list) {
  return *list ? arena_printf(p->file.arena, "%s[%s]", name, list) : name;
}

static const char *membership(const Printer *p, const char *list, const char *set) {
  return arena_printf(p->file.arena, strchr(list, ',') ? "(%s) in %s" : "%s in %s", list, set);
}

static bool is_constant(const Dependence *dependence, double value) {
  return dependence->places == 0 && dependence->entries.items->value == value;
}

// 0 and 1 belong to the algebra, and all other numbers to the data.
static const char *number(Printer *p, ParamName name, const Dependence *dependence,
                          const Dummies *dummies) {
  if (is_constant(dependence, 0) || is_constant(dependence, 1))
    return is_constant(dependence, 0) ? "0" : "1";
  return subscripted(p, declare_param(&p->file, name, dependence),
                     dummy_list(p, dummies, dependence->places));
}

static const char *domain(const Printer *p, const Dummies *dummies, unsigned places,
                          const char *set) {
  return places ? arena_printf(p->file.arena, "{%s}",
                               membership(p, dummy_list(p, dummies, places), set))
                : "";
}

static const char *bound(Printer *p, const char *sign, const char *name, const Dependence *limit,
                         const Dummies *dummies) {
  if (is_constant(limit, INFINITY) || is_constant(limit, -INFINITY))
    return "";
  return arena_printf(p->file.arena, " %s %s", sign,
                      number(p, (ParamName){.name = name}, limit, dummies));
}

static void put_variable_family(Printer *p, int index) {
  Arena *arena = p->file.arena;
  const Declaration *variables = &p->algebra.variables[index];
  const Family *family = p->file.linear->families.items[index].family;
  const char *name = p->names[index];
  Dummies dummies = p->dummies[index] = dummies_of_variables(&p->file, family, variables);
  put_format(p->file.model, "\n# %s\n", family->meaning);
  if (variables->places)
    p->members[index] = declare_set(&p->file, name, variables->members, variables->places);
  const char *kind = " binary";
  if (!variables->is_integer || !is_constant(&variables->lower, 0) ||
      !is_constant(&variables->upper, 1)) {
    const char *lower =
        bound(p, ">=", arena_printf(arena, "%s_least", name), &variables->lower, &dummies);
    const char *upper =
        bound(p, "<=", arena_printf(arena, "%s_most", name), &variables->upper, &dummies);
    kind = arena_printf(arena, "%s%s%s", variables->is_integer ? " integer" : "", lower, upper);
  }
  put_format(p->file.model, "var %s%s%s;\n", name,
             domain(p, &dummies, variables->places, p->members[index]), kind);
}

static const char *subscript_list(const Printer *p, const Sum *sum, const Dummies *dummies) {
  const char *list = "";
  for (int part = 0; part < MAX_INDICES; part++) {
    Subscript subscript = sum->subscripts[part];
    if (!(p->algebra.variables[sum->family].places & (1U << part)))
      continue;
    const char *letter =
        dummies->at[subscript.origin == FROM_ROW ? subscript.place : MAX_INDICES + part];
    if (subscript.origin == FROM_CONSTANT)
      list = joined(p, list, part_literal(&p->file, subscript.shift));
    else if (subscript.shift != 0)
      list = joined(p, list, arena_printf(p->file.arena, "%s%+d", letter, subscript.shift));
    else
      list = joined(p, list, letter);
  }
  return list;
}

static const char *sum_text(Printer *p, const Statement *statement, const Sum *sum) {
  Arena *arena = p->file.arena;
  const Constraint *constraint = statement->constraint;
  Dummies dummies = dummies_of_sum(arena, statement->dummies, sum, p->dummies);
  const char *name = arena_printf(arena, "%s_%s", statement->name, p->names[sum->family]);
  ParamName factor = factor_name(&p->file, constraint, &statement->formula, sum, name);
  const char *subscripts = subscript_list(p, sum, &dummies);
  const char *term = subscripted(p, p->names[sum->family], subscripts);
  if (!is_constant(&sum->factor, 1))
    term = arena_printf(arena, "%s * %s", number(p, factor, &sum->factor, &dummies), term);
  if (sum->in_all_rows)
    return term;
  unsigned places = constraint->places | sum->summed;
  const char *range = sum->takes_all ? membership(p, subscripts, p->members[sum->family])
                                     : membership(p, dummy_list(p, &dummies, places),
                                                  declare_set(&p->file, name, sum->terms, places));
  return arena_printf(arena, sum->summed ? "sum{%s} %s" : "(if %s then %s)", range, term);
}

// The terms of one sign, each on a line of its own.
static const char *side_text(Printer *p, const Statement *statement, bool negative) {
  const Constraint *constraint = statement->constraint;
  const char *text = "";
  for (const Sum *sum = constraint->sums.items; sum < END_OF(constraint->sums); sum++)
    if (sum->is_negative == negative)
      text = arena_printf(p->file.arena, "%s%s%s", text, *text ? "\n    + " : "",
                          sum_text(p, statement, sum));
  return text;
}

static Statement statement_of(Printer *p, const Constraint *constraint) {
  Arena *arena = p->file.arena;
  Statement statement = {.name = unique_name(&p->file, constraint->family->name),
                         .constraint = constraint,
                         .formula = formula_of(arena, p->file.linear, constraint->family)};
  statement.dummies = dummies_of_rows(&p->file, constraint, &statement.formula, p->dummies);
  return statement;
}

static void put_objective(Printer *p) {
  const Constraint *objective = &p->algebra.objective;
  put(p->file.model, "\n# ");
  put_printable(p->file.model, text_of(objective->family->meaning));
  put_char(p->file.model, '\n');
  Statement statement = statement_of(p, objective);
  const char *costs = side_text(p, &statement, false);
  const char *gains = side_text(p, &statement, true);
  put_format(p->file.model, "minimize %s:\n  %s", statement.name, *costs ? costs : "0");
  put_format(p->file.model, *gains ? "\n    - (%s);\n" : "%s;\n", gains);
}

// Negative terms move to the right.
static void put_constraint(Printer *p, const Constraint *constraint) {
  static const char *const senses[] = {[AT_MOST] = "<=", [AT_LEAST] = ">=", [EQUAL_TO] = "="};
  Arena *arena = p->file.arena;
  Statement statement = statement_of(p, constraint);
  const char *name = statement.name;
  const Dummies *dummies = &statement.dummies;
  put_format(p->file.model, "\n# %s\n", constraint->family->meaning);
  const char *set = constraint->places
                        ? declare_set(&p->file, name, constraint->members, constraint->places)
                        : "";
  const char *left = side_text(p, &statement, false);
  const char *right = side_text(p, &statement, true);
  ParamName side = right_side_name(&p->file, constraint, &statement.formula,
                                   arena_printf(arena, "%s_side", name));
  if (!*right || !is_constant(&constraint->right_side, 0))
    right = arena_printf(arena, "%s%s%s", right, *right ? "\n    + " : "",
                         number(p, side, &constraint->right_side, dummies));
  put_format(p->file.model, "s.t. %s%s:\n  %s%s%s %s;\n", name,
             domain(p, dummies, constraint->places, set), *left ? left : "0",
             strchr(left, '\n') || strchr(right, '\n') ? "\n  " : " ", senses[constraint->sense],
             right);
}

// The first family of a name has it to itself.
static const char *variable_name(Printer *p, int index) {
  const FamilyUse *uses = p->file.linear->families.items;
  for (int other = 0; other < index; other++)
    if (!uses[other].of_rows && strcmp(uses[other].family->name, uses[index].family->name) == 0)
      return unique_name(&p->file, uses[index].family->name);
  return uses[index].family->name;
}

static void put_gmpl(Writer *out, const Linear *linear) {
  Arena arena = {0};
  put_preamble(out, linear, "#");
  put(out, "#\n# Solve it with `glpsol -m FILE -o answer.txt`, and hand the answer to "
           "`batchwright solve --solution`.\n");
  Printer p = {.file = mathprog_open(&arena, linear, out),
               .algebra = algebra_of(&arena, linear),
               .members = NEW(&arena, const char *, linear->families.count),
               .names = NEW(&arena, const char *, linear->families.count),
               .dummies = NEW(&arena, Dummies, linear->families.count)};
  for (int index = 0; index < linear->families.count; index++) {
    if (linear->families.items[index].of_rows)
      continue;
    p.names[index] = variable_name(&p, index);
    put_variable_family(&p, index);
  }
  put_objective(&p);
  for (const Constraint *c = p.algebra.constraints.items; c < END_OF(p.algebra.constraints); c++)
    put_constraint(&p, c);
  put(out, "\n# Add your own constraints here.\n\ndata;\n\n");
  Text data = writer_text(p.file.data);
  put_bytes(out, data.start, (size_t)data.length);
  put(out, "\nend;\n");
  arena_free(&arena);
}

const Format GMPL_FORMAT = {"gmpl", ".mod", "indexed GNU MathProg, to edit and give to glpsol",
                            put_gmpl};
