// The table of formats in which a program is written.
#ifndef BACKENDS_MIP_FORMATS_FORMAT_H
#define BACKENDS_MIP_FORMATS_FORMAT_H

#include "backends/mip/linear/linear.h"

typedef enum {
  SHOWS_ROWS,
  SHOWS_MATHPROG,
  SHOWS_DATA,
  SHOWS_LATEX,
  SHOWS_LATEX_FRAGMENT,
  SHOWS_MARKDOWN
} FormatKind;

typedef struct Format {
  const char *name;
  const char *summary;
  FormatKind shows;
  void (*write)(Writer *out, const Linear *linear); // only if it shows rows
} Format;

extern const Format *const FORMATS[];
extern const int FORMAT_COUNT;

extern const Format LP_SOLVE_FORMAT, CPLEX_FORMAT, MPS_FORMAT;

// The problem, the formulation and its size, each line after `comment`.
void put_title(Writer *out, const Linear *linear, const char *comment);

// The same, with its variables and the legend.
void put_preamble(Writer *out, const Linear *linear, const char *comment);

// A line of comment with the family's name and meaning.
void put_family_comment(Writer *out, const Family *family, const char *comment);

#endif
