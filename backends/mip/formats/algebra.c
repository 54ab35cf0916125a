#include "backends/mip/formats/algebra.h"

// The entry's parts at these places, as a key for a table.
static Text key_of(Arena *arena, const Entry *entry, unsigned places) {
  int *parts = NEW(arena, int, KEY_PARTS);
  for (int place = 0; place < KEY_PARTS; place++)
    parts[place] = places & (1U << place) ? entry->parts[place] : 0;
  return (Text){(const char *)parts, KEY_PARTS * sizeof *parts};
}

// Returns false if two entries agree at these places and differ in value. `distinct`, unless it is
// NULL, gets one entry for each key.
static bool depends_only_on(Arena *arena, Entries entries, unsigned places, Entries *distinct) {
  Arena scratch = {0};
  Names keys = {0};
  double *values = NEW(&scratch, double, entries.count);
  bool agrees = true;
  for (const Entry *entry = entries.items; agrees && entry < END_OF(entries); entry++) {
    int known = keys.keys.count;
    int number = names_intern(&keys, &scratch, key_of(&scratch, entry, places));
    if (number < known) {
      agrees = values[number] == entry->value;
      continue;
    }
    values[number] = entry->value;
    if (distinct)
      PUSH(arena, *distinct, *entry);
  }
  arena_free(&scratch);
  return agrees;
}

// Numbers are tried first as the places to do without, since a datum more likely belongs to an
// order.
static Dependence dependence_of(Arena *arena, Entries entries, unsigned places) {
  for (int pass = 0; pass < 2; pass++) {
    for (int place = 0; place < KEY_PARTS; place++) {
      unsigned fewer = places & ~(1U << place);
      bool is_label = entries.count > 0 && entries.items->parts[place] < 0;
      if (fewer != places && is_label == (pass == 1) &&
          depends_only_on(arena, entries, fewer, NULL))
        places = fewer;
    }
  }
  Dependence dependence = {.places = places};
  depends_only_on(arena, entries, places, &dependence.entries);
  return dependence;
}

static Entry entry_of(const Index *first, const Index *second, double value) {
  Entry entry = {.value = value};
  memcpy(entry.parts, first->parts, sizeof first->parts);
  memcpy(entry.parts + MAX_INDICES, second->parts, sizeof second->parts);
  return entry;
}

static unsigned used_places(Entries entries) {
  unsigned places = 0;
  for (const Entry *entry = entries.items; entry < END_OF(entries); entry++)
    for (int place = 0; place < KEY_PARTS; place++)
      places |= entry->parts[place] != 0 ? 1U << place : 0;
  return places;
}

static Declaration declaration_of(Arena *arena, const Linear *linear, int family) {
  Declaration declaration = {0};
  Entries uppers = {0};
  for (const Variable *v = linear->variables.items; v < END_OF(linear->variables); v++) {
    if (v->family != family)
      continue;
    declaration.is_integer = v->is_integer;
    PUSH(arena, declaration.members, entry_of(&v->index, &AT(0), v->lower));
    PUSH(arena, uppers, entry_of(&v->index, &AT(0), v->upper));
  }
  declaration.places = used_places(declaration.members);
  declaration.lower = dependence_of(arena, declaration.members, declaration.places);
  declaration.upper = dependence_of(arena, uppers, declaration.places);
  return declaration;
}

static int subscript_value(Subscript subscript, const Entry *row) {
  return subscript.shift + (subscript.origin == FROM_ROW ? row->parts[subscript.place] : 0);
}

// Labels can be matched, but not shifted.
static bool fits_all(Subscript subscript, Entries terms, int part) {
  bool is_shifted = subscript.origin == FROM_ROW && subscript.shift != 0;
  for (const Entry *term = terms.items; term < END_OF(terms); term++) {
    int value = term->parts[MAX_INDICES + part];
    if (subscript_value(subscript, term) != value ||
        (is_shifted && (value < 0 || term->parts[subscript.place] < 0)))
      return false;
  }
  return true;
}

static bool has_numbers_only(Entries entries, int place) {
  for (const Entry *entry = entries.items; entry < END_OF(entries); entry++)
    if (entry->parts[place] < 0)
      return false;
  return true;
}

static Subscript subscript_of(const Constraint *constraint, Entries terms, int part) {
  static const int shifts[] = {0, -1, 1};
  for (int i = 0; i < COUNT_OF(shifts); i++) {
    for (int place = 0; place < MAX_INDICES; place++) {
      Subscript subscript = {FROM_ROW, place, shifts[i]};
      if ((constraint->places & (1U << place)) && fits_all(subscript, terms, part) &&
          (shifts[i] == 0 || has_numbers_only(constraint->members, place)))
        return subscript;
    }
  }
  Subscript constant = {FROM_CONSTANT, 0, terms.items->parts[MAX_INDICES + part]};
  return fits_all(constant, terms, part) ? constant : (Subscript){FROM_SUM, 0, 0};
}

