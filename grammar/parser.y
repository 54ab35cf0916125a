/* The grammar. Actions only build the tree; meaning is the compiler's business. */
%require "3.6"
%define api.prefix {model_}
%define api.pure full
%define api.token.prefix {TOKEN_}
%define api.value.type union
%define api.location.type {Span}
%define parse.error custom
%locations
%param {Reader *reader}
%expect 0

/* With hardly any default reductions, an error is met in the state that knows every token that
   could have come. */
%define lr.type canonical-lr
%define lr.default-reduction consistent

%code requires {
#include "grammar/reader.h"
}

%code provides {
int model_next_token(MODEL_STYPE *value, MODEL_LTYPE *place, Reader *reader);
}

%code {
#undef yylex
#define yylex model_next_token
#define YYMAXDEPTH MAX_NESTING
#define YYLLOC_DEFAULT(whole, parts, count)                                            \
  ((whole) = (count) > 0 ? span_join(YYRHSLOC(parts, 1), YYRHSLOC(parts, count))       \
                         : (Span){reader->token.source, reader->token.offset, 0})

static void model_error(const Span *place, Reader *reader, const char *message);
static Range add_entry(Reader *reader, Range list, Entry entry);
static Expression add_term(Reader *reader, Range first, TermKind kind, Name token, Span whole);

#define NONE ((Range){0, 0})
}

%token END 0 "end of file"
%token <Name> WORD "a name" STRING "a quoted text" NUMBER "a number" CELL "a cell"
%token NEWLINE "end of line" SEMICOLON "`;`" COMMENT "a comment"
%token OPEN "`{`" CLOSE "`}`" LEFT "`(`" RIGHT "`)`" ARROW "`->`" BAR "`|`" COMMA "`,`" EQUALS "`=`"
%token <Name> PLUS "`+`" MINUS "`-`" TIMES "`*`" OVER "`/`"
%token <Name>
  ACCEPTS "`accepts`" BY "`by`" CAPACITY "`capacity`" CHANGEOVER "`changeover`" CLOCK "`clock`"
  CLOSED "`closed`" DATES "`dates`" DURATION "`duration`" EVERY "`every`" FLOW "`flow`"
  FROM "`from`" IN "`in`" INITIAL "`initial`" MACHINE "`machine`" MINIMIZE "`minimize`"
  ORDERS "`orders`" PARAM "`param`" SEPARATE "`separate`" SETUP "`setup`" SPLIT "`split`"
  THEN "`then`" TO "`to`" UNITS "`units`" WEIGHTED "`weighted`"

%type <Name> name keyword value value_or_any flow_form weighting
%type <Expression> expression repetition
%type <Statement> statement line
%type <Entry> capacity window goal
%type <Range> lines capacities names values windows gaps stages goals headers header_block

%left PLUS MINUS
%left TIMES OVER
%precedence SIGN

%%

model: top_level | model separator top_level;

top_level
  : %empty
  | statement { $statement.span = @statement; PUSH(reader->arena, reader->syntax->statements, $statement); }
  | mistake
  ;

separator: NEWLINE { yyerrok; } | SEMICOLON { yyerrok; };

/* A faulty line is skipped together with any block it opens. */
mistake: error | error OPEN error CLOSE;

open: line_ends OPEN;

line_ends: %empty | line_ends NEWLINE;

statement
  : PARAM name EQUALS expression
      { $$ = (Statement){.kind = STATEMENT_PARAM, .name = $name, .value = $expression}; }
  | MACHINE name open lines CLOSE
      { $$ = (Statement){.kind = STATEMENT_MACHINE, .name = $name, .lines = $lines}; }
  | FLOW stages flow_form
      { $$ = (Statement){.kind = STATEMENT_FLOW, .entries = $stages, .option = $flow_form}; }
  | ORDERS open CLOSE /* the scanner keeps the cells between */
      { $$ = (Statement){.kind = STATEMENT_ORDERS}; }
  | ORDERS FROM STRING header_block
      { $$ = (Statement){.kind = STATEMENT_ORDERS, .name = $STRING, .entries = $header_block}; }
  | SPLIT ORDERS
      { $$ = (Statement){.kind = STATEMENT_SPLIT}; }
  | SPLIT ORDERS BY name
      { $$ = (Statement){.kind = STATEMENT_SPLIT, .option = $name}; }
  | MINIMIZE goals
      { $$ = (Statement){.kind = STATEMENT_MINIMIZE, .entries = $goals}; }
  | CLOCK STRING IN name
      { $$ = (Statement){.kind = STATEMENT_CLOCK, .name = $STRING, .option = $name}; }
  | DATES name
      { $$ = (Statement){.kind = STATEMENT_DATES, .option = $name}; }
  ;

