// Names rows and columns after their statements and subscripts, so that no two are alike and every
// reader takes them.
#include "backends/mip/mathprog/instance.h"

enum {
  // CBC takes 100 characters. The rest is left for a changed family name, and the top of a range.
  LONGEST_NAME = 86,
  LONGEST_FAMILY_NAME = 48,
  LONGEST_STEM = 24,
  LONGEST_NUMERAL = 9
};

int mp_add_family(MpInstance *in, int statement, Family family, bool of_rows) {
  FamilyUse use = {.family = CLONE(in->arena, Family, &family, 1), .of_rows = of_rows};
  if (statement >= 0)
    use.declared_name = family.name;
  PUSH(in->arena, in->linear->families, use);
  PUSH(in->arena, in->statement_of_family, statement);
  return in->linear->families.count - 1;
}

MpNaming mp_begin_family(MpInstance *in, int statement) {
  const MpStatement *declared = mp_statement(in, statement);
  Family family = {declared->name, declared->meaning};
  return (MpNaming){.statement = statement,
                    .family = mp_add_family(in, statement, family, declared->kind != MP_VARIABLE),
                    .name_length = min_int((int)strlen(declared->name), LONGEST_FAMILY_NAME)};
}

// The number from 1 up that the text spells in the usual way, or 0.
static int numeral_value(Text text) {
  if (text.length == 0 || text.length > LONGEST_NUMERAL || text.start[0] == '0')
    return 0;
  int value = 0;
  for (int i = 0; i < text.length; i++) {
    if (!is_digit(text.start[i]))
      return 0;
    value = 10 * value + (text.start[i] - '0');
  }
  return value;
}

static int label_of(MpInstance *in, MpAtom atom) {
  int64_t known = mp_set_find(in->arena, &in->labelled, &atom);
  if (known >= 0)
    return in->labels.items[known];
  Digits digits;
  Text text = mp_spell(in, atom, &digits);
  int part = mp_is_text(atom) ? numeral_value(text) : 0;
  // A number that only rounds to a numeral is spelled in full.
  if (!mp_is_text(atom) && numeral_value(text) > 0)
    text = text_of(arena_printf(in->arena, "%.17g", mp_atom_number(atom)));
  if (part == 0)
    part = linear_label(in->linear, text_copy(in->arena, text));
  mp_set_append(in->arena, &in->labelled, &atom);
  PUSH(in->arena, in->labels, part);
  return part;
}

static int part_length(const Linear *linear, int part) {
  if (part < 0)
    return linear->labels.items[-part - 1].safe.length;
  int length = 1;
  for (; part >= 10; part /= 10)
    length++;
  return length;
}

Index mp_index_of(MpInstance *in, MpNaming *naming, const MpAtom *subscripts) {
  int dimension = mp_statement(in, naming->statement)->dimension;
  int parts[MP_MAX_DIMENSION];
  int length = naming->name_length;
  for (int i = 0; i < dimension; i++) {
    double number = mp_atom_number(subscripts[i]);
    if (number >= 1 && number < 1e9 && number == (int)number) {
      parts[i] = (int)number;
      naming->numbers |= 1U << i;
    } else {
      parts[i] = label_of(in, subscripts[i]);
      naming->numerals |= (unsigned)(parts[i] > 0) << i;
    }
    length += 1 + part_length(in->linear, parts[i]);
  }
  naming->is_too_long |= length > LONGEST_NAME;
  return naming->is_too_long ? (Index){0} : linear_index(in->linear, parts, dimension);
}

void mp_end_family(MpInstance *in, const MpNaming *naming, int count) {
  Linear *linear = in->linear;
  if (count == 0) {
    linear->families.count--;
    in->statement_of_family.count--;
    return;
  }
  FamilyUse *use = &linear->families.items[naming->family];
  use->members = count;
  use->is_numbered = naming->is_too_long || (naming->numbers & naming->numerals) != 0;
  for (int i = 0; use->is_numbered && i < count; i++) {
    if (use->of_rows)
      linear->rows.items[linear->rows.count - count + i].index = AT(i + 1);
    else
      linear->variables.items[linear->variables.count - count + i].index = AT(i + 1);
  }
}

// HiGHS reads these as the start of a number.
static bool starts_like_number(const char *name) {
  Text start = {name, (int)strnlen(name, 3)};
  return text_is(start, "inf") || text_is(start, "nan");
}

static bool is_keyword(const char *name) {
  static const char *const keywords[] = {
      "bin",     "binaries", "binary",    "bnd",      "bound",    "bounds", "columns",  "end",
      "endata",  "free",     "gen",       "general",  "generals", "int",    "integer",  "integers",
      "marker",  "max",      "maximise",  "maximize", "maximum",  "min",    "minimise", "minimize",
      "minimum", "name",     "objective", "objsense", "ranges",   "rhs",    "rows",     "sec",
      "semi",    "semis",    "sin",       "sos",      "sos1",     "sos2",   "st",       "subject",
      "such",    "s1",       "s2"};
  for (int i = 0; i < COUNT_OF(keywords); i++)
    if (text_is(text_of(name), keywords[i]))
      return true;
  return false;
}

// As `x_1` could be a member of `x`.
static bool could_be_member(const MpInstance *in, const MpStatement *statement) {
  const MpModel *model = in->model;
  Text name = text_of(statement->name);
  int dimension = statement->dimension;
  for (int end = name.length, at = end - 1; at > 0; at--) {
    if (name.start[at] != '_')
      continue;
    Text part = {name.start + at + 1, end - at - 1};
    if (numeral_value(part) == 0 && names_find(&in->linear->labels_taken, part) < 0)
      return false;
    end = at;
    dimension++;
    int other = names_find(&model->names, (Text){name.start, at});
    if (other >= 0 && mp_statement(in, model->named.items[other])->dimension == dimension)
      return true;
  }
  return false;
}

static bool is_unsafe(const MpInstance *in, const MpStatement *statement) {
  const char *name = statement->name;
  return name[0] == '_' || strlen(name) > LONGEST_FAMILY_NAME || starts_like_number(name) ||
         (statement->dimension == 0 && is_keyword(name)) || could_be_member(in, statement);
}

// No name of the user's has a dot, and this has no underscore.
static const char *changed_name(Arena *arena, const char *name, int statement) {
  char stem[LONGEST_STEM + 1] = {0};
  for (int length = 0; *name && length < LONGEST_STEM; name++)
    if (*name != '_')
      stem[length++] = *name;
  bool needs_letter = !is_ascii_letter(stem[0]) || starts_like_number(stem);
  return arena_printf(arena, "%s%s.%d", needs_letter ? "x" : "", stem, statement + 1);
}

void mp_make_names_safe(MpInstance *in) {
  for (int i = 0; i < in->linear->families.count; i++) {
    FamilyUse *use = &in->linear->families.items[i];
    int statement = in->statement_of_family.items[i];
    if (statement < 0 || !(use->is_numbered || is_unsafe(in, mp_statement(in, statement))))
      continue;
    Family *changed = CLONE(in->arena, Family, use->family, 1);
    changed->name = changed_name(in->arena, use->declared_name, statement);
    use->family = changed;
  }
}
