// Warns of what is valid, but more likely a slip.
#include "compiler/context.h"
#include "core/machine.h"
#include "grammar/header.h"

enum {
  MOST_VALUES_COMPARED = 300,
  SHORTEST_MISSPELT = 4,
  RARITY = 3,            // how many times as common the value must be that a rare one resembles
  NAMES_SAMPLED = 10000, // rows
};

static bool looks_like(Text header, const char *fixed) {
  int length = (int)strlen(fixed);
  Suggestion suggestion = {.wanted = header};
  suggestion_consider(&suggestion, fixed);
  bool has_suffix = header.length > length && text_is((Text){header.start, length}, fixed) &&
                    strchr(" _(", header.start[length]);
  return has_suffix || (suggestion.best && suggestion.distance == 1);
}

// A column such as `dedline` or `Release date` would be carried along, and its limits ignored.
static void warn_of_lookalikes(Compiler *c, const Book *book) {
  static const char *const limiting[] = {"release", "deadline"};
  Names wanted = wanted_headers(c, book);
  for (int i = 0; i < book->columns.count * COUNT_OF(limiting); i++) {
    const char *fixed = limiting[i % COUNT_OF(limiting)];
    const Column *column = book->columns.items[i / COUNT_OF(limiting)];
    Text key = book->column_names.keys.items[i / COUNT_OF(limiting)];
    bool is_renamed = column && !text_equal(key, header_key(c->scratch, text_of(column->name)));
    if (!column || is_renamed || names_find(&wanted, key) >= 0 || !looks_like(key, fixed) ||
        find_column(c, book, text_of(fixed)))
      continue;
    diagnose(c->diagnostics, W_LOOKALIKE, place_of_cell(column, -1), "column `%s` is not read",
             column->name);
    if (book->separator)
      hint(c->diagnostics, "if it is meant, add { %s = \"%s\" } after the file's name", fixed,
           column->name);
    else
      hint(c->diagnostics, "did you mean `%s`?", fixed);
  }
}

static bool is_shown(Compiler *c, Text name) {
  for (int i = 0; i < c->options->shown_count; i++)
    if (text_equal(header_key(c->scratch, name),
                   header_key(c->scratch, text_of(c->options->shown[i]))))
      return true;
  return false;
}

// `quantity = "Qty"` would be accepted and ignored, where `count` is meant.
static void warn_of_unread_names(Compiler *c, const Book *book) {
  const Statement *statement = book->statement;
  Names read = wanted_columns(c, book).all;
  for (int i = 0; statement && i < statement->entries.count; i++) {
    Name name = entry_at(c, statement, i)->name;
    if (!is_present(name) || names_find(&read, header_key(c->scratch, name.text)) >= 0 ||
        is_shown(c, name.text))
      continue;
    diagnose(c->diagnostics, W_LOOKALIKE, name.span, "nothing in the model reads `%s`",
             shown(c, name.text));
    Suggestion suggestion = {.wanted = name.text};
    for (int k = 0; k < read.keys.count; k++)
      suggestion_consider(&suggestion, text_copy(c->scratch, read.keys.items[k]));
    if (!hint_suggestion(c->diagnostics, &suggestion))
      hint(c->diagnostics,
           "only `name`, `count`, `release`, `due` and `deadline` have a meaning of their own");
  }
}

// A step's own `due` would be carried along, and ignored.
static void warn_of_dates_in_steps(Compiler *c) {
  static const char *const of_orders[] = {"count", "release", "due", "deadline"};
  Names wanted = wanted_headers(c, &c->steps);
  for (int i = 0; i < COUNT_OF(of_orders); i++) {
    const Column *column = find_column(c, &c->steps, text_of(of_orders[i]));
    if (!column || names_find(&wanted, text_of(of_orders[i])) >= 0)
      continue;
    diagnose(c->diagnostics, W_LOOKALIKE, place_of_cell(column, -1),
             "column `%s` of the steps is not read", column->name);
    hint(c->diagnostics, "`%s` has its meaning only among the orders", of_orders[i]);
  }
}

