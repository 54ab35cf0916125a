// Writes expressions as a paper would, with no more parentheses than they need.
#include "backends/mip/mathprog/tex.h"

#include <float.h>

// How tightly a formula holds together.
typedef enum {
  BINDS_OR,
  BINDS_AND,
  BINDS_RELATION,
  BINDS_UNION,
  BINDS_CROSS,
  BINDS_SUM,
  BINDS_ITERATION,
  BINDS_PRODUCT,
  BINDS_POWER,
  BINDS_WHOLLY
} Binding;

static bool is_number(const MpNode *node, double number) {
  return node->kind == NODE_NUMBER && node->number == number;
}

// `if c then x` is x times an Iverson bracket.
static bool is_indicator(const MpNode *node) {
  return node->kind == NODE_IF && node->choice.then->type != TYPE_SYMBOL &&
         (!node->choice.otherwise || is_number(node->choice.otherwise, 0));
}

static Binding binding_of(const MpNode *node) {
  switch (node->kind) {
  case NODE_OR:
  case NODE_FORALL:
  case NODE_EXISTS:
    return BINDS_OR;
  case NODE_AND:
    return BINDS_AND;
  case NODE_RELATION:
  case NODE_NOT:
    return BINDS_RELATION;
  case NODE_UNION:
  case NODE_DIFF:
  case NODE_SYMDIFF:
  case NODE_INTER:
  case NODE_CONCATENATE:
    return BINDS_UNION;
  case NODE_CROSS:
    return BINDS_CROSS;
  case NODE_ADD:
  case NODE_NEGATE:
    return BINDS_SUM;
  case NODE_SUM:
  case NODE_PRODUCT:
  case NODE_MINIMUM:
  case NODE_MAXIMUM:
  case NODE_DIV:
  case NODE_MOD:
    return BINDS_ITERATION;
  case NODE_MULTIPLY:
    if (node->binary.left->kind == NODE_NEGATE)
      return BINDS_SUM;
    return binding_of(node->binary.right) == BINDS_ITERATION ? BINDS_ITERATION : BINDS_PRODUCT;
  case NODE_IF:
    return is_indicator(node) ? BINDS_ITERATION : BINDS_CROSS;
  case NODE_POWER:
  case NODE_LESS:
  case NODE_DIVIDE:
    return BINDS_POWER;
  default:
    return BINDS_WHOLLY;
  }
}

static void add_enclosed(MpTex *tex, const char *before, const MpNode *node, const char *after) {
  mp_tex_add(tex, before);
  mp_tex_expression(tex, node);
  mp_tex_add(tex, after);
}

static void add_delimited(MpTex *tex, const char *left, const MpNode *node, const char *right) {
  int start = tex->formula.count;
  mp_tex_expression(tex, node);
  mp_tex_delimit(tex, start, left, right);
}

static void add_operand(MpTex *tex, const MpNode *node, Binding least) {
  if (binding_of(node) < least)
    add_delimited(tex, "(", node, ")");
  else
    mp_tex_expression(tex, node);
}

static void add_condition(MpTex *tex, const MpNode *node, Binding least) {
  add_operand(tex, node, least);
  if (node->type != TYPE_LOGICAL)
    mp_tex_add(tex, " \\ne 0");
}

void mp_tex_condition(MpTex *tex, const MpNode *node) {
  add_condition(tex, node, BINDS_OR);
}

static void add_list(MpTex *tex, const char *left, MpNodes nodes, const char *right) {
  int start = tex->formula.count;
  for (int i = 0; i < nodes.count; i++)
    add_enclosed(tex, i > 0 ? ", " TEX_MAY_BREAK : "", nodes.items[i], "");
  mp_tex_delimit(tex, start, left, right);
}

static void add_number(MpTex *tex, double number) {
  char *text = arena_printf(tex->arena, "%.15g", number);
  char *exponent = strchr(text, 'e');
  if (number == DBL_MAX) {
    mp_tex_add(tex, "\\infty ");
  } else if (exponent) {
    *exponent++ = '\0';
    const char *digits = exponent + strspn(exponent, "+-0");
    mp_tex_add(tex, arena_printf(tex->arena, "{%s \\cdot 10^{%s%s}}", text,
                                 *exponent == '-' ? "-" : "", digits));
  } else {
    mp_tex_add(tex, text);
  }
}

