#include "backends/mip/formats/gmpl_data.h"

enum { ENTRIES_PER_LINE = 8 };

const char *unique_name(MathProg *file, const char *name) {
  const char *unique = name;
  for (int number = 2; names_find(&file->taken, text_of(unique)) >= 0; number++)
    unique = arena_printf(file->arena, "%s%d", name, number);
  names_intern(&file->taken, file->arena, text_of(unique));
  return unique;
}

// A label that looks like a number would otherwise become one.
const char *part_literal(const MathProg *file, int part) {
  if (part >= 0)
    return arena_printf(file->arena, "%d", part);
  return arena_printf(file->arena, "'%s'", file->linear->labels.items[-part - 1].safe.start);
}

static void put_key(const MathProg *file, const Entry *entry, unsigned places, const char *before,
                    const char *after) {
  for (int place = 0; place < KEY_PARTS; place++) {
    if (!(places & (1U << place)))
      continue;
    put_format(file->data, "%s%s", before, part_literal(file, entry->parts[place]));
    before = ",";
  }
  put(file->data, places ? after : "");
}

static void put_entries(const MathProg *file, Entries entries, unsigned places, bool with_values) {
  bool is_tuple = __builtin_popcount(places) > 1;
  for (int i = 0; i < entries.count; i++) {
    put(file->data, i % ENTRIES_PER_LINE == 0 && entries.count > ENTRIES_PER_LINE ? "\n  " : " ");
    if (with_values) {
      put_key(file, &entries.items[i], places, "[", "] ");
      put_double(file->data, entries.items[i].value);
    } else {
      put_key(file, &entries.items[i], places, is_tuple ? "(" : "", is_tuple ? ")" : "");
    }
  }
  put(file->data, ";\n");
}

bool holds_orders_only(const MathProg *file, Entries entries, int place) {
  for (const Entry *entry = entries.items; entry < END_OF(entries); entry++)
    if (entry->parts[place] >= 0 || file->order_of_label[-entry->parts[place] - 1] < 0)
      return false;
  return true;
}

static bool is_by_order(const MathProg *file, Entries entries, unsigned places) {
  return __builtin_popcount(places) == 1 && holds_orders_only(file, entries, __builtin_ctz(places));
}

const char *declare_set(MathProg *file, const char *name, Entries entries, unsigned places) {
  if (entries.count == file->linear->orders.count && is_by_order(file, entries, places))
    return "ORDERS";
  char *capitals = arena_string(file->arena, name, strlen(name));
  for (char *c = capitals; *c; c++)
    *c = (char)(*c >= 'a' && *c <= 'z' ? *c - 'a' + 'A' : *c);
  name = unique_name(file, capitals);
  put_format(file->model, "set %s dimen %d;\n", name, __builtin_popcount(places));
  put_format(file->data, "set %s :=", name);
  put_entries(file, entries, places, false);
  return name;
}

static bool is_order_column(const MathProg *file, const Dependence *dependence, int column) {
  const double *values = file->linear->order_data.items[column].values;
  int place = __builtin_ctz(dependence->places);
  for (const Entry *entry = dependence->entries.items; entry < END_OF(dependence->entries); entry++)
    if (values[file->order_of_label[-entry->parts[place] - 1]] != entry->value)
      return false;
  return true;
}

static const char *declare_values(MathProg *file, const char *name, const Dependence *dependence) {
  name = unique_name(file, name);
  put_format(file->model, "param %s", name);
  const char *separator = "{";
  for (int place = 0; place < KEY_PARTS; place++) {
    if (!(dependence->places & (1U << place)))
      continue;
    put_format(file->model, "%s%s", separator,
               holds_orders_only(file, dependence->entries, place) ? "ORDERS" : "SUBSCRIPTS");
    separator = ", ";
  }
  put(file->model, dependence->places ? "}" : "");
  // A data section has no infinity, and a huge number in its place derails the simplex method.
  Entries finite = {0};
  const char *rest = "";
  for (const Entry *entry = dependence->entries.items; entry < END_OF(dependence->entries);
       entry++) {
    if (isinf(entry->value))
      rest = entry->value > 0 ? " default Infinity" : " default -Infinity";
    else
      PUSH(file->arena, finite, *entry);
  }
  put_format(file->model, "%s;", rest);
  put_format(file->data, "param %s :=", name);
  put_entries(file, finite, dependence->places, true);
  return name;
}

