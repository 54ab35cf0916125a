// Input files, held whole and as UTF-8, and places within them.
#ifndef BASE_SOURCE_H
#define BASE_SOURCE_H

#include "base/text.h"

enum { MAX_SOURCE_BYTES = 200 * 1000 * 1000 };

typedef struct {
  const char *name;
  Text text;            // ends in a NUL that `length` does not count; line ends are \n
  bool guessed_charset; // not UTF-8 or UTF-16, so read as Windows-1252
  bool is_workbook;     // `text` holds its bytes as they are
  const char *sheet;    // of a workbook, with a line for each row and a tab before each next cell
} Source;

// Supplies a file's bytes in place of the file system. Returns NULL, or why it cannot.
typedef struct {
  const char *(*load)(void *context, const char *path, Text *bytes); // NULL for the file system
  void *context;
  void (*note)(void *context, const char *path); // hears of every file; may be NULL
} Loader;

// Bytes are turned into lines and columns only for display.
typedef struct {
  const Source *source;
  int offset;
  int length;
} Span;

// Each returns NULL, or why the input cannot be read. The path `-` is standard input.
const char *read_bytes(Arena *arena, const char *path, Text *text);
const char *source_read(Arena *arena, const char *path, Source *source);
const char *source_decode(Arena *arena, const char *name, Text bytes, Source *source);

// The path of a file that the source names.
const char *path_beside(Arena *arena, const Source *source, Text name);

typedef struct {
  int line;
  int column;     // in characters, or in a sheet in cells, from 1
  int characters; // before the span, on its line
  Text before;    // the line up to the span
  Text after;     // the rest of the line
} LineView;

// A, B, …, Z, AA, for the column of this number, from 0.
const char *column_letters(Arena *arena, int column);

// The number, from 0, of the column with these capital letters; -1 if they are none.
int lettered_column(Text letters);

LineView span_line(Span span);
Span span_join(Span first, Span last);

static inline Text span_text(Span span) {
  return (Text){span.source->text.start + span.offset, span.length};
}

#endif