// Leaves the subscript open if there are more.
static void open_symbol(MpTex *tex, int statement, bool has_more) {
  MpSymbol symbol = tex->symbols[statement];
  mp_tex_add(tex, symbol.base);
  if (symbol.superscript[0])
    mp_tex_add(tex, arena_printf(tex->arena, "^{%s}", symbol.superscript));
  if (symbol.subscript[0])
    mp_tex_add(tex, arena_printf(tex->arena, "_{%s%s", symbol.subscript, has_more ? "," : "}"));
  else if (has_more)
    mp_tex_add(tex, "_{");
}

void mp_tex_declared(MpTex *tex, int statement) {
  Words indices = mp_tex_indices(tex, tex->model->statements.items[statement].tree->domain);
  open_symbol(tex, statement, indices.count > 0);
  if (indices.count == 0)
    return;
  bool are_letters = true;
  for (int i = 0; i < indices.count; i++)
    are_letters &= indices.items[i][1] == '\0' || indices.items[i][1] == '\'';
  for (int i = 0; i < indices.count; i++) {
    mp_tex_add(tex, i > 0 && !are_letters ? "," : "");
    mp_tex_add(tex, indices.items[i]);
  }
  mp_tex_add(tex, "}");
}

static void add_reference(MpTex *tex, const MpNode *node) {
  MpNodes subscripts = node->reference.subscripts;
  bool are_letters = true;
  for (int i = 0; i < subscripts.count; i++)
    are_letters &=
        subscripts.items[i]->kind == NODE_DUMMY && subscripts.items[i]->place.length == 1;
  open_symbol(tex, node->reference.target, subscripts.count > 0);
  if (subscripts.count > 0) {
    for (int i = 0; i < subscripts.count; i++)
      add_enclosed(tex, i > 0 && !are_letters ? "," : "", subscripts.items[i], "");
    mp_tex_add(tex, "}");
  }
  if (node->reference.suffix != SUFFIX_NONE)
    mp_tex_add(tex, arena_printf(tex->arena, ".\\mathrm{%s}",
                                 text_copy(tex->arena, span_text(node->reference.suffix_name))));
}

static void add_call(MpTex *tex, const MpNode *node) {
  static const char *const delimiters[FUNCTION_TIME + 1][2] = {
      [FUNCTION_ABS] = {"\\lvert ", "\\rvert "},
      [FUNCTION_CARD] = {"\\lvert ", "\\rvert "},
      [FUNCTION_CEIL] = {"\\lceil ", "\\rceil "},
      [FUNCTION_FLOOR] = {"\\lfloor ", "\\rfloor "}};
  MpFunction function = node->call.function;
  const char *name = text_copy(tex->arena, span_text(node->call.name));
  if (delimiters[function][0]) {
    add_list(tex, delimiters[function][0], node->call.arguments, delimiters[function][1]);
  } else if (function == FUNCTION_SQRT) {
    add_enclosed(tex, "\\sqrt{", node->call.arguments.items[0], "}");
  } else {
    bool is_extreme = function == FUNCTION_MAX || function == FUNCTION_MIN;
    mp_tex_add(tex, arena_printf(tex->arena, is_extreme ? "\\%s" : "\\mathrm{%s}", name));
    add_list(tex, "(", node->call.arguments, ")");
  }
}

void mp_tex_relation(MpTex *tex, MpRelation relation) {
  static const char *const signs[] = {
      [RELATION_BELOW] = " < ",           [RELATION_AT_MOST] = " \\le ",
      [RELATION_EQUAL] = " = ",           [RELATION_AT_LEAST] = " \\ge ",
      [RELATION_ABOVE] = " > ",           [RELATION_UNEQUAL] = " \\ne ",
      [RELATION_IN] = " \\in ",           [RELATION_NOT_IN] = " \\notin ",
      [RELATION_WITHIN] = " \\subseteq ", [RELATION_NOT_WITHIN] = " \\nsubseteq "};
  mp_tex_add(tex, signs[relation]);
}

void mp_tex_tuple(MpTex *tex, Words indices) {
  mp_tex_add(tex, indices.count > 1 ? "(" : "");
  for (int i = 0; i < indices.count; i++) {
    mp_tex_add(tex, i > 0 ? ", " : "");
    mp_tex_add(tex, indices.items[i]);
  }
  mp_tex_add(tex, indices.count > 1 ? ")" : "");
}

