#include "library/editing/draft.h"

#include "grammar/parser.h"

const char *name_kind_word(NameKind kind) {
  switch (kind) {
  case PARAM_NAME:
    return "param";
  case MACHINE_NAME:
    return "machine";
  case RESOURCE_NAME:
    return "resource";
  default:
    return "column";
  }
}

void put_json_span(Writer *out, Span span) {
  LineView start = span_line(span);
  LineView end = span_line((Span){span.source, span.offset + span.length, 0});
  put_format(out, "{\"line\": %d, \"column\": %d, \"end_line\": %d, \"end_column\": %d}",
             start.line, start.column, end.line, end.column);
}

// The line that holds the span, which says all that there is to say of a definition.
static const char *line_of(Arena *arena, Span span) {
  int start = span.offset;
  const char *text = span.source->text.start;
  while (start > 0 && !strchr("\n;", text[start - 1]))
    start--;
  return text_copy(arena, text_trim((Text){text + start, (int)strcspn(text + start, "\n;")}));
}

static NameKind kind_defined_by(int token) {
  switch (token) {
  case TOKEN_PARAM:
    return PARAM_NAME;
  case TOKEN_MACHINE:
    return MACHINE_NAME;
  case TOKEN_RESOURCE:
    return RESOURCE_NAME;
  case TOKEN_COLUMN:
    return COLUMN_NAME;
  default:
    return 0;
  }
}

// By their tokens, since a statement that is being typed does not parse.
static void define_declared_names(Draft *draft) {
  const Token *tokens = draft->syntax.tokens.items;
  for (int i = 0; i + 1 < draft->syntax.tokens.count; i++) {
    NameKind kind = kind_defined_by(tokens[i].kind);
    Token name = tokens[i + 1];
    if (kind && (i == 0 || ends_a_line(tokens[i - 1].kind)) && is_name_token(name.kind))
      PUSH(draft->arena, draft->definitions,
           (Definition){kind, unquoted(draft->arena, span_text(name.span)), name.span,
                        line_of(draft->arena, name.span)});
  }
}

static void define_renamed_columns(Draft *draft, RenamingList renamings) {
  for (const RenamingNode *own = renamings.items; own < END_OF(renamings); own++)
    PUSH(draft->arena, draft->definitions,
         (Definition){COLUMN_NAME, own->name.text, own->name.span,
                      line_of(draft->arena, own->name.span)});
}

static void define_headers(Draft *draft) {
  for (const Header *own = draft->headers.items; own < END_OF(draft->headers); own++) {
    const char *help = arena_printf(draft->arena, "A column of the %s%s%s",
                                    own->is_of_orders ? "orders" : "routing table",
                                    *own->first ? ", which starts with " : "", own->first);
    PUSH(draft->arena, draft->definitions,
         (Definition){COLUMN_NAME, text_of(own->name), own->place, help});
  }
}

bool read_draft(Session *s, Draft *draft) {
  *draft = (Draft){.arena = &s->arena};
  const Source *source = model_source(s);
  if (!source || !require_text(&s->diagnostics, source, "a model"))
    return false;
  const Syntax *syntax = &draft->syntax;
  parse_model(&s->arena, source, true, &(Diagnostics){.arena = &s->arena}, &draft->syntax);
  define_declared_names(draft);
  for (const Statement *own = syntax->statements.items; own < END_OF(syntax->statements); own++)
    if (own->kind == STATEMENT_ORDERS || own->kind == STATEMENT_STEPS)
      define_renamed_columns(draft, own->table.renamings);
  draft->headers = list_headers(&s->arena, syntax, s->diagnostics.loader);
  define_headers(draft);
  return true;
}

static bool take_ordinal(Text *text, int64_t *number) {
  bool is_read = parse_short_whole(text_take_digits(text), number);
  *number /= MILLION;
  return is_read && *number > 0;
}

int cursor_offset(Session *s, const Source *source, const char *position) {
  Text given = text_of(position ? position : "");
  int64_t line = 0;
  int64_t column = 0;
  if (!take_ordinal(&given, &line) || !text_take(&given, ':') || !take_ordinal(&given, &column)) {
    complain(s, "the position must be LINE:COLUMN, each from 1");
    return -1;
  }
  Text rest = source->text;
  while (line > 1 && rest.length > 0)
    line -= text_next(&rest) == '\n';
  for (; column > 1 && rest.length > 0 && rest.start[0] != '\n'; column--)
    text_next(&rest);
  return source->text.length - rest.length;
}