static bool tells_rows_apart(Compiler *c, const Column *column) {
  Names seen = {0};
  for (int row = 0; row < min_int(column->book->row_count, NAMES_SAMPLED); row++)
    if (text_of_cell(column, row).length == 0 ||
        names_intern(&seen, c->scratch, text_of_cell(column, row)) < row)
      return false;
  return true;
}

static void warn_of_unused_names(Compiler *c, const Book *book) {
  if (!book->separator || has_column(c, book, text_of("name")))
    return;
  for (Column **column = book->columns.items; column < END_OF(book->columns); column++) {
    if (!*column || (*column)->is_read || (*column)->formula || !tells_rows_apart(c, *column))
      continue;
    diagnose(c->diagnostics, W_LOOKALIKE, place_of_cell(*column, -1),
             "no column is called `name`, so the orders are called 1, 2 and so on");
    hint(c->diagnostics, "to name them by this column, add { name = \"%s\" } after the file's name",
         (*column)->name);
    return;
  }
}

void warn_of_unread_columns(Compiler *c) {
  warn_of_unread_names(c, &c->orders);
  warn_of_lookalikes(c, &c->orders);
  warn_of_unused_names(c, &c->orders);
  if (c->steps.statement) {
    warn_of_unread_names(c, &c->steps);
    warn_of_dates_in_steps(c);
  }
}

// Values with digits, such as 316 and 316L, are meant to differ by little.
static bool could_be_slip(Text odd, Text usual) {
  int shorter = min_int(odd.length, usual.length);
  if (shorter < SHORTEST_MISSPELT || text_has_digit(odd) || text_has_digit(usual))
    return false;
  Suggestion suggestion = {.wanted = odd};
  suggestion_consider(&suggestion, usual.start);
  return suggestion.distance == 1 || memcmp(odd.start, usual.start, (size_t)shorter) == 0;
}

void warn_of_odd_values(Compiler *c, Field *field, const bool *is_named) {
  const Category *category = field_category(c, field);
  int count = category->label_count;
  if (field->is_questioned || count > MOST_VALUES_COMPARED)
    return;
  field->is_questioned = true;
  int *uses = NEW(c->scratch, int, count);
  int *first_row = NEW(c->scratch, int, count);
  Text *skeletons = NEW(c->scratch, Text, count);
  for (int row = 0; row < field->count; row++)
    if (category->value[row] >= 0 && uses[category->value[row]]++ == 0)
      first_row[category->value[row]] = row;
  for (int value = 0; value < count; value++)
    skeletons[value] = text_skeleton(c->scratch, text_of(category->labels[value]));
  for (int odd = 0; odd < count; odd++) {
    for (int usual = 0; usual < count && !(is_named && is_named[odd]); usual++) {
      bool outranks = (is_named && is_named[usual]) || uses[usual] >= RARITY * uses[odd];
      bool looks_same =
          text_equal(skeletons[odd], skeletons[usual]) &&
          (outranks || uses[usual] > uses[odd] || (uses[usual] == uses[odd] && usual < odd));
      if (!looks_same && !(outranks && could_be_slip(skeletons[odd], skeletons[usual])))
        continue;
      diagnose(c->diagnostics, W_LOOKALIKE, place_in_field(c, field, first_row[odd]),
               "%s `%s` makes a family of its own%s", field->name, category->labels[odd],
               is_named && is_named[usual] ? ", which is in no changeover" : "");
      hint(c->diagnostics, "did you mean `%s`?", category->labels[usual]);
      break;
    }
  }
}

// In a `flow`, a time of 0 does not spare an order the machine: it still takes a place in a batch.
void warn_of_idle_visits(Compiler *c) {
  const Problem *problem = c->problem;
  for (int m = 0; problem->stage_count > 1 && m < problem->machine_count; m++) {
    const Machine *machine = &problem->machines[m];
    for (int order = 0; machine->time && order < problem->order_count; order++) {
      if (machine->time[order] > 0 || !machine->takes[order])
        continue;
      diagnose(c->diagnostics, W_LOOKALIKE,
               place_in_field(c, field_called(c, machine->time_column), order),
               "order `%s` takes no time on `%s`, but still goes into a batch there",
               problem->orders[order].name, machine->name);
      hint(c->diagnostics, "to let it skip the machine, give it a route of its own with `flow by`");
      return;
    }
  }
}
