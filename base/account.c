#include "base/account.h"

#include <assert.h>
#include <locale.h>
#include <setjmp.h>
#include <stdalign.h>
#include <stdlib.h>

typedef struct Allocation {
  Account *account;
  struct Allocation *next;
  struct Allocation *previous;
  alignas(max_align_t) char bytes[];
} Allocation;

typedef struct {
  Account *account;
  Cleanup *cleanups;
  jmp_buf unwind;
} Frame;

static _Thread_local Frame *frame;

void account_open(Account *account) {
  *account = (Account){0};
  pthread_mutex_init(&account->lock, NULL);
}

void account_close(Account *account) {
  while (account->allocations) {
    Allocation *next = account->allocations->next;
    free(account->allocations);
    account->allocations = next;
  }
  pthread_mutex_destroy(&account->lock);
}

bool account_run(Account *account, void (*work)(void *), void *context) {
  if (!account) {
    work(context);
    return true;
  }
  Frame *outer = frame;
  Frame own = {.account = account};
  frame = &own;
  locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  locale_t callers = uselocale(plain);
  if (setjmp(own.unwind) == 0)
    work(context);
  uselocale(callers);
  if (plain)
    freelocale(plain);
  frame = outer;
  return !account->is_exhausted;
}

Account *current_account(void) {
  return frame ? frame->account : NULL;
}

_Noreturn void out_of_memory(void) {
  if (!frame)
    abort();
  frame->account->is_exhausted = true;
  while (frame->cleanups)
    cleanup_pop(frame->cleanups);
  longjmp(frame->unwind, 1);
}

static void enter(Allocation *allocation, Account *account) {
  allocation->account = account;
  if (!account)
    return;
  pthread_mutex_lock(&account->lock);
  allocation->previous = NULL;
  allocation->next = account->allocations;
  if (allocation->next)
    allocation->next->previous = allocation;
  account->allocations = allocation;
  pthread_mutex_unlock(&account->lock);
}

static Allocation *allocation_of(void *memory) {
  return (Allocation *)((char *)memory - offsetof(Allocation, bytes));
}

static Allocation *withdraw(void *memory) {
  Allocation *allocation = allocation_of(memory);
  Account *account = allocation->account;
  if (!account)
    return allocation;
  pthread_mutex_lock(&account->lock);
  if (allocation->next)
    allocation->next->previous = allocation->previous;
  if (allocation->previous)
    allocation->previous->next = allocation->next;
  else
    account->allocations = allocation->next;
  pthread_mutex_unlock(&account->lock);
  return allocation;
}

void *account_allocate_beside(void *neighbour, size_t bytes) {
  Allocation *allocation = calloc(1, sizeof *allocation + bytes);
  if (!allocation)
    return NULL;
  enter(allocation, neighbour ? allocation_of(neighbour)->account : current_account());
  return allocation->bytes;
}

void *account_allocate(size_t bytes) {
  return account_allocate_beside(NULL, bytes);
}

void *account_resize(void *memory, size_t bytes) {
  if (!memory)
    return account_allocate(bytes);
  Allocation *old = withdraw(memory);
  Account *account = old->account;
  Allocation *moved = realloc(old, sizeof *old + bytes);
  if (!moved) {
    enter(old, account);
    return NULL;
  }
  enter(moved, account);
  return moved->bytes;
}

void account_release(void *memory) {
  if (memory)
    free(withdraw(memory));
}

void cleanup_push(Cleanup *cleanup, void (*undo)(void *), void *context) {
  *cleanup = (Cleanup){undo, context, frame ? frame->cleanups : NULL};
  if (frame)
    frame->cleanups = cleanup;
}

void cleanup_pop(Cleanup *cleanup) {
  assert(!frame || frame->cleanups == cleanup);
  if (frame)
    frame->cleanups = cleanup->outer;
  cleanup->undo(cleanup->context);
}

static void unlock(void *lock) {
  pthread_mutex_unlock(lock);
}

void cleanup_lock(Cleanup *cleanup, pthread_mutex_t *lock) {
  pthread_mutex_lock(lock);
  cleanup_push(cleanup, unlock, lock);
}
