// Numbers as spreadsheets write them: 1,234.5 or 1.234,5 or 1 234,5 or 1'234.5.
#ifndef GRAMMAR_LOCAL_NUMBER_H
#define GRAMMAR_LOCAL_NUMBER_H

#include "base/number.h"

// Reads the text with `mark`, '.' or ',', as its decimal mark. Thousands must be grouped soundly.
NumberStatus parse_local_number(Text text, char mark, int64_t *millionths);

// The only decimal mark under which the text is a number; 0 if both or neither will do.
char implied_mark(Text text);

#endif
