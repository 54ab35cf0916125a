// What the scanner and the parser share while they read one model.
#ifndef GRAMMAR_READER_H
#define GRAMMAR_READER_H

#include "grammar/syntax.h"

enum { MAX_NESTING = 1000, MAX_STATEMENT_TOKENS = 2000000 };

typedef struct {
  Arena *arena;
  Syntax *syntax;
  Diagnostics *diagnostics;
  bool keep_tokens;
  void *scanner;
  Text unread; // by the scanner

  Span token;      // the latest, comments included
  Span line_start; // the first token of the latest statement or machine line
  int previous_kind;
  int token_count; // outside tables
  int depth;       // of braces
  Span open_brace;
  int statement_kind;   // of the first token of the latest statement
  int statement_length; // in tokens so far
  Table *coming_table;  // that a `{` would open now, or NULL
  Table *table;         // that is being read, or NULL
  int last_fault;       // the offset of the latest token that could not be taken, or -1
  int last_slip;        // the same for a word that was taken for a keyword
  bool gave_up;         // a limit was passed, so the rest is not read
} Reader;

// Fills the scanner's buffer, and returns the number of bytes.
int reader_next_bytes(Reader *reader, char *buffer, int room);

// Adds the latest token to the table's open row.
void reader_add_cell(Reader *reader);
void reader_end_row(Reader *reader);

// The latest token's text, without quotes if it has them.
Name reader_name(Reader *reader);

// Each reports why the latest token cannot be read.
void reader_open_quote(Reader *reader);
void reader_text_after_quote(Reader *reader);
void reader_word_with_digit(Reader *reader);
void reader_comment_in_table(Reader *reader);
void reader_stray_character(Reader *reader, Span span);

// The kind of token that the latest word is. It reports a character that is no letter or digit. A
// slip for a line's first word is reported too, and then read as that word.
int reader_word(Reader *reader);

void reader_add_statement(Reader *reader, Statement statement, Span span);
void reader_add_line(Reader *reader, Statement line, Span span);
void reader_skip(Reader *reader, Span span);

// `expected` holds the names of the tokens that could have come, keywords and signs in backticks.
void reader_unexpected(Reader *reader, const char *found, const char **expected, int count);

// A file that the model names is an input, even if this run does not read it.
void note_named_files(const Reader *reader);

#endif