// Over all rows, the variables whose subscripts match.
static int64_t count_matches(const Constraint *constraint, const Sum *sum,
                             const Declaration *variables) {
  Arena scratch = {0};
  Names keys = {0};
  int *count = NEW(&scratch, int, variables->members.count);
  unsigned bound = variables->places & ~(sum->summed >> MAX_INDICES);
  for (const Entry *member = variables->members.items; member < END_OF(variables->members);
       member++)
    count[names_intern(&keys, &scratch, key_of(&scratch, member, bound))]++;
  int64_t matches = 0;
  for (const Entry *row = constraint->members.items; row < END_OF(constraint->members); row++) {
    Entry wanted = {0};
    for (int part = 0; part < MAX_INDICES; part++)
      wanted.parts[part] = subscript_value(sum->subscripts[part], row);
    int found = names_find(&keys, key_of(&scratch, &wanted, bound));
    matches += found < 0 ? 0 : count[found];
  }
  arena_free(&scratch);
  return matches;
}

static void shape_sum(Arena *arena, const Constraint *constraint, Sum *sum,
                      const Declaration *variables) {
  for (int part = 0; part < MAX_INDICES; part++) {
    bool is_used = variables->places & (1U << part);
    sum->subscripts[part] =
        is_used ? subscript_of(constraint, sum->terms, part) : (Subscript){FROM_CONSTANT, 0, 0};
    if (sum->subscripts[part].origin == FROM_SUM)
      sum->summed |= 1U << (MAX_INDICES + part);
  }
  sum->takes_all = count_matches(constraint, sum, variables) == sum->terms.count;
  sum->in_all_rows = sum->summed == 0 && sum->terms.count == constraint->members.count;
  sum->factor = dependence_of(arena, sum->terms, constraint->places | sum->summed);
}

static void add_term(Arena *arena, Constraint *constraint, const Index *row,
                     const Variable *variable, double factor) {
  if (factor == 0)
    return;
  Sum *sum = constraint->sums.items;
  while (sum < END_OF(constraint->sums) &&
         (sum->family != variable->family || sum->is_negative != (factor < 0)))
    sum++;
  if (sum == END_OF(constraint->sums)) {
    PUSH(arena, constraint->sums, (Sum){.family = variable->family, .is_negative = factor < 0});
    sum = &LAST(constraint->sums);
  }
  PUSH(arena, sum->terms, entry_of(row, &variable->index, fabs(factor)));
}

// Where each row has two terms that its own index spells out, the sum becomes those two.
static bool split_pair(Arena *arena, const Constraint *constraint, const Sum *sum,
                       const Declaration *variables, Sum halves[2]) {
  if (sum->terms.count != 2 * constraint->members.count || constraint->members.count < 2)
    return false;
  for (int half = 0; half < 2; half++) {
    halves[half] = (Sum){.family = sum->family, .is_negative = sum->is_negative};
    for (int row = 0; row < constraint->members.count; row++) {
      Entry term = sum->terms.items[2 * row + half];
      if (memcmp(term.parts, constraint->members.items[row].parts, sizeof(Index)) != 0)
        return false;
      PUSH(arena, halves[half].terms, term);
    }
    shape_sum(arena, constraint, &halves[half], variables);
    for (int part = 0; part < MAX_INDICES; part++)
      if ((variables->places & (1U << part)) && halves[half].subscripts[part].origin != FROM_ROW)
        return false;
  }
  return true;
}

static void shape_constraint(Arena *arena, const Algebra *algebra, Constraint *constraint) {
  constraint->places = used_places(constraint->members);
  constraint->right_side = dependence_of(arena, constraint->members, constraint->places);
  for (int i = 0, count = constraint->sums.count; i < count; i++) {
    Sum *sum = &constraint->sums.items[i];
    const Declaration *variables = &algebra->variables[sum->family];
    Sum halves[2];
    if (split_pair(arena, constraint, sum, variables, halves)) {
      *sum = halves[0];
      PUSH(arena, constraint->sums, halves[1]);
    } else {
      shape_sum(arena, constraint, sum, variables);
    }
  }
}

static Constraint *constraint_for(Arena *arena, Algebra *algebra, const Family *family,
                                  Sense sense) {
  for (Constraint *c = algebra->constraints.items; c < END_OF(algebra->constraints); c++)
    if (c->family == family && c->sense == sense)
      return c;
  PUSH(arena, algebra->constraints, (Constraint){.family = family, .sense = sense});
  return &LAST(algebra->constraints);
}

Algebra algebra_of(Arena *arena, const Linear *linear) {
  Algebra algebra = {.variables = NEW(arena, Declaration, linear->families.count),
                     .objective = {.family = &linear->objective}};
  for (int family = 0; family < linear->families.count; family++)
    if (!linear->families.items[family].of_rows)
      algebra.variables[family] = declaration_of(arena, linear, family);
  PUSH(arena, algebra.objective.members, (Entry){0});
  for (const Variable *v = linear->variables.items; v < END_OF(linear->variables); v++)
    add_term(arena, &algebra.objective, &AT(0), v, v->cost);
  shape_constraint(arena, &algebra, &algebra.objective);
  for (int r = 0; r < linear->rows.count; r++) {
    const Row *row = &linear->rows.items[r];
    Constraint *constraint =
        constraint_for(arena, &algebra, linear->families.items[row->family].family, row->sense);
    PUSH(arena, constraint->members, entry_of(&row->index, &AT(0), row->right_side));
    for (int term = row->first_term; term < row_end(linear, r); term++)
      add_term(arena, constraint, &row->index,
               &linear->variables.items[linear->term_variables.items[term]],
               linear->term_factors.items[term]);
  }
  for (Constraint *c = algebra.constraints.items; c < END_OF(algebra.constraints); c++)
    shape_constraint(arena, &algebra, c);
  return algebra;
}
