// Params and arithmetic. Everything is an exact fraction until a statement needs the result.
#include "compiler/context.h"
#include "compiler/time_of_day.h"

enum { MAX_PARAM_DEPTH = 500 };

static bool evaluate_exactly(Compiler *c, const Syntax *syntax, Expression expression,
                             Fraction *value);

static Param *find_param(Compiler *c, Text name) {
  int index = names_find(&c->param_names, text_fold(c->scratch, name));
  return index < 0 ? NULL : &c->params.items[index];
}

bool is_param(Compiler *c, Text name) {
  return find_param(c, name) != NULL;
}

bool is_length(Compiler *c, Name name) {
  Wide unused = 0;
  return is_quoted(name) && !is_param(c, name.text) && parse_length(name.text, &unused);
}

const Name *bare_name(Compiler *c, Expression expression) {
  if (expression.terms.count != 1)
    return NULL;
  const Term *term = &c->syntax.terms.items[expression.terms.first];
  return term->kind == TERM_NAME && !find_param(c, term->token.text) ? &term->token : NULL;
}

static void report_unknown_param(Compiler *c, Name name) {
  if (diagnostics_full(c->diagnostics))
    return;
  diagnose(c->diagnostics, E_UNKNOWN_NAME, name.span, "the model has no param `%s`",
           shown(c, name.text));
  Suggestion suggestion = {.wanted = name.text};
  for (int i = 0; c->params.items && i < c->params.count; i++)
    suggestion_consider(&suggestion,
                        text_copy(c->scratch, c->params.items[i].statement->definition.name.text));
  if (find_column(c, &c->orders, name.text) || find_column(c, &c->steps, name.text))
    hint(c->diagnostics,
         "that is a column; a duration reads one as `max(%s)` or `sum(%s)`, and a cost as `cost %s "
         "per order`",
         shown(c, name.text), shown(c, name.text), shown(c, name.text));
  else if (!hint_suggestion(c->diagnostics, &suggestion))
    hint(c->diagnostics, "define it in the model with `param NAME = VALUE`");
}

static bool evaluate_param(Compiler *c, Name use, Fraction *value) {
  Param *param = find_param(c, use.text);
  if (!param) {
    report_unknown_param(c, use);
    return false;
  }
  if (param->state == VISITING) {
    diagnose(c->diagnostics, E_CYCLIC_PARAM, use.span, "param `%s` depends on itself",
             shown(c, use.text));
    hint(c->diagnostics, "give one param of the cycle a plain number");
    return false;
  }
  if (param->state == UNVISITED && c->param_depth == MAX_PARAM_DEPTH) {
    diagnose(c->diagnostics, E_LIMIT, use.span, "params refer to each other more than %d deep",
             MAX_PARAM_DEPTH);
    hint(c->diagnostics, "define each param before those that use it");
    return false;
  }
  if (param->state == UNVISITED) {
    param->state = VISITING;
    c->param_depth++;
    param->valid =
        evaluate_exactly(c, param->syntax, param->statement->definition.value, &param->value);
    c->param_depth--;
    param->state = VISITED;
  }
  *value = param->value;
  return param->valid;
}

bool evaluate_operand(Compiler *c, Term term, Fraction *value) {
  Wide microseconds = 0;
  if (term.kind == TERM_NUMBER) {
    *value = fraction_parse(term.token.text);
    return true;
  }
  if (!is_length(c, term.token))
    return evaluate_param(c, term.token, value);
  parse_length(term.token.text, &microseconds);
  c->reads_lengths = true;
  *value =
      fraction_multiply((Fraction){microseconds, 1},
                        (Fraction){1, (Wide)MILLION * max64(1, c->problem->clock.unit_seconds)});
  return require_clock(c, term.token.span, "lengths of time");
}

static bool evaluate_exactly(Compiler *c, const Syntax *syntax, Expression expression,
                             Fraction *value) {
  Fraction *stack = NEW(c->scratch, Fraction, expression.terms.count);
  Term *terms =
      CLONE(c->scratch, Term, &syntax->terms.items[expression.terms.first], expression.terms.count);
  for (int i = 0; i < expression.terms.count; i++)
    if (!resolve_call(c, &terms[i]))
      return false;
  int height = 0;
  for (int i = 0; i < expression.terms.count; i++) {
    Term term = terms[i];
    height -= term.operand_count;
    if (term.operand_count == 0 && !evaluate_operand(c, term, &stack[height]))
      return false;
    if (term.operand_count > 0 && !apply_operator(term, &stack[height])) {
      diagnose(c->diagnostics, E_DIVISION_BY_ZERO, term.token.span, "division by zero");
      hint(c->diagnostics, "the right side of this `/` comes to 0");
      return false;
    }
    height++;
  }
  *value = stack[0];
  return value->denominator != 0 || accept_number(c, NUMBER_TOO_LARGE, expression.span);
}

