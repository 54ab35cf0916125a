#include "grammar/layout.h"

#include "grammar/parser.h"
#include "grammar/words.h"

#include <assert.h>

enum { WIDEST_ALIGNED_CELL = 60 };

typedef struct {
  Writer *out;
  IntArray widths; // of the table's columns
  int depth;
  int on_line;     // tokens written since the last line break
  int line_ends;   // seen in the source since the last token written
  bool break_due;  // the next token starts a line
  bool gap_due;    // and has an empty line before it
  bool after_sign; // the last token was a unary + or -
  bool in_pairs;   // inside braces whose lines start with names, not keywords
  bool has_pairs;  // the current statement's block would be such a one
  Token last;
} Layout;

static bool is_function(Text word) {
  return find_word(word, WORD_FUNCTION, WORD_FUNCTION) != NULL;
}

// Of the table that these tokens start, if they start one.
static IntArray column_widths(Arena *arena, const Token *token) {
  IntArray widths = {0};
  for (int column = 0; token->kind != TOKEN_CLOSE && token->kind != TOKEN_END; token++) {
    if (token->kind != TOKEN_CELL) {
      column = 0;
      continue;
    }
    if (column == widths.count)
      PUSH(arena, widths, 0);
    int width = min_int(text_width(span_text(token->span)), WIDEST_ALIGNED_CELL);
    widths.items[column] = max_int(widths.items[column], width);
    column++;
  }
  return widths;
}

static int spaces_before(const Layout *layout, Token token) {
  int last = layout->last.kind;
  if (token.kind == TOKEN_COMMENT)
    return 2;
  if (token.kind == TOKEN_CELL) {
    assert(layout->widths.items && layout->on_line <= layout->widths.count);
    return 2 + max_int(0, layout->widths.items[layout->on_line - 1] -
                              text_width(span_text(layout->last.span)));
  }
  bool is_call = token.kind == TOKEN_LEFT && is_function(span_text(layout->last.span));
  return !(is_call || layout->after_sign || last == TOKEN_LEFT || token.kind == TOKEN_RIGHT ||
           token.kind == TOKEN_COMMA || token.kind == TOKEN_COLON);
}

static void put_token(Layout *layout, Token token) {
  Text text = span_text(token.span);
  if (token.kind == TOKEN_COMMENT) {
    put_text(layout->out, text_trim(text));
  } else if (layout->on_line == 0 && is_keyword_token(token.kind) && !layout->in_pairs) {
    for (int i = 0; i < text.length; i++)
      put_char(layout->out, (char)(text.start[i] | ' '));
  } else {
    put_text(layout->out, text);
  }
}

static void start_line(Layout *layout, Token token) {
  if (layout->last.span.source) {
    bool at_brace = layout->last.kind == TOKEN_OPEN || token.kind == TOKEN_CLOSE;
    put(layout->out, layout->gap_due || (layout->line_ends > 1 && !at_brace) ? "\n\n" : "\n");
  }
  put_repeated(layout->out, "  ", layout->depth);
  layout->on_line = 0;
  layout->break_due = layout->gap_due = false;
}

static void lay_out(Layout *layout, Token token) {
  if (token.kind == TOKEN_CLOSE) {
    layout->depth--;
    layout->in_pairs = false;
  }
  bool trailing_comment =
      token.kind == TOKEN_COMMENT && layout->line_ends == 0 && layout->on_line > 0;
  bool joins_header = token.kind == TOKEN_OPEN && layout->last.kind != TOKEN_COMMENT;
  bool breaks =
      !trailing_comment && !joins_header && (layout->break_due || token.kind == TOKEN_CLOSE);
  if (breaks || !layout->last.span.source)
    start_line(layout, token);
  else
    put_repeated(layout->out, " ", spaces_before(layout, token));
  put_token(layout, token);

  int last = layout->on_line > 0 ? layout->last.kind : TOKEN_NEWLINE;
  bool after_operand = last == TOKEN_NUMBER || last == TOKEN_RIGHT ||
                       (is_name_token(last) && layout->on_line > 1 && last != TOKEN_TO);
  layout->after_sign = (token.kind == TOKEN_MINUS || token.kind == TOKEN_PLUS) && !after_operand;
  if (layout->on_line == 0 && token.kind != TOKEN_OPEN && token.kind != TOKEN_COMMENT)
    layout->has_pairs = token.kind != TOKEN_MACHINE;
  if (token.kind == TOKEN_OPEN) {
    layout->depth++;
    layout->in_pairs = layout->has_pairs;
    layout->break_due = true;
  }
  layout->gap_due |= token.kind == TOKEN_CLOSE && layout->depth == 0;
  layout->on_line++;
  layout->line_ends = 0;
  layout->last = token;
}

void put_layout(Writer *out, const Syntax *syntax) {
  Arena scratch = {0};
  Layout layout = {.out = out, .break_due = true};
  for (int i = 0; i < syntax->tokens.count; i++) {
    Token token = syntax->tokens.items[i];
    if (token.kind == TOKEN_OPEN)
      layout.widths = column_widths(&scratch, &syntax->tokens.items[i]);
    if (token.kind == TOKEN_NEWLINE || token.kind == TOKEN_SEMICOLON || token.kind == TOKEN_END) {
      layout.break_due = true;
      layout.line_ends += token.kind == TOKEN_NEWLINE;
    } else {
      lay_out(&layout, token);
    }
  }
  if (layout.last.span.source)
    put_char(out, '\n');
  arena_free(&scratch);
}
