// The syntax tree: what was written and where, with nothing yet checked or resolved.
#ifndef GRAMMAR_SYNTAX_H
#define GRAMMAR_SYNTAX_H

#include "base/diagnostics.h"
#include "grammar/table.h"

// A word, number or quoted string. An absent one has no source in its span.
typedef struct {
  Text text;
  Span span;
} Name;

static inline bool is_present(Name name) {
  return name.span.source != NULL;
}

static inline bool is_quoted(Name name) {
  return is_present(name) && span_text(name.span).start[0] == '"';
}

typedef enum {
  TERM_NUMBER,
  TERM_NAME,
  TERM_NEGATE,
  TERM_ADD,
  TERM_SUBTRACT,
  TERM_MULTIPLY,
  TERM_DIVIDE
} TermKind;

typedef struct {
  TermKind kind;
  Name token;
} Term;

// Its terms are in postfix order, so that no length of expression can exhaust the stack.
typedef struct {
  Range terms;
  Span span;
} Expression;

// One member of a statement's list.
typedef struct {
  Name name;
  Name other;
  Expression value;
  Expression until;
  Expression period;
  bool opens_stage;
} Entry;

// Beside each kind, the fields of Statement that it uses; its entries' fields are in brackets.
typedef enum {
  STATEMENT_PARAM,    // name = value
  STATEMENT_MACHINE,  // name { lines }
  STATEMENT_FLOW,     // [name, opens_stage], option
  STATEMENT_ORDERS,   // Syntax.table, or: from name { [name = other] }
  STATEMENT_SPLIT,    // by option
  STATEMENT_MINIMIZE, // [name weighted by other]
  STATEMENT_CLOCK,    // name in option
  STATEMENT_DATES,    // option
  LINE_CAPACITY,      // [name value]
  LINE_DURATION,      // value, or: option(name)
  LINE_SETUP,         // value
  LINE_UNITS,         // value
  LINE_SEPARATE,      // [name]
  LINE_ACCEPTS,       // name [name]
  LINE_CLOSED,        // [value to until every period]
  LINE_CHANGEOVER,    // name { [name -> other value] }
  LINE_INITIAL,       // name option
  STATEMENT_KIND_COUNT
} StatementKind;

typedef struct {
  StatementKind kind;
  Span span;
  Name name;
  Name option;
  Expression value;
  Range entries;
  Range lines;
} Statement;

typedef struct {
  int kind; // a token kind of the parser, or TOKEN_COMMENT
  Span span;
} Token;

typedef struct {
  const Source *source;
  ARRAY(Statement) statements;
  ARRAY(Statement) lines;
  ARRAY(Entry) entries;
  ARRAY(Term) terms;
  Table table;
  ARRAY(Token) tokens; // only on request, for the formatter
} Syntax;

// Returns false if it reported an error. The tree lives in `arena`.
bool parse_model(Arena *arena, const Source *source, bool keep_tokens, Diagnostics *diagnostics,
                 Syntax *syntax);

#endif
