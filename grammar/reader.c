// Makes names and cells of the scanner's tokens, and advice of what it and the parser stumble over.
#include "grammar/reader.h"

#include <strings.h>

int reader_next_bytes(Reader *reader, char *buffer, int room) {
  int count = min_int(room, reader->unread.length);
  memcpy(buffer, reader->unread.start, (size_t)count);
  reader->unread = text_after(reader->unread, count);
  return count;
}

Name reader_name(Reader *reader) {
  Name name = {span_text(reader->token), reader->token};
  if (name.text.start[0] != '"')
    return name;
  name.text = (Text){name.text.start + 1, name.text.length - 2};
  if (!text_contains(name.text, '"'))
    return name;
  char *plain = NEW(reader->arena, char, name.text.length);
  int length = 0;
  for (int i = 0; i < name.text.length; i += name.text.start[i] == '"' ? 2 : 1)
    plain[length++] = name.text.start[i];
  name.text = (Text){plain, length};
  return name;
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

bool reader_check_word(Reader *reader) {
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
  static const char *const examples[] = {
      "accepts alloy steel, brass",
      "blocking until emptied",
      "cleanup 4",
      "complete after drive",
      "optional by fee",
      "capacity size 10",
      "changeover alloy { steel -> brass 3 }",
      "clock \"2027-03-01 06:00\" in minutes",
      "closed 480 to 540",
      "dates day_first",
      "duration 2.5",
      "flow wash -> big | small",
      "initial alloy steel",
      "machine oven { duration 2 }",
      "minimize total_tardiness weighted by priority then makespan",
      "orders from \"book.csv\"",
      "param K = 15",
      "separate alloy",
      "setup 0.5",
      "split orders",
      "units 3",
      "apart A, B",
      "column soak = 30 + 1.5 * thickness",
      "drop status closed",
      "keep status open, released",
      "cost 40 per batch",
      "cut orders at kg 900",
      "hold baskets 1 from quench to temper",
      "loading 0 to 960 every 1440",
      "open 0 to 480",
      "overlap low to high",
      "precede A -> B",
      "progress from \"floor.csv\"",
      "require late_orders <= 2",
      "resource baskets 40",
      "steps by part from \"routing.csv\"",
      "together A, B",
      "uses crew 1 during setup",
      "wait quench -> temper at most 60"};
  Text first = span_text(reader->line_start);
  for (int i = 0; reader->line_start.offset < reader->token.offset && i < COUNT_OF(examples); i++)
    if (strncasecmp(examples[i], first.start, (size_t)first.length) == 0 &&
        examples[i][first.length] == ' ')
      return examples[i];
  return NULL;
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

void reader_unexpected(Reader *reader, const char *found, const char **expected, int count) {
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

void note_named_files(const Reader *reader) {
  const Syntax *syntax = reader->syntax;
  const Loader *loader = &reader->diagnostics->loader;
  for (const Statement *statement = syntax->statements.items;
       loader->note && statement < END_OF(syntax->statements); statement++) {
    bool is_table = statement->kind == STATEMENT_ORDERS || statement->kind == STATEMENT_STEPS ||
                    statement->kind == STATEMENT_PROGRESS;
    if (is_table && is_present(statement->name))
      loader->note(loader->context,
                   path_beside(reader->arena, syntax->source, statement->name.text));
  }
}
