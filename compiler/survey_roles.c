// Guesses what each column is for, from its header and its cells. A person confirms each guess.
#include "compiler/header_words.h"
#include "compiler/survey.h"
#include "grammar/header.h"

#define HOLDING(content) (1U << HOLDS_##content)
#define ANY_LABEL (HOLDING(TEXT) | HOLDING(NUMBERS))
#define ANY_TIME (HOLDING(DATES) | HOLDING(NUMBERS))

typedef struct {
  const char *name;
  unsigned contents;
  const char *words;
  const char *stronger_words; // these decide between two columns
  const char *barring_words;
  bool is_unique;
} RoleSigns;

static const char CUSTOMERS[] = " customer client buyer account ";

// A column takes the first role that suits it.
static const RoleSigns ORDER_ROLES[] = {
    {"due", ANY_TIME, " due ship shipping deliver delivery required promised needed ", " due ",
     " qty quantity weight kg no ", false},
    {"release", ANY_TIME, " release released arrives arrival ready available received ",
     " release ready ", " no number qty quantity ", false},
    {"name", ANY_LABEL, " order name job no number id wo ref ticket lot ", " order job wo ",
     " customer client phone line qty quantity ", true},
    {"size", HOLDING(NUMBERS),
     " size weight kg lb lbs mass tonnes volume litres area load trays pallets qty quantity ",
     " size weight kg volume ", " ", false},
    {"time", HOLDING(NUMBERS) | HOLDING(LENGTHS),
     " time duration soak cycle minutes mins min hours hrs h ", " duration soak cycle minutes ",
     " lead age transit setup late ", false},
    {"family", ANY_LABEL,
     " recipe family alloy colour color shade program programme temperature grade material ",
     " recipe family program programme ", " ", false},
    {"priority", HOLDING(NUMBERS), " priority importance ", " ", " ", false},
    {"customer", ANY_LABEL, CUSTOMERS, " name ", " ", false}};

// Returns the index of the column, or -1.
static int likeliest_column(Arena *arena, const TableSurvey *survey, const RoleSigns *signs,
                            const bool *is_taken) {
  int likeliest = -1;
  int most = 0;
  for (int i = 0; i < survey->columns.count; i++) {
    const SurveyedColumn *column = &survey->columns.items[i];
    Text key = header_key(arena, text_of(column->name));
    if (is_taken[i] || !(signs->contents & (1U << column->content)) ||
        has_any_word(key, signs->barring_words) || !has_any_word(key, signs->words) ||
        (signs->is_unique && column->distinct < survey->row_count - column->blanks))
      continue;
    int strength = 1 + has_any_word(key, signs->stronger_words);
    if (strength > most) {
      most = strength;
      likeliest = i;
    }
  }
  return likeliest;
}

static RoleSigns progress_signs(Synonyms synonyms, unsigned contents) {
  return (RoleSigns){synonyms.column, contents | HOLDING(NOTHING), synonyms.words,
                     " actual ",      WORDS_OF_NO_REPORT,          false};
}

static void guess_progress_roles(Arena *arena, TableSurvey *survey) {
  const RoleSigns roles[] = {
      progress_signs(START_WORDS, ANY_TIME),
      progress_signs(END_WORDS, ANY_TIME),
      progress_signs(STATE_WORDS, HOLDING(TEXT)),
      progress_signs(STEP_WORDS, HOLDING(NUMBERS)),
      progress_signs(MACHINE_WORDS, ANY_LABEL),
      progress_signs((Synonyms){"unit", " unit "}, HOLDING(NUMBERS)),
      progress_signs((Synonyms){"order", " order job wo name ticket "}, ANY_LABEL),
      progress_signs((Synonyms){"part", " lot sublot "}, HOLDING(NUMBERS))};
  bool *is_taken = NEW(arena, bool, survey->columns.count);
  for (const RoleSigns *signs = roles; signs < roles + COUNT_OF(roles); signs++) {
    int index = likeliest_column(arena, survey, signs, is_taken);
    if (index >= 0) {
      is_taken[index] = true;
      survey->columns.items[index].progress_role = signs->name;
    }
  }
}

static const char *unit_in(Text key) {
  static const Synonyms units[] = {{"minutes", " minutes minute mins min "},
                                   {"hours", " hours hour hrs hr h "},
                                   {"days", " days day "},
                                   {"seconds", " seconds secs sec "}};
  for (int i = 0; i < COUNT_OF(units); i++)
    if (has_any_word(key, units[i].words))
      return units[i].column;
  return NULL;
}

void guess_roles(Arena *arena, TableSurvey *survey) {
  bool *is_taken = NEW(arena, bool, survey->columns.count);
  for (const RoleSigns *signs = ORDER_ROLES; signs < ORDER_ROLES + COUNT_OF(ORDER_ROLES); signs++) {
    int index = likeliest_column(arena, survey, signs, is_taken);
    if (index >= 0) {
      is_taken[index] = true;
      survey->columns.items[index].order_role = signs->name;
    }
  }
  for (SurveyedColumn *column = survey->columns.items; column < END_OF(survey->columns); column++)
    column->unit = unit_in(header_key(arena, text_of(column->name)));
  guess_progress_roles(arena, survey);
}

bool names_customers(Arena *arena, const char *header) {
  return has_any_word(header_key(arena, text_of(header)), CUSTOMERS);
}
