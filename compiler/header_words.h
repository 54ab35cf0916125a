// What a column is likely to hold, going by the words that exports have in their headers.
#ifndef COMPILER_HEADER_WORDS_H
#define COMPILER_HEADER_WORDS_H

#include "base/text.h"

// Other systems' words for one of our columns, each between spaces.
typedef struct {
  const char *column;
  const char *words;
} Synonyms;

// Of a progress table.
extern const Synonyms STATE_WORDS, START_WORDS, END_WORDS, STEP_WORDS, MACHINE_WORDS;

// Such a column tells what was meant to happen.
extern const char WORDS_OF_NO_REPORT[];

// The header must be folded; see header_key.
bool has_any_word(Text header, const char *words);

#endif
