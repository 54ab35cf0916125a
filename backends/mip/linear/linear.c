#include "backends/mip/linear/linear.h"

#include "base/sort.h"

// CBC renames everything once a name passes 100 characters.
enum { LONGEST_LABEL = 16 };

// Letters and digits, perhaps with the number of a copy after a dot.
static bool is_safe(const char *text) {
  Text rest = text_of(text);
  while (rest.length > 0 && (is_ascii_letter(*rest.start) || is_digit(*rest.start)))
    rest = text_after(rest, 1);
  bool has_stem = rest.start > text;
  if (text_take(&rest, '.') && text_take_digits(&rest).length == 0)
    return false;
  return has_stem && rest.length == 0 && rest.start - text <= LONGEST_LABEL;
}

int linear_label(Linear *linear, const char *text) {
  char stem[LONGEST_LABEL + 1] = {0};
  int length = 0;
  for (const char *c = text; *c && length < LONGEST_LABEL; c++)
    if (is_ascii_letter(*c) || is_digit(*c))
      stem[length++] = *c;
  Text safe = text_of(is_safe(text) ? text : "");
  for (int number = linear->labels.count + 1;
       safe.length == 0 || names_find(&linear->labels_taken, safe) >= 0; number++)
    safe = text_of(arena_printf(linear->arena, "%s.%d", length > 0 ? stem : "x", number));
  names_intern(&linear->labels_taken, linear->arena, safe);
  PUSH(linear->arena, linear->labels, (Label){safe, text});
  return -linear->labels.count;
}

static char *spell_part(const Linear *linear, int part, char *end) {
  if (part < 0) {
    Text label = linear->labels.items[-part - 1].safe;
    for (int c = 0; c < label.length; c++)
      *end++ = label.start[c];
    return end;
  }
  for (int rest = part; rest > 0; rest /= 10)
    end++;
  for (char *digit = end; part > 0; part /= 10)
    *--digit = (char)('0' + part % 10);
  return end;
}

// No other label has an underscore.
static int joint_label(Linear *linear, const int *parts, int count) {
  MemberName name;
  char *end = spell_part(linear, parts[0], name.text);
  for (int i = 1; i < count; i++) {
    *end++ = '_';
    end = spell_part(linear, parts[i], end);
  }
  Text joint = {name.text, (int)(end - name.text)};
  int label = names_find(&linear->labels_taken, joint);
  if (label < 0) {
    joint.start = text_copy(linear->arena, joint);
    label = names_intern(&linear->labels_taken, linear->arena, joint);
    PUSH(linear->arena, linear->labels, (Label){joint, joint.start});
  }
  return -label - 1;
}

Index linear_index(Linear *linear, const int *parts, int count) {
  enum { LAST_PART = MAX_INDICES - 1 };
  Index index = {0};
  for (int i = 0; i < min_int(count, MAX_INDICES); i++)
    index.parts[i] = parts[i];
  if (count > MAX_INDICES)
    index.parts[LAST_PART] = joint_label(linear, parts + LAST_PART, count - LAST_PART);
  return index;
}

static int join_family(Linear *linear, const Family *family, bool of_rows) {
  int index = linear->families.count - 1;
  while (index >= 0 && linear->families.items[index].family != family)
    index--;
  if (index < 0) {
    index = linear->families.count;
    PUSH(linear->arena, linear->families, (FamilyUse){.family = family, .of_rows = of_rows});
  }
  linear->families.items[index].members++;
  return index;
}

int linear_real(Linear *linear, const Family *family, Index index, double lower, double upper) {
  Variable variable = {index, lower, upper, .last_term = -1,
                       .family = join_family(linear, family, false)};
  PUSH(linear->arena, linear->variables, variable);
  return linear->variables.count - 1;
}

void linear_add_constant(Linear *linear, double value) {
  static const Family ONE = {"one", "carries the objective's constant"};
  if (value == 0)
    return;
  linear_real(linear, &ONE, AT(linear->variables.count + 1), 1, 1);
  LAST(linear->variables).cost = value;
}

void linear_row(Linear *linear, const Family *family, Index index, Sense sense, double right_side) {
  Row row = {.index = index,
             .right_side = right_side,
             .first_term = linear->term_variables.count,
             .family = join_family(linear, family, true),
             .sense = sense};
  PUSH(linear->arena, linear->rows, row);
}

void linear_term(Linear *linear, int variable, double factor) {
  if (variable < 0 || factor == 0)
    return;
  int *last = &linear->variables.items[variable].last_term;
  if (*last >= LAST(linear->rows).first_term) {
    linear->term_factors.items[*last] += factor;
    return;
  }
  *last = linear->term_variables.count;
  PUSH(linear->arena, linear->term_variables, variable);
  PUSH(linear->arena, linear->term_factors, factor);
}

int integer_count(const Linear *linear) {
  int count = 0;
  for (int i = 0; i < linear->variables.count; i++)
    count += linear->variables.items[i].is_integer;
  return count;
}

double linear_activity(const Linear *linear, int row, const double *values) {
  double sum = 0;
  for (int term = linear->rows.items[row].first_term; term < row_end(linear, row); term++)
    sum += linear->term_factors.items[term] * values[linear->term_variables.items[term]];
  return sum;
}

double linear_value(const Linear *linear, const double *values) {
  double sum = 0;
  for (int i = 0; i < linear->variables.count; i++)
    sum += linear->variables.items[i].cost * values[i];
  return sum;
}

Chains chain_by_variable(Arena *arena, const Linear *linear) {
  int count = linear->term_variables.count;
  Chains chains = {NEW(arena, int, linear->variables.count), NEW(arena, int, count),
                   NEW(arena, int, count)};
  for (int row = linear->rows.count - 1; row >= 0; row--) {
    for (int term = linear->rows.items[row].first_term; term < row_end(linear, row); term++) {
      chains.row[term] = row;
      chains.next[term] = chains.first[linear->term_variables.items[term]];
      chains.first[linear->term_variables.items[term]] = term + 1;
    }
  }
  return chains;
}

int *rows_by_family(Arena *arena, const Linear *linear) {
  int64_t *family = NEW(arena, int64_t, linear->rows.count);
  for (int row = 0; row < linear->rows.count; row++)
    family[row] = linear->rows.items[row].family;
  return sorted_by_key(arena, linear->rows.count, family, ASCENDING);
}

void name_member(const Linear *linear, int family, const Index *index, MemberName *name) {
  char *end = name->text;
  for (const char *c = linear->families.items[family].family->name; *c; c++)
    *end++ = *c;
  for (int i = 0; i < MAX_INDICES; i++) {
    int part = index->parts[i];
    if (part == 0)
      continue;
    *end++ = '_';
    end = spell_part(linear, part, end);
  }
  *end = '\0';
  name->length = (int)(end - name->text);
}

void put_variable(Writer *out, const Linear *linear, int variable) {
  MemberName name;
  name_member(linear, linear->variables.items[variable].family,
              &linear->variables.items[variable].index, &name);
  put_bytes(out, name.text, (size_t)name.length);
}

void put_row_name(Writer *out, const Linear *linear, int row) {
  MemberName name;
  name_member(linear, linear->rows.items[row].family, &linear->rows.items[row].index, &name);
  put_bytes(out, name.text, (size_t)name.length);
  if (linear->rows.items[row].is_top_of_range)
    put(out, ".top");
}