lines
  : <Range>{ $$ = (Range){reader->syntax->lines.count, 0}; }[start] in_machine
      { $$ = $start; $$.count = reader->syntax->lines.count - $$.first; }
  | lines[before] separator in_machine
      { $$ = $before; $$.count = reader->syntax->lines.count - $$.first; }
  ;

in_machine
  : %empty
  | line { $line.span = @line; PUSH(reader->arena, reader->syntax->lines, $line); }
  | mistake
  ;

line
  : CAPACITY capacities
      { $$ = (Statement){.kind = LINE_CAPACITY, .entries = $capacities}; }
  | DURATION expression
      { $$ = (Statement){.kind = LINE_DURATION, .value = $expression}; }
  | DURATION name[function] LEFT name[column] RIGHT
      { $$ = (Statement){.kind = LINE_DURATION, .option = $function, .name = $column}; }
  | SETUP expression
      { $$ = (Statement){.kind = LINE_SETUP, .value = $expression}; }
  | UNITS expression
      { $$ = (Statement){.kind = LINE_UNITS, .value = $expression}; }
  | SEPARATE names
      { $$ = (Statement){.kind = LINE_SEPARATE, .entries = $names}; }
  | ACCEPTS name values
      { $$ = (Statement){.kind = LINE_ACCEPTS, .name = $name, .entries = $values}; }
  | CLOSED windows
      { $$ = (Statement){.kind = LINE_CLOSED, .entries = $windows}; }
  | CHANGEOVER name open gaps CLOSE
      { $$ = (Statement){.kind = LINE_CHANGEOVER, .name = $name, .entries = $gaps}; }
  | INITIAL name value
      { $$ = (Statement){.kind = LINE_INITIAL, .name = $name, .option = $value}; }
  ;

capacities
  : capacity                        { $$ = add_entry(reader, NONE, $capacity); }
  | capacities[list] COMMA capacity { $$ = add_entry(reader, $list, $capacity); }
  ;

capacity: name expression { $$ = (Entry){.name = $name, .value = $expression}; };

names
  : name                   { $$ = add_entry(reader, NONE, (Entry){.name = $name}); }
  | names[list] COMMA name { $$ = add_entry(reader, $list, (Entry){.name = $name}); }
  ;

values
  : value                    { $$ = add_entry(reader, NONE, (Entry){.name = $value}); }
  | values[list] COMMA value { $$ = add_entry(reader, $list, (Entry){.name = $value}); }
  ;

windows
  : window                     { $$ = add_entry(reader, NONE, $window); }
  | windows[list] COMMA window { $$ = add_entry(reader, $list, $window); }
  ;

window
  : expression[from] TO expression[until] repetition
      { $$ = (Entry){.value = $from, .until = $until, .period = $repetition}; }
  | expression[day] repetition
      { $$ = (Entry){.value = $day, .until = $day, .period = $repetition}; }
  ;

repetition: %empty { $$ = (Expression){0}; } | EVERY expression { $$ = $expression; };

gaps
  : <Range>{ $$ = (Range){reader->syntax->entries.count, 0}; }[start] gap
      { $$ = $start; $$.count = reader->syntax->entries.count - $$.first; }
  | gaps[before] separator gap
      { $$ = $before; $$.count = reader->syntax->entries.count - $$.first; }
  ;

gap
  : %empty
  | value_or_any[from] ARROW value_or_any[to] expression
      { add_entry(reader, NONE, (Entry){.name = $from, .other = $to, .value = $expression}); }
  | error
  ;

stages
  : name                    { $$ = add_entry(reader, NONE, (Entry){.name = $name, .opens_stage = true}); }
  | stages[list] ARROW name { $$ = add_entry(reader, $list, (Entry){.name = $name, .opens_stage = true}); }
  | stages[list] BAR name   { $$ = add_entry(reader, $list, (Entry){.name = $name}); }
  ;

flow_form: %empty { $$ = (Name){0}; } | COMMA name { $$ = $name; };

goals
  : goal                  { $$ = add_entry(reader, NONE, $goal); }
  | goals[list] THEN goal { $$ = add_entry(reader, $list, $goal); }
  ;

