// Errors and warnings about input, collected so that one run can report several.
#ifndef BASE_DIAGNOSTICS_H
#define BASE_DIAGNOSTICS_H

#include "base/source.h"
#include "base/spelling.h"
#include "base/writer.h"

// The numbers are published in docs/errors.md and never change. From 900 up they are warnings.
typedef enum {
  E_CALL = 1, // of the way in which we were called; it, W_ADVICE and W_NOTICE have no place and
              // show no number
  E_UNREADABLE = 101,
  E_BAD_CHARACTER = 102,
  E_OPEN_QUOTE = 103,
  E_SYNTAX = 104,
  E_LIMIT = 105,
  E_UNWRITABLE = 106,
  E_UNKNOWN_NAME = 201,
  E_REPEATED = 202,
  E_MISSING = 203,
  E_CYCLIC_PARAM = 204,
  E_DIVISION_BY_ZERO = 205,
  E_OUT_OF_RANGE = 206,
  E_TOO_LARGE = 207,
  E_BAD_FLOW = 208,
  E_BAD_SPLIT = 209,
  E_BAD_OBJECTIVE = 210,
  E_BAD_CHANGEOVER = 211,
  E_BAD_ROUTE = 212,
  E_BAD_RULE = 213,
  E_UNKNOWN_COLUMN = 301,
  E_RAGGED_ROW = 302,
  E_DUPLICATE_NAME = 303,
  E_NOT_A_NUMBER = 304,
  E_BLANK_CELL = 305,
  E_FITS_NOWHERE = 306,
  E_AMBIGUOUS = 307,
  E_BAD_DATE = 308,
  E_BAD_WORKBOOK = 309,
  E_BAD_SCHEDULE_FILE = 401,
  E_BAD_SOLUTION_FILE = 402,
  E_BAD_PROGRESS = 403,
  E_WRONG_TYPE = 501,
  E_NO_VALUE = 502,
  E_OUT_OF_DOMAIN = 503,
  E_CHECK_FAILS = 504,
  E_BAD_DATA = 505,
  E_UNSUPPORTED = 506,
  W_ADVICE = 899,
  W_NOTICE = 900,
  W_ROUNDED = 901,
  W_UNUSED_VALUE = 902,
  W_CHARSET = 903,
  W_LOOKALIKE = 904,
  W_IDLE_RULE = 905,
  W_ROWS = 906,
  W_DATE = 907,
  W_EDITED_PLAN = 908,
} Code;

enum { MAX_DIAGNOSTICS = 20 };

typedef struct {
  Code code;
  Span span;
  const char *message;
  const char *hint;
} Diagnostic;

typedef struct {
  Arena *arena;
  Loader loader;
  ARRAY(Diagnostic) list;
  int errors;
  int warnings;
  bool dropped_last;
} Diagnostics;

PRINTF_LIKE(4, 5)
void diagnose(Diagnostics *diagnostics, Code code, Span span, const char *format, ...);

// Takes over one of another list.
void pass_on_diagnostic(Diagnostics *diagnostics, Diagnostic found);

// Adds advice to the diagnostic just made.
PRINTF_LIKE(2, 3) void hint(Diagnostics *diagnostics, const char *format, ...);

// Hints "did you mean …?" if there is a suggestion, and says whether there was.
bool hint_suggestion(Diagnostics *diagnostics, const Suggestion *suggestion);

typedef ARRAY(const char *) Words;

// The index of the word among the choices. Otherwise it reports a wrong call and returns -1.
int choose(Diagnostics *diagnostics, const char *what, const char *word, Words choices);

// Its message, or what to say if there is none because the work was cancelled.
const char *first_error(const Diagnostics *diagnostics);

bool diagnosed(const Diagnostics *diagnostics, Code code);

static inline bool is_warning(const Diagnostic *diagnostic) {
  return diagnostic->code >= W_ADVICE;
}

static inline bool is_numbered(const Diagnostic *diagnostic) {
  return diagnostic->code != E_CALL && diagnostic->code != W_ADVICE && diagnostic->code != W_NOTICE;
}

// Past the cap, further work on faulty input would only waste time.
static inline bool diagnostics_full(const Diagnostics *diagnostics) {
  return diagnostics->errors > MAX_DIAGNOSTICS;
}

// Reads a file, reporting failure at `blame`, or at the file itself if `blame` has no source.
const Source *read_source(Diagnostics *diagnostics, const char *path, Span blame);

// Reports a workbook where only text will do. Returns whether the source is text.
bool require_text(Diagnostics *diagnostics, const Source *source, const char *what);

void put_diagnostics(Writer *out, const Diagnostics *diagnostics, bool colour);

// FILE:LINE:COLUMN
void put_place(Writer *out, Span span);

#endif
