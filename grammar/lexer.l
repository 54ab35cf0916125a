/* The scanner. Keywords are always reported as keywords; the grammar accepts them as names. */
%top{
#include "grammar/parser.h"
}

%option reentrant bison-bridge bison-locations extra-type="Reader *"
%option prefix="model_" case-insensitive 8bit full never-interactive
%option noyywrap nounput noinput nodefault noyyalloc noyyrealloc noyyfree warn

%{
#define YYSTYPE MODEL_STYPE
#define YYLTYPE MODEL_LTYPE
#define YY_DECL static int scan(YYSTYPE *yylval_param, YYLTYPE *yylloc_param, yyscan_t yyscanner)
#define YY_FATAL_ERROR(message) out_of_memory()
#define YY_INPUT(buffer, count, room) ((count) = reader_next_bytes(yyextra, buffer, room))
/* Filling the whole buffer each time keeps a very long token from being scanned over and over. */
#define YY_READ_BUF_SIZE INT32_MAX
#define YY_USER_ACTION                            \
  yyextra->token.offset += yyextra->token.length; \
  yyextra->token.length = yyleng;
%}

%x TABLE

blank     [ \t\f\v]
no_break  \xC2\xA0
letter    [a-z_\x80-\xFF]
word      {letter}({letter}|[0-9])*
number    ([0-9]+"."?[0-9]*|"."[0-9]+)(e[-+]?[0-9]+)?
quoted    \"([^"\n]|\"\")*
in_cell   [^ \t\f\v\n;}]

%%

<*>({blank}|{no_break})+ ;
<*>"#".*            return TOKEN_COMMENT;
<*>\n               return TOKEN_NEWLINE;
<*>";"              return TOKEN_SEMICOLON;
<*>"}"              { BEGIN(INITIAL); return TOKEN_CLOSE; }
<*>{quoted}         { reader_open_quote(yyextra); return TOKEN_MODEL_error; }

<TABLE>{
  {quoted}\"        return TOKEN_CELL;
  {quoted}\"[^ \t\f\v\n;}"]{in_cell}* { reader_text_after_quote(yyextra); return TOKEN_MODEL_error; }
  [^ \t\f\v\n;}"#]{in_cell}* return TOKEN_CELL;
}

"{"                 { if (yyextra->coming_table) BEGIN(TABLE); return TOKEN_OPEN; }
"->"                return TOKEN_ARROW;
"|"                 return TOKEN_BAR;
","                 return TOKEN_COMMA;
"="|"=="            return TOKEN_EQUALS;
"<>"|"!="           return TOKEN_UNEQUAL;
"<"                 return TOKEN_BELOW;
">"                 return TOKEN_ABOVE;
":"                 return TOKEN_COLON;
"<="                return TOKEN_AT_MOST;
">="                return TOKEN_AT_LEAST;
"+"                 return TOKEN_PLUS;
"-"                 return TOKEN_MINUS;
"*"                 return TOKEN_TIMES;
"/"                 return TOKEN_OVER;
"("                 return TOKEN_LEFT;
")"                 return TOKEN_RIGHT;

{word}              return reader_word(yyextra);
{number}            return TOKEN_NUMBER;
{quoted}\"          return TOKEN_STRING;
{number}({word}|[.:][0-9.:]*[0-9.]) |
[0-9]{4}-[0-9]{2}-[0-9]{2} { reader_word_with_digit(yyextra); return TOKEN_MODEL_error; }
.                   { reader_stray_character(yyextra, yyextra->token); return TOKEN_MODEL_error; }

<*><<EOF>>          {
                      yyextra->token.offset += yyextra->token.length;
                      yyextra->token.length = 0;
                      return TOKEN_END;
                    }

%%

void *yyalloc(yy_size_t bytes, yyscan_t scanner) {
  return yyrealloc(NULL, bytes, scanner);
}

void *yyrealloc(void *memory, yy_size_t bytes, yyscan_t scanner) {
  (void)scanner;
  memory = account_resize(memory, bytes);
  if (!memory)
    out_of_memory();
  return memory;
}

void yyfree(void *memory, yyscan_t scanner) {
  (void)scanner;
  account_release(memory);
}

