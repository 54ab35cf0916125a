#include "backends/mip/formats/format.h"
#include "backends/mip/formulations/formulation.h"
#include "backends/mip/solvers/solver.h"
#include "library/session.h"

static void put_entry(Writer *out, const char *name, const char *summary, const char *source) {
  put_format(out, "  %-16s %s", name, summary);
  if (source)
    put_format(out, " (%s)", source);
  put_char(out, '\n');
}

bw_code write_list(Session *s, const char *argument, const char *format, Writer *out) {
  (void)argument;
  (void)format;
  put(out, "Methods\n");
  put_entry(out, "auto",
            "an exact rule if one applies; otherwise rules, then provers beside local search",
            NULL);
  for (int i = 0; i < METHOD_COUNT; i++)
    put_entry(out, METHODS[i]->name, METHODS[i]->summary, METHODS[i]->source);
  put(out, "\nFormulations\n");
  for (int i = 0; i < FORMULATION_COUNT; i++)
    put_entry(out, FORMULATIONS[i]->name, FORMULATIONS[i]->summary, FORMULATIONS[i]->source);
  put(out, "\nFormats of emit\n");
  for (int i = 0; i < FORMAT_COUNT; i++)
    put_entry(out, FORMATS[i]->name, FORMATS[i]->summary, NULL);
  put(out, "\nSolvers\n");
  for (const Solver *solver = SOLVERS; solver < SOLVERS + SOLVER_COUNT; solver++) {
    const char *version = solver_version(solver, &s->arena);
    put_entry(out, solver->name, version ? version : "not found",
              solver->driver ? NULL : "built in");
  }
  return BW_OK;
}
