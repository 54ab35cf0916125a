// What the passes share that turn a progress table, or else an earlier plan, into the past.
#ifndef COMPILER_HISTORY_H
#define COMPILER_HISTORY_H

#include "compiler/context.h"

// A row that reports work, or that a plan has before now.
typedef struct {
  ListedItem *listed;
  WorkState state; // STATE_NONE where it is to be inferred
  int64_t amount;  // in copies or grains; 0 if it is not given
  bool is_sole;    // it gives no part, copy or size, and no other row has this order and step
} Row;

// Rows that have one unit and one start. The load's items and state are yet to be settled.
typedef struct {
  Load *load;
  ARRAY(Row) rows;
  bool has_started; // for certain
  bool is_placed_by_steps;
} ListedLoad;

typedef ARRAY(ListedLoad) ListedLoads;

// A cohort while the past is played through, when the ends of loads may still change.
typedef struct {
  Cohort cohort;
  Load *last;                 // as in the cohort
  Load *latest;               // that it has been in, though it may have failed there
  const ListedItem *last_row; // that has moved it on last, or NULL
} Stock;

typedef ARRAY(Stock) Stocks;

// Some of an order that a row takes into its load.
typedef struct {
  Stock stock; // as it was before
  const Row *row;
  int step;
} Take;

typedef ARRAY(Take) Takes;

// A part or copy of an order that has left the book.
typedef struct {
  int steps_done;
  int first_unbegun; // of the steps that the plan has, but not before now; INT_MAX if there is none
  const Load *last;
  bool is_held_up;     // at some time, a batch of it has failed or not run
  bool is_untraceable; // its rows cannot be told from those of its other copies
} DepartedLot;

typedef struct {
  Compiler *c;
  Past *past;
  Stocks *open;       // by order
  Stocks *finished;   // by order
  int64_t *done;      // by operation: the amount
  int64_t *reported;  // by operation: how much of that has a row
  LoadItem **item_of; // by operation: the latest, as is the next
  Load **load_of;
  Load ***last_on_unit; // by machine and unit
  Names skippers;       // orders that are past a step which their route has gained, with that step
  Names departed_keys;
  ARRAY(DepartedLot) departed;
} Replay;

static inline bool is_from_table(const Compiler *c) {
  return c->progress != NULL;
}

// The file that the past comes from; NULL if there is none.
static inline ScheduleFile *history_of(const Compiler *c) {
  return c->progress ? c->progress : c->options->plan;
}

static inline int first_portion_of(const Compiler *c, int entry) {
  return c->first_portion ? c->first_portion[entry] : entry;
}

static inline bool may_agree(Wide a, Wide b) {
  return a == NOT_GIVEN || b == NOT_GIVEN || a == b;
}

static inline bool step_is_on(const Route *route, int step, int machine) {
  return step >= 0 && step < route->step_count && find_choice(&route->steps[step], machine);
}

// The cells of a row of the history; those of a plan are all the row's first.
ProgressPlaces places_of(const Compiler *c, const ListedItem *item);

// A row of JSON has no place of its own, and is named in the message.
PRINTF_LIKE(5, 6)
void report_row(Compiler *c, Code code, const ListedItem *item, Span place, const char *format,
                ...);

// history.c
// A plan marks all that was past when it was made, so a row without a mark has been moved there.
bool is_moved_into_past(const Compiler *c, const ListedItem *item, Wide start);
// Whether the row of the history may turn out to be past.
bool may_be_past(const Compiler *c, const ListedItem *item);
// The model's machine of this name, or NOT_KNOWN.
int listed_machine(Compiler *c, Text name);
// The plan's rows for an entry of the book, as indices.
IntArray planned_rows(const Compiler *c, int entry);
// Has no start if the row does not record the column.
Text listed_value(const ListedItem *item, Text key);
void take_missing_values(Compiler *c, ListedItem *item, const ListedItem *other);
bool is_on_same_machine(Compiler *c, const ListedItem *a, const ListedItem *b);
// STATE_NONE for any other word.
WorkState state_called(Text word);

// rerouting.c. Gives the plan's rows of the orders that have begun their steps in today's routes.
void follow_changed_routes(Compiler *c);
// As a row of the table would give it; NOT_GIVEN if the plan does not tell.
Wide planned_step(Compiler *c, const ListedItem *planned);
// A table's row may have the number that its step had when it ran.
Wide reported_step_today(Compiler *c, const ListedItem *reported);
bool is_gained_step(const Compiler *c, int entry, int step);
// Whether the plan lacks some of the step on its proper machines. If not, a row on a machine that
// has left the route is of a step that has left it too.
bool plan_lacks_step(Compiler *c, int entry, int step);

