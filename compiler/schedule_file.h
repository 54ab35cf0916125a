// Reads a schedule that we wrote as JSON, or that a planner has edited as CSV or in a workbook.
#ifndef COMPILER_SCHEDULE_FILE_H
#define COMPILER_SCHEDULE_FILE_H

#include "base/diagnostics.h"
#include "core/past.h"

#define NOT_GIVEN (-WIDE_INFINITY)

// In the column `step`: work that is of no step of its order's route, as after the route has lost
// it.
enum { NO_STEP = 0 };

// A time as the file has it: a number, a date, both or neither.
typedef struct {
  Wide number; // in millionths, or NOT_GIVEN, as are the next two
  Wide value;  // as the model's clock settles it
  Wide rival;  // the number, while it is in doubt whether it or the date has been edited
  Text date;
  Span place;
  bool is_dated; // the value is the date's
} ListedTime;

// An order's value in a column, when it ran. A number has a decimal point.
typedef struct {
  Text column; // folded; see header_key
  Text text;
} ListedValue;

// One order in one batch, as a plan or a progress table has it. Numbers are in millionths, or
// NOT_GIVEN.
typedef struct {
  Text machine;
  Text batch; // tells the batches of a unit apart
  Text order;
  Text exact_order; // in a sheet, with the spaces around it and even if it is `-`
  Text state_word;
  Wide unit;
  ListedTime start;
  ListedTime end;
  Wide amount;
  Wide step;
  Wide part;
  Wide copy;
  Wide redo;
  Wide stated_step; // in a plan, whose `step` and `redo` follow a changed route
  Wide stated_redo;
  ARRAY(ListedValue) values;
  bool is_fixed;
  bool is_estimated;
  const char *where; // NULL if `place` says it
  Span place;
  Span order_place;

  // What compiling the model makes of it.
  int entry; // of the order book, or NOT_KNOWN
  WorkState state;
  bool is_past;
  bool is_rewritten;  // its name is what a spreadsheet has made of the entry's
  bool is_moved_back; // to before the plan's own now
  bool is_relied_on;  // to have run: for the size of its part, its copy, or a unit that it frees
  bool has_not_run;   // although it starts before now, so it is not to be relied on
  const char *cause;  // why it is not past, or NULL
  Wide planned_start; // of a table's row: those of its batch in the plan, or both 0
  Wide planned_end;
} ListedItem;

typedef struct ScheduleFile {
  const Source *source;
  ARRAY(ListedItem) items;
  ListedTime now;   // of the replan that it came from
  bool is_sheet;    // and not JSON
  bool has_states;  // so all that was past when it was written is marked
  bool has_parts;   // the model cuts orders, so its column `part` is not the planner's own
  bool has_follows; // as a formulation's table has, in place of units
  bool is_outrun;   // a progress table says what has happened
} ScheduleFile;

// Returns false if it reported an error.
bool read_schedule_file(const Source *source, Diagnostics *diagnostics, ScheduleFile *file);

// The number from 1 that a step, part, copy or unit has; 0 if it has none.
static inline int ordinal_of(Wide millionths) {
  bool is_sound = millionths > 0 && millionths % MILLION == 0 && millionths / MILLION < INT32_MAX;
  return is_sound ? (int)(millionths / MILLION) : 0;
}

// Takes `order_` off the start of a header, and says whether it was there.
bool take_record_prefix(Text *header);

// The same for all rows of one batch of a plan.
Text batch_key(Arena *arena, const ListedItem *item);

// Clamped far beyond any horizon; UNTIMED for NOT_GIVEN.
int64_t listed_ticks(const Problem *problem, Wide millionths);

// `rest` is what the plan holds besides the past.
Setbacks list_setbacks(Arena *arena, const ScheduleFile *file, const Problem *problem,
                       const Schedule *rest);

// What a plan holds besides the past.
typedef struct {
  Schedule schedule; // tidy and timed
  bool *is_fixed;    // by batch
  Words complaints;
  Words absent;       // the orders still to run that the model lacks, in an outdated plan
  Words surplus;      // the same for parts and copies of its orders
  int64_t *last_ends; // by entry: the completion that the file gives; UNTIMED if it lacks the entry
} MatchedSchedule;

// The file must be the one that the problem was compiled with. Items that name what the model lacks
// are left out. In an outdated plan, orders may have left the book, and batches take as long as
// they now must.
MatchedSchedule match_schedule(const ScheduleFile *file, const Problem *problem, bool is_outdated,
                               Diagnostics *diagnostics);

#endif
