#include "backends/mip/mathprog/mathprog.h"
#include "backends/mip/formats/format.h"
#include "tests/fuzz/harness.h"

#include <stdlib.h>

static void insist_on_distinct_columns(Arena *arena, const Linear *linear) {
  Names names = {0};
  for (int i = 0; i < linear->variables.count; i++) {
    const Variable *variable = &linear->variables.items[i];
    MemberName name;
    name_member(linear, variable->family, &variable->index, &name);
    Text text = {arena_string(arena, name.text, (size_t)name.length), name.length};
    if (name.length > 100 || names_intern(&names, arena, text) != i)
      abort();
  }
}

static void question(const MpModel *model, MpInstance *instance, const Linear *linear,
                     Diagnostics *diagnostics) {
  double *values = NEW(linear->arena, double, linear->variables.count);
  for (int i = 0; i < linear->variables.count; i++)
    values[i] = i % 3;
  for (int i = 0; i < model->statements.count; i++) {
    MpTable table;
    for (int round = 0; round < 2 && model->statements.items[i].kind == MP_TABLE; round++)
      mp_table(instance, i, values, diagnostics, &table);
    mp_param_at_column(instance, i, 0);
  }
}

void fuzz(Arena *arena, const Source *input, Diagnostics *diagnostics, Writer *out) {
  MpModel model;
  if (!mp_parse(&input, 1, diagnostics, &model))
    return;
  model.limits = (MpLimits){.steps = 30000, .cells = 20000, .members = 1000, .nonzeros = 5000};
  Linear linear = {.arena = arena};
  MpInstance *instance = mp_translate(&model, NULL, diagnostics, &linear);
  mp_put_algebra(out, &model, instance ? &linear : &(Linear){0}, MP_MARKDOWN);
  if (!instance)
    return;
  insist_on_distinct_columns(arena, &linear);
  CPLEX_FORMAT.write(out, &linear);
  MPS_FORMAT.write(out, &linear);
  question(&model, instance, &linear, diagnostics);
}
