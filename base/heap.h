// A binary heap of numbers, with the least key on top.
#ifndef BASE_HEAP_H
#define BASE_HEAP_H

#include "base/arena.h"

#include <stdint.h>

typedef struct {
  int64_t key;
  int value;
} HeapEntry;

// Zeroed, it is empty.
typedef ARRAY(HeapEntry) Heap;

static inline void heap_push(Heap *heap, Arena *arena, int64_t key, int value) {
  if (heap->count == heap->capacity)
    heap->items = arena_grow(arena, heap->items, &heap->capacity, sizeof *heap->items);
  int at = heap->count++;
  while (at > 0 && heap->items[(at - 1) / 2].key > key) {
    heap->items[at] = heap->items[(at - 1) / 2];
    at = (at - 1) / 2;
  }
  heap->items[at] = (HeapEntry){key, value};
}

// Puts an entry in place of the top one, which it returns. The heap must not be empty.
static inline HeapEntry heap_replace(Heap *heap, HeapEntry entry) {
  HeapEntry *items = heap->items;
  HeapEntry top = items[0];
  int at = 0;
  for (int child = 1; child < heap->count; child = 2 * at + 1) {
    child += child + 1 < heap->count && items[child + 1].key < items[child].key;
    if (items[child].key >= entry.key)
      break;
    items[at] = items[child];
    at = child;
  }
  items[at] = entry;
  return top;
}

static inline HeapEntry heap_pop(Heap *heap) {
  heap->count--;
  return heap_replace(heap, heap->items[heap->count]);
}

#endif
