// The figures of a comparison, and their means.
#include "report/comparison.h"

static bool is_same(const char *a, const char *b) {
  return a && b ? strcmp(a, b) == 0 : a == b;
}

static int contender_number(Comparison *c, Contender contender) {
  for (int i = 0; i < c->contenders.count; i++)
    if (is_same(c->contenders.items[i].method, contender.method) &&
        is_same(c->contenders.items[i].formulation, contender.formulation))
      return i;
  PUSH(c->arena, c->contenders, contender);
  return c->contenders.count - 1;
}

void add_trial(Comparison *c, Contender contender, Trial trial) {
  trial.model = c->models.count - 1;
  trial.contender = contender_number(c, contender);
  PUSH(c->arena, c->trials, trial);
}

const char *contender_name(const Contender *contender) {
  return contender->formulation ? contender->formulation : contender->method;
}

bool is_claim(const Trial *trial) {
  return !trial->is_verified || trial->mip.is_users;
}

// Solvers' values carry noise, which must not show as a difference.
static double percent_of(double difference, double base) {
  if (fabs(difference) <= 1e-9 * fmax(1, fabs(base)))
    return 0;
  return base == 0 ? NAN : 100 * difference / fabs(base);
}

double trial_gap(const Trial *trial) {
  if (trial->mip.is_users)
    return percent_of(trial->mip.value - trial->mip.bound, trial->mip.value);
  return percent_of(trial->value - trial->bound, trial->value);
}

double over_best(const Trial *trial) {
  return percent_of(trial->value - trial->best, trial->best);
}

typedef struct {
  double total;
  int count;
} Mean;

static void add_to(Mean *mean, double number) {
  if (!isfinite(number))
    return;
  mean->total += number;
  mean->count++;
}

static double mean_of(Mean mean) {
  return mean.count > 0 ? mean.total / mean.count : NAN;
}

Summary summary_of(const Comparison *c, int contender) {
  Summary summary = {0};
  Mean gap = {0};
  Mean excess = {0};
  Mean lp_gap = {0};
  Mean seconds = {0};
  Mean log_seconds = {0};
  Mean log_nodes = {0};
  for (const Trial *trial = c->trials.items; trial < END_OF(c->trials); trial++) {
    if (trial->contender != contender)
      continue;
    summary.trials++;
    summary.solved += trial->is_solved;
    summary.has_claims |= is_claim(trial);
    add_to(&gap, trial->is_solved ? 0 : fmin(trial_gap(trial), 100));
    add_to(&excess, over_best(trial));
    add_to(&seconds, trial->seconds);
    add_to(&log_seconds, log1p(trial->seconds / SECONDS_SHIFT));
    if (trial->mip.formulation)
      add_to(&lp_gap, percent_of(trial->best - trial->mip.relaxation, trial->best));
    if (trial->mip.formulation && trial->mip.nodes >= 0)
      add_to(&log_nodes, log1p((double)trial->mip.nodes / NODES_SHIFT));
  }
  summary.gap = mean_of(gap);
  summary.over_best = mean_of(excess);
  summary.lp_gap = mean_of(lp_gap);
  summary.seconds = mean_of(seconds);
  summary.typical_seconds = SECONDS_SHIFT * expm1(mean_of(log_seconds));
  summary.typical_nodes = NODES_SHIFT * expm1(mean_of(log_nodes));
  return summary;
}