// plan_times.c
void settle_plan_dates(Compiler *c);
// Once the machines are scaled.
void settle_edited_times(Compiler *c);
// The usual length of a batch of these rows, as far as the book still has their orders.
int64_t listed_length(const Compiler *c, int machine, ListedItem *const *rows, int count);

// now.c
void compile_now(Compiler *c);
const char *moment_in_words(Compiler *c, Wide millionths);

// progress.c, and the files that begin with its name
void read_progress(Compiler *c);
void question_progress_headers(Compiler *c);
void join_events(Compiler *c);
// Turns the table's steps into positions, once its orders are found.
void number_reported_steps(Compiler *c);
void fill_gaps_from_plan(Compiler *c);
// `in_time` lists the table's rows, and the steps are by row. It may add rows.
void take_parts_from_plan(Compiler *c, const int *in_time, const Wide *likely_steps);

// order_names.c
void find_listed_orders(Compiler *c, ScheduleFile *file);
// Once the orders have their portions.
void question_rewritten_names(Compiler *c);

// spreadsheet_names.c. Whether a spreadsheet may have made `saved` of `name`, which it took for a
// number or a date.
bool could_be_rewritten(Text name, Text saved);
// Whether the text is one that people do not choose for a name, such as 4.5E+12 or 12-Mar.
bool looks_rewritten(Text text);
bool is_number_or_date(Text text);
// The same for all names that a spreadsheet takes for one number; empty for other names.
Text number_key(Arena *arena, Text name);

// portions.c
int64_t copies_of_entry(const Compiler *c, int entry);

// parts.c
typedef struct {
  int number;
  int64_t size;
} Part;

typedef struct {
  int64_t limit;
  int64_t even_to; // the grain to which parts are made equal; 0 if each is as large as it may be
} PartSize;

typedef ARRAY(Part) Parts;
typedef ARRAY(ListedItem *) StartedRows;

// In the column that orders are cut at; BLANK if the row does not record it.
int64_t size_when_run(Compiler *c, const ListedItem *item);
// By entry; NULL if there are none.
StartedRows *rows_that_size_parts(Compiler *c);
// By rising number. `copy` is 0 for the only one.
Parts parts_around(Compiler *c, StartedRows rows, int copy, int64_t size, PartSize part_size);

// records.c
// What the row records of a capacity's or a family's column; empty if nothing.
Text recorded_in(Compiler *c, const ListedItem *listed, const char *column);
void check_numbered_orders(Compiler *c);
// By recorded column: what the row records or else, unless `row` is NOT_KNOWN, what the book has.
const char **item_values(Compiler *c, const ListedItem *listed, int row);
// Reports an order that is larger in the book than the row records.
void refuse_growth(Compiler *c, const ListedItem *listed, int order, int row);

// loads.c. In the order in which they began.
ListedLoads gather_loads(Compiler *c);

// takes.c. Withdraws the row's orders from the stocks. Returns the amount that they could not give.
int64_t take_orders(Replay *r, const ListedLoad *load, const Row *row, Takes *takes);
void put_back(Replay *r, Stock stock);
int64_t ready_time_of(const Stock *stock);

// departed.c
void list_departed_lots(Replay *r, ListedLoads loads);
const char *why_departed_not_ready(Replay *r, const ListedLoad *listed);
void move_departed_on(Replay *r, const ListedLoad *listed, bool has_run);

// inference.c. Settles the load's state and end. Returns NULL, or why it cannot have run.
const char *settle_load(Replay *r, const ListedLoad *listed, Takes takes);

// blocked_units.c. When the load's unit came free, by the loads that have been played so far.
int64_t time_emptied(const Replay *r, const Load *load);

// Whether no later load has taken the stock out of its last one's unit.
bool is_still_inside(const Replay *r, const Stock *stock);

// aftermath.c. For a stock that has had its last step.
int64_t stock_completion(const Problem *problem, const Stock *stock);

// aftermath.c, blocked_units.c and carryovers.c, once the loads have been played through.
void sum_up_past(Replay *r);
void settle_blocked_units(Replay *r);
void list_carryovers(Replay *r);
PRINTF_LIKE(2, 3) void suppose(Replay *r, const char *format, ...);

#endif
