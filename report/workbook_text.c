#include "report/workbook_text.h"

#include "base/number.h"

#include <stdio.h>
#include <string.h>

// The limits count UTF-16 units, as spreadsheets do.
enum { LONGEST_TEXT = 32767, LONGEST_SHEET_NAME = 31, ESCAPE_LENGTH = 7 };

static int units_of(int32_t character) {
  return character > 0xFFFF ? 2 : 1;
}

// Readers take _x0041_ for `A` (ECMA-376, part 1, 22.9.2.19). The last underscore is not looked
// for, since an escape that follows would supply it.
static bool starts_like_escape(const char *text) {
  return strncmp(text, "_x", 2) == 0 && strspn(text + 2, "0123456789abcdefABCDEF") >= 4;
}

// Returns whether all of it fits. `stored` has room for every character to be escaped.
static bool store(const char *text, char *stored) {
  int units = 0;
  for (Text rest = text_of(text); rest.length > 0;) {
    const char *start = rest.start;
    int32_t character = text_next(&rest);
    bool is_layout = character == '\t' || character == '\n';
    bool is_escaped = (is_control(character) && !is_layout) || starts_like_escape(start);
    units += is_escaped ? ESCAPE_LENGTH : units_of(character);
    if (units > LONGEST_TEXT)
      return false;
    if (is_escaped) {
      stored += snprintf(stored, ESCAPE_LENGTH + 1, "_x%04X_", (unsigned)character & 0xFFFFU);
    } else {
      memcpy(stored, start, (size_t)(rest.start - start));
      stored += rest.start - start;
    }
  }
  return true;
}

static char *room_for(Arena *arena, const char *text) {
  return NEW(arena, char, ESCAPE_LENGTH *min_int((int)strlen(text), LONGEST_TEXT) + 1);
}

const char *stored_text(Arena *arena, const char *text) {
  char *stored = room_for(arena, text);
  store(text, stored);
  return stored;
}

bool fits_in_cell(const char *text) {
  if (strlen(text) <= LONGEST_TEXT / ESCAPE_LENGTH)
    return true;
  Arena scratch = {0};
  bool fits = store(text, room_for(&scratch, text));
  arena_free(&scratch);
  return fits;
}

// What a name may not hold becomes a blank.
static const char *valid_name(Arena *arena, const char *wanted, int most_units) {
  char *name = NEW(arena, char, 3 * most_units + 1);
  int length = 0;
  int units = 0;
  for (Text rest = text_trim(text_of(wanted)); rest.length > 0;) {
    const char *start = rest.start;
    int32_t character = text_next(&rest);
    units += units_of(character);
    if (units > most_units)
      break;
    Text bytes = {start, (int)(rest.start - start)};
    if (is_control(character) || strchr("[]:*?/\\'", *start) || starts_like_escape(start))
      bytes = text_of(" ");
    memcpy(name + length, bytes.start, (size_t)bytes.length);
    length += bytes.length;
  }
  Text trimmed = text_trim((Text){name, length});
  return trimmed.length > 0 ? text_copy(arena, trimmed) : "Sheet";
}

static bool is_free(Arena *arena, const Names *taken, const char *name) {
  bool is_reserved = text_is(text_of(name), "History");
  return !is_reserved && names_find(taken, text_fold(arena, text_of(name))) < 0;
}

const char *take_sheet_name(Arena *arena, Names *taken, const char *wanted) {
  const char *name = valid_name(arena, wanted, LONGEST_SHEET_NAME);
  for (int number = 2; !is_free(arena, taken, name); number++) {
    const char *suffix = arena_printf(arena, " %d", number);
    const char *stem = valid_name(arena, wanted, LONGEST_SHEET_NAME - (int)strlen(suffix));
    name = arena_printf(arena, "%s%s", stem, suffix);
  }
  names_intern(taken, arena, text_fold(arena, text_of(name)));
  return name;
}
