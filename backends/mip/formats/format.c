#include "backends/mip/formats/format.h"

const Format *const FORMATS[] = {&LP_SOLVE_FORMAT, &CPLEX_FORMAT, &MPS_FORMAT,
                                 &GMPL_FORMAT,     &LATEX_FORMAT, &LATEX_FRAGMENT_FORMAT,
                                 &MARKDOWN_FORMAT};

const int FORMAT_COUNT = COUNT_OF(FORMATS);

int integer_count(const Linear *linear) {
  int count = 0;
  for (int i = 0; i < linear->variables.count; i++)
    count += linear->variables.items[i].is_integer;
  return count;
}

// Some readers fail on long comment lines, so the user's text is cut short.
static void put_legend(Writer *out, const Linear *linear, const char *comment) {
  Arena scratch = {0};
  bool has_heading = false;
  for (const Label *label = linear->labels.items; label < END_OF(linear->labels); label++) {
    if (text_equal(label->safe, text_of(label->original)))
      continue;
    if (!has_heading)
      put_format(out, "%s\n%s Changed names:\n", comment, comment);
    has_heading = true;
    put_format(out, "%s   %s stands for ", comment, label->safe.start);
    put_printable(out, text_of(text_excerpt(&scratch, text_of(label->original))));
    put_char(out, '\n');
  }
  arena_free(&scratch);
}

void put_preamble(Writer *out, const Linear *linear, const char *comment) {
  put_format(out, "%s Problem:     %s\n", comment, linear->problem);
  put_format(out, "%s Formulation: %s\n", comment, linear->formulation);
  put_format(out, "%s Source:      %s\n", comment, linear->source ? linear->source : "Batchwright");
  put_format(out, "%s Objective:   %s, in the model's own units\n", comment,
             linear->objective.meaning);
  put_format(out, "%s Size:        %d rows, %d columns (%d integer), %d nonzeros\n", comment,
             linear->rows.count, linear->variables.count, integer_count(linear),
             linear->term_variables.count);
  if (!linear->is_plain)
    put_format(out,
               "%s Not plain:   it may rest on a known schedule or on dominance; emit it with "
               "--plain to add rows\n",
               comment);
  if (linear->assumption)
    put_format(out, "%s Assumes:     %s\n", comment, linear->assumption);
  put_format(out, "%s\n", comment);
  for (const FamilyUse *use = linear->families.items; use < END_OF(linear->families); use++)
    if (!use->of_rows)
      put_format(out, "%s %s: %s\n", comment, use->family->name, use->family->meaning);
  put_legend(out, linear, comment);
}
