// Chooses the symbols of statements and indices. A mark in a comment is the user's text, so it is
// taken as TeX only if it parses by a small grammar, and is then written anew.
#include "backends/mip/mathprog/tex.h"

enum { LONGEST_MARK = 80 };

static const char PLAIN_COMMANDS[] =
    " alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi"
    " pi rho varrho sigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma"
    " Upsilon Phi Psi Omega ell max min ast star prime infty circ ";

// Each takes one argument.
static const char STYLING_COMMANDS[] =
    " bar hat tilde dot vec overline underline mathcal mathbb mathbf mathit mathrm mathsf ";

static bool is_among(Arena *arena, Text word, const char *list) {
  return strstr(list, arena_printf(arena, " %.*s ", word.length, word.start)) != NULL;
}

// These three return NULL or false if the text is not in the grammar.
static const char *take_sequence(Arena *arena, Text *text);

static const char *take_atom(Arena *arena, Text *text) {
  while (text_take(text, ' '))
    continue;
  if (text_take(text, '{')) {
    const char *group = take_sequence(arena, text);
    return group && text_take(text, '}') ? group : NULL;
  }
  if (text_take(text, '*'))
    return "\\ast ";
  bool is_command = text_take(text, '\\');
  Text word = {text->start, 0};
  while (is_command && word.length < text->length && is_ascii_letter(word.start[word.length]))
    word.length++;
  if (!is_command && text->length > 0 &&
      (is_ascii_letter(*word.start) || text_contains(text_of("0123456789+-,"), *word.start)))
    word.length = 1;
  if (word.length == 0)
    return NULL;
  *text = text_after(*text, word.length);
  if (!is_command)
    return text_copy(arena, word);
  if (is_among(arena, word, PLAIN_COMMANDS))
    return arena_printf(arena, "\\%.*s ", word.length, word.start);
  const char *argument = is_among(arena, word, STYLING_COMMANDS) ? take_atom(arena, text) : NULL;
  return argument ? arena_printf(arena, "\\%.*s{%s}", word.length, word.start, argument) : NULL;
}

static bool take_scripted(Arena *arena, Text *text, MpSymbol *symbol) {
  bool is_group = text->length > 0 && *text->start == '{';
  *symbol = (MpSymbol){take_atom(arena, text), "", ""};
  if (!symbol->base)
    return false;
  if (is_group)
    symbol->base = arena_printf(arena, "{%s}", symbol->base);
  for (;;) {
    const char **script = &symbol->superscript;
    const char *more = "\\prime ";
    if (text_take(text, '_')) {
      script = &symbol->subscript;
      more = take_atom(arena, text);
    } else if (text_take(text, '^')) {
      more = take_atom(arena, text);
    } else if (!text_take(text, '\'')) {
      return true;
    }
    if (!more)
      return false;
    *script = arena_printf(arena, "%s%s", *script, more);
  }
}

static const char *take_sequence(Arena *arena, Text *text) {
  const char *sequence = "";
  for (*text = text_trim(*text); text->length > 0 && *text->start != '}';
       *text = text_trim(*text)) {
    MpSymbol symbol;
    if (!take_scripted(arena, text, &symbol))
      return NULL;
    sequence = arena_printf(arena, "%s%s", sequence, symbol.base);
    if (symbol.superscript[0])
      sequence = arena_printf(arena, "%s^{%s}", sequence, symbol.superscript);
    if (symbol.subscript[0])
      sequence = arena_printf(arena, "%s_{%s}", sequence, symbol.subscript);
  }
  return sequence;
}

// Some of these are TeX's own, and the others Markdown's.
static const char *escaped_character(int32_t character) {
  static const char *const table[][2] = {
      {"_", "\\_"},       {" ", "\\ "},       {"\\", "\\backslash "},
      {"{", "\\lbrace "}, {"}", "\\rbrace "}, {"[", "\\lbrack "},
      {"]", "\\rbrack "}, {"^", "\\wedge "},  {"~", "\\sim "},
      {"|", "\\vert "},   {"*", "\\ast "},    {"<", "{<}"},
      {">", "{>}"},       {"-", "\\text{-}"}, {"'", "\\prime "},
      {"#", "\\sharp "},  {"%", "\\%"},       {"&", "\\&"},
      {"+", "{+}"},       {"=", "{=}"},       {".", "."},
      {",", ","},         {":", "{:}"},       {"/", "/"},
      {"(", "("},         {")", ")"},         {"!", "!"},
      {";", ";"}};
  for (int i = 0; i < COUNT_OF(table); i++)
    if (character == table[i][0][0])
      return table[i][1];
  return "?";
}

const char *mp_tex_escaped(Arena *arena, Text text) {
  ARRAY(char) escaped = {0};
  while (text.length > 0) {
    char first = *text.start;
    int32_t character = text_next(&text);
    if (is_ascii_letter(first) || is_digit(first))
      PUSH(arena, escaped, first);
    else
      for (const char *c = escaped_character(character); *c; c++)
        PUSH(arena, escaped, *c);
  }
  return arena_string(arena, escaped.items, (size_t)escaped.count);
}

