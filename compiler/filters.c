// `keep` and `drop`. Each filters the orders or, if only that has its column, the routing table.
#include "compiler/context.h"

static const Statement *next_filter(const Compiler *c, const Statement *previous) {
  for (const Statement *next = previous ? previous + 1 : c->syntax.statements.items;
       next < END_OF(c->syntax.statements); next++)
    if (next->kind == STATEMENT_KEEP || next->kind == STATEMENT_DROP)
      return next;
  return NULL;
}

static void warn_of_near_miss(Compiler *c, const Column *column, const Names *found, Name value) {
  Suggestion suggestion = {.wanted = value.text};
  for (int i = 0; i < found->keys.count; i++)
    suggestion_consider(&suggestion, text_copy(c->scratch, found->keys.items[i]));
  if (!suggestion.best)
    return;
  diagnose(c->diagnostics, W_UNUSED_VALUE, value.span, "no row has %s `%s`", column->name,
           shown(c, value.text));
  hint_suggestion(c->diagnostics, &suggestion);
}

static void apply_filter(Compiler *c, const Statement *filter, const Column *column,
                         bool *is_left_out) {
  Names listed = {0};
  int *number = NEW(c->scratch, int, filter->entries.count);
  for (int e = 0; e < filter->entries.count; e++) {
    Text value = entry_at(c, filter, e)->name.text;
    number[e] =
        names_intern(&listed, c->scratch,
                     category_key(c, text_is(value, "-") ? text_of("") : value, '.', false));
  }
  bool *is_met = NEW(c->scratch, bool, listed.keys.count);
  Names others = {0};
  char mark = category_mark(column);
  for (int row = 0; row < column->book->row_count; row++) {
    Text key = category_key(c, text_of_cell(column, row), mark, column->book->separator);
    int index = names_find(&listed, key);
    if (index >= 0)
      is_met[index] = true;
    else if (!text_has_digit(key))
      names_intern(&others, c->scratch, key);
    is_left_out[row + 1] |= (index >= 0) == (filter->kind == STATEMENT_DROP);
  }
  // A status may well be missing this week, so only one that is nearly there is questioned.
  for (int e = 0; e < filter->entries.count; e++)
    if (!is_met[number[e]])
      warn_of_near_miss(c, column, &others, entry_at(c, filter, e)->name);
}

void mark_filtered(Compiler *c, const Book *book, bool *is_left_out) {
  for (const Statement *filter = next_filter(c, NULL); filter; filter = next_filter(c, filter)) {
    const Column *column = find_column(c, book, filter->name.text);
    if (column && !(book == &c->steps && has_column(c, &c->orders, filter->name.text)))
      apply_filter(c, filter, column, is_left_out);
  }
}

void check_filters(Compiler *c) {
  for (const Statement *filter = next_filter(c, NULL); filter; filter = next_filter(c, filter))
    if (!has_column(c, &c->orders, filter->name.text) &&
        !has_column(c, &c->steps, filter->name.text))
      report_unknown_column(c, &c->orders, &c->steps, filter->name);
}
