#include "grammar/local_number.h"

enum { LONGEST_NUMBER = 100, MINUS_SIGN = 0x2212, CURLY_APOSTROPHE = 0x2019 };

static bool groups_thousands(int32_t character, char mark) {
  return character == (mark == '.' ? ',' : '.') || character == ' ' || character == '\'' ||
         character == CURLY_APOSTROPHE || character == 0xA0 || character == 0x202F ||
         character == 0x2009;
}

NumberStatus parse_local_number(Text text, char mark, int64_t *millionths) {
  char plain[LONGEST_NUMBER];
  int length = 0;
  int digits = 0;       // since the last separator of thousands
  int32_t grouping = 0; // that separator
  bool in_whole_part = true;
  while (text.length > 0 && length < LONGEST_NUMBER) {
    int32_t character = text_next(&text);
    if (in_whole_part && groups_thousands(character, mark)) {
      // Indian lakhs group by two, up to the last group.
      bool sound = grouping ? character == grouping && digits >= 2
                            : digits >= 1 && plain[length - digits] != '0';
      if (!sound || digits > 3)
        return NUMBER_INVALID;
      grouping = character;
      digits = 0;
      continue;
    }
    if (character == MINUS_SIGN)
      character = '-';
    if (character >= 0x80 || (character == '.' && mark != '.'))
      return NUMBER_INVALID;
    if (is_digit((char)character))
      digits += in_whole_part;
    else if (length > 0 || character == mark)
      in_whole_part = false;
    plain[length++] = (char)(character == mark ? '.' : character);
  }
  if (text.length > 0 || (grouping && digits != 3))
    return NUMBER_INVALID;
  return parse_millionths((Text){plain, length}, millionths);
}

char implied_mark(Text text) {
  if (!text_contains(text, '.') && !text_contains(text, ','))
    return '\0';
  int64_t unused = 0;
  bool with_point = parse_local_number(text, '.', &unused) != NUMBER_INVALID;
  bool with_comma = parse_local_number(text, ',', &unused) != NUMBER_INVALID;
  if (with_point == with_comma)
    return '\0';
  return with_point ? '.' : ',';
}
