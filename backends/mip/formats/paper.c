// The formulation as a paper would print it, in LaTeX or Markdown.
#include "backends/mip/formats/format.h"

// Each pair of strings goes before and after its part.
typedef struct {
  void (*put_text)(Writer *out, const char *text);
  const char *title[2];
  const char *heading[2];
  const char *table[2];
  const char *cell;
  const char *row[2];
  const char *code[2];
  const char *formula[2];
  bool numbers_itself;
} Style;

static void put_between(Writer *out, const Style *style, const char *const pair[2],
                        const char *text) {
  put(out, pair[0]);
  style->put_text(out, text);
  put(out, pair[1]);
}

// A bar would end a Markdown cell.
static void put_math(Writer *out, const char *tex) {
  for (; *tex; tex++) {
    if (*tex == '|')
      put(out, "\\vert ");
    else
      put_char(out, *tex);
  }
}

static void put_definition(Writer *out, const Style *style, const char *tex, const char *name,
                           const char *meaning) {
  put_format(out, "%s$", style->row[0]);
  put_math(out, tex);
  put_format(out, "$%s", style->cell);
  if (name) {
    put_between(out, style, style->code, name);
    put(out, ": ");
  }
  style->put_text(out, meaning);
  put(out, style->row[1]);
}

static void put_symbols(Writer *out, const Linear *linear, const Style *style, SymbolKind kind) {
  for (const Symbol *symbol = linear->symbols.items; symbol < END_OF(linear->symbols); symbol++)
    if (symbol->kind == kind)
      put_definition(out, style, symbol->tex, NULL, symbol->meaning);
}

static void put_notation_tables(Writer *out, const Linear *linear, const Style *style) {
  static const char *const headings[] = {
      [SYMBOL_SET] = "Sets", [SYMBOL_PARAMETER] = "Parameters", [SYMBOL_SHORTHAND] = "Variables"};
  for (int kind = 0; kind < COUNT_OF(headings); kind++) {
    put_between(out, style, style->heading, headings[kind]);
    put(out, style->table[0]);
    for (const FamilyUse *use = linear->families.items; use < END_OF(linear->families); use++)
      if (kind == SYMBOL_SHORTHAND && !use->of_rows)
        put_definition(out, style, use->family->formula, use->family->name, use->family->meaning);
    put_symbols(out, linear, style, (SymbolKind)kind);
    put(out, style->table[1]);
  }
}

static void put_broken_lines(Writer *out, const char *formula) {
  static const char BREAK[] = "\\;";
  bool is_broken = strstr(formula, BREAK);
  put(out, is_broken ? "\\begin{gathered}" : "");
  for (const char *end; (end = strstr(formula, BREAK)); formula = end + strlen(BREAK)) {
    put_bytes(out, formula, (size_t)(end - formula));
    put(out, "\\\\");
  }
  put(out, formula);
  put(out, is_broken ? "\\end{gathered}" : "");
}

static void put_formula(Writer *out, const Style *style, const Family *family, const char *lead,
                        int number) {
  put_between(out, style, style->code, family->name);
  put(out, ": ");
  style->put_text(out, family->meaning);
  put_format(out, ".%s%s", style->formula[0], lead);
  put_broken_lines(out, family->formula);
  if (!style->numbers_itself)
    put_format(out, " \\tag{%d}", number);
  put(out, style->formula[1]);
}

static void put_sizes(Writer *out, const Linear *linear, const Style *style) {
  put_between(out, style, style->heading, "This instance");
  put_format(out, "%d rows, %d columns of which %d are integer, and %d nonzeros.",
             linear->rows.count, linear->variables.count, integer_count(linear),
             linear->term_variables.count);
  if (linear->big_m > 0) {
    put(out, " The largest big-M is ");
    put_double(out, linear->big_m);
    put_char(out, '.');
  }
  if (!linear->is_plain) {
    put(out, " These figures may rest on a known schedule; MathProg and ");
    put_between(out, style, style->code, "--plain");
    put(out, " do without it.");
  }
  put_format(out, "\n\n%s", style->table[0]);
  for (const FamilyUse *use = linear->families.items; use < END_OF(linear->families); use++) {
    put(out, style->row[0]);
    put_between(out, style, style->code, use->family->name);
    put_format(out, "%s%d %s%s%s", style->cell, use->members, use->of_rows ? "row" : "column",
               use->members == 1 ? "" : "s", style->row[1]);
  }
  put(out, style->table[1]);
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

static void put_paper(Writer *out, const Linear *linear, const Style *style) {
  const FamilyUse *end = END_OF(linear->families);
  put(out, style->title[0]);
  put_notation(out, style, linear->problem);
  put(out, style->title[1]);
  put(out, "Formulation ");
  put_between(out, style, style->code, linear->formulation);
  if (linear->source) {
    put(out, ", after ");
    style->put_text(out, linear->source);
  }
  if (linear->assumption)
    put_format(out, ". It assumes that %s", linear->assumption);
  put(out, ".\n\n");
  put_notation_tables(out, linear, style);
  put_between(out, style, style->heading, "Model");
  int number = 1;
  put_formula(out, style, &linear->objective, "\\min \\quad ", number);
  for (const FamilyUse *use = linear->families.items; use < end; use++)
    if (use->of_rows)
      put_formula(out, style, use->family, "", ++number);
  put_sizes(out, linear, style);
}

static void put_latex_fragment(Writer *out, const Linear *linear) {
  static const Style style = {
      put_latex,
      {"\\section*{", "}\n\n"},
      {"\\subsection*{", "}\n\n"},
      // A tabular could not break across pages.
      {"", ""},
      "}\\hfill\\parbox[t]{0.68\\linewidth}{",
      {"\\noindent\\parbox[t]{0.3\\linewidth}{\\raggedright ", "\\strut}\\par\n"},
      {"\\texttt{", "}"},
      {"\n\\begin{equation}\n", "\n\\end{equation}\n"},
      true};
  put_paper(out, linear, &style);
}

static void put_latex_document(Writer *out, const Linear *linear) {
  put(out, "\\documentclass{article}\n\\usepackage{amsmath,amssymb}\n\\setlength{\\parindent}{0pt}"
           "\n\\begin{document}\n\n");
  put_latex_fragment(out, linear);
  put(out, "\\end{document}\n");
}

static void put_markdown_page(Writer *out, const Linear *linear) {
  static const Style style = {
      put_markdown, {"# ", "\n\n"}, {"## ", "\n\n"}, {"| | |\n|---|---|\n", "\n"},
      " | ",        {"| ", " |\n"}, {"`", "`"},      {"\n\n$$\n", "\n$$\n\n"},
      false};
  put_paper(out, linear, &style);
}

const Format LATEX_FORMAT = {"latex", ".tex", "the algebra, as a document for pdflatex",
                             put_latex_document};
const Format LATEX_FRAGMENT_FORMAT = {"latex-fragment", NULL,
                                      "the same without a preamble; needs amsmath and amssymb",
                                      put_latex_fragment};
const Format MARKDOWN_FORMAT = {"markdown", ".md", "the algebra, as Markdown with TeX formulas",
                                put_markdown_page};
