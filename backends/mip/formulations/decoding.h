// Reads a schedule out of a solution, by the formulation's `table plan`.
#ifndef BACKENDS_MIP_FORMULATIONS_DECODING_H
#define BACKENDS_MIP_FORMULATIONS_DECODING_H

#include "backends/mip/formulations/encoding.h"

typedef enum {
  STARTS_LEFT_OUT,
  STARTS_ROUNDED, // to the step of time that a solver must have meant
  STARTS_PUT_OFF  // to the next step, so that a row of the user's still holds
} Starts;

typedef struct {
  Schedule schedule; // some of whose batches may be untimed
  bool has_put_off;  // a start that lay between two steps
  const char *fault; // why there is no schedule, or NULL
} Decoded;

// Whether a prepared encoding's solutions can be read. If not, it reports that.
bool require_plan_table(const Encoding *encoding);

Decoded decode_solution(const Encoding *encoding, const double *values, Starts starts);

#endif
