// The sets and params that a formulation may declare without a value, and that we fill from the
// problem. Numbers are in the user's units.
#ifndef BACKENDS_MIP_FORMULATIONS_SUPPLY_H
#define BACKENDS_MIP_FORMULATIONS_SUPPLY_H

#include "backends/mip/formulations/encoding.h"

enum { MAX_AXES = 3 };

typedef struct Supply Supply;

// A list of things that data is indexed by.
typedef struct {
  Words (*list)(Supply *supply); // the members, which need not be distinct
  int numbers; // in each member, which commas separate; 0 where the members are names
} Axis;

typedef enum {
  DATUM_AXIS,   // the set of its one axis
  DATUM_SUBSET, // of the tuples whose value is not 0
  DATUM_PARAM,  // NAN is a blank
  DATUM_SPARSE  // a param that is mostly 0
} DatumKind;

// `at` has MAX_AXES indices, of which those that the datum lacks are 0.
typedef double Value(Supply *supply, const int *at);

// Why the problem has no such datum, or NULL.
typedef const char *Lack(const Supply *supply);

typedef struct {
  const char *name; // two may share one if their dimensions differ
  DatumKind kind;
  const Axis *over[MAX_AXES];
  Value *value;
  const Axis *among; // if a value is the index of one of its members
  Lack *lack;        // may be NULL
  Features tells_of; // a file that reads it has not overlooked these
} Datum;

typedef struct {
  int machine;
  Limit limit;
} MachineLimit;

typedef ARRAY(MachineLimit) MachineLimits;

typedef struct {
  const Axis *axis;
  Words members;
  Names numbers; // of the members
} ListedAxis;

struct Supply {
  Arena *arena;
  const Encoding *encoding;
  const Problem *problem;
  int64_t horizon;
  MachineLimits limits;
  ARRAY(ListedAxis *) axes;
  Features told; // by the data that is read
  // Each of the rest is prepared when it is first asked for.
  struct Families *families;
  struct Operations *operations;
  struct Calendar *calendar;
  struct Planned *planned;
  const struct Network *network;
  const struct Places *places;
  const int64_t *latest;
};

// Each list ends with a datum that has no name.
extern const Datum PLANT_DATA[], SHOP_DATA[], CALENDAR_DATA[], GOAL_DATA[], PREPARED_DATA[],
    PLANNED_DATA[];

extern const Axis ORDERS_AXIS, MACHINES_AXIS, LIMITS_AXIS, FAMILIES_AXIS, OPERATIONS_AXIS,
    ARCS_AXIS;

// supply.c. Writes the encoding's data section. Returns false after a diagnostic.
bool supply_data(Encoding *encoding);

// Warns of what the problem has, and a prepared encoding does not read.
void warn_of_unread_features(const Encoding *encoding);

// axes.c. The members are distinct, and fit to be MathProg's symbols.
const ListedAxis *listed_axis(Supply *supply, const Axis *axis);

// The name, short and printable enough to be a symbol.
const char *fit_name(Arena *arena, const char *name);

// "1", "2" and so on, each after the stem.
Words numbered_members(Arena *arena, const char *stem, int count);

// plant_data.c. The capacities as they are written or, where nobody will edit them, those that can
// bind, in lowest terms.
MachineLimits supplied_limits(const Encoding *encoding);

double user_time(const Supply *supply, int64_t time);
double user_cost(const Supply *supply, Wide cost);
double user_size(const Supply *supply, const Limit *limit, int64_t size);

// Whether the machine would take the row if it had room.
bool accepts_row(const Machine *machine, int row);

// The row's member of FAMILIES_AXIS.
int family_member(Supply *supply, int machine, int row);

Lack lacks_one_machine, lacks_line;

// goal_data.c. By order: no schedule that is as good as the known one, and keeps the requirements,
// completes it later.
int64_t *latest_completions(const Encoding *encoding);

// prepared_data.c
const struct Network *network_for(Supply *supply);
Lack lacks_network, lacks_identical_orders;

#endif
