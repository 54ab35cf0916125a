// The table of formats in which a Linear is written.
#ifndef BACKENDS_MIP_FORMATS_FORMAT_H
#define BACKENDS_MIP_FORMATS_FORMAT_H

#include "backends/mip/linear/linear.h"

typedef struct {
  const char *name;
  const char *extension; // that selects it; NULL if none does
  const char *summary;
  void (*write)(Writer *out, const Linear *linear);
} Format;

extern const Format *const FORMATS[];
extern const int FORMAT_COUNT;

extern const Format LP_SOLVE_FORMAT, CPLEX_FORMAT, MPS_FORMAT, GMPL_FORMAT, LATEX_FORMAT,
    LATEX_FRAGMENT_FORMAT, MARKDOWN_FORMAT;

// The problem, the formulation, its size, its variables and the legend, each line after `comment`.
void put_preamble(Writer *out, const Linear *linear, const char *comment);

// A line of comment with the family's name and meaning.
void put_family_comment(Writer *out, const Family *family, const char *comment);

#endif