goal: name weighting { $$ = (Entry){.name = $name, .other = $weighting}; };

weighting: %empty { $$ = (Name){0}; } | WEIGHTED BY name { $$ = $name; };

header_block: %empty { $$ = NONE; } | OPEN headers CLOSE { $$ = $headers; };

headers
  : <Range>{ $$ = (Range){reader->syntax->entries.count, 0}; }[start] header
      { $$ = $start; $$.count = reader->syntax->entries.count - $$.first; }
  | headers[before] separator header
      { $$ = $before; $$.count = reader->syntax->entries.count - $$.first; }
  ;

header
  : %empty
  | name[ours] EQUALS name[theirs] { add_entry(reader, NONE, (Entry){.name = $ours, .other = $theirs}); }
  | error
  ;

expression
  : NUMBER                            { $$ = add_term(reader, NONE, TERM_NUMBER, $1, @$); }
  | name                              { $$ = add_term(reader, NONE, TERM_NAME, $1, @$); }
  | LEFT expression[inner] RIGHT      { $$ = (Expression){$inner.terms, @$}; }
  | PLUS expression[inner] %prec SIGN { $$ = (Expression){$inner.terms, @$}; }
  | MINUS expression %prec SIGN       { $$ = add_term(reader, $2.terms, TERM_NEGATE, $1, @$); }
  | expression PLUS expression        { $$ = add_term(reader, $1.terms, TERM_ADD, $2, @$); }
  | expression MINUS expression       { $$ = add_term(reader, $1.terms, TERM_SUBTRACT, $2, @$); }
  | expression TIMES expression       { $$ = add_term(reader, $1.terms, TERM_MULTIPLY, $2, @$); }
  | expression OVER expression        { $$ = add_term(reader, $1.terms, TERM_DIVIDE, $2, @$); }
  ;

value
  : name
  | NUMBER
  | MINUS NUMBER
      { $$ = (Name){text_of(arena_printf(reader->arena, "-%s", text_copy(reader->arena, $NUMBER.text))), @$}; }
  ;

value_or_any: value | TIMES;

name: WORD | STRING | keyword;

keyword
  : ACCEPTS | BY | CAPACITY | CHANGEOVER | CLOCK | CLOSED | DATES | DURATION | EVERY | FLOW | FROM
  | IN | INITIAL | MACHINE | MINIMIZE | ORDERS | PARAM | SEPARATE | SETUP | SPLIT | THEN | TO
  | UNITS | WEIGHTED
  ;

%%

static Range add_entry(Reader *reader, Range list, Entry entry) {
  if (list.count == 0)
    list.first = reader->syntax->entries.count;
  PUSH(reader->arena, reader->syntax->entries, entry);
  list.count++;
  return list;
}

// Operands are reduced before their operator, so an expression is all the terms since its first.
static Expression add_term(Reader *reader, Range first, TermKind kind, Name token, Span whole) {
  int start = first.count > 0 ? first.first : reader->syntax->terms.count;
  PUSH(reader->arena, reader->syntax->terms, (Term){kind, token});
  return (Expression){{start, reader->syntax->terms.count - start}, whole};
}

static int yyreport_syntax_error(const yypcontext_t *context, Reader *reader) {
  if (reader->gave_up)
    return 0;
  yysymbol_kind_t kinds[YYNTOKENS];
  int count = yypcontext_expected_tokens(context, kinds, YYNTOKENS);
  bool takes_name = false;
  const char *expected[YYNTOKENS];
  int shown = 0;
  for (int i = 0; i < count; i++) {
    takes_name |= kinds[i] == YYSYMBOL_WORD;
    bool is_name = kinds[i] == YYSYMBOL_STRING || (kinds[i] >= YYSYMBOL_ACCEPTS && kinds[i] <= YYSYMBOL_WEIGHTED);
    if (!(takes_name && is_name) && kinds[i] != YYSYMBOL_SEMICOLON && kinds[i] != YYSYMBOL_YYEOF)
      expected[shown++] = yysymbol_name(kinds[i]);
  }
  reader_unexpected(reader, yysymbol_name(yypcontext_token(context)), expected, shown);
  return 0;
}

// Bison calls this only when its stack is full.
static void model_error(const Span *place, Reader *reader, const char *message) {
  (void)message;
  diagnose(reader->diagnostics, E_LIMIT, *place, "this is nested too deeply");
  hint(reader->diagnostics, "name parts of the expression with `param`");
}
