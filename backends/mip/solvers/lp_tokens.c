#include "backends/mip/solvers/lp_tokens.h"

#include <stdlib.h>

#define SPACES " \t\r\n\f"

// `2e1` is a number, and `2e` is twice the variable `e`.
static int number_length(const char *start) {
  size_t length = strspn(start, "0123456789.");
  if (start[length] != 'e' && start[length] != 'E')
    return (int)length;
  size_t exponent = length + 1;
  exponent += start[exponent] == '+' || start[exponent] == '-';
  size_t digits = strspn(start + exponent, "0123456789");
  return (int)(digits > 0 ? exponent + digits : length);
}

static void read_number(LpToken *token) {
  char digits[400] = {0};
  token->text.length = number_length(token->text.start);
  memcpy(digits, token->text.start, (size_t)min_int(token->text.length, COUNT_OF(digits) - 1));
  char *end = NULL;
  token->number = strtod(digits, &end);
  token->kind = end - digits == token->text.length ? LP_NUMBER : LP_OTHER;
}

static void read_relation(LpToken *token) {
  token->text.length = min_int(2, (int)strspn(token->text.start, "<>="));
  bool is_less = text_contains(token->text, '<');
  bool is_greater = text_contains(token->text, '>');
  token->kind = is_less && is_greater ? LP_OTHER : LP_RELATION;
  token->sense = EQUAL_TO;
  if (is_less)
    token->sense = AT_MOST;
  if (is_greater)
    token->sense = AT_LEAST;
}

// SCIP keeps brackets in names. Within them may stand what would end a name, as in `x[a-1]`.
static int name_length(const char *start) {
  int length = 0;
  for (bool is_inside = false; !strchr(SPACES "\\", start[length]); length++) {
    char c = start[length];
    if (!is_inside && strchr("+-<>=:*^", c))
      break;
    is_inside = c == '[' || (is_inside && c != ']');
  }
  return length;
}

// A comment runs from a backslash to the end of its line.
static const char *skip_gap(const char *at, bool *starts_line) {
  for (; *at && strchr(SPACES "\\", *at); at++) {
    if (*at == '\\')
      at += strcspn(at, "\n") - 1;
    *starts_line |= *at == '\n';
  }
  return at;
}

LpToken next_lp_token(Text text, const LpToken *previous) {
  LpToken token = {.kind = LP_OTHER, .starts_line = !previous};
  const char *at = previous ? previous->text.start + previous->text.length : text.start;
  at = skip_gap(at, &token.starts_line);
  token.text = (Text){at, 1};
  token.is_indented = at > text.start && at[-1] != '\n';
  if (*at == '\0') {
    token.kind = LP_END;
    token.text.length = 0;
  } else if (is_digit(*at) || *at == '.') {
    read_number(&token);
  } else if (strchr("<>=", *at)) {
    read_relation(&token);
  } else if (*at == '+' || *at == '-') {
    token.kind = LP_SIGN;
    token.number = *at == '+' ? 1 : -1;
  } else if (*at == ':') {
    token.kind = LP_COLON;
  } else if (!strchr("[]*^", *at)) {
    token.kind = LP_NAME;
    token.text.length = name_length(at);
  }
  return token;
}
