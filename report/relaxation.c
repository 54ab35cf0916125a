// The fractional solution behind an LP bound.
#include "report/report.h"

#define NEGLIGIBLE 1e-7

void put_relaxation(Writer *out, const Linear *linear, const double *values, bool as_json) {
  static const Heading headings[] = {{"variable", OF_TEXT}, {"value", OF_NUMBERS}, {"", OF_TEXT}};
  Arena scratch = {0};
  Grid grid = grid_create(&scratch, headings, COUNT_OF(headings));
  int fractional = 0;
  for (int i = 0; i < linear->variables.count; i++) {
    const Variable *variable = &linear->variables.items[i];
    bool is_fractional = variable->is_integer && fabs(values[i] - round(values[i])) > NEGLIGIBLE;
    if (fabs(values[i]) <= NEGLIGIBLE)
      continue;
    MemberName name;
    name_member(linear, variable->family, &variable->index, &name);
    grid_add_text(&grid, name.text);
    grid_add_text(&grid, rounded_text(&scratch, values[i]));
    grid_add_text(&grid, is_fractional ? "fractional" : NULL);
    grid_end_row(&grid);
    fractional += is_fractional;
  }
  const char *bound = rounded_text(&scratch, linear_value(linear, values));
  if (as_json) {
    put_format(out, "{\"format\": 1, \"problem\": \"%s\", \"formulation\": ", linear->problem);
    put_json_string(out, linear->formulation);
    put_format(out, ", \"lp_bound\": %s, \"variables\": {", bound);
    for (int i = grid.width; i < grid.cells.count; i += grid.width)
      put_format(out, "%s\n  \"%s\": %s", i > grid.width ? "," : "", grid.cells.items[i],
                 grid.cells.items[i + 1]);
    put(out, "}}\n");
  } else {
    put_format(out,
               "Problem     %s\nFormulation %s\nLP bound    %s\nFractional  %d of the integer "
               "variables\n\n",
               linear->problem, linear->formulation, bound, fractional);
    put_grid(out, &grid, GRID_TEXT);
  }
  arena_free(&scratch);
}
