// A model as it is being typed: its tokens, and the names that it defines.
#ifndef LIBRARY_EDITING_DRAFT_H
#define LIBRARY_EDITING_DRAFT_H

#include "compiler/headers.h"
#include "grammar/words.h"
#include "library/session.h"

// Each is a bit, so that a place in a line can take several.
typedef enum {
  PARAM_NAME = 1,
  MACHINE_NAME = 2,
  RESOURCE_NAME = 4,
  COLUMN_NAME = 8,
  GOAL_NAME = 16,
  FUNCTION_NAME = 32,
  FIXED_COLUMN_NAME = 64,
} NameKind;

typedef struct {
  NameKind kind;
  Text name;
  Span place;
  const char *help;
} Definition;

typedef struct {
  Arena *arena;
  Syntax syntax;
  Headers headers;
  ARRAY(Definition) definitions;
} Draft;

// Returns false after an error, which is never one of the model's.
bool read_draft(Session *s, Draft *draft);

// The place of a cursor, given as LINE:COLUMN. Returns -1 after a complaint.
int cursor_offset(Session *s, const Source *source, const char *position);

// Where a token stands in its line.
typedef struct {
  const Word *line; // its first word or, in a block of pairs, that of the statement; may be NULL
  Text previous;    // empty at the start of a line
  bool is_in_table;
  bool is_in_machine;
} Surroundings;

// Of the token with this index, which may be one past the last.
Surroundings surroundings_of(const Syntax *syntax, int token);

// The kinds of name that may stand there.
unsigned names_taken(Surroundings around);

// Whether the word's row is for this very place.
bool suits(const Word *word, Surroundings around);

const char *name_kind_word(NameKind kind);

// The keys `line`, `column`, `end_line` and `end_column`, in an object.
void put_json_span(Writer *out, Span span);

#endif
