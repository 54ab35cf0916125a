#include "backends/mip/solvers/import.h"

#include "backends/mip/mathprog/mathprog.h"
#include "backends/mip/solvers/child.h"
#include "backends/mip/solvers/driver.h"
#include "backends/mip/solvers/linked.h"
#include "backends/mip/solvers/lp_reader.h"
#include "backends/mip/solvers/mps_dialects.h"

#include <errno.h>
#include <strings.h>

static bool has_extension(const Source *source, const char *extension) {
  const char *dot = strrchr(source->name, '.');
  return dot && strcasecmp(dot, extension) == 0;
}

static const char *copy_into(const char *path, Text text) {
  FILE *file = fopen(path, "w");
  if (!file)
    return strerror(errno);
  bool is_written = fwrite(text.start, 1, (size_t)text.length, file) == (size_t)text.length;
  return fclose(file) == 0 && is_written ? NULL : strerror(errno);
}

// lp_solve reads only files, and the text may have come from a pipe or a loader.
static const char *read_by_lp_solve(Text text, bool is_mps, Linear *linear, double *constant) {
  Folder folder;
  if (!folder_open(linear->arena, NULL, &folder))
    return strerror(errno);
  const char *path = folder_path(linear->arena, &folder, "given");
  const char *fault = copy_into(path, text);
  if (!fault)
    fault = linked_read(path, is_mps, linear, constant);
  folder_close(&folder);
  return fault;
}

static void warn_of_bounds(Diagnostics *diagnostics, const Source *source, MpsDialects dialects) {
  if (dialects.unbounded_integer.length > 0) {
    diagnose(diagnostics, W_NOTICE, (Span){0},
             "solvers differ on an integer column without bounds, such as `%s` in `%s`: it has no "
             "upper bound here, as in lp_solve, and is binary in CBC, GLPK, HiGHS and SCIP",
             text_excerpt(diagnostics->arena, dialects.unbounded_integer), source->name);
    hint(diagnostics, "give it a bound: UP, PL or BV");
  }
  if (dialects.negative_upper.length > 0) {
    diagnose(diagnostics, W_NOTICE, (Span){0},
             "solvers differ on a negative upper bound that stands alone, such as that of `%s` in "
             "`%s`: CBC drops the lower bound of 0, and the others keep it",
             text_excerpt(diagnostics->arena, dialects.negative_upper), source->name);
    hint(diagnostics, "give it a lower bound too: LO or MI");
  }
}

static const char *read_mps(Diagnostics *diagnostics, const Source *source, const Solver *solver,
                            Linear *linear) {
  MpsDialects dialects = find_mps_dialects(linear->arena, source->text);
  if (dialects.maximises)
    return "it minimises nothing";
  double constant = 0;
  const char *fault = read_by_lp_solve(source->text, true, linear, &constant);
  if (fault)
    return fault;
  warn_of_bounds(diagnostics, source, dialects);
  if (constant == 0)
    return NULL;
  linear_add_constant(linear, solver->negates_mps_constant ? -constant : constant);
  diagnose(diagnostics, W_NOTICE, (Span){0},
           "solvers differ on the sign of the objective's constant in `%s`: lp_solve and GLPK add "
           "%.10g, and CBC, HiGHS and SCIP add %.10g; it is read as `%s` reads it",
           source->name, constant, -constant, solver->name);
  hint(diagnostics, "make the constant the cost of a column that is fixed at 1");
  return NULL;
}

static const char *read_lp(Diagnostics *diagnostics, const Source *source, Linear *linear) {
  if (!is_cplex_lp(source->text)) {
    double constant = 0;
    const char *fault = read_by_lp_solve(source->text, false, linear, &constant);
    linear_add_constant(linear, constant);
    return fault;
  }
  double omitted = number_after(source->text.start, "\\* constant term =", 0);
  if (omitted != 0)
    diagnose(diagnostics, W_NOTICE, (Span){0},
             "`%s` has its objective's constant, %.10g, only in a comment, so its values leave it "
             "out",
             source->name, omitted);
  return read_cplex_lp(source->text, linear);
}

static bool translate(Diagnostics *diagnostics, const Source *source, Linear *linear) {
  MpModel *model = NEW(linear->arena, MpModel, 1);
  return mp_parse(&source, 1, diagnostics, model) && mp_translate(model, NULL, diagnostics, linear);
}

bool import_linear(Diagnostics *diagnostics, const Source *source, const Solver *solver,
                   Linear *linear) {
  *linear = (Linear){.arena = diagnostics->arena,
                     .problem = "",
                     .formulation = "own",
                     .is_plain = true,
                     .objective = {"objective", "the file's"}};
  const char *fault = NULL;
  if (has_extension(source, ".mps"))
    fault = read_mps(diagnostics, source, solver, linear);
  else if (has_extension(source, ".lp"))
    fault = read_lp(diagnostics, source, linear);
  else if (!has_extension(source, ".mod") && !has_extension(source, ".gmpl"))
    fault = "its name must end in .mod, .lp or .mps";
  else if (!translate(diagnostics, source, linear))
    return false;
  if (!fault && (linear->is_negated || linear->variables.count == 0))
    fault = "it minimises nothing";
  if (fault)
    diagnose(diagnostics, E_CALL, (Span){0}, "cannot compare with `%s`: %s", source->name, fault);
  return !fault;
}
