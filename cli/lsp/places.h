// Between the protocol's places and the library's. The protocol names files by URI, and counts
// lines and UTF-16 units from 0. The library counts lines and characters from 1.
#ifndef CLI_LSP_PLACES_H
#define CLI_LSP_PLACES_H

#include "base/text.h"

#include <jansson.h>

// A document that is no file, such as one not yet saved, gets a name in the current folder.
const char *path_of_uri(Arena *arena, const char *uri);
const char *uri_of_path(Arena *arena, const char *path);

// As LINE:COLUMN; NULL if it is no position.
const char *cursor_of(Arena *arena, Text text, const json_t *position);

typedef struct {
  int line;
  int column;
  int end_line;
  int end_column;
} Stretch;

// Of a span in one of the library's reports.
Stretch stretch_of(const json_t *span);

json_t *range_of(Text text, Stretch stretch);
json_t *range_of_all(Text text);

// Where the text first has these bytes; otherwise its start.
Stretch first_mention(Text text, const char *wanted);

#endif
