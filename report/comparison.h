// What `compare` has measured, and the ways of showing it.
#ifndef REPORT_COMPARISON_H
#define REPORT_COMPARISON_H

#include "report/report.h"

// A method, with one formulation if it takes any.
typedef struct {
  const char *method;
  const char *formulation; // NULL for none; a file's name if it is the user's
} Contender;

// One contender on one model. A figure that does not exist is NAN.
typedef struct {
  int model;
  int contender;
  OutcomeCells cells;
  double value;
  double bound;
  double best; // value on this model
  double seconds;
  bool is_verified; // its value is a schedule's; otherwise only a file's
  bool is_solved;   // proved optimal or infeasible, by us or, for a user's file, by the solver
  MipFigures mip;   // with no formulation if it used none
} Trial;

typedef struct {
  Arena *arena;
  bool has_many; // models were asked for, even if an interrupt leaves one
  Words models;
  ARRAY(Contender) contenders;
  ARRAY(Trial) trials;
} Comparison;

// comparison.c. Adds it on the latest model.
void add_trial(Comparison *comparison, Contender contender, Trial trial);
const char *contender_name(const Contender *contender);

// Whether its verdict rests on a file of the user's.
bool is_claim(const Trial *trial);

#define CLAIMS_FOOTNOTE "* By the solver's word on the file, which is not verified."

// Each is in per cent, and NAN where it has no meaning. The gap of a claim is the file's.
double trial_gap(const Trial *trial);
double over_best(const Trial *trial);

// One contender over all its models. A mean of nothing is NAN.
typedef struct {
  int trials;
  int solved;
  bool has_claims;
  double gap; // at most 100 on each model, and that where there is no schedule or bound
  double over_best;
  double lp_gap; // below the best value
  double seconds;
  double typical_seconds; // these two are shifted geometric means
  double typical_nodes;
} Summary;

enum { SECONDS_SHIFT = 1, NODES_SHIFT = 100 };

Summary summary_of(const Comparison *comparison, int contender);

// comparison_tables.c. Every figure, for text, CSV or JSON; and a few, for a paper.
void put_comparison_table(Writer *out, const Comparison *comparison, GridStyle style);
void put_comparison_latex(Writer *out, const Comparison *comparison);

// performance_profile.c
void put_performance_profile(Writer *out, const Comparison *comparison);

#endif
