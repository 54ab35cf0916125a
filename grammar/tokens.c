// Kinds of token, and names with their quotes and without.
#include "grammar/parser.h"

bool ends_a_line(int token_kind) {
  return token_kind == TOKEN_NEWLINE || token_kind == TOKEN_SEMICOLON || token_kind == TOKEN_OPEN;
}

bool is_keyword_token(int token_kind) {
  return token_kind >= TOKEN_ACCEPTS && token_kind <= TOKEN_WEIGHTED;
}

bool is_name_token(int token_kind) {
  return token_kind == TOKEN_WORD || token_kind == TOKEN_STRING || is_keyword_token(token_kind);
}

// A table opens after `orders` or `progress`, or after `steps by COLUMN`.
bool opens_table(int first_token_kind, int token_count) {
  if (first_token_kind == TOKEN_STEPS)
    return token_count == 3;
  return (first_token_kind == TOKEN_ORDERS || first_token_kind == TOKEN_PROGRESS) &&
         token_count == 1;
}

Text unquoted(Arena *arena, Text token) {
  if (token.start[0] != '"')
    return token;
  Text inside = {token.start + 1, token.length - 2};
  if (!text_contains(inside, '"'))
    return inside;
  char *plain = NEW(arena, char, inside.length);
  int length = 0;
  for (int i = 0; i < inside.length; i += inside.start[i] == '"' ? 2 : 1)
    plain[length++] = inside.start[i];
  return (Text){plain, length};
}

const char *as_name_token(Arena *arena, Text name) {
  bool is_word = name.length > 0 && !is_digit(name.start[0]);
  for (Text rest = name; rest.length > 0;)
    is_word &= is_word_character(text_next(&rest));
  if (is_word)
    return text_copy(arena, name);
  char *quoted = NEW(arena, char, 2 * name.length + 3);
  int length = 0;
  quoted[length++] = '"';
  for (int i = 0; i < name.length; i++) {
    // A header may have a line end, which reads as a space.
    quoted[length++] = (char)(name.start[i] == '\n' ? ' ' : name.start[i]);
    if (name.start[i] == '"')
      quoted[length++] = '"';
  }
  quoted[length] = '"';
  return quoted;
}
