#include "core/complexity.h"

#include <string.h>

// An algorithm carries over to special cases, and hardness to generalisations. So an easy row
// allows few features beyond those it needs, and a hard row allows any that can be switched off.
typedef struct {
  Features needs;
  Features allows;
  unsigned goals;
  Complexity complexity;
} Finding;

#define EASY "solvable in polynomial time"
#define HARD "NP-hard"
#define WEAKLY_HARD "NP-hard, with a pseudo-polynomial algorithm"
#define STRONGLY_HARD "strongly NP-hard"

#define SPAN (GOALS(GOAL_MAKESPAN) | GOALS(GOAL_BATCHES))
#define COMPLETION GOALS(GOAL_TOTAL_COMPLETION)
#define LATE GOALS(GOAL_LATE_ORDERS)
#define TARDINESS GOALS(GOAL_TOTAL_TARDINESS)
#define DUE_DATES (LATENESS_MAXIMA | LATE | TARDINESS)
#define ANY_WHOLE ANY_WHOLE_ORDERS
#define POURED (HAS_SPLIT | HAS_SIZES)

static const Finding FINDINGS[] = {
    {POURED | HAS_SHARE,
     HAS_WEIGHTS | HAS_UNITS,
     COMPLETION,
     {EASY, "Hou, Yang and Kuo 2014; with weights, Zhang et al. 2019"}},
    {POURED, HAS_UNITS, SPAN, {EASY, "filling every lot"}},
    {POURED,
     HAS_UNITS,
     COMPLETION | LATENESS_MAXIMA | LATE,
     {EASY, "Zhou, Order Scheduling on a Single Batch Processor"}},
    {POURED | HAS_WEIGHTS, 0, LATE, {WEAKLY_HARD, "Mor, Mosheiov and Shapira 2020"}},
    {POURED | HAS_WEIGHTS,
     ANY_FEATURE & ~HAS_SHARE,
     COMPLETION | LATE | TARDINESS,
     {HARD, "Partition: two full lots, with weight equal to size"}},
    {HAS_SIZES,
     ANY_WHOLE,
     COMPLETION,
     {STRONGLY_HARD,
      "Epstein, Johnson and Levin, Min-Sum Bin Packing, which settles Kuo and Yang's conjecture"}},
    {HAS_SIZES,
     ANY_WHOLE,
     SPAN | DUE_DATES,
     {STRONGLY_HARD, "it contains bin packing (Garey and Johnson 1979)"}},
    {0, HAS_COUNT_LIMIT | HAS_LONGEST_TIME | HAS_FAMILIES, SPAN, {EASY, "Brucker et al. 1998"}},
    {0, HAS_COUNT_LIMIT | HAS_SUMMED_TIME | HAS_FAMILIES, SPAN, {EASY, "using the fewest batches"}},
    {0,
     HAS_COUNT_LIMIT | HAS_UNITS | HAS_WEIGHTS,
     SPAN | COMPLETION,
     {EASY, "full batches, heaviest first"}},
    {0,
     HAS_COUNT_LIMIT | HAS_UNITS | HAS_RELEASES,
     GOALS(GOAL_MAKESPAN) | LATENESS_MAXIMA,
     {EASY, "Condotta, Knust and Shakhlevich 2010"}},
    {0, HAS_COUNT_LIMIT | HAS_RELEASES | HAS_WEIGHTS, COMPLETION | LATE, {EASY, "Baptiste 2000"}},
    {0, HAS_COUNT_LIMIT | HAS_RELEASES, TARDINESS, {EASY, "Baptiste 2000"}},
    {0,
     HAS_LONGEST_TIME | HAS_WEIGHTS,
     COMPLETION | LATENESS_MAXIMA,
     {EASY, "Brucker et al. 1998"}},
    {0, HAS_LONGEST_TIME, LATE, {EASY, "Brucker et al. 1998"}},
    {HAS_LONGEST_TIME | HAS_WEIGHTS,
     HAS_RELEASES,
     LATE | TARDINESS,
     {WEAKLY_HARD, "Brucker et al. 1998; Baptiste et al. 2004"}},
    {HAS_LONGEST_TIME | HAS_COUNT_LIMIT,
     0,
     COMPLETION,
     {"polynomial for each fixed capacity; otherwise not known to us", "Brucker et al. 1998"}},
    {HAS_LONGEST_TIME | HAS_COUNT_LIMIT,
     ANY_WHOLE,
     DUE_DATES,
     {STRONGLY_HARD, "Brucker et al. 1998"}},
    {HAS_LONGEST_TIME | HAS_COUNT_LIMIT | HAS_RELEASES,
     ANY_WHOLE,
     GOALS(GOAL_MAKESPAN) | COMPLETION,
     {STRONGLY_HARD, "Brucker et al. 1998"}},
    {HAS_LONGEST_TIME | HAS_COUNT_LIMIT | HAS_UNITS,
     ANY_WHOLE,
     GOALS(GOAL_MAKESPAN),
     {HARD, "Lenstra, Rinnooy Kan and Brucker 1977, with batches of one"}},
    {HAS_SUMMED_TIME, 0, COMPLETION, {EASY, "Coffman et al. 1990"}},
    {HAS_SUMMED_TIME, 0, LATENESS_MAXIMA, {EASY, "Ng, Cheng and Yuan 2002"}},
    {HAS_SUMMED_TIME, 0, LATE, {EASY, "Brucker and Kovalyov 1996"}},
    {HAS_SUMMED_TIME | HAS_WEIGHTS, 0, LATE, {WEAKLY_HARD, "Karp 1972; Brucker and Kovalyov 1996"}},
    {HAS_SUMMED_TIME, 0, TARDINESS, {WEAKLY_HARD, "Du and Leung 1990; Baptiste and Jouglet 2001"}},
    {HAS_SUMMED_TIME | HAS_WEIGHTS,
     ANY_WHOLE & ~ANY_LIMITS,
     COMPLETION | TARDINESS,
     {STRONGLY_HARD, "Albers and Brucker 1993"}},
    {HAS_SUMMED_TIME | HAS_RELEASES,
     ANY_WHOLE,
     COMPLETION | DUE_DATES,
     {STRONGLY_HARD, "Lenstra, Rinnooy Kan and Brucker 1977"}},
    {HAS_SUMMED_TIME | HAS_UNITS,
     ANY_WHOLE,
     GOALS(GOAL_MAKESPAN),
     {HARD, "Lenstra, Rinnooy Kan and Brucker 1977, with no setup"}},
};

