// The words of the language, for the scanner, for hints, and for editors.
#ifndef GRAMMAR_WORDS_H
#define GRAMMAR_WORDS_H

#include "base/text.h"

typedef enum {
  WORD_STATEMENT,
  WORD_LINE, // of a machine
  WORD_PART, // of a statement or a line, after its first word
  WORD_FUNCTION,
  WORD_GOAL,
  WORD_COLUMN, // with a fixed meaning
  WORD_KIND_COUNT
} WordKind;

typedef struct {
  const char *text;
  WordKind kind;
  int token; // the parser's; 0 where the grammar takes it for a name
  const char *example;
  const char *help;
  // For a word that stands where a name could: the first word of its line, and the token before it.
  const char *line;
  const char *after;
} Word;

// In the order of the reference. A text may have several rows.
extern const Word WORDS[];
extern const int WORD_COUNT;

// The first row of this text, in any letter case, among these kinds; NULL if there is none.
const Word *find_word(Text text, WordKind first, WordKind last);

// 0 if the text is no keyword.
int keyword_token(Text text);

const char *word_kind_name(WordKind kind);

#endif
