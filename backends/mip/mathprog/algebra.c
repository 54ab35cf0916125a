// The model as a paper would print it, in LaTeX or Markdown.
#include "backends/mip/mathprog/tex.h"

// Each pair of strings goes before and after its part.
typedef struct {
  void (*put_text)(Writer *out, const char *text);
  void (*put_code)(Writer *out, const char *text);
  const char *title[2];
  const char *heading[2];
  const char *table[2];
  const char *row[2];
  const char *cell;
  const char *definition[2];
  const char *equation[2];
  bool numbers_itself;
} Style;

typedef struct {
  Writer *out;
  const Style *style;
  const MpModel *model;
  const Linear *linear;
  MpTex tex;
} Page;

static void put_latex_code(Writer *out, const char *text) {
  put(out, "\\texttt{");
  put_latex(out, text);
  put_char(out, '}');
}

// Between backticks nothing is escaped, so what could end them, or a cell, stays outside.
static void put_markdown_code(Writer *out, const char *text) {
  if (strpbrk(text, "`|")) {
    put_markdown(out, text);
    return;
  }
  put_char(out, '`');
  put_printable(out, text_of(text));
  put_char(out, '`');
}

static const Style LATEX = {
    .put_text = put_latex,
    .put_code = put_latex_code,
    .title = {"\\section*{", "}\n\n"},
    .heading = {"\\subsection*{", "}\n\n"},
    // A tabular could not break across pages.
    .table = {"", "\n"},
    .row = {"\\noindent\\parbox[t]{0.38\\linewidth}{\\raggedright ", "\\strut}\\par\n"},
    .cell = "\\strut}\\hfill\\parbox[t]{0.6\\linewidth}{\\raggedright ",
    .definition = {"\\begin{equation*}\n", "\n\\end{equation*}\n"},
    .equation = {"\n\\begin{equation}\n", "\n\\end{equation}\n"},
    .numbers_itself = true};

static const Style MARKDOWN = {.put_text = put_markdown,
                               .put_code = put_markdown_code,
                               .title = {"# ", "\n\n"},
                               .heading = {"## ", "\n\n"},
                               .table = {"| | |\n|---|---|\n", "\n"},
                               .row = {"| ", " |\n"},
                               .cell = " | ",
                               .definition = {"$$\n", "\n$$\n\n"},
                               .equation = {"\n\n$$\n", "\n$$\n\n"}};

static bool is_shown(const MpStatement *statement, MpKind kind) {
  return statement->kind == kind && !statement->is_dropped && !statement->tree->follows_solve;
}

static void put_heading(const Page *page, const char *heading) {
  put_format(page->out, "%s%s%s", page->style->heading[0], heading, page->style->heading[1]);
}

static void put_name_and_meaning(const Page *page, const MpStatement *statement) {
  page->style->put_code(page->out, statement->name);
  put(page->out, statement->meaning[0] ? ": " : "");
  page->style->put_text(page->out, statement->meaning);
}

static void add_range_of_variable(MpTex *tex, int statement) {
  const MpTree *tree = tex->model->statements.items[statement].tree;
  bool is_fixed = tree->lower && tree->lower == tree->upper;
  bool is_between = tree->lower && tree->upper && !is_fixed;
  if (is_between) {
    mp_tex_expression(tex, tree->lower);
    mp_tex_relation(tex, RELATION_AT_MOST);
  }
  mp_tex_declared(tex, statement);
  if (tree->lower || tree->upper) {
    MpRelation relation = tree->upper ? RELATION_AT_MOST : RELATION_AT_LEAST;
    mp_tex_relation(tex, is_fixed ? RELATION_EQUAL : relation);
    mp_tex_expression(tex, tree->upper ? tree->upper : tree->lower);
    if (!tree->is_integer)
      return;
    mp_tex_add(tex, ",\\ ");
    mp_tex_declared(tex, statement);
  }
  if (tree->is_binary)
    mp_tex_add(tex, " \\in \\lbrace 0, 1\\rbrace");
  else
    mp_tex_add(tex, tree->is_integer ? " \\in \\mathbb{Z}" : " \\in \\mathbb{R}");
}

static void add_typical_member(MpTex *tex, int set) {
  if (tex->patterns[set]) {
    MpNode *pattern = tex->patterns[set];
    mp_tex_expression(tex, mp_component_count(pattern) > 1 ? pattern : mp_component(pattern, 0));
    mp_tex_relation(tex, RELATION_IN);
  }
  mp_tex_declared(tex, set);
}

// One that is a single number stands in the table, and any other below it.
static bool has_short_definition(const MpTree *tree) {
  const MpNode *definition = tree->value ? tree->value : tree->default_value;
  return definition && definition->kind == NODE_NUMBER;
}