static MpSymbol upright(Arena *arena, const char *text) {
  return (MpSymbol){arena_printf(arena, "\\mathrm{%s}", mp_tex_escaped(arena, text_of(text))), "",
                    ""};
}

static MpSymbol symbol_of(Arena *arena, const MpStatement *statement) {
  if (!statement->symbol)
    return upright(arena, statement->name);
  if (strlen(statement->symbol) > LONGEST_MARK)
    return upright(arena, statement->symbol);
  MpSymbol symbol;
  Text rest = text_of(statement->symbol);
  if (take_scripted(arena, &rest, &symbol) && rest.length == 0)
    return symbol;
  rest = text_of(statement->symbol);
  const char *sequence = take_sequence(arena, &rest);
  if (sequence && rest.length == 0)
    return (MpSymbol){arena_printf(arena, "{%s}", sequence), "", ""};
  return upright(arena, statement->symbol);
}

const char *mp_tex_index(Arena *arena, Text name) {
  Text rest = text_after(name, 1);
  Text digits = text_take_digits(&rest);
  if (!is_ascii_letter(*name.start) || rest.length > 0)
    return arena_printf(arena, "\\mathit{%s}", mp_tex_escaped(arena, name));
  if (digits.length == 0)
    return text_copy(arena, name);
  return arena_printf(arena, "%c_{%.*s}", *name.start, digits.length, digits.start);
}

static void note_patterns(MpTex *tex, const MpDomain *domain) {
  for (const MpEntry *entry = domain->entries.items; entry < END_OF(domain->entries); entry++) {
    if (!entry->pattern || entry->bound != 0 || entry->set->kind != NODE_SET)
      continue;
    MpNode **pattern = &tex->patterns[entry->set->reference.target];
    if (!*pattern)
      *pattern = entry->pattern;
  }
}

// A set that is defined as `{j in J, b in B: …}` is run over by (j, b).
static MpNode *defining_pattern(Arena *arena, const MpNode *definition) {
  if (!definition || definition->kind != NODE_BRACES)
    return NULL;
  const MpDomain *domain = definition->iterated.domain;
  MpNode *tuple = NEW(arena, MpNode, 1);
  tuple->kind = NODE_TUPLE;
  for (const MpEntry *entry = domain->entries.items; entry < END_OF(domain->entries); entry++) {
    if (!entry->pattern)
      return NULL;
    for (int i = 0; i < entry->set->dimension; i++)
      if (!(entry->bound & (1U << i)))
        PUSH(arena, tuple->operands, mp_component(entry->pattern, i));
  }
  return tuple;
}

MpTex mp_tex_open(Arena *arena, const MpModel *model) {
  int count = model->statements.count;
  MpTex tex = {.arena = arena,
               .model = model,
               .symbols = NEW(arena, MpSymbol, count),
               .patterns = NEW(arena, MpNode *, count)};
  for (int i = 0; i < count; i++) {
    const MpStatement *statement = &model->statements.items[i];
    if (statement->name)
      tex.symbols[i] = symbol_of(arena, statement);
    note_patterns(&tex, statement->tree->domain);
  }
  for (int i = 0; i < count; i++)
    if (!tex.patterns[i])
      tex.patterns[i] = defining_pattern(arena, model->statements.items[i].tree->value);
  return tex;
}

static const char *index_in(const MpTex *tex, MpNode *pattern, int position) {
  return mp_tex_index(tex->arena, span_text(mp_component(pattern, position)->reference.name));
}

static bool is_taken(Words indices, const char *index) {
  for (int i = 0; i < indices.count; i++)
    if (indices.items[i] && strcmp(indices.items[i], index) == 0)
      return true;
  return false;
}

// `model` is an index to take the name of, or NULL.
static const char *invent_index(const MpTex *tex, Words taken, MpNode *model) {
  const char *index = model ? index_in(tex, model, 0) : "i";
  for (char letter = 'j'; !model && is_taken(taken, index) && letter <= 'n'; letter++)
    index = arena_string(tex->arena, &letter, 1);
  while (is_taken(taken, index))
    index = arena_printf(tex->arena, "%s'", index);
  return index;
}

static MpNode *usual_index(const MpTex *tex, const MpNode *set, int position) {
  MpNode *pattern = set->kind == NODE_SET ? tex->patterns[set->reference.target] : NULL;
  return pattern ? mp_component(pattern, position) : NULL;
}

Words mp_tex_indices(const MpTex *tex, const MpDomain *domain) {
  int count = domain->slots.count;
  Words indices = {NEW(tex->arena, const char *, count), count, count};
  MpNode **models = NEW(tex->arena, MpNode *, count);
  int position = 0;
  for (const MpEntry *entry = domain->entries.items; entry < END_OF(domain->entries); entry++) {
    for (int i = 0; i < entry->set->dimension; i++) {
      if (!entry->pattern)
        models[position++] = usual_index(tex, entry->set, i);
      else if (!(entry->bound & (1U << i)))
        indices.items[position++] = index_in(tex, entry->pattern, i);
    }
  }
  if (domain->usual_indices)
    models = domain->usual_indices->items;
  for (int i = 0; i < count; i++)
    if (!indices.items[i])
      indices.items[i] = invent_index(tex, indices, models[i]);
  return indices;
}
