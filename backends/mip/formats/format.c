#include "backends/mip/formats/format.h"

static const Format GMPL_FORMAT = {"gmpl", "GNU MathProg: the formulation's text, and the data",
                                   .shows = SHOWS_MATHPROG};
static const Format DATA_FORMAT = {"dat", "that data alone", .shows = SHOWS_DATA};
static const Format LATEX_FORMAT = {"latex", "the algebra, as a document", .shows = SHOWS_LATEX};
static const Format LATEX_FRAGMENT_FORMAT = {"latex-fragment",
                                             "the algebra, to include in your own document",
                                             .shows = SHOWS_LATEX_FRAGMENT};
static const Format MARKDOWN_FORMAT = {"markdown", "the algebra, as Markdown with TeX",
                                       .shows = SHOWS_MARKDOWN};

const Format *const FORMATS[] = {&LP_SOLVE_FORMAT,       &CPLEX_FORMAT,   &MPS_FORMAT,
                                 &GMPL_FORMAT,           &DATA_FORMAT,    &LATEX_FORMAT,
                                 &LATEX_FRAGMENT_FORMAT, &MARKDOWN_FORMAT};

const int FORMAT_COUNT = COUNT_OF(FORMATS);

// Some readers fail on long comment lines, so the user's text is cut short.
static void put_clipped(Writer *out, const char *string) {
  enum { LONGEST_COMMENT = 380 };
  Text rest = text_of(string);
  while (rest.length > 0 && rest.start - string < LONGEST_COMMENT)
    text_next(&rest);
  put_printable(out, (Text){string, (int)(rest.start - string)});
  put(out, rest.length > 0 ? "..." : "");
}

// Nothing, if the value is NULL.
static void put_field(Writer *out, const char *comment, const char *label, const char *value) {
  if (!value)
    return;
  put_format(out, "%s %-13s", comment, label);
  put_clipped(out, value);
  put_char(out, '\n');
}

void put_family_comment(Writer *out, const Family *family, const char *comment) {
  put_format(out, "%s %s%s", comment, family->name, family->meaning[0] ? ": " : "");
  put_clipped(out, family->meaning);
  put_char(out, '\n');
}

// `count` is of the changes that have been listed.
static void put_change(Writer *out, const char *comment, int *count, const char *name,
                       const char *original) {
  // CBC crashes on a very long run of comments.
  enum { MOST_LISTED = 50000 };
  if (*count == 0)
    put_format(out, "%s\n%s Changed names:\n", comment, comment);
  if (*count == MOST_LISTED)
    put_format(out, "%s   and more\n", comment);
  if (++*count > MOST_LISTED)
    return;
  put_format(out, "%s   %s stands for ", comment, name);
  put_printable(out, text_of(original));
  put_char(out, '\n');
}

static void put_legend(Writer *out, const Linear *linear, const char *comment) {
  Arena scratch = {0};
  int count = 0;
  for (const FamilyUse *use = linear->families.items; use < END_OF(linear->families); use++) {
    if (!use->declared_name || strcmp(use->declared_name, use->family->name) == 0)
      continue;
    const char *original = text_excerpt(&scratch, text_of(use->declared_name));
    if (use->is_numbered)
      original = arena_printf(&scratch, "%s, with its members numbered in turn", original);
    put_change(out, comment, &count, use->family->name, original);
  }
  for (const Label *label = linear->labels.items; label < END_OF(linear->labels); label++)
    if (!text_equal(label->safe, text_of(label->original)))
      put_change(out, comment, &count, label->safe.start,
                 text_excerpt(&scratch, text_of(label->original)));
  arena_free(&scratch);
}

void put_title(Writer *out, const Linear *linear, const char *comment) {
  put_field(out, comment, "Problem:", linear->problem);
  put_field(out, comment, "Formulation:", linear->formulation);
  put_field(out, comment, "Source:", linear->source ? linear->source : "Batchwright");
  put_format(out, "%s Objective:   ", comment);
  put_clipped(out, linear->objective.meaning);
  put(out, linear->problem ? ", in the model's own units\n" : "\n");
  if (linear->is_negated)
    put_field(out, comment, "Sign:", "turned; the model's maximum is minus this file's minimum");
  put_format(out, "%s Size:        %d rows, %d columns (%d integer), %d nonzeros\n", comment,
             linear->rows.count, linear->variables.count, integer_count(linear),
             linear->term_variables.count);
}

void put_preamble(Writer *out, const Linear *linear, const char *comment) {
  put_title(out, linear, comment);
  if (!linear->is_plain)
    put_field(out, comment, "Not plain:",
              "it may rest on a known schedule or on dominance; emit it with --plain to add rows");
  put_field(out, comment, "Assumes:", linear->assumption);
  put_format(out, "%s\n", comment);
  for (const FamilyUse *use = linear->families.items; use < END_OF(linear->families); use++)
    if (!use->of_rows)
      put_family_comment(out, use->family, comment);
  put_legend(out, linear, comment);
}
