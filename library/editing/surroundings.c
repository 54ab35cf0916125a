// What may stand at a place in a line, besides the keywords that the grammar knows of.
#include "grammar/parser.h"
#include "library/editing/draft.h"

#define NUMBER_NAMES (PARAM_NAME | FUNCTION_NAME)

// The first row that matches counts. NULL matches any word, and "" the start of a line in a block.
static const struct {
  const char *line;
  const char *previous;
  unsigned names;
} PLACES[] = {
    {"param", "param", 0},
    {"param", NULL, NUMBER_NAMES},
    {"column", "column", 0},
    {"column", NULL, NUMBER_NAMES | COLUMN_NAME},
    {"resource", "resource", 0},
    {"resource", "per", COLUMN_NAME},
    {"resource", NULL, PARAM_NAME},
    {"orders", "", FIXED_COLUMN_NAME},
    {"orders", "=", COLUMN_NAME},
    {"orders", ",", COLUMN_NAME},
    {"steps", "=", COLUMN_NAME},
    {"split", NULL, 0},
    {NULL, "by", COLUMN_NAME},
    {NULL, "every", PARAM_NAME},
    {"flow", ",", 0},
    {"flow", "", 0},
    {"flow", NULL, MACHINE_NAME},
    {"wait", "at", 0},
    {"wait", "most", PARAM_NAME | COLUMN_NAME},
    {"wait", "least", PARAM_NAME | COLUMN_NAME},
    {"wait", NULL, MACHINE_NAME},
    {"hold", "hold", RESOURCE_NAME},
    {"hold", "from", MACHINE_NAME},
    {"hold", "to", MACHINE_NAME},
    {"hold", "|", MACHINE_NAME},
    {"hold", NULL, PARAM_NAME | COLUMN_NAME},
    {"uses", "uses", RESOURCE_NAME},
    {"uses", NULL, PARAM_NAME},
    {"cut", "at", COLUMN_NAME},
    {"cut", ",", 0},
    {"cut", NULL, PARAM_NAME},
    {"minimize", NULL, GOAL_NAME | PARAM_NAME},
    {"require", NULL, GOAL_NAME | PARAM_NAME},
    {"keep", "keep", COLUMN_NAME},
    {"drop", "drop", COLUMN_NAME},
    {"known", "known", COLUMN_NAME},
    {"assume", "unused", COLUMN_NAME},
    {"capacity", "capacity", COLUMN_NAME},
    {"capacity", ",", COLUMN_NAME},
    {"capacity", NULL, PARAM_NAME},
    {"duration", "(", COLUMN_NAME | PARAM_NAME},
    {"duration", NULL, NUMBER_NAMES},
    {"separate", NULL, COLUMN_NAME},
    {"overlap", NULL, COLUMN_NAME},
    {"accepts", "accepts", COLUMN_NAME},
    {"initial", "initial", COLUMN_NAME},
    {"changeover", "changeover", COLUMN_NAME},
    {"complete", NULL, COLUMN_NAME | PARAM_NAME},
    {"cost", "per", 0},
    {"cost", NULL, COLUMN_NAME | PARAM_NAME},
    {"closed", "on", 0},
    {"closed", NULL, PARAM_NAME},
    {"open", NULL, PARAM_NAME},
    {"loading", NULL, PARAM_NAME},
    {"setup", NULL, PARAM_NAME},
    {"units", NULL, PARAM_NAME},
    {"cleanup", NULL, PARAM_NAME},
};

static bool is_at(Surroundings around, const char *line, const char *previous) {
  return around.line && (!line || strcmp(line, around.line->text) == 0) &&
         (!previous || text_is(around.previous, previous));
}

unsigned names_taken(Surroundings around) {
  for (int i = 0; i < COUNT_OF(PLACES); i++)
    if (is_at(around, PLACES[i].line, PLACES[i].previous))
      return PLACES[i].names;
  return 0;
}

bool suits(const Word *word, Surroundings around) {
  if (word->after)
    return is_at(around, word->line, word->after);
  if (word->kind == WORD_GOAL)
    return names_taken(around) & GOAL_NAME;
  if (word->kind == WORD_FUNCTION)
    return names_taken(around) & FUNCTION_NAME;
  return word->kind == WORD_COLUMN && (names_taken(around) & FIXED_COLUMN_NAME);
}

Surroundings surroundings_of(const Syntax *syntax, int token) {
  Surroundings around = {.previous = text_of("")};
  const Word *block = NULL; // of pairs, or a table
  int length = 0;           // of the statement, in tokens
  for (const Token *own = syntax->tokens.items; own < syntax->tokens.items + token; own++) {
    bool opens = own->kind == TOKEN_OPEN;
    if (opens && around.line && around.line->token == TOKEN_MACHINE) {
      around.is_in_machine = true;
    } else if (opens) {
      block = around.line;
      around.is_in_table = block && opens_table(block->token, length);
    } else if (own->kind == TOKEN_CLOSE) {
      around.is_in_machine &= block != NULL;
      around.is_in_table = false;
      block = NULL;
    }
    if (ends_a_line(own->kind) || own->kind == TOKEN_CLOSE) {
      around.previous = text_of("");
      continue;
    }
    if (around.previous.length == 0 && !block) {
      around.line = find_word(span_text(own->span), WORD_STATEMENT, WORD_LINE);
      length = 0;
    }
    length++;
    around.previous = span_text(own->span);
  }
  if (around.previous.length == 0)
    around.line = block;
  return around;
}
