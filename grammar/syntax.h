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
  TERM_DIVIDE,
  TERM_BELOW,
  TERM_AT_MOST,
  TERM_EQUAL,
  TERM_UNEQUAL,
  TERM_AT_LEAST,
  TERM_ABOVE,
  TERM_CALL, // the compiler makes it one of the rest
  TERM_CEIL,
  TERM_FLOOR,
  TERM_ROUND,
  TERM_MIN,
  TERM_MAX
} TermKind;

typedef struct {
  TermKind kind;
  Name token;
  int operand_count;
} Term;

// Its terms are in postfix order, so that no length of expression can exhaust the stack.
typedef struct {
  Range terms;
  Span span;
} Expression;

static inline bool is_given(Expression expression) {
  return expression.terms.count > 0;
}

// One member of a statement's list.
typedef struct {
  Name name;
  Name other;
  Expression value;
  Expression until;
  Expression period;
  Expression cost;
  bool opens_group; // the first machine of a step, goal of a sum, or header of a joined column
  bool is_label;    // of the route whose steps follow
} Entry;

// Beside each kind, the fields of Statement that it uses; its entries' fields are in brackets.
typedef enum {
  STATEMENT_PARAM,    // name = value
  STATEMENT_MACHINE,  // name { lines }
  STATEMENT_FLOW,     // [name, opens_group], option
  STATEMENT_FLOW_BY,  // name { [name, is_label, opens_group] }
  STATEMENT_STEPS,    // by option, then Syntax.steps, or as for orders
  STATEMENT_ORDERS,   // Syntax.orders, or: from name sheet part { [name = other, opens_group] }
  STATEMENT_PROGRESS, // Syntax.progress, or as for orders
  STATEMENT_KEEP,     // name [name]
  STATEMENT_DROP,     // name [name]
  STATEMENT_KNOWN,    // name [name]
  STATEMENT_ASSUME,   // option [name]
  STATEMENT_COLUMN,   // name = value
  STATEMENT_SPLIT,    // by option
  STATEMENT_CUT,      // at name value, option
  STATEMENT_OPTIONAL, // by name
  STATEMENT_MINIMIZE, // [value * name weighted by other, opens_group]
  STATEMENT_REQUIRE,  // the same, then the sign as option, and value
  STATEMENT_CLOCK,    // name in option
  STATEMENT_DATES,    // option
  STATEMENT_WAIT,     // [name] -> targets at option value; name is the `from` of a long one
  STATEMENT_PRECEDE,  // [name], or: by name
  STATEMENT_APART,    // [name]
  STATEMENT_TOGETHER, // [name]
  STATEMENT_RESOURCE, // name value per option
  STATEMENT_HOLD,     // name value from [name] to targets
  LINE_CAPACITY,      // [name value to until]
  LINE_DURATION,      // value
  LINE_SETUP,         // value
  LINE_UNITS,         // value
  LINE_SEPARATE,      // [name]
  LINE_ACCEPTS,       // name [name]
  LINE_OVERLAP,       // name to option
  LINE_CLOSED,        // [value to until every period] on option value
  LINE_OPEN,          // the same, for all units
  LINE_LOADING,       // the same
  LINE_PAUSABLE,
  LINE_BLOCKING,   // until option
  LINE_CLEANUP,    // value
  LINE_COMPLETE,   // after value
  LINE_CHANGEOVER, // name, option { [name -> other value cost] }
  LINE_INITIAL,    // name option
  LINE_COST,       // value per option from [value to until every period]
  LINE_USES,       // name value during option
  STATEMENT_KIND_COUNT
} StatementKind;

typedef struct {
  StatementKind kind;
  Span span;
  Name name;
  Name option;
  Name part;
  Expression value;
  Range entries;
  Range targets; // a second list of entries
  Range lines;
  bool is_faulty; // a part of it has been skipped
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
  Table orders;
  Table steps;
  Table progress;
  ARRAY(Token) tokens; // only on request, for the formatter and for editors

  bool is_read_to_end;
  ARRAY(Span) skipped; // after errors
  Words expected;      // at the last unexpected token, as the parser names them
  int unexpected_at;
} Syntax;

// tokens.c. Whether the next token is the first of a statement or of a line in a block.
bool ends_a_line(int token_kind);
bool is_keyword_token(int token_kind);
bool is_name_token(int token_kind);
// Whether a `{` opens a table, after so many tokens of a statement.
bool opens_table(int first_token_kind, int token_count);
Text unquoted(Arena *arena, Text token);
// In quotes, if it needs them.
const char *as_name_token(Arena *arena, Text name);

// Returns false if it reported an error. The tree lives in `arena`.
bool parse_model(Arena *arena, const Source *source, bool keep_tokens, Diagnostics *diagnostics,
                 Syntax *syntax);

#endif