static Table *table_after(Reader *reader) {
  if (!opens_table(reader->statement_kind, reader->statement_length))
    return NULL;
  if (reader->statement_kind == TOKEN_STEPS)
    return &reader->syntax->steps;
  return reader->statement_kind == TOKEN_ORDERS ? &reader->syntax->orders : &reader->syntax->progress;
}

static void track_context(Reader *reader, int kind) {
  bool starts_line = ends_a_line(reader->previous_kind);
  bool starts_statement = starts_line && reader->depth == 0;
  if (starts_line)
    reader->line_start = reader->token;
  reader->table = kind == TOKEN_OPEN ? reader->coming_table : NULL;
  if (kind != TOKEN_NEWLINE) {
    if (starts_statement) {
      reader->statement_kind = kind;
      reader->statement_length = 0;
    }
    reader->statement_length++;
    reader->coming_table = table_after(reader);
  }
  if (kind == TOKEN_OPEN && reader->depth++ == 0)
    reader->open_brace = reader->token;
  if (kind == TOKEN_CLOSE && reader->depth > 0)
    reader->depth--;
  reader->token_count += kind != TOKEN_NEWLINE && kind != TOKEN_SEMICOLON;
  reader->previous_kind = kind;
}

static int cell_count(const Reader *reader) {
  const Syntax *syntax = reader->syntax;
  return syntax->orders.cells.count + syntax->steps.cells.count + syntax->progress.cells.count;
}

// A table has no structure but its rows, so its tokens need not pass through the parser.
static bool is_for_parser(Reader *reader, int kind) {
  if (!reader->table)
    return kind != TOKEN_COMMENT;
  if (kind == TOKEN_CELL)
    reader_add_cell(reader);
  else if (kind == TOKEN_COMMENT)
    reader_comment_in_table(reader);
  else if (kind != TOKEN_MODEL_error)
    reader_end_row(reader);
  return kind == TOKEN_CLOSE || kind == TOKEN_END || diagnostics_full(reader->diagnostics) ||
         cell_count(reader) > MAX_CELLS;
}

int model_next_token(YYSTYPE *value, YYLTYPE *place, Reader *reader) {
  int kind = TOKEN_END;
  do {
    kind = scan(value, place, reader->scanner);
    if (kind == TOKEN_MODEL_error)
      reader->last_fault = reader->token.offset;
    if (reader->keep_tokens)
      PUSH(reader->arena, reader->syntax->tokens, (Token){kind, reader->token});
  } while (!is_for_parser(reader, kind));
  track_context(reader, kind);
  *place = reader->token;
  if (reader->token_count > MAX_STATEMENT_TOKENS || cell_count(reader) > MAX_CELLS) {
    diagnose(reader->diagnostics, E_LIMIT, reader->token, "the model is too long");
    hint(reader->diagnostics, "the limits are %d words and %d cells", MAX_STATEMENT_TOKENS, MAX_CELLS);
    reader->gave_up = true;
  }
  reader->gave_up |= diagnostics_full(reader->diagnostics);
  if (reader->gave_up || kind == TOKEN_END)
    return TOKEN_END;
  if (kind != TOKEN_MODEL_error)
    value->TOKEN_WORD = reader_name(reader);
  return kind;
}

bool parse_model(Arena *arena, const Source *source, bool keep_tokens, Diagnostics *diagnostics,
                 Syntax *syntax) {
  *syntax = (Syntax){.source = source};
  syntax->orders.source = syntax->steps.source = syntax->progress.source = source;
  Reader reader = {.arena = arena,
                   .syntax = syntax,
                   .diagnostics = diagnostics,
                   .keep_tokens = keep_tokens,
                   .unread = source->text,
                   .token.source = source,
                   .line_start.source = source,
                   .previous_kind = TOKEN_NEWLINE,
                   .last_fault = -1,
                   .last_slip = -1};
  int errors_before = diagnostics->errors;
  if (!require_text(diagnostics, source, "a model"))
    return false;
  yylex_init_extra(&reader, &reader.scanner);
  syntax->is_read_to_end = model_parse(&reader) == 0 && !reader.gave_up;
  yylex_destroy(reader.scanner);
  note_named_files(&reader);
  return diagnostics->errors == errors_before;
}