Complexity complexity_of(const Problem *problem, const Class *class) {
  Features features = class->features & ~HAS_COUNTS;
  bool is_span = class->goal == GOAL_MAKESPAN;
  if (features == (HAS_STAGES | HAS_SUMMED_TIME) && is_span && problem->stage_count == 2 &&
      class->identical_orders && problem->flow != FLOW_FREE && problem->machines[0].time &&
      problem->machines[1].time && problem->machines[0].time[0] == problem->machines[1].time[0])
    return (Complexity){"solvable in O(√n) time for given setups", "Ben-Dati, Mosheiov and Oron"};
  for (const Finding *row = FINDINGS; row < FINDINGS + COUNT_OF(FINDINGS); row++) {
    // Equal times are a special case that the results on unequal ones do not make hard.
    bool is_easy = strcmp(row->complexity.verdict, EASY) == 0;
    if ((features & row->needs) == row->needs && !(features & ~(row->needs | row->allows)) &&
        (row->goals & GOALS(class->goal)) && (is_easy || !class->identical_orders))
      return row->complexity;
  }
  if (problem->stage_count >= 3 && is_span && (features & HAS_COUNT_LIMIT) &&
      (features & ANY_DURATION) && !class->identical_orders)
    return (Complexity){STRONGLY_HARD, "Garey, Johnson and Sethi 1976, with batches of one"};
  return (Complexity){"not known to us", NULL};
}
