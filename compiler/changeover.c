// One `changeover` block, with its `initial` line.
#include "base/sort.h"
#include "compiler/history.h"

enum { UNKNOWN_VALUE = -1, ANY_VALUE = -2, MAX_VALUES_WITH_STAR = 300 };

// The field's values come first, and then those that the changeover has added.
static int value_called(Compiler *c, Field *field, const Category *category, Text name) {
  int value = category_value(c, field, name);
  Text key = category_key(c, name, '.', false);
  for (int i = field->category.label_count; value < 0 && i < category->label_count; i++)
    if (text_equal(key, category_key(c, text_of(category->labels[i]), '.', false)))
      value = i;
  return value;
}

static int add_label(Compiler *c, Category *category, const char *label) {
  const char **labels = NEW(c->arena, const char *, category->label_count + 1);
  for (int i = 0; i < category->label_count; i++)
    labels[i] = category->labels[i];
  labels[category->label_count] = label;
  category->labels = labels;
  return category->label_count++;
}

// A changeover may start from a value that no order has, if the machine is set up for it at first
// or has run it.
static int add_value(Compiler *c, Field *field, Text name, Category *category) {
  int value = value_called(c, field, category, name);
  return value >= 0 ? value : add_label(c, category, text_copy(c->arena, name));
}

static bool is_star(Name name) {
  return text_is(span_text(name.span), "*");
}

// `has_run` gets the keys of the values that the past records.
static void add_past_values(Compiler *c, GapList gaps, Field *field, Changeover *changeover,
                            Names *has_run) {
  Category *category = &changeover->category;
  const ScheduleFile *history = history_of(c);
  for (const GapNode *gap = gaps.items; gap < END_OF(gaps); gap++)
    if (!is_star(gap->from))
      add_value(c, field, gap->from.text, category);
  for (const ListedItem *item = history->items.items; item < END_OF(history->items); item++) {
    Text value = may_be_past(c, item) ? recorded_in(c, item, field->name) : (Text){0};
    int known = has_run->keys.count;
    if (value.length > 0 && names_intern(has_run, c->scratch, listed_key(c, value)) == known &&
        category->label_count < MAX_VALUES_WITH_STAR - 1)
      add_value(c, field, value, category);
  }
  changeover->unknown = add_label(c, category, "an unknown one");
}

int family_called(Compiler *c, const Changeover *changeover, Text name) {
  const Category *category = &changeover->category;
  int value = value_called(c, field_called(c, category->column), category, name);
  return value >= 0 ? value : changeover->unknown;
}

static int value_or_any(Compiler *c, Field *field, const Changeover *changeover, Name name,
                        const Names *has_run) {
  if (is_star(name))
    return ANY_VALUE;
  int value = value_called(c, field, &changeover->category, name.text);
  bool is_initial = value >= 0 && value == changeover->initial;
  if (!is_initial && names_find(has_run, listed_key(c, name.text)) < 0)
    named_value(c, field, name);
  return value;
}

// Leaves the gaps sorted, and `*` among their values as ANY_VALUE.
static void compile_gaps(Compiler *c, GapList gaps, Field *field, const Names *has_run,
                         Changeover *changeover) {
  Transition *pairs = NEW(c->scratch, Transition, gaps.count);
  int64_t *keys = NEW(c->scratch, int64_t, gaps.count);
  IntArray known = {0};
  for (int i = 0; i < gaps.count; i++) {
    const GapNode *gap = &gaps.items[i];
    pairs[i].from = value_or_any(c, field, changeover, gap->from, has_run);
    pairs[i].to = value_or_any(c, field, changeover, gap->to, has_run);
    keys[i] = (int64_t)pairs[i].from * (changeover->category.label_count - ANY_VALUE) + pairs[i].to;
    if (is_given(gap->cost))
      evaluate_amount(c, gap->cost, "the cost", &pairs[i].cost);
    if (evaluate_amount(c, gap->time, "the changeover", &pairs[i].gap) &&
        pairs[i].from != UNKNOWN_VALUE && pairs[i].to != UNKNOWN_VALUE)
      PUSH(c->scratch, known, i);
  }
  sort_by_key(known.items, known.count, keys, ASCENDING);
  for (int k = 0; k < known.count; k++) {
    int i = known.items[k];
    if (k > 0 && keys[i] == keys[known.items[k - 1]])
      report_repeat(c, gaps.items[i].from.span, "this pair",
                    gaps.items[known.items[k - 1]].from.span);
    PUSH(c->arena, changeover->gaps, pairs[i]);
  }
}

static int stars_in(Transition pair) {
  return (pair.from == ANY_VALUE) + (pair.to == ANY_VALUE);
}

// The line with the fewest stars holds and, of two such, the longer gap.
static void cover_pairs(const Transition *line, int count, const Transition **covering) {
  for (int from = max_int(line->from, 0); from < (line->from < 0 ? count : line->from + 1);
       from++) {
    for (int to = max_int(line->to, 0); to < (line->to < 0 ? count : line->to + 1); to++) {
      const Transition **held = &covering[from * count + to];
      int fewer = *held ? stars_in(**held) - stars_in(*line) : 1;
      if ((from != to || stars_in(*line) == 0) &&
          (fewer > 0 || (fewer == 0 && line->gap > (*held)->gap)))
        *held = line;
    }
  }
}

