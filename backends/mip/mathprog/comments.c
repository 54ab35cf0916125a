// Finds the comments that belong to a statement, and the marks in them.
#include "backends/mip/mathprog/reader.h"

typedef ARRAY(char) Letters;

typedef struct {
  Arena *arena;
  Letters comment;
  Letters meaning;
  const char *symbol;
} Notes;

static bool is_space(char c) {
  return c == ' ' || (c >= '\t' && c <= '\r');
}

// Returns the number of line ends that it passes.
static int skip_space(Text *text) {
  int line_ends = 0;
  for (; text->length > 0 && is_space(*text->start); *text = text_after(*text, 1))
    line_ends += *text->start == '\n';
  return line_ends;
}

static bool starts_with(Text text, const char *start) {
  size_t length = strlen(start);
  return (size_t)text.length >= length && memcmp(text.start, start, length) == 0;
}

static Text take_until(Text *text, const char *end) {
  Text taken = {text->start, 0};
  for (; text->length > 0 && !starts_with(*text, end); *text = text_after(*text, 1))
    taken.length++;
  return taken;
}

// Consumes a comment if the text starts with one, and gives what stands between its delimiters.
static bool take_comment(Text *text, Text *body) {
  if (text_take(text, '#')) {
    *body = take_until(text, "\n");
    return true;
  }
  if (!starts_with(*text, "/*"))
    return false;
  *text = text_after(*text, 2);
  *body = take_until(text, "*/");
  *text = text_after(*text, min_int(2, text->length));
  return true;
}

// Consumes comments up to a blank line or a token, and gives them as written.
static Text take_block(Text *text) {
  Text block = {text->start, 0};
  Text body;
  for (Text rest = *text; take_comment(&rest, &body);) {
    block.length = (int)(rest.start - block.start);
    *text = rest;
    if (skip_space(&rest) > 1)
      break;
  }
  return block;
}

static void add_words(Arena *arena, Letters *letters, Text words) {
  words = text_trim(words);
  if (letters->count > 0 && words.length > 0)
    PUSH(arena, *letters, ' ');
  for (int i = 0; i < words.length; i++)
    PUSH(arena, *letters, words.start[i]);
}

// Consumes `[…]`, in which brackets may nest, and gives what is inside.
static bool take_mark(Text *line, Text *mark) {
  if (!starts_with(*line, "["))
    return false;
  int depth = 0;
  for (int i = 0; i < line->length; i++) {
    depth += (line->start[i] == '[') - (line->start[i] == ']');
    if (depth == 0) {
      *mark = (Text){line->start + 1, i - 1};
      *line = text_trim(text_after(*line, i + 1));
      return true;
    }
  }
  return false;
}

static void add_line(Notes *notes, Text line) {
  static const char DOMINANCE[] = "[dominance]";
  line = text_trim(line);
  while (text_take(&line, '#') || text_take(&line, '*'))
    line = text_trim(line);
  add_words(notes->arena, &notes->comment, line);
  for (Text mark; take_mark(&line, &mark);)
    if (!notes->symbol && mark.length > 0 && !text_is(mark, "dominance"))
      notes->symbol = text_copy(notes->arena, mark);
  while (line.length > 0) {
    add_words(notes->arena, &notes->meaning, take_until(&line, DOMINANCE));
    line = text_after(line, min_int((int)strlen(DOMINANCE), line.length));
  }
}

static void add_block(Notes *notes, Text block) {
  for (Text body; take_comment(&block, &body); skip_space(&block)) {
    do
      add_line(notes, take_until(&body, "\n"));
    while (text_take(&body, '\n'));
  }
}

static const char *string_of(Arena *arena, Letters letters) {
  return arena_string(arena, letters.items, (size_t)letters.count);
}

// Returns where the first statement's text begins.
static int take_opening(MpReader *reader, Text before) {
  Text rest = before;
  skip_space(&rest);
  Text block = take_block(&rest);
  if (block.length == 0 || skip_space(&rest) < 2)
    return 0;
  MpModel *model = reader->model;
  if (model->statements.count == 0) {
    Notes notes = {.arena = reader->arena};
    add_block(&notes, block);
    model->opening = block;
    model->opening_comment = string_of(reader->arena, notes.comment);
    model->opening_meaning = string_of(reader->arena, notes.meaning);
  }
  return (int)(block.start - before.start) + block.length;
}

// `gap` holds nothing but comments and white space.
static Text block_above(Text gap) {
  skip_space(&gap);
  for (;;) {
    Text block = take_block(&gap);
    if (skip_space(&gap) < 2)
      return block;
  }
}

// GLPK's own examples explain a statement by a /* comment */ below it, before a blank line.
static Text block_below(Text rest) {
  Text none = {rest.start, 0};
  if (skip_space(&rest) != 1 || !starts_with(rest, "/*"))
    return none;
  Text block = take_block(&rest);
  return skip_space(&rest) > 1 ? block : none;
}

void mp_attach_comments(MpReader *reader, Span whole) {
  Text source = whole.source->text;
  if (reader->text_end == 0)
    reader->text_end = take_opening(reader, (Text){source.start, whole.offset});
  int start = reader->text_end;
  Notes notes = {.arena = reader->arena};
  add_block(&notes, block_above((Text){source.start + start, whole.offset - start}));

  reader->text_end = whole.offset + whole.length;
  Text rest = text_after(source, reader->text_end);
  Text body;
  if (skip_space(&rest) == 0 && take_comment(&rest, &body)) {
    int end = (int)(rest.start - source.start);
    Text trailing = {source.start + reader->text_end, end - reader->text_end};
    skip_space(&trailing);
    add_block(&notes, trailing);
    reader->text_end = end;
  }
  if (notes.comment.count == 0)
    add_block(&notes, block_below(text_after(source, reader->text_end)));

  MpStatement *statement = &reader->statement;
  statement->text = (Text){source.start + start, reader->text_end - start};
  statement->comment = string_of(reader->arena, notes.comment);
  statement->meaning = string_of(reader->arena, notes.meaning);
  statement->symbol = notes.symbol;
}
