// Writes data as MathProg, in tables that can be read and edited.
#ifndef BACKENDS_MIP_FORMULATIONS_DATA_SECTION_H
#define BACKENDS_MIP_FORMULATIONS_DATA_SECTION_H

#include "backends/mip/formulations/supply.h"

// What fills one declaration.
typedef struct {
  const MpStatement *statement;
  Datum datum;
  const char *const *texts; // by order, in place of the datum's values; a blank is NULL
  const char *constant;     // a number, in place of a datum
  bool is_written;
} Filling;

typedef ARRAY(Filling) Fillings;

int axis_count(const Datum *datum);

Text write_data_section(Supply *supply, Fillings fillings);

#endif
