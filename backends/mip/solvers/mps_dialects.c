#include "backends/mip/solvers/mps_dialects.h"

#include "base/names.h"
#include "base/number.h"

#include <string.h>

enum { MOST_FIELDS = 5 };

typedef struct {
  Text items[MOST_FIELDS];
  int count;
} Fields;

typedef struct {
  bool is_integer;
  bool has_bound;
  bool has_lower;
  bool has_negative_upper;
} Column;

typedef struct {
  Arena *arena;
  Names names;
  ARRAY(Column) columns;
  Text section;
  bool is_among_integers;
  bool maximises;
} Scanner;

static Fields fields_of(Text line) {
  Fields fields = {0};
  for (line = text_trim(line); line.length > 0 && fields.count < MOST_FIELDS; fields.count++) {
    int length = min_int(line.length, (int)strcspn(line.start, " \t\n"));
    fields.items[fields.count] = (Text){line.start, length};
    line = text_trim(text_after(line, max_int(length, 1)));
  }
  return fields;
}

static void take_column(Scanner *s, const Fields *fields) {
  if (text_is(fields->items[1], "'MARKER'"))
    s->is_among_integers = text_is(fields->items[2], "'INTORG'");
  else if (names_intern(&s->names, s->arena, fields->items[0]) == s->columns.count)
    PUSH(s->arena, s->columns, (Column){.is_integer = s->is_among_integers});
}

// The name of the set of bounds, between their type and the column, may be left out.
static void take_bound(Scanner *s, const Fields *fields) {
  int field = fields->count > 2 && names_find(&s->names, fields->items[2]) >= 0 ? 2 : 1;
  int index = field < fields->count ? names_find(&s->names, fields->items[field]) : -1;
  if (index < 0 || index >= s->columns.count)
    return;
  Column *column = &s->columns.items[index];
  Text type = fields->items[0];
  Text value = fields->items[field + 1];
  column->has_bound = true;
  if (text_is(type, "UP") || text_is(type, "UI"))
    column->has_negative_upper = text_take(&value, '-');
  else if (!text_is(type, "PL"))
    column->has_lower = true;
}

static void take_line(Scanner *s, Text line) {
  Fields fields = fields_of(line);
  if (fields.count == 0 || line.start[0] == '*')
    return;
  bool is_heading = fields.items[0].start == line.start;
  if (is_heading)
    s->section = fields.items[0];
  if (text_is(s->section, "OBJSENSE")) {
    Text sense = fields.items[fields.count - 1];
    s->maximises |= text_is(sense, "MAX") || text_is(sense, "MAXIMIZE");
  } else if (!is_heading && text_is(s->section, "COLUMNS")) {
    take_column(s, &fields);
  } else if (!is_heading && text_is(s->section, "BOUNDS")) {
    take_bound(s, &fields);
  }
}

MpsDialects find_mps_dialects(Arena *arena, Text text) {
  Scanner s = {.arena = arena};
  for (int start = 0, end = 0; start < text.length; start = ++end) {
    end += (int)strcspn(text.start + start, "\n");
    take_line(&s, (Text){text.start + start, end - start});
  }
  MpsDialects dialects = {.maximises = s.maximises};
  for (int i = s.columns.count - 1; i >= 0; i--) {
    Column column = s.columns.items[i];
    if (column.is_integer && !column.has_bound)
      dialects.unbounded_integer = s.names.keys.items[i];
    if (column.has_negative_upper && !column.has_lower)
      dialects.negative_upper = s.names.keys.items[i];
  }
  return dialects;
}
