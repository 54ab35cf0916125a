// The commands that explain one word of a model, and all words of the language.
#include "grammar/parser.h"
#include "library/editing/draft.h"

// A cursor just after a name is still on it. Returns -1 if it is on none.
static int name_at(const Syntax *syntax, int cursor) {
  for (int i = 0; i < syntax->tokens.count && syntax->tokens.items[i].span.offset <= cursor; i++) {
    Token token = syntax->tokens.items[i];
    bool is_named = is_name_token(token.kind) || token.kind == TOKEN_CELL;
    if (is_named && cursor <= token.span.offset + token.span.length)
      return i;
  }
  return -1;
}

static const Definition *find_definition(const Draft *draft, Span token, unsigned kinds) {
  Text key = text_fold(draft->arena, unquoted(draft->arena, span_text(token)));
  const Definition *found = NULL;
  for (const Definition *own = draft->definitions.items; own < END_OF(draft->definitions); own++) {
    if (own->place.source == token.source && own->place.offset == token.offset)
      return own;
    if (!found && (own->kind & kinds) && text_equal(text_fold(draft->arena, own->name), key))
      found = own;
  }
  return found;
}

static const Word *word_meant(Text text, Surroundings around, const Definition *definition) {
  if (definition)
    return definition->kind == COLUMN_NAME ? find_word(text, WORD_COLUMN, WORD_COLUMN) : NULL;
  if (around.is_in_table)
    return NULL;
  for (const Word *word = WORDS; word < WORDS + WORD_COUNT; word++)
    if (text_is(text, word->text) && suits(word, around))
      return word;
  return keyword_token(text) ? find_word(text, WORD_STATEMENT, WORD_PART) : NULL;
}

static void put_word(Writer *out, const Word *word) {
  put(out, "{\"word\": ");
  put_json_string(out, word->text);
  put_json_member(out, "kind", word_kind_name(word->kind));
  put_json_member(out, "help", word->help);
  put_json_member(out, "example", word->example);
  put_char(out, '}');
}

static void put_definition(Writer *out, const Definition *definition) {
  put(out, ", \"definition\": {\"help\": ");
  put_json_string(out, definition->help);
  put_json_member(out, "kind", name_kind_word(definition->kind));
  // A workbook has no lines to go to.
  if (!definition->place.source->sheet) {
    put_json_member(out, "file", definition->place.source->name);
    put(out, ", \"span\": ");
    put_json_span(out, definition->place);
  }
  put_char(out, '}');
}

static void put_description(Writer *out, const Draft *draft, int index) {
  Span token = draft->syntax.tokens.items[index].span;
  Surroundings around = surroundings_of(&draft->syntax, index);
  const Definition *definition =
      find_definition(draft, token, around.is_in_table ? 0 : names_taken(around));
  const Word *word = word_meant(span_text(token), around, definition);
  put(out, "\"span\": ");
  put_json_span(out, token);
  if (word) {
    put(out, ", \"word\": ");
    put_word(out, word);
  }
  if (definition)
    put_definition(out, definition);
}

bw_code write_description(Session *s, const char *argument, const char *format, Writer *out) {
  (void)format;
  Draft draft;
  if (!read_draft(s, &draft))
    return code_of_diagnostics(&s->diagnostics);
  int cursor = cursor_offset(s, draft.syntax.source, argument);
  if (cursor < 0)
    return BW_WRONG_CALL;
  int index = name_at(&draft.syntax, cursor);
  put_char(out, '{');
  if (index >= 0)
    put_description(out, &draft, index);
  put(out, "}\n");
  return BW_OK;
}

bw_code write_words(Session *s, const char *argument, const char *format, Writer *out) {
  (void)s;
  (void)argument;
  (void)format;
  put(out, "{\"words\": [");
  for (int i = 0; i < WORD_COUNT; i++) {
    put(out, i > 0 ? ",\n  " : "\n  ");
    put_word(out, &WORDS[i]);
  }
  put(out, "]}\n");
  return BW_OK;
}
