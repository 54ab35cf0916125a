// Makes names and cells of the scanner's tokens, and advice of what it and the parser stumble over.
#include "grammar/reader.h"

#include "grammar/parser.h"
#include "grammar/words.h"

int reader_next_bytes(Reader *reader, char *buffer, int room) {
  int count = min_int(room, reader->unread.length);
  memcpy(buffer, reader->unread.start, (size_t)count);
  reader->unread = text_after(reader->unread, count);
  return count;
}

Name reader_name(Reader *reader) {
  return (Name){unquoted(reader->arena, span_text(reader->token)), reader->token};
}

void reader_add_cell(Reader *reader) {
  Text text = span_text(reader->token);
  if (text.start[0] == '"')
    text = reader_name(reader).text;
  else if (text.length == 1 && text.start[0] == '-')
    text.length = 0;
  PUSH(reader->arena, reader->table->cells, cell_of(text, CELL_TEXT, reader->token.offset));
}

void reader_end_row(Reader *reader) {
  Table *table = reader->table;
  int first = table->rows.count > 0 ? LAST(table->rows).first + LAST(table->rows).count : 0;
  if (table->cells.count > first)
    PUSH(reader->arena, table->rows, (Range){first, table->cells.count - first});
}

static const char *token_excerpt(const Reader *reader) {
  return text_excerpt(reader->diagnostics->arena, span_text(reader->token));
}

void reader_open_quote(Reader *reader) {
  diagnose(reader->diagnostics, E_OPEN_QUOTE, reader->token, "this quote is never closed");
  hint(reader->diagnostics, "close it on the same line; inside quotes, write \"\" for a quote");
}

void reader_text_after_quote(Reader *reader) {
  diagnose(reader->diagnostics, E_OPEN_QUOTE, reader->token, "text follows the closing quote");
  hint(reader->diagnostics, "put a space between cells; inside quotes, write \"\" for a quote");
}

void reader_word_with_digit(Reader *reader) {
  diagnose(reader->diagnostics, E_BAD_CHARACTER, reader->token,
           "`%s` is neither a number nor a word", token_excerpt(reader));
  hint(reader->diagnostics,
       "a name, a date or a length of time such as \"90 min\" goes in double quotes");
}

static int count_words(Text text) {
  int count = 0;
  bool is_quoted = false;
  for (int i = 0; i < text.length; i++) {
    bool follows_gap = i == 0 || strchr(" \t", text.start[i - 1]);
    if (!is_quoted && i > 0 &&
        (strchr(";}", text.start[i]) || (follows_gap && text.start[i] == '#')))
      break;
    count += !is_quoted && follows_gap && !strchr(" \t", text.start[i]);
    is_quoted ^= text.start[i] == '"';
  }
  return count;
}

// Order numbers are often written as #1001.
void reader_comment_in_table(Reader *reader) {
  Text comment = span_text(reader->token);
  const Table *table = reader->table;
  if (comment.length < 2 || !is_digit(comment.start[1]) || table->rows.count == 0)
    return;
  int cells_before = table->cells.count - LAST(table->rows).first - LAST(table->rows).count;
  if (cells_before + count_words(comment) != table->rows.items[0].count)
    return;
  diagnose(reader->diagnostics, E_AMBIGUOUS, reader->token, "this could be a comment, or cells");
  hint(reader->diagnostics,
       "put a cell that starts with `#` in double quotes, or a space after the `#` of a comment");
}

void reader_stray_character(Reader *reader, Span span) {
  Text text = span_text(span);
  int32_t character = text_next(&text);
  span.length -= text.length;
  if (character > ' ' && character < 0x7F)
    diagnose(reader->diagnostics, E_BAD_CHARACTER, span, "unexpected character `%c`", character);
  else
    diagnose(reader->diagnostics, E_BAD_CHARACTER, span, "unexpected character U+%04X",
             (unsigned)character);
  if (character == '\'' || (character >= 0x2018 && character <= 0x201F))
    hint(reader->diagnostics, "use plain double quotes: \"like this\"");
  else if (character == 0x2264 || character == 0x2265)
    hint(reader->diagnostics, "write a limit as `<=`, `>=` or `=`");
  else if (character == 0x2192)
    hint(reader->diagnostics, "write an arrow as `->`");
  else if (text_trim(span_text(span)).length == 0)
    hint(reader->diagnostics, "it is an unusual space; type an ordinary one");
  else
    hint(reader->diagnostics, "a name or date with other characters goes in double quotes");
}

static bool check_characters(Reader *reader) {
  Text word = span_text(reader->token);
  for (Text rest = word; rest.length > 0;) {
    Span here = {reader->token.source, reader->token.offset + word.length - rest.length,
                 rest.length};
    if (!is_word_character(text_next(&rest))) {
      reader_stray_character(reader, here);
      return false;
    }
  }
  return true;
}

static const char *listed(Arena *arena, const char **names, int count) {
  const char *list = count > 0 ? names[0] : "nothing";
  for (int i = 1; i < count; i++)
    list = arena_printf(arena, "%s%s%s", list, i + 1 < count ? ", " : " or ", names[i]);
  return list;
}

// How the line that holds the latest token should look, or NULL.
static const char *example_line(const Reader *reader) {
  const Word *word = find_word(span_text(reader->line_start), WORD_STATEMENT, WORD_LINE);
  return word && reader->line_start.offset < reader->token.offset ? word->example : NULL;
}

