#include "backends/mip/solvers/variable_names.h"

// A family's key starts with a bracket, so that it is no label's.
enum { FAMILY_MARK = '[' };

typedef struct {
  char text[512];
  int length;
} Buffer;

static void add_spelling(Arena *arena, VariableNames *names, const char *original, Text spelling) {
  if (names_intern(&names->originals, arena, text_of(original)) == names->spellings.count)
    PUSH(arena, names->spellings, spelling);
}

VariableNames variable_names(Arena *arena, const Linear *linear) {
  VariableNames names = {0};
  names_reserve(&names.safe, arena, linear->variables.count);
  for (const Variable *v = linear->variables.items; v < END_OF(linear->variables); v++) {
    MemberName name;
    name_member(linear, v->family, &v->index, &name);
    names_intern(&names.safe, arena, text_of(text_copy(arena, (Text){name.text, name.length})));
  }
  for (const Label *label = linear->labels.items; label < END_OF(linear->labels); label++)
    add_spelling(arena, &names, label->original, label->safe);
  for (const FamilyUse *use = linear->families.items; use < END_OF(linear->families); use++)
    if (use->declared_name)
      add_spelling(arena, &names, arena_printf(arena, "%c%s", FAMILY_MARK, use->declared_name),
                   text_of(use->family->name));
  return names;
}

static void append(Buffer *buffer, Text text) {
  for (int i = 0; i < text.length && buffer->length < (int)sizeof buffer->text; i++)
    buffer->text[buffer->length++] = text.start[i];
}

static Text spelled(const VariableNames *names, const Buffer *key, Text otherwise) {
  int found = names_find(&names->originals, (Text){key->text, key->length});
  return found < 0 ? otherwise : names->spellings.items[found];
}

// Up to the next comma or the closing bracket. A quote within quotes is doubled.
static Buffer take_subscript(Text *rest) {
  Buffer subscript = {0};
  bool is_quoted = false;
  while (rest->length > 0) {
    Text letter = {rest->start, 1};
    *rest = text_after(*rest, 1);
    if (!is_quoted && strchr(",])", *letter.start))
      break;
    if (*letter.start == '\'' && !(is_quoted && text_take(rest, '\'')))
      is_quoted = !is_quoted;
    else
      append(&subscript, letter);
  }
  return subscript;
}

int find_variable(const VariableNames *names, Text word) {
  int found = names_find(&names->safe, word);
  if (found >= 0)
    return found;
  Text family = {word.start, 0};
  while (family.length < word.length && !strchr("[(", word.start[family.length]))
    family.length++;
  Buffer key = {{FAMILY_MARK}, 1};
  Buffer name = {0};
  append(&key, family);
  append(&name, spelled(names, &key, family));
  for (Text rest = text_after(word, min_int(family.length + 1, word.length)); rest.length > 0;) {
    Buffer subscript = take_subscript(&rest);
    append(&name, text_of("_"));
    append(&name, spelled(names, &subscript, (Text){subscript.text, subscript.length}));
  }
  return names_find(&names->safe, (Text){name.text, name.length});
}