static Text name_with_data(const MathProg *file, const char *name, const Dependence *dependence) {
  MathProg draft = *file;
  draft.data = writer_to_memory(file->arena);
  put(draft.data, name);
  put_entries(&draft, dependence->entries, dependence->places, true);
  return writer_text(draft.data);
}

const char *declare_param(MathProg *file, ParamName wanted, const Dependence *dependence) {
  bool by_order = is_by_order(file, dependence->entries, dependence->places);
  for (int column = 0; by_order && column < file->linear->order_data.count; column++)
    if (is_order_column(file, dependence, column))
      return file->order_names[column];
  int number =
      names_intern(&file->params, file->arena, name_with_data(file, wanted.name, dependence));
  if (number == file->param_names.count) {
    PUSH(file->arena, file->param_names, declare_values(file, wanted.name, dependence));
    if (wanted.meaning)
      put_format(file->model, "  # %s", wanted.meaning);
    put_char(file->model, '\n');
  }
  return file->param_names.items[number];
}

// NULL stands for values that are all 0.
static Entries order_entries(const MathProg *file, const double *values) {
  Entries entries = {0};
  for (int i = 0; i < file->linear->orders.count; i++)
    if (!values || !isnan(values[i]))
      PUSH(file->arena, entries, (Entry){{file->linear->orders.items[i]}, values ? values[i] : 0});
  return entries;
}

static void declare_orders(MathProg *file) {
  const Linear *linear = file->linear;
  put(file->model, "\nset ORDERS;\n");
  put(file->data, "set ORDERS :=");
  put_entries(file, order_entries(file, NULL), 1, false);
  for (int i = 0; i < linear->order_data.count; i++) {
    const OrderData *column = &linear->order_data.items[i];
    file->order_names[i] =
        declare_values(file, column->name, &(Dependence){1, order_entries(file, column->values)});
    put(file->model, "  # ");
    put_printable(file->model, text_of(text_excerpt(file->arena, text_of(column->meaning))));
    put_char(file->model, '\n');
  }
}

static void note_parts(Arena *arena, const Index *index, Names *seen, Entries *parts) {
  for (const int *part = index->parts; part < index->parts + MAX_INDICES; part++)
    if (names_intern(seen, arena, (Text){(const char *)part, sizeof *part}) == parts->count)
      PUSH(arena, *parts, (Entry){{*part}, 0});
}

static void declare_subscripts(MathProg *file) {
  Names seen = {0};
  Entries parts = {0};
  for (int i = 0; i < file->linear->variables.count; i++)
    note_parts(file->arena, &file->linear->variables.items[i].index, &seen, &parts);
  for (int i = 0; i < file->linear->rows.count; i++)
    note_parts(file->arena, &file->linear->rows.items[i].index, &seen, &parts);
  put(file->model,
      "set SUBSCRIPTS;  # every name and number that serves as one; 0 stands for none\n");
  put(file->data, "set SUBSCRIPTS :=");
  put_entries(file, parts, 1, false);
}

MathProg mathprog_open(Arena *arena, const Linear *linear, Writer *model) {
  static const char *const reserved[] = {
      "and",    "by",    "cross", "diff", "div",   "else", "if",     "in",
      "inter",  "less",  "mod",   "not",  "or",    "then", "union",  "symdiff",
      "within", "end",   "data",  "set",  "param", "var",  "check",  "solve",
      "for",    "table", "sum",   "min",  "max",   "prod", "ORDERS", "SUBSCRIPTS"};
  MathProg file = {arena,
                   linear,
                   model,
                   writer_to_memory(arena),
                   .order_of_label = NEW(arena, int, linear->labels.count),
                   .order_names = NEW(arena, const char *, linear->order_data.count)};
  for (int i = 0; i < COUNT_OF(reserved); i++)
    unique_name(&file, reserved[i]);
  for (int label = 0; label < linear->labels.count; label++)
    file.order_of_label[label] = -1;
  for (int i = 0; i < linear->orders.count; i++)
    file.order_of_label[-linear->orders.items[i] - 1] = i;
  // Variables keep their names, by which a solution is read back.
  for (const FamilyUse *use = linear->families.items; use < END_OF(linear->families); use++)
    if (!use->of_rows)
      unique_name(&file, use->family->name);
  if (linear->orders.count > 0)
    declare_orders(&file);
  else
    put_char(model, '\n');
  declare_subscripts(&file);
  return file;
}