static bool is_unit_of_time(Text word) {
  static const char *const units[] = {"s",    "min",   "mins", "minutes", "h",
                                      "hour", "hours", "d",    "days"};
  for (int i = 0; i < COUNT_OF(units); i++)
    if (text_is(word, units[i]))
      return true;
  return false;
}

// As in `A-1`, where a name was meant.
static bool splits_a_name(Span token) {
  const char *at = span_text(token).start;
  return token.offset > 0 && text_is(span_text(token), "-") && is_ascii_letter(at[-1]);
}

static void report_unexpected(Reader *reader, const char *found, const char **expected, int count) {
  Diagnostics *diagnostics = reader->diagnostics;
  Text text = span_text(reader->token);
  if (text.length == 0 && reader->depth > 0) {
    diagnose(diagnostics, E_SYNTAX, reader->open_brace, "this `{` is never closed");
    hint(diagnostics, "end the block with `}`");
    return;
  }
  bool visible = text.length > 0 && text.start[0] != '\n';
  diagnose(diagnostics, E_SYNTAX, reader->token, "unexpected %s",
           visible ? arena_printf(diagnostics->arena, "`%s`", token_excerpt(reader)) : found);
  Suggestion suggestion = {.wanted = text};
  for (int i = 0; i < count; i++)
    if (expected[i][0] == '`' && is_ascii_letter(expected[i][1]))
      suggestion_consider(
          &suggestion, arena_string(diagnostics->arena, expected[i] + 1, strlen(expected[i]) - 2));
  const char *example = example_line(reader);
  Text after = text_after(reader->token.source->text, reader->token.offset + reader->token.length);
  if (text_is(text, "maximize") || text_is(text, "maximise"))
    hint(diagnostics, "every goal is a cost, so write `minimize`");
  else if (text_is(text, "<") && text_take(&after, '-'))
    hint(diagnostics, "arrows point right; write one line for each direction");
  else if (is_unit_of_time(text))
    hint(diagnostics, "with a `clock`, a length of time goes in double quotes: \"30 min\"");
  else if (splits_a_name(reader->token))
    hint(diagnostics, "a name with `-` in it goes in double quotes");
  else if (suggestion.best)
    hint_suggestion(diagnostics, &suggestion);
  else if (example)
    hint(diagnostics, "expected %s, as in `%s`", listed(diagnostics->arena, expected, count),
         example);
  else
    hint(diagnostics, "expected %s", listed(diagnostics->arena, expected, count));
}

void reader_unexpected(Reader *reader, const char *found, const char **expected, int count) {
  reader->last_fault = reader->syntax->unexpected_at = reader->token.offset;
  reader->syntax->expected =
      (Words){CLONE(reader->arena, const char *, expected, count), count, count};
  // The slip may have been for another word.
  if (reader->last_slip != reader->line_start.offset)
    report_unexpected(reader, found, expected, count);
}

// The word that the latest is likely to stand for, where only a keyword can; otherwise NULL.
static const char *meant_keyword(const Reader *reader) {
  bool is_in_machine = reader->depth == 1 && reader->statement_kind == TOKEN_MACHINE;
  if (!ends_a_line(reader->previous_kind) || (reader->depth > 0 && !is_in_machine))
    return NULL;
  Suggestion suggestion = {.wanted = span_text(reader->token)};
  for (const Word *word = WORDS; word < WORDS + WORD_COUNT; word++)
    if (word->kind == (is_in_machine ? WORD_LINE : WORD_STATEMENT))
      suggestion_consider(&suggestion, word->text);
  return suggestion.best;
}

int reader_word(Reader *reader) {
  int keyword = keyword_token(span_text(reader->token));
  if (keyword)
    return keyword;
  if (!check_characters(reader))
    return TOKEN_MODEL_error;
  const char *meant = meant_keyword(reader);
  if (!meant)
    return TOKEN_WORD;
  const char *expected = arena_printf(reader->arena, "`%s`", meant);
  report_unexpected(reader, "a name", &expected, 1);
  reader->last_slip = reader->token.offset;
  return keyword_token(text_of(meant));
}

void reader_skip(Reader *reader, Span span) {
  PUSH(reader->arena, reader->syntax->skipped, span);
}

// A machine is whole without its faulty lines.
void reader_add_statement(Reader *reader, Statement statement, Span span) {
  statement.span = span;
  statement.is_faulty = statement.kind != STATEMENT_MACHINE && reader->last_fault >= span.offset;
  if (statement.is_faulty)
    reader_skip(reader, span);
  PUSH(reader->arena, reader->syntax->statements, statement);
}

void reader_add_line(Reader *reader, Statement line, Span span) {
  line.span = span;
  if (reader->last_fault >= span.offset)
    reader_skip(reader, span);
  else
    PUSH(reader->arena, reader->syntax->lines, line);
}

void note_named_files(const Reader *reader) {
  const Syntax *syntax = reader->syntax;
  const Loader *loader = &reader->diagnostics->loader;
  for (const Statement *statement = syntax->statements.items;
       loader->note && statement < END_OF(syntax->statements); statement++) {
    bool is_table = statement->kind == STATEMENT_ORDERS || statement->kind == STATEMENT_STEPS ||
                    statement->kind == STATEMENT_PROGRESS;
    if (is_table && is_present(statement->table.file))
      loader->note(loader->context,
                   path_beside(reader->arena, syntax->source, statement->table.file.text));
  }
}
