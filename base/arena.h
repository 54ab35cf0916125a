// Region allocation and growable arrays. Everything in an arena is freed at once.
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "base/account.h"

#include <stdarg.h>
#include <stddef.h>

#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))
// How many steps ahead a loop over a large table in scattered order asks for its rows.
#define PREFETCH_DISTANCE 12

// gcc drops calls to a function that only prefetches, unless it is inlined first.
#define PREFETCHER __attribute__((always_inline)) static inline

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

// A zeroed Arena is empty and ready for use.
typedef struct {
  struct ArenaBlock *blocks;
  char *cursor;
  size_t room;
} Arena;

// Returns zeroed memory, never NULL.
__attribute__((returns_nonnull)) void *arena_alloc(Arena *arena, size_t count, size_t size);
__attribute__((returns_nonnull)) void *arena_copy(Arena *arena, const void *items, size_t count,
                                                  size_t size);
char *arena_string(Arena *arena, const char *start, size_t length);
PRINTF_LIKE(2, 3) char *arena_printf(Arena *arena, const char *format, ...);
PRINTF_LIKE(2, 0) char *arena_vprintf(Arena *arena, const char *format, va_list arguments);
void arena_free(Arena *arena);

// Empties `other`, whose memory then lives as long as the arena. Its arrays must not grow again.
void arena_adopt(Arena *arena, Arena *other);

#define NEW(arena, Type, count) ((Type *)arena_alloc(arena, (size_t)(count), sizeof(Type)))
#define CLONE(arena, Type, items, count) \
  ((Type *)arena_copy(arena, items, (size_t)(count), sizeof(Type)))

#define ARRAY(Type) \
  struct {          \
    Type *items;    \
    int count;      \
    int capacity;   \
  }

typedef ARRAY(int) IntArray;

// Doubles *capacity and returns the moved items; the old pointer is dead afterwards.
__attribute__((returns_nonnull)) void *arena_grow(Arena *arena, void *items, int *capacity,
                                                  size_t size);

// The value must not read from the array itself, which may have moved by then.
#define PUSH(arena, array, ...)                                                                 \
  ((array).count == (array).capacity                                                            \
       ? (void)((array).items =                                                                 \
                    arena_grow(arena, (array).items, &(array).capacity, sizeof *(array).items)) \
       : (void)0,                                                                               \
   (array).items[(array).count++] = (__VA_ARGS__))

// An empty array's items may be NULL, to which C does not allow adding even 0.
#define END_OF(array) ((array).count > 0 ? (array).items + (array).count : (array).items)
#define LAST(array) ((array).items[(array).count - 1])

#endif
