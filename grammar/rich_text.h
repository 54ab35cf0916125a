// The text of a workbook's strings: their runs, without phonetic guides, and with escapes undone.
#ifndef GRAMMAR_RICH_TEXT_H
#define GRAMMAR_RICH_TEXT_H

#include "base/text.h"

// Zeroed, it is empty.
typedef struct {
  ARRAY(char) bytes;
  bool is_in_guide;
  bool keeps_controls; // otherwise tabs, line breaks and the like become blanks
} RichText;

// For each element within a string.
void rich_text_start(RichText *text, const char *element);
void rich_text_end(RichText *text, Arena *arena, const char *element, Text content);

void rich_text_add(RichText *text, Arena *arena, Text stored);

// Empties it. The result ends in a NUL, and lasts until more is added.
Text rich_text_take(RichText *text, Arena *arena);

#endif