// With `names_free`, an entry in which some components are bound says first which are not.
static void add_entries(MpTex *tex, const MpDomain *domain, bool names_free) {
  Words own = mp_tex_indices(tex, domain);
  for (int i = 0; i < domain->entries.count; i++) {
    const MpEntry *entry = &domain->entries.items[i];
    own.count = entry->set->dimension - __builtin_popcount(entry->bound);
    mp_tex_add(tex, i > 0 ? ",\\, " TEX_MAY_BREAK : "");
    if (entry->bound == 0 || names_free)
      mp_tex_tuple(tex, own);
    if (entry->bound != 0)
      add_enclosed(tex, names_free ? " : " : "", entry->pattern, "");
    add_enclosed(tex, " \\in ", entry->set, "");
    own.items += own.count;
  }
}

static void add_filters(MpTex *tex, const MpDomain *domain, const char *lead, const char *between) {
  for (int i = 0; i < domain->filters.count; i++) {
    mp_tex_add(tex, i > 0 ? between : lead);
    add_condition(tex, domain->filters.items[i].condition,
                  domain->filters.count > 1 ? BINDS_AND : BINDS_OR);
  }
}

void mp_tex_domain(MpTex *tex, const MpDomain *domain) {
  add_entries(tex, domain, true);
  add_filters(tex, domain, " : " TEX_MAY_BREAK, ",\\, " TEX_MAY_BREAK);
}

static void add_iteration(MpTex *tex, const MpNode *node, const char *sign) {
  const MpDomain *domain = node->iterated.domain;
  const MpNode *set = domain->entries.items[0].set;
  bool has_limits = (node->kind == NODE_SUM || node->kind == NODE_PRODUCT) && !domain->condition &&
                    domain->entries.count == 1 && set->kind == NODE_RANGE && !set->range.step;
  mp_tex_add(tex, sign);
  mp_tex_add(tex, domain->condition ? "_{\\substack{" : "_{");
  if (has_limits) {
    mp_tex_tuple(tex, mp_tex_indices(tex, domain));
    add_enclosed(tex, " = ", set->range.from, "}");
    add_enclosed(tex, "^{", set->range.to, "");
  } else {
    add_entries(tex, domain, true);
    add_filters(tex, domain, " \\\\ ", " \\\\ ");
  }
  mp_tex_add(tex, domain->condition ? "}} " : "} ");
  add_operand(tex, node->iterated.body, BINDS_ITERATION);
}

static void add_set_builder(MpTex *tex, const MpNode *node) {
  const MpDomain *domain = node->iterated.domain;
  if (node->kind == NODE_BRACES && domain->is_product && domain->entries.count == 1) {
    add_operand(tex, domain->entries.items[0].set, BINDS_WHOLLY);
    return;
  }
  int start = tex->formula.count;
  bool is_subset =
      !node->iterated.body && domain->entries.count == 1 && !domain->entries.items->bound;
  if (node->iterated.body)
    mp_tex_expression(tex, node->iterated.body);
  else if (!is_subset)
    mp_tex_tuple(tex, mp_tex_indices(tex, domain));
  mp_tex_add(tex, is_subset ? "" : " : ");
  add_entries(tex, domain, false);
  add_filters(tex, domain, is_subset ? " : " TEX_MAY_BREAK : ",\\, " TEX_MAY_BREAK,
              ",\\, " TEX_MAY_BREAK);
  mp_tex_delimit(tex, start, "\\lbrace ", "\\rbrace ");
}

static void add_quantifier(MpTex *tex, const MpNode *node) {
  mp_tex_add(tex, node->kind == NODE_FORALL ? "\\forall " : "\\exists ");
  add_entries(tex, node->iterated.domain, true);
  add_filters(tex, node->iterated.domain, "\\text{ with }", "\\text{ and }");
  mp_tex_add(tex, " : " TEX_MAY_BREAK);
  add_condition(tex, node->iterated.body, BINDS_AND);
}

