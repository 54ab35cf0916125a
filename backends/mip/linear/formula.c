#include "backends/mip/linear/formula.h"

typedef struct {
  Arena *arena;
  const Linear *linear;
  Text rest;
  Tokens parameters;
} Reader;

static bool take(Text *rest, const char *word) {
  while (text_take(rest, ' '))
    continue;
  int length = (int)strlen(word);
  if (rest->length < length || memcmp(rest->start, word, (size_t)length) != 0)
    return false;
  *rest = text_after(*rest, length);
  return true;
}

static bool comes_next(Text rest, const char *word) {
  return take(&rest, word);
}

// A command, or a single character.
static Text take_word(Text *rest) {
  Text word = {rest->start, min_int(1, rest->length)};
  if (comes_next(word, "\\")) {
    word.length++;
    while (is_ascii_letter(word.start[1]) && word.length < rest->length &&
           is_ascii_letter(word.start[word.length]))
      word.length++;
  }
  *rest = text_after(*rest, word.length);
  return word;
}

// What follows `_`, `^` or `\text`, without its braces.
static Text take_argument(Text *rest) {
  if (!text_take(rest, '{'))
    return take_word(rest);
  Text argument = {rest->start, 0};
  for (int depth = 1; argument.length < rest->length; argument.length++) {
    depth += argument.start[argument.length] == '{';
    depth -= argument.start[argument.length] == '}';
    if (depth == 0)
      break;
  }
  *rest = text_after(*rest, argument.length);
  text_take(rest, '}');
  return argument;
}

static Token take_token(Text *rest) {
  take(rest, "");
  Token token = {.stem = *rest};
  take(rest, "\\bar ");
  if (take(rest, "\\text"))
    take_argument(rest);
  else
    take_word(rest);
  take(rest, "_{\\max}");
  token.stem.length = (int)(rest->start - token.stem.start);
  token.stem = text_trim(token.stem);
  while (rest->length > 0 && strchr("_^'", *rest->start)) {
    if (text_take(rest, '_'))
      token.subscript = take_argument(rest);
    else if (text_take(rest, '^'))
      take_argument(rest);
    else
      text_take(rest, '\'');
  }
  return token;
}

static bool is_symbol(Token token) {
  static const char *const operators[] = {"\\sum", "\\min", "\\max",    "\\in",   "\\le",
                                          "\\ge",  "\\ne",  "\\forall", "\\quad", "\\dots"};
  for (int i = 0; i < COUNT_OF(operators); i++)
    if (text_equal(token.stem, text_of(operators[i])))
      return false;
  Text name = token.stem;
  text_take(&name, '\\');
  return name.length > 0 && is_ascii_letter(*name.start) && !comes_next(token.stem, "\\text");
}

Tokens tokens_in(Arena *arena, Text tex) {
  Tokens tokens = {0};
  while (tex.length > 0) {
    Token token = take_token(&tex);
    if (is_symbol(token))
      PUSH(arena, tokens, token);
  }
  return tokens;
}

Token symbol_of(const Family *variables) {
  const char *past_lower_bound = strstr(variables->formula, "\\le ");
  Text rest = text_of(past_lower_bound ? past_lower_bound : variables->formula);
  take(&rest, "\\le");
  return take_token(&rest);
}

bool stands_for_variables(const Linear *linear, Text stem, const Family *variables) {
  if (text_equal(stem, symbol_of(variables).stem))
    return true;
  for (const Symbol *symbol = linear->symbols.items; symbol < END_OF(linear->symbols); symbol++) {
    Text rest = text_of(symbol->tex);
    if (symbol->kind != SYMBOL_SHORTHAND || !text_equal(take_token(&rest).stem, stem))
      continue;
    take(&rest, "=");
    Text meant = take_token(&rest).stem;
    if (!text_equal(meant, stem) && stands_for_variables(linear, meant, variables))
      return true;
  }
  return false;
}

// A definition that only mentions the symbol yields to one that starts with it, and both to one
// that has its very subscript.
const Symbol *definition_of(Arena *arena, const Linear *linear, Token wanted) {
  const Symbol *best = NULL;
  int best_fit = 0;
  for (const Symbol *symbol = linear->symbols.items; symbol < END_OF(linear->symbols); symbol++) {
    Tokens tokens = tokens_in(arena, text_of(symbol->tex));
    for (const Token *token = tokens.items; token < END_OF(tokens); token++) {
      int fit = 1 + (token == tokens.items) + 2 * text_equal(token->subscript, wanted.subscript);
      if (text_equal(token->stem, wanted.stem) && fit > best_fit) {
        best = symbol;
        best_fit = fit;
      }
    }
  }
  return best;
}

