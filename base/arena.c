#include "base/arena.h"

#include <limits.h>
#include <stdalign.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

enum {
  SHARED_BLOCK_BYTES = 64 * 1024,
  FIRST_CAPACITY = 8,
  PAGE_BYTES = 4096,
  LARGE_BLOCK_BYTES = 3 << 20
};

// Requests this large get a block of their own, which realloc can grow in place.
// Under AddressSanitizer all do, so that it sees every overrun.
#ifdef SANITIZED
enum { OWN_BLOCK_BYTES = 1 };
#else
enum { OWN_BLOCK_BYTES = 4096 };
#endif

typedef struct ArenaBlock {
  struct ArenaBlock *next;
  struct ArenaBlock *previous;
  alignas(max_align_t) char bytes[];
} ArenaBlock;

static size_t byte_count(size_t count, size_t size) {
  size_t bytes = 0;
  if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2)
    out_of_memory();
  return bytes > 0 ? bytes : 1;
}

// Large tables are read at random, where small pages cost a TLB miss a time.
static void ask_for_large_pages(char *start, size_t bytes) {
#ifdef MADV_HUGEPAGE
  size_t skipped = (PAGE_BYTES - (uintptr_t)start % PAGE_BYTES) % PAGE_BYTES;
  if (bytes >= LARGE_BLOCK_BYTES)
    madvise(start + skipped - PAGE_BYTES, bytes + PAGE_BYTES - skipped, MADV_HUGEPAGE);
#else
  (void)start;
  (void)bytes;
#endif
}

static void link_block(Arena *arena, ArenaBlock *block) {
  block->previous = NULL;
  block->next = arena->blocks;
  if (block->next)
    block->next->previous = block;
  arena->blocks = block;
}

static char *add_block(Arena *arena, size_t bytes) {
  ArenaBlock *block = account_allocate_beside(arena->blocks, sizeof *block + bytes);
  if (!block)
    out_of_memory();
  link_block(arena, block);
  ask_for_large_pages(block->bytes, bytes);
  return block->bytes;
}

void *arena_alloc(Arena *arena, size_t count, size_t size) {
  size_t bytes = byte_count(count, size);
  if (bytes >= OWN_BLOCK_BYTES)
    return add_block(arena, bytes);
  bytes = (bytes + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
  if (bytes > arena->room) {
    arena->cursor = add_block(arena, SHARED_BLOCK_BYTES);
    arena->room = SHARED_BLOCK_BYTES;
  }
  void *memory = arena->cursor;
  arena->cursor += bytes;
  arena->room -= bytes;
  return memory;
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) {
  void *copy = arena_alloc(arena, count, size);
  if (count > 0)
    memcpy(copy, items, count * size);
  return copy;
}

static void *resize_block(Arena *arena, void *items, size_t bytes) {
  void *header = (char *)items - offsetof(ArenaBlock, bytes);
  ArenaBlock *block = account_resize(header, sizeof *block + bytes);
  if (!block)
    out_of_memory();
  if (block->next)
    block->next->previous = block;
  if (block->previous)
    block->previous->next = block;
  else
    arena->blocks = block;
  ask_for_large_pages(block->bytes, bytes);
  return block->bytes;
}

void *arena_grow(Arena *arena, void *items, int *capacity, size_t size) {
  if (*capacity > INT_MAX / 2)
    out_of_memory();
  size_t old_bytes = (size_t)*capacity * size;
  *capacity = *capacity > 0 ? 2 * *capacity : FIRST_CAPACITY;
  if (old_bytes >= OWN_BLOCK_BYTES)
    return resize_block(arena, items, byte_count((size_t)*capacity, size));
  void *grown = arena_alloc(arena, (size_t)*capacity, size);
  if (items)
    memcpy(grown, items, old_bytes);
  return grown;
}

char *arena_string(Arena *arena, const char *start, size_t length) {
  char *string = arena_alloc(arena, length + 1, 1);
  if (length > 0)
    memcpy(string, start, length);
  return string;
}

char *arena_vprintf(Arena *arena, const char *format, va_list arguments) {
  va_list again;
  va_copy(again, arguments);
  int length = vsnprintf(NULL, 0, format, again);
  va_end(again);
  size_t bytes = length > 0 ? (size_t)length + 1 : 1;
  char *string = arena_alloc(arena, bytes, 1);
  vsnprintf(string, bytes, format, arguments);
  return string;
}

char *arena_printf(Arena *arena, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *string = arena_vprintf(arena, format, arguments);
  va_end(arguments);
  return string;
}

void arena_free(Arena *arena) {
  for (ArenaBlock *block = arena->blocks; block;) {
    ArenaBlock *next = block->next;
    account_release(block);
    block = next;
  }
  *arena = (Arena){0};
}

void arena_adopt(Arena *arena, Arena *other) {
  while (other->blocks) {
    ArenaBlock *block = other->blocks;
    other->blocks = block->next;
    link_block(arena, block);
  }
  *other = (Arena){0};
}
