#include "base/text.h"

#include "base/number.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

enum { REPLACEMENT_CHARACTER = 0xFFFD, EXCERPT_BYTES = 60, LONGEST_SUGGESTION = 40 };

Text text_of(const char *string) {
  return (Text){string, (int)strlen(string)};
}

char *text_copy(Arena *arena, Text text) {
  return arena_string(arena, text.start, (size_t)text.length);
}

bool text_equal(Text a, Text b) {
  return a.length == b.length && (a.length == 0 || memcmp(a.start, b.start, (size_t)a.length) == 0);
}

bool text_contains(Text text, char c) {
  return text.length > 0 && memchr(text.start, c, (size_t)text.length) != NULL;
}

static char lower(char c) {
  return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

bool text_is(Text text, const char *word) {
  for (int i = 0; i < text.length; i++)
    if (word[i] == '\0' || lower(text.start[i]) != lower(word[i]))
      return false;
  return word[text.length] == '\0';
}

int32_t text_next(Text *text) {
  utf8proc_int32_t character = (unsigned char)text->start[0];
  int bytes = 1;
  if (character >= 0x80)
    bytes = (int)utf8proc_iterate((const utf8proc_uint8_t *)text->start, text->length, &character);
  *text = text_after(*text, max_int(bytes, 1));
  return bytes > 0 ? character : REPLACEMENT_CHARACTER;
}

static bool is_space(int32_t character) {
  if (character < 0x80)
    return character == ' ' || (character >= '\t' && character <= '\r');
  return character == 0x200B || character == 0xFEFF ||
         utf8proc_category(character) == UTF8PROC_CATEGORY_ZS;
}

static bool is_continuation(char byte) {
  return ((unsigned char)byte & 0xC0) == 0x80;
}

static bool is_visible_ascii(char byte) {
  return byte > ' ' && byte < 0x7F;
}

Text text_trim(Text text) {
  if (text.length > 0 && is_visible_ascii(text.start[0]) &&
      is_visible_ascii(text.start[text.length - 1]))
    return text;
  for (Text rest = text; rest.length > 0 && is_space(text_next(&rest));)
    text = rest;
  while (text.length > 0) {
    int last = text.length - 1;
    while (last > 0 && is_continuation(text.start[last]))
      last--;
    Text tail = text_after(text, last);
    if (!is_space(text_next(&tail)))
      break;
    text.length = last;
  }
  return text;
}

static Text map_unicode(Arena *arena, Text text, int options) {
  const utf8proc_uint8_t *bytes = (const utf8proc_uint8_t *)text.start;
  options |= UTF8PROC_STABLE | UTF8PROC_COMPOSE;
  utf8proc_ssize_t count =
      utf8proc_decompose(bytes, text.length, NULL, 0, (utf8proc_option_t)options);
  if (count < 0)
    return text;
  utf8proc_int32_t *characters = NEW(arena, utf8proc_int32_t, count + 1);
  utf8proc_decompose(bytes, text.length, characters, count, (utf8proc_option_t)options);
  utf8proc_ssize_t length = utf8proc_reencode(characters, count, (utf8proc_option_t)options);
  return length < 0 ? text : (Text){(const char *)characters, (int)length};
}

Text text_composed(Arena *arena, Text text) {
  return text_is_ascii(text) ? text : map_unicode(arena, text, 0);
}

Text text_skeleton(Arena *arena, Text text) {
  Text mapped = map_unicode(
      arena, text, UTF8PROC_CASEFOLD | UTF8PROC_COMPAT | UTF8PROC_STRIPMARK | UTF8PROC_IGNORE);
  char *bones = NEW(arena, char, mapped.length + 1);
  int length = 0;
  for (int i = 0; i < mapped.length; i++)
    if (mapped.start[i] != ' ' && mapped.start[i] != '_' && (i == 0 || mapped.start[i] != '-'))
      bones[length++] = mapped.start[i];
  return (Text){bones, length};
}

Text text_fold(Arena *arena, Text text) {
  text = text_trim(text);
  bool has_capital = false;
  for (int i = 0; i < text.length; i++) {
    if ((unsigned char)text.start[i] >= 0x80)
      return map_unicode(arena, text, UTF8PROC_CASEFOLD);
    has_capital |= lower(text.start[i]) != text.start[i];
  }
  if (!has_capital)
    return text;
  char *folded = text_copy(arena, text);
  for (int i = 0; i < text.length; i++)
    folded[i] = lower(folded[i]);
  return (Text){folded, text.length};
}

bool is_control(int32_t character) {
  bool reorders_text =
      (character >= 0x2028 && character <= 0x202E) || (character >= 0x2066 && character <= 0x2069);
  return character < ' ' || (character >= 0x7F && character <= 0x9F) || reorders_text ||
         character == 0xFFFE || character == 0xFFFF;
}

bool is_word_character(int32_t character) {
  utf8proc_category_t category = utf8proc_category(character);
  return character == '_' || (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NO);
}

int character_width(int32_t character) {
  return character < 0x80 || is_control(character) ? 1 : utf8proc_charwidth(character);
}

int text_width(Text text) {
  int width = 0;
  while (text.length > 0)
    width += character_width(text_next(&text));
  return width;
}

const char *text_excerpt(Arena *arena, Text text) {
  if (text.length <= EXCERPT_BYTES)
    return text_copy(arena, text);
  int length = EXCERPT_BYTES;
  while (length > 0 && is_continuation(text.start[length]))
    length--;
  return arena_printf(arena, "%.*s…", length, text.start);
}

// Edit distance in which swapping two neighbouring letters counts as one slip.
static int edit_distance(Text a, Text b) {
  int table[LONGEST_SUGGESTION + 1][LONGEST_SUGGESTION + 1] = {{0}};
  for (int i = 0; i <= a.length; i++) {
    for (int j = 0; j <= b.length; j++) {
      if (i == 0 || j == 0) {
        table[i][j] = i + j;
        continue;
      }
      char x = lower(a.start[i - 1]);
      char y = lower(b.start[j - 1]);
      int best =
          min_int(table[i - 1][j - 1] + (x != y), min_int(table[i - 1][j], table[i][j - 1]) + 1);
      if (i > 1 && j > 1 && x == lower(b.start[j - 2]) && y == lower(a.start[i - 2]))
        best = min_int(best, table[i - 2][j - 2] + 1);
      table[i][j] = best;
    }
  }
  return table[a.length][b.length];
}

void suggestion_consider(Suggestion *suggestion, const char *candidate) {
  Text text = text_of(candidate);
  int longer = max_int(text.length, suggestion->wanted.length);
  if (longer > LONGEST_SUGGESTION)
    return;
  int distance = edit_distance(suggestion->wanted, text);
  bool near = distance < longer && distance <= (longer + 2) / 3;
  if (near && (!suggestion->best || distance < suggestion->distance)) {
    suggestion->best = candidate;
    suggestion->distance = distance;
  }
}

bool text_is_ascii(Text text) {
  for (int i = 0; i < text.length; i++)
    if ((unsigned char)text.start[i] >= 0x80)
      return false;
  return true;
}

bool text_has_digit(Text text) {
  for (int i = 0; i < text.length; i++)
    if (is_digit(text.start[i]))
      return true;
  return false;
}
