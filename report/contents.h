// What a batch holds, as reports show it. A load of the past holds what it is recorded to have
// held, which the book may no longer have.
#ifndef REPORT_CONTENTS_H
#define REPORT_CONTENTS_H

#include "core/past.h"

typedef struct {
  const char *name;
  Item item; // its order and step may be NOT_KNOWN in the past
  Portion portion;
  const LoadItem *record; // NULL unless it is past
} Content;

static inline int content_count(const Batch *batch) {
  return batch->load ? batch->load->item_count : batch->item_count;
}

Content content_at(const Problem *model, const Schedule *schedule, const Batch *batch, int index);

// For a load that no schedule has. Its machine and unit may be NOT_KNOWN, and its start UNTIMED.
Batch batch_of_load(const Load *load);

// The row of the model's columns; NOT_KNOWN if it has left the book.
int content_row(const Problem *model, const Batch *batch, Content content);

// Its value in one of the recorded columns; NULL for a blank.
const char *content_value(Arena *arena, const Problem *model, const Batch *batch, Content content,
                          int column);

// Whether a plan must give its step, since the machine does not tell it.
bool needs_step(const Problem *model, const Batch *batch, Content content);

// The earlier step, from 1, that a failed order goes back to; 0 if there is none.
int redo_step(Content content);

const char *item_in_words(Arena *arena, const Problem *model, const Batch *batch, Item item);
const char *content_in_words(Arena *arena, const Problem *model, const Batch *batch,
                             Content content);

// Without the first `skipped` bytes of the names that the book has.
const char *orders_in_words(Arena *arena, const Problem *model, const Schedule *schedule,
                            const Batch *batch, int skipped);

// Both return NULL where the machine has no capacity, or separates nothing.
const char *load_in_words(Arena *arena, const Problem *model, const Schedule *schedule,
                          const Batch *batch);
const char *family_in_words(Arena *arena, const Problem *model, const Schedule *schedule,
                            const Batch *batch, bool names_columns);

// The share of the tightest capacity that is used; 1 if there is none.
double fullness(const Problem *model, const Schedule *schedule, const Batch *batch);

#endif
