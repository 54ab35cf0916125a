// A hash table that numbers distinct texts 0, 1, 2, … in order of first appearance.
#ifndef BASE_NAMES_H
#define BASE_NAMES_H

#include "base/text.h"

// Zeroed, it is empty. The texts are not copied and must outlive it.
typedef struct {
  ARRAY(Text) keys;
  struct NameSlot *slots;
  uint32_t slot_count;
} Names;

// Makes room for `count` texts at once, which saves rehashing.
void names_reserve(Names *names, Arena *arena, int count);

// Returns the text's number, adding the text if it is new.
int names_intern(Names *names, Arena *arena, Text key);

// Starts fetching the place where the text will be looked for.
void names_prefetch(const Names *names, Text key);

// Returns -1 if the text is absent.
int names_find(const Names *names, Text key);

#endif
