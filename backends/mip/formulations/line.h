// What the formulations of a line's makespan share. Each stage has the same number of positions,
// and a position starts at a stage once it has ended at the one before.
#ifndef BACKENDS_MIP_FORMULATIONS_LINE_H
#define BACKENDS_MIP_FORMULATIONS_LINE_H

#include "backends/bounds/stage.h"
#include "backends/mip/formulations/assignment.h"

// A position at a stage.
typedef struct {
  Index index;
  int start;
  int length;
} Pass;

typedef struct {
  Encoding *e;
  const RelaxedStage *relaxed;
  int count;
  Holder *batches; // by position: what it holds at the stage that is added next
  int *used;       // by position; NULL if lengths are compact
  Pass *passes;    // by stage, then by position
  int makespan;
} Line;

static inline const Pass *pass_at(const Line *line, int stage, int position) {
  return &line->passes[stage * line->count + position];
}

// It has its objective, and no positions yet.
Line line_open(Encoding *encoding);
void line_set_count(Line *line, int count);

// No more batches fit the stage before the horizon, if none holds more than `most_orders`.
int most_batches_at(const Line *line, int stage, int most_orders);

void add_line_stage(Line *line, int stage, int label, bool keeps_sequence);

// The variable `later` is no less than the end of the pass.
void add_after_row(Encoding *encoding, const Family *family, Index index, const Pass *earlier,
                   int later);

#endif
