#include "backends/mip/formats/gmpl_names.h"

// For indices that a formula does not show: a batch's machine, and others such as a goal's number.
static const char MACHINE_LETTER = 'm';
static const char SPARE_LETTER = 'n';

static bool is_taken(const Dummies *dummies, const char *name) {
  for (int place = 0; place < KEY_PARTS; place++)
    if (dummies->at[place] && strcmp(dummies->at[place], name) == 0)
      return true;
  return false;
}

// A letter's second use gets a 2, as it gets a prime in print.
static void give_letter(Arena *arena, Dummies *dummies, int place, char letter) {
  const char *name = arena_printf(arena, "%c", letter);
  for (int use = 2; is_taken(dummies, name); use++)
    name = arena_printf(arena, "%c%d", letter, use);
  dummies->at[place] = name;
}

static bool holds_machines(const MathProg *file, Entries members, int place) {
  return members.items->parts[place] < 0 && !holds_orders_only(file, members, place);
}

// A formula may write one letter for a machine and a position on it, or for all parts of an arc.
Dummies dummies_of_variables(const MathProg *file, const Family *family,
                             const Declaration *variables) {
  Tokens letters = tokens_in(file->arena, symbol_of(family).subscript);
  int unlettered = __builtin_popcount(variables->places) - letters.count;
  Dummies dummies = {0};
  char letter = SPARE_LETTER;
  for (int place = 0, next = 0; place < MAX_INDICES; place++) {
    if (!(variables->places & (1U << place)))
      continue;
    if (unlettered > 0 && holds_machines(file, variables->members, place)) {
      give_letter(file->arena, &dummies, place, MACHINE_LETTER);
      unlettered--;
      continue;
    }
    if (next < letters.count)
      letter = *letters.items[next++].stem.start;
    give_letter(file->arena, &dummies, place, letter);
  }
  return dummies;
}

static bool is_index(Token token) {
  return token.stem.length == 1 && token.subscript.length == 0 && *token.stem.start >= 'a';
}

static bool ranges_over(const Formula *formula, char letter) {
  for (const Token *token = formula->range.items; token < END_OF(formula->range); token++)
    if (is_index(*token) && *token->stem.start == letter)
      return true;
  return false;
}

// A place of the row takes the letter of a subscript that it fills. With a formula, only a letter
// of its range that is still free.
static void take_from_subscripts(Arena *arena, Dummies *row, const Constraint *constraint,
                                 const Formula *formula, const Dummies *variables) {
  for (const Sum *sum = constraint->sums.items; sum < END_OF(constraint->sums); sum++) {
    for (int part = MAX_INDICES - 1; part >= 0; part--) {
      Subscript subscript = sum->subscripts[part];
      if (subscript.origin != FROM_ROW || row->at[subscript.place])
        continue;
      const char *name = variables[sum->family].at[part];
      if (!formula)
        give_letter(arena, row, subscript.place, *name);
      else if (ranges_over(formula, *name) && !is_taken(row, name))
        row->at[subscript.place] = name;
    }
  }
}

static char free_letter_of_range(const Dummies *row, const Formula *formula) {
  for (const Token *token = formula->range.items; token < END_OF(formula->range); token++)
    if (is_index(*token) && !is_taken(row, (char[]){*token->stem.start, '\0'}))
      return *token->stem.start;
  return SPARE_LETTER;
}

Dummies dummies_of_rows(const MathProg *file, const Constraint *constraint, const Formula *formula,
                        const Dummies *variables) {
  Arena *arena = file->arena;
  Dummies row = {0};
  take_from_subscripts(arena, &row, constraint, formula, variables);
  take_from_subscripts(arena, &row, constraint, NULL, variables);
  for (int place = 0; place < MAX_INDICES; place++) {
    if (!(constraint->places & (1U << place)) || row.at[place])
      continue;
    bool is_machine = place > 0 && holds_machines(file, constraint->members, place);
    if (is_machine)
      give_letter(arena, &row, place, MACHINE_LETTER);
    else
      give_letter(arena, &row, place, free_letter_of_range(&row, formula));
  }
  return row;
}

Dummies dummies_of_sum(Arena *arena, Dummies row, const Sum *sum, const Dummies *variables) {
  for (int part = 0; part < MAX_INDICES; part++)
    if (sum->subscripts[part].origin == FROM_SUM)
      give_letter(arena, &row, MAX_INDICES + part, *variables[sum->family].at[part]);
  return row;
}

static const char *letters_only(Arena *arena, Text tex) {
  char *letters = NEW(arena, char, tex.length + 1);
  for (int i = 0, length = 0; i < tex.length; i++)
    if (is_ascii_letter(tex.start[i]))
      letters[length++] = tex.start[i];
  return letters;
}

// `K_{bc}` becomes `K_bc`. A bare small letter would clash with the dummies.
static ParamName name_after(const MathProg *file, Token symbol, const char *fallback) {
  const Symbol *definition = definition_of(file->arena, file->linear, symbol);
  if (!definition || definition->kind != SYMBOL_PARAMETER)
    return (ParamName){.name = fallback};
  const char *name = letters_only(file->arena, symbol.stem);
  if (symbol.subscript.length > 0)
    name = arena_printf(file->arena, "%s_%s", name, letters_only(file->arena, symbol.subscript));
  return (ParamName){.name = is_index(symbol) ? fallback : name, .meaning = definition->meaning};
}

ParamName factor_name(const MathProg *file, const Constraint *constraint, const Formula *formula,
                      const Sum *sum, const char *fallback) {
  const Family *variables = file->linear->families.items[sum->family].family;
  int signs = 0;
  for (const Sum *other = constraint->sums.items; other < END_OF(constraint->sums); other++)
    signs += other->family == sum->family;
  // Variables that come twice may have had their factors added up.
  Token factor = {0};
  int uses = 0;
  for (const Relation *r = formula->relations.items; r < END_OF(formula->relations); r++) {
    for (const Product *product = r->products.items; product < END_OF(r->products); product++) {
      if (!stands_for_variables(file->linear, product->variable.stem, variables))
        continue;
      factor = product->factor;
      uses++;
    }
  }
  return name_after(file, signs == 1 && uses == 1 ? factor : (Token){0}, fallback);
}

ParamName right_side_name(const MathProg *file, const Constraint *constraint,
                          const Formula *formula, const char *fallback) {
  const Relation *relation = formula->relations.items;
  bool is_flipped = relation->sense != constraint->sense;
  Token symbol = {0};
  int constants = 0;
  for (const Product *p = relation->products.items; p < END_OF(relation->products); p++) {
    if (p->variable.stem.length > 0)
      continue;
    bool is_on_the_right = p->is_negative != is_flipped;
    symbol = is_on_the_right ? p->factor : (Token){0};
    constants++;
  }
  bool is_alone = constants == 1 && formula->relations.count == 1;
  return name_after(file, is_alone ? symbol : (Token){0}, fallback);
}