static void add_range(MpTex *tex, const MpNode *node) {
  int start = tex->formula.count;
  mp_tex_expression(tex, node->range.from);
  const MpNode *step = node->range.step;
  if (step && step->kind == NODE_NUMBER && node->range.from->kind == NODE_NUMBER) {
    mp_tex_add(tex, ", ");
    add_number(tex, node->range.from->number + step->number);
  } else if (step) {
    add_enclosed(tex, ", ", node->range.from, " + ");
    add_operand(tex, step, BINDS_ITERATION);
  }
  add_enclosed(tex, ", \\dots, ", node->range.to, "");
  mp_tex_delimit(tex, start, "\\lbrace ", "\\rbrace ");
}

static void add_choice(MpTex *tex, const MpNode *node) {
  if (is_indicator(node)) {
    int start = tex->formula.count;
    mp_tex_condition(tex, node->choice.condition);
    mp_tex_delimit(tex, start, "\\lbrack ", "\\rbrack ");
    if (!is_number(node->choice.then, 1)) {
      mp_tex_add(tex, "\\, ");
      add_operand(tex, node->choice.then, BINDS_ITERATION);
    }
    return;
  }
  mp_tex_add(tex, "{\\begin{cases}");
  for (; node && node->kind == NODE_IF; node = node->choice.otherwise) {
    add_enclosed(tex, " ", node->choice.then, " & \\text{if } ");
    mp_tex_condition(tex, node->choice.condition);
    mp_tex_add(tex, " \\\\");
  }
  if (node)
    add_enclosed(tex, " ", node, "");
  mp_tex_add(tex, node ? "" : " 0");
  mp_tex_add(tex, " & \\text{otherwise} \\end{cases}}");
}

static bool starts_with_digit(const MpNode *node) {
  if (node->kind == NODE_MULTIPLY || node->kind == NODE_POWER)
    return starts_with_digit(node->binary.left);
  return node->kind == NODE_NUMBER || node->kind == NODE_DIVIDE;
}

static void add_infix(MpTex *tex, const MpNode *node, const char *sign, Binding least) {
  const MpNode *left = node->binary.left;
  add_operand(tex, left, left->kind == node->kind && least < BINDS_SUM ? BINDS_OR : least);
  mp_tex_add(tex, sign);
  add_operand(tex, node->binary.right, least);
}

static void add_product(MpTex *tex, const MpNode *node) {
  const MpNode *left = node->binary.left;
  const MpNode *right = node->binary.right;
  // A sum in it would take in what follows.
  bool is_signed = left->kind == NODE_NEGATE && binding_of(left->operand) >= BINDS_PRODUCT;
  add_operand(tex, left, is_signed ? BINDS_SUM : BINDS_PRODUCT);
  mp_tex_add(tex, starts_with_digit(right) ? " \\cdot " : "\\, ");
  bool is_remainder = right->kind == NODE_DIV || right->kind == NODE_MOD;
  add_operand(tex, right, is_remainder ? BINDS_PRODUCT : BINDS_ITERATION);
}

static void add_power(MpTex *tex, const MpNode *node) {
  const MpNode *base = node->binary.left;
  // The base may have a superscript of its own.
  mp_tex_add(tex, "{");
  add_operand(tex, base, BINDS_WHOLLY);
  add_enclosed(tex, "}^{", node->binary.right, "}");
}

static void add_positive_part(MpTex *tex, const MpNode *node) {
  int start = tex->formula.count;
  add_operand(tex, node->binary.left, BINDS_SUM);
  mp_tex_add(tex, " - ");
  add_operand(tex, node->binary.right, BINDS_ITERATION);
  mp_tex_delimit(tex, start, "(", ")^{+}");
}