static void put_declaration(Page *page, int index) {
  const MpStatement *statement = &page->model->statements.items[index];
  const MpTree *tree = statement->tree;
  MpTex *tex = &page->tex;
  put(page->out, page->style->row[0]);
  if (statement->kind == MP_VARIABLE)
    add_range_of_variable(tex, index);
  else if (statement->kind == MP_SET)
    add_typical_member(tex, index);
  else
    mp_tex_declared(tex, index);
  if (tree->value && has_short_definition(tree)) {
    mp_tex_relation(tex, RELATION_EQUAL);
    mp_tex_expression(tex, tree->value);
  }
  mp_put_inline(page->out, tex);
  if (statement->dimension > 0) {
    put(page->out, " for ");
    mp_tex_domain(tex, tree->domain);
    mp_put_inline(page->out, tex);
  }
  put(page->out, page->style->cell);
  put_name_and_meaning(page, statement);
  if (tree->default_value && has_short_definition(tree)) {
    put(page->out, " (");
    mp_tex_expression(tex, tree->default_value);
    mp_put_inline(page->out, tex);
    put(page->out, " unless given)");
  }
  put(page->out, page->style->row[1]);
}

static void put_unnumbered(Page *page) {
  put(page->out, page->style->definition[0]);
  mp_put_displayed(page->out, &page->tex);
  put(page->out, page->style->definition[1]);
}

static void add_definition(MpTex *tex, int statement, const MpNode *value) {
  mp_tex_declared(tex, statement);
  mp_tex_relation(tex, RELATION_EQUAL);
  if (value)
    mp_tex_expression(tex, value);
  else
    mp_tex_add(tex, "0");
}

// Cases cannot be broken across lines, so each of those that are too long gets its own formula.
static void put_branches(Page *page, int index, const MpNode *choice) {
  MpTex *tex = &page->tex;
  const char *lead = TEX_BEST_BREAK " \\quad \\text{if } ";
  for (; choice && choice->kind == NODE_IF; choice = choice->choice.otherwise) {
    add_definition(tex, index, choice->choice.then);
    mp_tex_add(tex, lead);
    mp_tex_condition(tex, choice->choice.condition);
    put_unnumbered(page);
    lead = TEX_BEST_BREAK " \\quad \\text{otherwise, if } ";
  }
  add_definition(tex, index, choice);
  mp_tex_add(tex, TEX_MAY_BREAK " \\quad \\text{otherwise}");
}

static void put_definition(Page *page, int index) {
  const MpTree *tree = page->model->statements.items[index].tree;
  const MpNode *definition = tree->value ? tree->value : tree->default_value;
  MpTex *tex = &page->tex;
  if (!definition || has_short_definition(tree))
    return;
  add_definition(tex, index, definition);
  if (definition->kind == NODE_IF && !mp_tex_fits_line(tex)) {
    tex->formula.count = 0;
    put_branches(page, index, definition);
  }
  if (tree->default_value)
    mp_tex_add(tex, TEX_MAY_BREAK " \\quad \\text{unless given}");
  put_unnumbered(page);
}

static void put_declarations(Page *page, MpKind kind, const char *heading) {
  IntArray shown = {0};
  for (int i = 0; i < page->model->statements.count; i++)
    if (is_shown(&page->model->statements.items[i], kind))
      PUSH(page->tex.arena, shown, i);
  if (shown.count == 0)
    return;
  put_heading(page, heading);
  put(page->out, page->style->table[0]);
  for (int i = 0; i < shown.count; i++)
    put_declaration(page, shown.items[i]);
  put(page->out, page->style->table[1]);
  for (int i = 0; i < shown.count; i++)
    put_definition(page, shown.items[i]);
}

static void put_equation(Page *page, const MpStatement *statement, int number) {
  const MpTree *tree = statement->tree;
  MpTex *tex = &page->tex;
  put_name_and_meaning(page, statement);
  Text meaning = text_of(statement->meaning);
  if (meaning.length > 0 && !strchr(".?!:", meaning.start[meaning.length - 1]))
    put_char(page->out, '.');
  if (statement->kind == MP_OBJECTIVE)
    mp_tex_add(tex, tree->is_maximised ? "\\max \\quad " : "\\min \\quad ");
  mp_tex_expression(tex, tree->value);
  for (const MpAttribute *side = tree->attributes.items; side < END_OF(tree->attributes); side++) {
    mp_tex_add(tex, TEX_MAY_BREAK);
    mp_tex_relation(tex, side->relation);
    mp_tex_expression(tex, side->operand);
  }
  if (statement->dimension > 0) {
    mp_tex_add(tex, TEX_BEST_BREAK " \\quad \\forall ");
    mp_tex_domain(tex, tree->domain);
  }
  put(page->out, page->style->equation[0]);
  mp_put_displayed(page->out, tex);
  if (!page->style->numbers_itself)
    put_format(page->out, " \\tag{%d}", number);
  put(page->out, page->style->equation[1]);
}

