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

typedef ARRAY(Name) NameList;

// Each step is a choice of machines.
typedef ARRAY(NameList) StepList;

typedef struct {
  Name name;
  Expression value;
} DefinitionNode;

typedef struct {
  Name name;
  Range lines; // of Syntax.lines
} MachineNode;

typedef struct {
  StepList stages;
  Name form; // may be absent
} FlowNode;

typedef struct {
  Name key;
  StepList steps;
} RouteNode;

typedef ARRAY(RouteNode) RouteList;

typedef struct {
  Name column;
  RouteList routes;
} FlowByNode;

typedef struct {
  Name name;
  NameList headers; // several are joined
} RenamingNode;

typedef ARRAY(RenamingNode) RenamingList;

// With no file, its cells are in the Syntax.
typedef struct {
  Name key; // of `steps by`
  Name file;
  Name sheet;
  RenamingList renamings;
} TableNode;

typedef struct {
  Name column;
  NameList values;
} ListingNode;

typedef struct {
  Name word;
  NameList columns;
} AssumeNode;

typedef struct {
  Name column;
  Expression size;
  Name way; // may be absent
} CutNode;

typedef struct {
  Expression factor; // may be left out, as may the weight
  Name name;
  Name weight;
} GoalNode;

typedef ARRAY(GoalNode) GoalSum;
typedef ARRAY(GoalSum) GoalSums;

typedef struct {
  GoalSum sum;
  Name relation;
  Expression limit;
} RequireNode;

typedef struct {
  Name start;
  Name unit;
} ClockNode;

typedef struct {
  bool may_span_steps;
  NameList from;
  NameList to;
  Name limit; // `least` or `most`
  Expression time;
} WaitNode;

// It has one of the two.
typedef struct {
  NameList chain;
  Name column;
} PrecedeNode;

typedef struct {
  Name name;
  Expression limit;
  Name per; // may be absent
} ResourceNode;

typedef struct {
  Name resource;
  Expression amount;
  NameList from; // both are empty for the whole route
  NameList to;
} HoldNode;

typedef struct {
  Name column;
  Expression least; // may be left out
  Expression most;
} CapacityNode;

typedef ARRAY(CapacityNode) CapacityList;

typedef struct {
  Name low;
  Name high;
} OverlapNode;

// A day that stands alone is both its ends.
typedef struct {
  Expression from;
  Expression until;
  Expression period; // may be left out
} WindowNode;

typedef ARRAY(WindowNode) WindowList;

typedef struct {
  WindowList windows;
  Name on; // the word after `on`; absent if the hours are for all units
  Expression unit;
} HoursNode;

typedef struct {
  Name from;
  Name to;
  Expression time;
  Expression cost; // may be left out
} GapNode;

typedef ARRAY(GapNode) GapList;

typedef struct {
  Name column;
  Name kind; // may be absent
  GapList gaps;
} ChangeoverNode;

typedef struct {
  Name column;
  Name value;
} InitialNode;

typedef struct {
  Expression amount;
  Name basis;
  WindowList windows;
} CostNode;

typedef struct {
  Name resource;
  Expression amount;
  bool during_setup;
} UseNode;

typedef enum {
  STATEMENT_PARAM,
  STATEMENT_MACHINE,
  STATEMENT_FLOW,
  STATEMENT_FLOW_BY,
  STATEMENT_STEPS,
  STATEMENT_ORDERS,
  STATEMENT_PROGRESS,
  STATEMENT_KEEP,
  STATEMENT_DROP,
  STATEMENT_KNOWN,
  STATEMENT_ASSUME,
  STATEMENT_COLUMN,
  STATEMENT_SPLIT,
  STATEMENT_CUT,
  STATEMENT_OPTIONAL,
  STATEMENT_MINIMIZE,
  STATEMENT_REQUIRE,
  STATEMENT_CLOCK,
  STATEMENT_DATES,
  STATEMENT_WAIT,
  STATEMENT_PRECEDE,
  STATEMENT_APART,
  STATEMENT_TOGETHER,
  STATEMENT_RESOURCE,
  STATEMENT_HOLD,
  LINE_CAPACITY,
  LINE_DURATION,
  LINE_SETUP,
  LINE_UNITS,
  LINE_SEPARATE,
  LINE_ACCEPTS,
  LINE_OVERLAP,
  LINE_CLOSED,
  LINE_OPEN,
  LINE_LOADING,
  LINE_PAUSABLE,
  LINE_BLOCKING,
  LINE_CLEANUP,
  LINE_COMPLETE,
  LINE_CHANGEOVER,
  LINE_INITIAL,
  LINE_COST,
  LINE_USES,
  STATEMENT_KIND_COUNT
} StatementKind;

// A statement, or a line of a machine. Its node has its name, unless a comment says otherwise.
typedef struct {
  StatementKind kind;
  Span span;
  bool is_faulty; // a part of it has been skipped
  union {
    DefinitionNode definition; // param, column
    MachineNode machine;
    FlowNode flow;
    FlowByNode flow_by;
    TableNode table;     // orders, steps, progress
    ListingNode listing; // keep, drop, known, accepts
    AssumeNode assume;
    Name split_by; // may be absent
    CutNode cut;
    Name optional_by;
    GoalSums minimize;
    RequireNode require;
    ClockNode clock;
    Name dates;
    WaitNode wait;
    PrecedeNode precede;
    NameList orders; // apart, together
    ResourceNode resource;
    HoldNode hold;
    CapacityList capacities;
    Expression value; // duration, setup, units, cleanup, complete after
    NameList separate;
    OverlapNode overlap;
    HoursNode hours;     // closed, open, loading
    Name blocking_until; // may be absent
    ChangeoverNode changeover;
    InitialNode initial;
    CostNode cost;
    UseNode uses;
  };
} Statement;

// Those of `minimize` or `require`; none for another statement.
static inline GoalSums goal_sums(const Statement *statement) {
  if (statement->kind == STATEMENT_REQUIRE)
    return (GoalSums){.items = (GoalSum *)&statement->require.sum, .count = 1};
  return statement->kind == STATEMENT_MINIMIZE ? statement->minimize : (GoalSums){0};
}

typedef struct {
  int kind; // a token kind of the parser, or TOKEN_COMMENT
  Span span;
} Token;

typedef struct {
  const Source *source;
  ARRAY(Statement) statements;
  ARRAY(Statement) lines;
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
