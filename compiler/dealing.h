// Settles which step, part and copy a line of a schedule file means, where it does not say.
#ifndef COMPILER_DEALING_H
#define COMPILER_DEALING_H

#include "core/schedule.h"

// An entry of the order book in a batch. Step, part and copy count from 1, and are 0 if not given.
typedef struct {
  int order; // its first portion
  int portion_count;
  int step;
  int part;
  int copy;
  int64_t amount;
} Mention;

typedef struct {
  const Problem *problem;
  int64_t *dealt; // by operation: the amount
  int64_t *ended; // by operation: the end of its latest batch
} Dealer;

// If it follows the past, the steps that are done have been dealt.
Dealer dealer_create(Arena *arena, const Problem *problem, bool follows_past);

// Adds the items to the schedule's last batch. Batches must come in running order: each takes the
// first step that is left to do on its machine, of the portion that has waited longest.
void deal_mention(Dealer *dealer, Mention mention, Schedule *schedule);

// Of an entry's orders, the first of this copy or a later one; `end` if there is none.
int first_of_copy(const Portion *portions, int first, int end, int copy);

#endif
