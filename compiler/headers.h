// The columns that a model may name, for an editor. The model need not be sound.
#ifndef COMPILER_HEADERS_H
#define COMPILER_HEADERS_H

#include "grammar/syntax.h"

typedef struct {
  const char *name;
  const char *first; // cell
  Span place;
  bool is_of_orders; // and not of the routing table
} Header;

typedef ARRAY(Header) Headers;

// Of the tables that can be read. It reports nothing.
Headers list_headers(Arena *arena, const Syntax *syntax, Loader loader);

#endif