static void put_equations(Page *page) {
  const MpStatement *first = page->model->statements.items;
  const MpStatement *end = END_OF(page->model->statements);
  put_heading(page, "Model");
  int number = 0;
  for (const MpStatement *statement = first; statement < end && number == 0; statement++)
    if (is_shown(statement, MP_OBJECTIVE))
      put_equation(page, statement, ++number);
  for (const MpStatement *statement = first; statement < end; statement++)
    if (is_shown(statement, MP_CONSTRAINT))
      put_equation(page, statement, ++number);
}

static void put_family_sizes(const Page *page, bool of_rows) {
  const Linear *linear = page->linear;
  for (const FamilyUse *use = linear->families.items; use < END_OF(linear->families); use++) {
    if (use->of_rows != of_rows)
      continue;
    put(page->out, page->style->row[0]);
    page->style->put_code(page->out, use->declared_name ? use->declared_name : use->family->name);
    put_format(page->out, "%s%d %s%s%s", page->style->cell, use->members,
               of_rows ? "row" : "column", use->members == 1 ? "" : "s", page->style->row[1]);
  }
}

static void put_sizes(const Page *page) {
  Writer *out = page->out;
  const Linear *linear = page->linear;
  put_heading(page, "This instance");
  put_format(out, "%d rows, %d columns of which %d are integer, and %d nonzeros.",
             linear->rows.count, linear->variables.count, integer_count(linear),
             linear->term_variables.count);
  if (!linear->is_plain) {
    put(out, " These figures may rest on a known schedule; MathProg and ");
    page->style->put_code(out, spelled("--plain"));
    put(out, " do without it.");
  }
  put_format(out, "\n\n%s", page->style->table[0]);
  put_family_sizes(page, false);
  put_family_sizes(page, true);
  put(out, page->style->table[1]);
}

// The three-field notation, with its symbols as mathematics.
static void put_notation(Writer *out, const Style *style, const char *notation) {
  static const char *const symbols[][2] = {{"ΣCj", "\\sum C_j"},  {"ΣwjCj", "\\sum w_j C_j"},
                                           {"ΣUj", "\\sum U_j"},  {"ΣwjUj", "\\sum w_j U_j"},
                                           {"ΣTj", "\\sum T_j"},  {"ΣwjTj", "\\sum w_j T_j"},
                                           {"Cmax", "C_{\\max}"}, {"Lmax", "L_{\\max}"},
                                           {"Tmax", "T_{\\max}"}, {"pj = p", "p_j = p"},
                                           {"b < n", "b < n"},    {"sj", "s_j"},
                                           {"rj", "r_j"},         {"sfg", "s_{fg}"},
                                           {"ΣEj", "\\sum E_j"},  {"ΣwjEj", "\\sum w_j E_j"},
                                           {"ΣPb", "\\sum P_b"},  {"Σ", "\\sum"},
                                           {"Mj", "M_j"}};
  while (*notation) {
    int i = 0;
    while (i < COUNT_OF(symbols) && strncmp(notation, symbols[i][0], strlen(symbols[i][0])) != 0)
      i++;
    if (i < COUNT_OF(symbols))
      put_format(out, "$%s$", symbols[i][1]);
    else
      style->put_text(out, (char[]){*notation, '\0'});
    notation += i < COUNT_OF(symbols) ? strlen(symbols[i][0]) : 1;
  }
}

static void put_opening(const Page *page) {
  Writer *out = page->out;
  const Style *style = page->style;
  const Linear *linear = page->linear;
  put(out, style->title[0]);
  if (linear->problem)
    put_notation(out, style, linear->problem);
  else
    style->put_text(out, linear->source ? linear->source : "A linear program");
  put(out, style->title[1]);
  if (linear->formulation) {
    put(out, "Formulation ");
    style->put_code(out, linear->formulation);
    put(out, linear->source ? ", after " : "");
    style->put_text(out, linear->source ? linear->source : "");
    put(out, linear->assumption ? ". It assumes that " : "");
    style->put_text(out, linear->assumption ? linear->assumption : "");
    put(out, ".\n\n");
  }
  if (page->model->opening_meaning[0]) {
    style->put_text(out, page->model->opening_meaning);
    put(out, "\n\n");
  }
}

void mp_put_algebra(Writer *out, const MpModel *model, const Linear *linear, MpStyle style) {
  Arena scratch = {0};
  Page page = {out, style == MP_MARKDOWN ? &MARKDOWN : &LATEX, model, linear,
               mp_tex_open(&scratch, model)};
  if (style == MP_LATEX)
    put(out, "\\documentclass{article}\n\\usepackage{amsmath,amssymb}\n"
             "\\setlength{\\parindent}{0pt}\n\\begin{document}\n\n");
  put_opening(&page);
  put_declarations(&page, MP_SET, "Sets");
  put_declarations(&page, MP_PARAM, "Parameters");
  put_declarations(&page, MP_VARIABLE, "Variables");
  put_equations(&page);
  if (linear->variables.count > 0)
    put_sizes(&page);
  if (style == MP_LATEX)
    put(out, "\\end{document}\n");
  arena_free(&scratch);
}