bool accept_number(Compiler *c, NumberStatus status, Span span) {
  if (status == NUMBER_TOO_LARGE) {
    diagnose(c->diagnostics, E_TOO_LARGE, span, "this number is too large to compute exactly");
    hint(c->diagnostics, "numbers go up to 1000000000000; choose a larger unit");
  } else if (status == NUMBER_ROUNDED && !diagnosed(c->diagnostics, W_ROUNDED)) {
    diagnose(c->diagnostics, W_ROUNDED, span, "this number is rounded to six decimals");
    hint(c->diagnostics, "so is any other with more; %s",
         has_clock(c->problem) ? "a time stays exact if it is written as \"40 min\""
                               : "a smaller unit avoids it");
  }
  return status == NUMBER_EXACT || status == NUMBER_ROUNDED;
}

// Whole seconds are rounded only for the time being; see scale.c.
bool round_to_millionths(Compiler *c, Fraction value, Span span, int64_t *millionths) {
  NumberStatus status = fraction_to_millionths(value, millionths);
  if (status != NUMBER_ROUNDED || !c->reads_lengths || !has_clock(c->problem))
    return accept_number(c, status, span);
  Fraction seconds = fraction_multiply(value, (Fraction){c->problem->clock.unit_seconds, 1});
  bool is_whole = seconds.denominator != 0 && seconds.numerator % seconds.denominator == 0;
  c->has_rounded_seconds |= is_whole;
  return is_whole || accept_number(c, status, span);
}

bool evaluate(Compiler *c, Expression expression, int64_t *millionths) {
  Fraction value;
  return evaluate_exactly(c, &c->syntax, expression, &value) &&
         round_to_millionths(c, value, expression.span, millionths);
}

bool evaluate_amount(Compiler *c, Expression expression, const char *what, int64_t *millionths) {
  if (!evaluate(c, expression, millionths))
    return false;
  if (*millionths >= 0)
    return true;
  diagnose(c->diagnostics, E_OUT_OF_RANGE, expression.span, "%s is negative: %s", what,
           decimal(*millionths, 6).text);
  hint(c->diagnostics, "only due dates may be below 0");
  return false;
}

const Name *leading_name(const Syntax *syntax, Expression expression) {
  const Term *terms = &syntax->terms.items[expression.terms.first];
  bool is_factor = expression.terms.count > 2 &&
                   (terms[2].kind == TERM_MULTIPLY || terms[2].kind == TERM_DIVIDE) &&
                   terms[1].kind <= TERM_NAME;
  return terms->kind == TERM_NAME && !is_factor ? &terms->token : NULL;
}

bool check_moment(Compiler *c, Expression expression) {
  const Name *name = leading_name(&c->syntax, expression);
  for (const Param *param; name && (param = find_param(c, name->text)) && param->valid;)
    name = leading_name(param->syntax, param->statement->definition.value);
  if (!name || !is_length(c, *name) || !has_clock(c->problem))
    return true;
  int64_t origin = c->problem->clock.origin;
  const char *readings = rival_readings(c->scratch, name->text, origin, origin);
  if (!readings)
    return true;
  diagnose(c->diagnostics, E_AMBIGUOUS, name->span, "`%s` %s", shown(c, name->text), readings);
  hint(c->diagnostics, "write the time since the clock's start with its unit, as in \"2h 30m\"");
  return false;
}

// A definition is read as the `param` statement it stands for, so that it may be an expression.
static void override_param(Compiler *c, const char *definition) {
  Source *source = NEW(c->arena, Source, 1);
  Syntax *syntax = NEW(c->scratch, Syntax, 1);
  int name_length = (int)strcspn(definition, "=");
  Wide unused = 0;
  if (definition[name_length] && parse_length(text_of(definition + name_length + 1), &unused))
    definition = arena_printf(c->scratch, "%.*s=\"%s\"", name_length, definition,
                              definition + name_length + 1);
  source_decode(c->arena, "<-D>", text_of(arena_printf(c->scratch, "param %s", definition)),
                source);
  if (!parse_model(c->scratch, source, false, c->diagnostics, syntax))
    return;
  if (syntax->statements.count != 1) {
    diagnose(c->diagnostics, E_SYNTAX, (Span){source, 0, 0}, "%s takes one NAME=VALUE",
             spelled("-D"));
    hint(c->diagnostics, "give each param by itself");
    return;
  }
  const Statement *statement = &syntax->statements.items[0];
  Param *param = find_param(c, statement->definition.name.text);
  if (param)
    *param = (Param){.statement = statement, .syntax = syntax};
  else
    report_unknown_param(c, statement->definition.name);
}

void compile_params(Compiler *c) {
  for (int i = 0; i < c->syntax.statements.count; i++) {
    const Statement *statement = &c->syntax.statements.items[i];
    if (statement->kind != STATEMENT_PARAM)
      continue;
    int index = names_intern(&c->param_names, c->scratch,
                             text_fold(c->scratch, statement->definition.name.text));
    if (index == c->params.count)
      PUSH(c->scratch, c->params, (Param){.statement = statement, .syntax = &c->syntax});
    else
      report_repeat(
          c, statement->definition.name.span,
          arena_printf(c->scratch, "param `%s`", shown(c, statement->definition.name.text)),
          c->params.items[index].statement->span);
  }
  for (int i = 0; i < c->options->definition_count; i++)
    override_param(c, c->options->definitions[i]);
  for (int i = 0; i < c->params.count; i++) {
    Fraction unused;
    evaluate_param(c, c->params.items[i].statement->definition.name, &unused);
  }
}