static bool is_variable(const Linear *linear, Token token) {
  for (const FamilyUse *use = linear->families.items; use < END_OF(linear->families); use++)
    if (!use->of_rows && stands_for_variables(linear, token.stem, use->family))
      return true;
  return false;
}

static Products only(Arena *arena, Product product) {
  Products products = {0};
  PUSH(arena, products, product);
  return products;
}

static Products multiplied(Arena *arena, Products left, Products right) {
  Products products = {0};
  for (const Product *a = left.items; a < END_OF(left); a++) {
    for (const Product *b = right.items; b < END_OF(right); b++) {
      Product product = {.variable = a->variable.stem.length > 0 ? a->variable : b->variable,
                         .is_negative = a->is_negative != b->is_negative,
                         .factor_count = a->factor_count + b->factor_count};
      if (product.factor_count == 1)
        product.factor = a->factor_count == 1 ? a->factor : b->factor;
      PUSH(arena, products, product);
    }
  }
  return products;
}

static void read_sum(Reader *reader, bool is_negated, Products *sum);

// Parentheses with no variable inside are one factor.
static Products read_group(Reader *reader) {
  Products inside = {0};
  do
    read_sum(reader, false, &inside);
  while (take(&reader->rest, ",") || take(&reader->rest, "="));
  take_word(&reader->rest);
  for (const Product *product = inside.items; product < END_OF(inside); product++)
    if (product->variable.stem.length > 0)
      return inside;
  return only(reader->arena, (Product){.factor_count = 1});
}

static Products read_factor(Reader *reader) {
  if (take(&reader->rest, "(") || take(&reader->rest, "["))
    return read_group(reader);
  Token token = take_token(&reader->rest);
  if (!is_symbol(token)) {
    bool is_silent =
        text_is(token.stem, "\\sum") || text_is(token.stem, "\\,") || text_is(token.stem, "\\;");
    return only(reader->arena, (Product){.factor_count = is_silent ? 0 : 1});
  }
  if (is_variable(reader->linear, token))
    return only(reader->arena, (Product){.variable = token});
  PUSH(reader->arena, reader->parameters, token);
  return only(reader->arena, (Product){.factor_count = 1, .factor = token});
}

static bool ends_product(Text rest) {
  static const char *const ends[] = {"+", "-", ")", "]", ",", "=", "\\le", "\\ge", "\\quad"};
  for (int i = 0; i < COUNT_OF(ends); i++)
    if (comes_next(rest, ends[i]))
      return true;
  return text_trim(rest).length == 0;
}

static void read_sum(Reader *reader, bool is_negated, Products *sum) {
  do {
    bool is_subtracted = take(&reader->rest, "-");
    Products term = only(reader->arena, (Product){.is_negative = is_subtracted != is_negated});
    while (!ends_product(reader->rest))
      term = multiplied(reader->arena, term, read_factor(reader));
    for (const Product *product = term.items; product < END_OF(term); product++)
      PUSH(reader->arena, *sum, *product);
  } while (take(&reader->rest, "+") || comes_next(reader->rest, "-"));
}

static Relation read_relation(Reader *reader) {
  static const char *const signs[] = {[AT_MOST] = "\\le", [AT_LEAST] = "\\ge", [EQUAL_TO] = "="};
  Relation relation = {.sense = AT_MOST};
  read_sum(reader, false, &relation.products);
  for (int sense = 0; sense < COUNT_OF(signs); sense++) {
    if (take(&reader->rest, signs[sense])) {
      relation.sense = (Sense)sense;
      read_sum(reader, true, &relation.products);
      break;
    }
  }
  return relation;
}

Formula formula_of(Arena *arena, const Linear *linear, const Family *rows) {
  Reader reader = {.arena = arena, .linear = linear, .rest = text_of(rows->formula)};
  Formula formula = {0};
  do
    PUSH(arena, formula.relations, read_relation(&reader));
  while (take(&reader.rest, ","));
  formula.parameters = reader.parameters;
  formula.range = tokens_in(arena, reader.rest);
  return formula;
}