static void spell_out_stars(Compiler *c, Changeover *changeover) {
  int count = changeover->category.label_count;
  bool has_stars = false;
  for (int i = 0; i < changeover->gaps.count; i++)
    has_stars |= stars_in(changeover->gaps.items[i]) > 0;
  if (!has_stars)
    return;
  if (count - (changeover->unknown >= 0) > MAX_VALUES_WITH_STAR) {
    diagnose(c->diagnostics, E_LIMIT, changeover->place, "`*` stands for too many values");
    hint(c->diagnostics, "the limit is %d; `setup` gives every batch a time of its own",
         MAX_VALUES_WITH_STAR);
    return;
  }
  const Transition **covering = NEW(c->scratch, const Transition *, count *count);
  for (int i = 0; i < changeover->gaps.count; i++)
    cover_pairs(&changeover->gaps.items[i], count, covering);
  changeover->gaps.items = NULL;
  changeover->gaps.count = changeover->gaps.capacity = 0;
  for (int pair = 0; pair < count * count; pair++)
    if (covering[pair])
      PUSH(c->arena, changeover->gaps,
           (Transition){pair / count, pair % count, covering[pair]->gap, covering[pair]->cost});
}

// From an unknown family, each changeover is the longest and the dearest there is. Those rows come
// last, as that value does.
static void assume_the_worst(Compiler *c, Changeover *changeover) {
  int unknown = changeover->unknown;
  Transition *worst = NEW(c->scratch, Transition, unknown);
  int kept = 0;
  for (int i = 0; i < changeover->gaps.count; i++) {
    Transition pair = changeover->gaps.items[i];
    if (pair.to == unknown)
      continue;
    worst[pair.to].gap = max64(worst[pair.to].gap, pair.gap);
    worst[pair.to].cost = max64(worst[pair.to].cost, pair.cost);
    if (pair.from != unknown)
      changeover->gaps.items[kept++] = pair;
  }
  changeover->gaps.count = kept;
  for (int to = 0; to < unknown; to++)
    if (worst[to].gap + worst[to].cost > 0)
      PUSH(c->arena, changeover->gaps, (Transition){unknown, to, worst[to].gap, worst[to].cost});
}

static void question_values(Compiler *c, Field *field, const Changeover *changeover) {
  bool *is_named = NEW(c->scratch, bool, changeover->category.label_count);
  for (const Transition *pair = changeover->gaps.items; pair < END_OF(changeover->gaps); pair++) {
    if (pair->from >= 0)
      is_named[pair->from] = true;
    if (pair->to >= 0)
      is_named[pair->to] = true;
  }
  question_odd_values(c, field, is_named);
}

// An initial value that no order has and no line names would get the gap of `*`, or none.
static void refuse_misspelt_initial(Compiler *c, GapList gaps, Field *field, Name initial) {
  Names known = {0};
  add_known_values(c, field, &known);
  for (int i = 0; i < gaps.count; i++)
    names_intern(&known, c->scratch, listed_key(c, gaps.items[i].from.text));
  if (category_value(c, field, initial.text) >= 0 ||
      names_find(&known, listed_key(c, initial.text)) >= 0)
    return;
  int count = gaps.count + field->category.label_count;
  for (int i = 0; i < count; i++) {
    Text other =
        i < gaps.count ? gaps.items[i].from.text : text_of(field->category.labels[i - gaps.count]);
    if (!is_slip(c, initial.text, other))
      continue;
    diagnose(c->diagnostics, E_AMBIGUOUS, initial.span, "no order and no changeover has %s `%s`",
             field->name, shown(c, initial.text));
    hint_slip(c, field, initial.text, other);
    return;
  }
}

bool compile_changeover(Compiler *c, const Statement *line, const InitialNode *initial,
                        const Machine *machine, Changeover *changeover) {
  int errors_before = c->diagnostics->errors;
  const ChangeoverNode *block = &line->changeover;
  Field *field = require_field(c, block->column);
  if (!field)
    return false;
  *changeover = (Changeover){
      .category = *field_category(c, field), .initial = -1, .unknown = -1, .place = line->span};
  PUSH(c->arena, changeover->columns, field->name);
  static const char *const kinds[] = {"attended"};
  if (is_present(block->kind))
    changeover->is_attended = choose_word(c, block->kind, "kind of changeover", kinds, 1) == 0;
  bool separated = false;
  for (int i = 0; i < machine->separations.count; i++)
    separated |= machine->separations.items[i].category.value == changeover->category.value;
  if (!separated) {
    diagnose(c->diagnostics, E_BAD_CHANGEOVER, block->column.span,
             "a batch could mix values of `%s`", field->name);
    hint(c->diagnostics, "add `separate %s` to the machine",
         shown(c, span_text(block->column.span)));
  }
  if (initial) {
    refuse_misspelt_initial(c, block->gaps, field, initial->value);
    changeover->initial = add_value(c, field, initial->value.text, &changeover->category);
  }
  Names has_run = {0};
  if (c->has_history)
    add_past_values(c, block->gaps, field, changeover, &has_run);
  compile_gaps(c, block->gaps, field, &has_run, changeover);
  question_values(c, field, changeover);
  spell_out_stars(c, changeover);
  if (c->diagnostics->errors == 0 && c->has_history)
    assume_the_worst(c, changeover);
  if (c->diagnostics->errors == 0)
    index_changeover(changeover, c->arena);
  bool leaves_initial = false;
  for (int i = 0; i < changeover->gaps.count; i++)
    leaves_initial |= changeover->gaps.items[i].from == changeover->initial;
  if (initial && !leaves_initial && c->diagnostics->errors == 0 &&
      !has_run_with(c, initial->column, initial->value))
    named_value(c, field, initial->value);
  return c->diagnostics->errors == errors_before;
}
