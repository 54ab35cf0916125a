// All that one user of the library has in hand: its memory, its names for options, and whether it
// has been cancelled.
//
// A thread works on one account at a time. When memory runs out, the thread's cleanups run, and it
// returns from account_run. What it had allocated stays on the account, to be freed with it.
#ifndef BASE_ACCOUNT_H
#define BASE_ACCOUNT_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
  pthread_mutex_t lock; // guards the list
  struct Allocation *allocations;
  atomic_bool is_cancelled;
  atomic_bool is_exhausted;
  const char *(*spell)(void *context, const char *flag); // may be NULL; see spelling.h
  void *spell_context;
} Account;

void account_open(Account *account);

// Frees all that is left on it.
void account_close(Account *account);

// Does the work on the account, which may be NULL for none, and in the C locale. Returns false if
// memory has run out, on this thread or on another.
bool account_run(Account *account, void (*work)(void *), void *context);

// NULL outside account_run.
Account *current_account(void);

// Outside account_run, it aborts.
_Noreturn void out_of_memory(void);

// As calloc, realloc and free, for the current account. The first two return NULL if they fail.
void *account_allocate(size_t bytes);
void *account_resize(void *memory, size_t bytes);
void account_release(void *memory);

// On the neighbour's account, if there is one. A caller's arena may grow in a callback from a
// session, and must outlive that.
void *account_allocate_beside(void *neighbour, size_t bytes);

// What to undo, besides memory, if memory runs out between the push and the pop.
typedef struct Cleanup {
  void (*undo)(void *);
  void *context;
  struct Cleanup *outer;
} Cleanup;

void cleanup_push(Cleanup *cleanup, void (*undo)(void *), void *context);

// Pops the latest, and undoes it now.
void cleanup_pop(Cleanup *cleanup);

// Holds the lock until the cleanup is popped.
void cleanup_lock(Cleanup *cleanup, pthread_mutex_t *lock);

#endif
