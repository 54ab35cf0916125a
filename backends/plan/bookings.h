// What a plan's batches and orders take from the resources, and when.
#ifndef BACKENDS_PLAN_BOOKINGS_H
#define BACKENDS_PLAN_BOOKINGS_H

#include "backends/plan/plan.h"
#include "backends/plan/profile.h"

typedef struct Bookings Bookings;

Bookings *bookings_create(Plan *plan);

// These follow the plan's own journal.
void bookings_clear_journal(Bookings *bookings);
void bookings_begin(Bookings *bookings, Checkpoint *before);
void bookings_undo(Bookings *bookings, const Checkpoint *before);

// Pools are numbered as by number_pools.
int bookings_pool(const Bookings *bookings, int resource, int value);
const Profile *bookings_profile(const Bookings *bookings, int pool);

// The numbers of the carryovers that the order ends. The problem must have some.
IntArray bookings_carryovers(const Bookings *bookings, int order);

// Each notes what may have moved.
void bookings_note_batch(Bookings *bookings, int batch);
void bookings_note_order(Bookings *bookings, int order);

// Books what has been noted, or everything. Both return the overuse: the time for which a limit is
// passed, as many times over as it is passed by its largest claim.
double bookings_update(Bookings *bookings);
double bookings_recompute(Bookings *bookings);

// Finds the first overuse since what this change has moved, and holds back the batch that came last
// until another gives some back. Returns false if it finds none, or cannot.
bool bookings_settle_conflict(Bookings *bookings);

#endif
