// Chains the openings of an order's steps by dynamic programming.
#ifndef BACKENDS_PLAN_ITINERARY_LABELS_H
#define BACKENDS_PLAN_ITINERARY_LABELS_H

#include "backends/plan/itinerary.h"
#include "backends/plan/journey_needs.h"

enum { MOST_LABELS = 8 }; // for each step

// One way to come as far as some step: an interval of starts in one opening.
typedef struct {
  Opening
      place;   // its starts are cut to those that the steps before allow; its cost includes theirs
  int before;  // a label, or NOWHERE
  int machine; // AT_RELEASE before the first step
  int64_t first_end;
  int64_t last_end;
  double promise; // the cost, with the least that the order's completion can add
} Label;

// When the next step may start on some machine, after one label.
typedef struct {
  int64_t from;
  int64_t to;
  int64_t end_by;
} Allowance;

struct Itineraries {
  Plan *plan;
  Random *random;
  Openings openings;
  Journey journey;
  Preferences preferences;
  double ceiling;              // no label that promises more is kept
  bool has_ties_between_steps; // besides waits and holds
  double waiting_rate;         // for what the order holds before the step in hand,
  double working_rate;         // and during it
  ARRAY(Label) labels;
  int first_label; // of the step before the one in hand
  int label_count;
  Allowance allowances[MOST_LABELS];
  int64_t *starts; // by step
  int *chosen;     // by step: a label, and then its batch
};

static inline const Machine *machine_of(const Itineraries *t, const Label *label) {
  return &t->plan->problem->machines[label->machine];
}

static inline int lane_number(const Itineraries *t, const Opening *opening) {
  return t->plan->batches[opening->batch].lane;
}

static inline StepEnds ends_of(const Label *label) {
  return (StepEnds){label->machine, label->place.length, label->first_end, label->last_end};
}

// Returns the best label of the last step, or NULL. Moves `from` past the starts that it has tried.
const Label *find_itinerary(Itineraries *t, int64_t *from);

#endif
