#include "compiler/headers.h"

#include "compiler/context.h"
#include "grammar/header.h"

static void list_headers_of(Compiler *c, const Book *book, Headers *headers) {
  for (int i = 0; i < book->columns.count; i++) {
    const Column *column = book->columns.items[i];
    Text key = book->column_names.keys.items[i];
    if (!column || !text_equal(key, header_key(c->scratch, text_of(column->name))) ||
        column->parts.count > 0)
      continue;
    Header header = {.name = column->name, .first = "", .is_of_orders = book == &c->orders};
    header.place = place_of_cell(column, -1);
    if (book->table.rows.count > 1)
      header.first = text_copy(c->arena, text_of_cell(column, 0));
    PUSH(c->arena, *headers, header);
  }
}

Headers list_headers(Arena *arena, const Syntax *syntax, Loader loader) {
  Diagnostics quiet = {.arena = arena, .loader = loader};
  Compiler c = {.arena = arena,
                .scratch = arena,
                .diagnostics = &quiet,
                .options = &(CompileOptions){0},
                .syntax = *syntax,
                .problem = &(Problem){.source = syntax->source}};
  for (const Statement *own = syntax->statements.items; own < END_OF(syntax->statements); own++) {
    if (own->kind == STATEMENT_ORDERS)
      c.orders.statement = own;
    if (own->kind == STATEMENT_STEPS)
      c.steps.statement = own;
  }
  Headers headers = {0};
  if (load_header(&c, &c.orders, &syntax->orders))
    list_headers_of(&c, &c.orders, &headers);
  if (load_header(&c, &c.steps, &syntax->steps))
    list_headers_of(&c, &c.steps, &headers);
  return headers;
}
