// The command that lists what may be typed at a cursor.
#include "grammar/parser.h"
#include "library/editing/draft.h"

typedef struct {
  Writer *out;
  Arena *arena;
  Names offered; // folded
} Offers;

static void offer(Offers *offers, Text label, const char *kind, const char *help) {
  int known = offers->offered.keys.count;
  if (names_intern(&offers->offered, offers->arena, text_fold(offers->arena, label)) < known)
    return;
  put(offers->out, known > 0 ? ",\n  {\"label\": " : "\n  {\"label\": ");
  put_json_string(offers->out, text_copy(offers->arena, label));
  put_json_member(offers->out, "insert", as_name_token(offers->arena, label));
  put_json_member(offers->out, "kind", kind);
  put_json_member(offers->out, "help", help);
  put_char(offers->out, '}');
}

static void offer_word(Offers *offers, const Word *word) {
  offer(offers, text_of(word->text), word_kind_name(word->kind),
        arena_printf(offers->arena, "%s\n\n%s", word->help, word->example));
}

// Where the name that is being typed starts, with its quote if it has one.
static int start_of_name(Text text, int cursor) {
  int start = cursor;
  while (start > 0 && text.start[start - 1] != '\n')
    start--;
  bool is_quoted = false;
  for (Text rest = {text.start + start, cursor - start}; rest.length > 0;) {
    int32_t character = text_next(&rest);
    is_quoted ^= character == '"';
    if (!is_quoted && character != '"' && !is_word_character(character))
      start = cursor - rest.length;
  }
  return start;
}

// The parser says what it had expected when it meets a `:`, which hardly any statement takes.
static Syntax parse_up_to(Arena *arena, const Source *source, int offset) {
  Source *start = NEW(arena, Source, 1);
  *start = (Source){.name = source->name,
                    .text = text_of(arena_printf(arena, "%.*s :", offset, source->text.start))};
  Syntax syntax;
  parse_model(arena, start, true, &(Diagnostics){.arena = arena}, &syntax);
  return syntax;
}

static bool was_expected(Arena *arena, const Syntax *start, const char *name) {
  const char *quoted = arena_printf(arena, "`%s`", name);
  for (int i = 0; i < start->expected.count; i++)
    if (strcmp(start->expected.items[i], name) == 0 ||
        strcmp(start->expected.items[i], quoted) == 0)
      return true;
  return false;
}

static void offer_all(Offers *offers, const Draft *draft, const Syntax *start) {
  int colon = start->tokens.count - 2;
  if (colon < 0 || start->tokens.items[colon].kind != TOKEN_COLON ||
      start->unexpected_at != start->tokens.items[colon].span.offset)
    return;
  Surroundings around = surroundings_of(start, colon);
  if (around.is_in_table)
    return;
  bool takes_name = was_expected(offers->arena, start, "a name");
  for (const Definition *own = draft->definitions.items; own < END_OF(draft->definitions); own++)
    if (takes_name && (own->kind & names_taken(around)))
      offer(offers, own->name, name_kind_word(own->kind), own->help);
  for (const Word *word = WORDS; word < WORDS + WORD_COUNT; word++)
    if (word->token ? was_expected(offers->arena, start, word->text)
                    : takes_name && suits(word, around))
      offer_word(offers, word);
}

bw_code write_completions(Session *s, const char *argument, const char *format, Writer *out) {
  (void)format;
  Draft draft;
  if (!read_draft(s, &draft))
    return code_of_diagnostics(&s->diagnostics);
  const Source *source = draft.syntax.source;
  int cursor = cursor_offset(s, source, argument);
  if (cursor < 0)
    return BW_WRONG_CALL;
  int offset = start_of_name(source->text, cursor);
  Syntax start = parse_up_to(&s->arena, source, offset);
  put(out, "{\"replaces\": ");
  put_json_span(out, (Span){source, offset, cursor - offset});
  put(out, ", \"items\": [");
  offer_all(&(Offers){.out = out, .arena = &s->arena}, &draft, &start);
  put(out, "]}\n");
  return BW_OK;
}