static void add_binary(MpTex *tex, const MpNode *node) {
  static const struct {
    const char *sign;
    Binding least;
  } infixes[] = {[NODE_DIV] = {" \\mathbin{\\mathrm{div}} ", BINDS_POWER},
                 [NODE_MOD] = {" \\bmod ", BINDS_POWER},
                 [NODE_CONCATENATE] = {" \\frown ", BINDS_CROSS},
                 [NODE_UNION] = {TEX_MAY_BREAK " \\cup ", BINDS_CROSS},
                 [NODE_DIFF] = {TEX_MAY_BREAK " \\setminus ", BINDS_CROSS},
                 [NODE_SYMDIFF] = {TEX_MAY_BREAK " \\mathbin{\\triangle} ", BINDS_CROSS},
                 [NODE_INTER] = {TEX_MAY_BREAK " \\cap ", BINDS_CROSS},
                 [NODE_CROSS] = {" \\times ", BINDS_CROSS}};
  if (node->kind == NODE_MULTIPLY) {
    add_product(tex, node);
  } else if (node->kind == NODE_DIVIDE) {
    add_enclosed(tex, "\\frac{", node->binary.left, "}");
    add_enclosed(tex, "{", node->binary.right, "}");
  } else if (node->kind == NODE_POWER) {
    add_power(tex, node);
  } else if (node->kind == NODE_LESS) {
    add_positive_part(tex, node);
  } else if (node->kind == NODE_RELATION) {
    mp_tex_expression(tex, node->binary.left);
    mp_tex_relation(tex, node->binary.relation);
    mp_tex_expression(tex, node->binary.right);
  } else {
    add_infix(tex, node, infixes[node->kind].sign, infixes[node->kind].least);
  }
}

static void add_chain(MpTex *tex, const MpNode *node) {
  for (int i = 0; i < node->operands.count; i++) {
    const MpNode *operand = node->operands.items[i];
    mp_tex_add(tex, i > 0 ? TEX_MAY_BREAK : "");
    if (node->kind == NODE_ADD) {
      if (i > 0)
        mp_tex_add(tex, operand->is_subtracted ? " - " : " + ");
      add_operand(tex, operand, i > 0 ? BINDS_ITERATION : BINDS_SUM);
    } else {
      if (i > 0)
        mp_tex_add(tex, node->kind == NODE_AND ? "\\text{ and }" : "\\text{ or }");
      add_condition(tex, operand, BINDS_RELATION);
    }
  }
}

static void add_iterated(MpTex *tex, const MpNode *node) {
  static const char *const signs[] = {[NODE_SUM] = "\\sum",
                                      [NODE_PRODUCT] = "\\prod",
                                      [NODE_MINIMUM] = "\\min",
                                      [NODE_MAXIMUM] = "\\max"};
  if (node->type == TYPE_SET)
    add_set_builder(tex, node);
  else if (node->type == TYPE_LOGICAL)
    add_quantifier(tex, node);
  else
    add_iteration(tex, node, signs[node->kind]);
}

static void add_negation(MpTex *tex, const MpNode *node) {
  if (node->kind == NODE_NEGATE) {
    mp_tex_add(tex, "-");
    add_operand(tex, node->operand, BINDS_ITERATION);
  } else if (node->operand->type == TYPE_LOGICAL) {
    mp_tex_add(tex, "\\text{not }");
    add_operand(tex, node->operand, BINDS_WHOLLY);
  } else {
    add_enclosed(tex, "", node->operand, " = 0");
  }
}

void mp_tex_expression(MpTex *tex, const MpNode *node) {
  MpNodeKind kind = node->kind;
  int start = tex->formula.count;
  if (kind == NODE_NUMBER)
    add_number(tex, node->number);
  else if (kind == NODE_TEXT)
    mp_tex_add(tex,
               arena_printf(tex->arena, "\\mathsf{%s}",
                            mp_tex_escaped(tex->arena, tex->model->texts.keys.items[node->text])));
  else if (kind == NODE_DUMMY)
    mp_tex_add(tex, mp_tex_index(tex->arena, span_text(node->reference.name)));
  else if (kind <= NODE_ROW)
    add_reference(tex, node);
  else if (kind == NODE_CALL)
    add_call(tex, node);
  else if (kind <= NODE_NOT)
    add_negation(tex, node);
  else if (kind <= NODE_CROSS)
    add_binary(tex, node);
  else if (kind <= NODE_OR)
    add_chain(tex, node);
  else if (kind == NODE_TUPLE)
    add_list(tex, "(", node->operands, ")");
  else if (kind == NODE_LISTED_SET && node->operands.count == 0)
    mp_tex_add(tex, "\\emptyset ");
  else if (kind == NODE_LISTED_SET)
    add_list(tex, "\\lbrace ", node->operands, "\\rbrace ");
  else if (kind == NODE_IF)
    add_choice(tex, node);
  else if (kind == NODE_RANGE)
    add_range(tex, node);
  else
    add_iterated(tex, node);
  mp_tex_demote_breaks(tex, start);
}
