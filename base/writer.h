// Buffered output, with the escaping that keeps users' text as text in each format.
#ifndef BASE_WRITER_H
#define BASE_WRITER_H

#include "base/number.h"

#include <stdio.h>
#include <string.h>

enum { WRITER_BYTES = 256 * 1024 };

// Takes bytes away. Returns 0, or an errno.
typedef int (*Sink)(void *context, const char *bytes, size_t length);

// Files of a hundred megabytes are written a few bytes at a time, where stdio's locking and
// format parsing would take most of the run.
typedef struct {
  Sink sink;
  void *context;
  int error; // of the first failed write
  size_t used;
  char buffer[WRITER_BYTES];
} Writer;

Writer *writer_to_sink(Arena *arena, Sink sink, void *context);
Writer *writer_to_file(Arena *arena, FILE *file);

// What is written to it stays in the arena, for writer_text.
Writer *writer_to_memory(Arena *arena);
Text writer_text(Writer *out);

// Returns false if any write so far has failed.
bool writer_flush(Writer *out);

void put_overflow(Writer *out, const char *bytes, size_t length);

static inline void put_bytes(Writer *out, const char *bytes, size_t length) {
  if (length > WRITER_BYTES - out->used) {
    put_overflow(out, bytes, length);
    return;
  }
  memcpy(out->buffer + out->used, bytes, length);
  out->used += length;
}

static inline void put(Writer *out, const char *string) {
  put_bytes(out, string, strlen(string));
}

static inline void put_char(Writer *out, char c) {
  put_bytes(out, &c, 1);
}

static inline void put_text(Writer *out, Text text) {
  put_bytes(out, text.start, (size_t)text.length);
}

PRINTF_LIKE(2, 3) void put_format(Writer *out, const char *format, ...);
void put_repeated(Writer *out, const char *string, int times);
void put_int(Writer *out, int64_t value);
void put_decimal(Writer *out, Wide value, int places);

// The shortest text that reads back as the same double.
void put_double(Writer *out, double value);

// Control characters become `?`, and white space becomes a blank.
void put_printable(Writer *out, Text text);
void put_json_string(Writer *out, const char *string);
// A key and its text, after a comma; nothing if the text is NULL.
void put_json_member(Writer *out, const char *key, const char *string);

static inline const char *json_truth(bool is_true) {
  return is_true ? "true" : "false";
}

void put_markup(Writer *out, const char *string);
void put_latex(Writer *out, const char *string);
void put_markdown(Writer *out, const char *string);

// Quotes where needed, and puts an apostrophe before text that a spreadsheet would run.
void put_csv_text(Writer *out, const char *string);
bool csv_needs_apostrophe(Text text);

#endif
