#include "grammar/csv.h"

#include "grammar/header.h"

#include <csv.h>

typedef struct {
  Arena *arena;
  Table table;
  int cell_start; // offset in the source
  int row_start;  // index of the cells
  int row_limit;
  bool cell_ended;
  bool has_runaway; // at `cell_start`, where the reading has stopped
  bool is_verbatim;
  char separator;
} Splitter;

// A stray quote at the start of a cell swallows the rows up to the next quote, which then has text
// after it.
static bool is_runaway(const char *cell, char separator) {
  if (*cell != '"')
    return false;
  const char *quote = strchr(cell + 1, '"');
  while (quote && quote[1] == '"')
    quote = strchr(quote + 2, '"');
  if (!quote || !memchr(cell, '\n', (size_t)(quote - cell)))
    return false;
  char next = quote[1 + strspn(quote + 1, " ")];
  return next != separator && next != '\n' && next != '\0';
}

static void take_cell(void *bytes, size_t length, void *context) {
  Splitter *splitter = context;
  splitter->cell_ended = true;
  Text source = splitter->table.source->text;
  int offset = min_int(splitter->cell_start, source.length);
  while (source.start[offset] == ' ')
    offset++;
  splitter->has_runaway |= is_runaway(source.start + offset, splitter->separator);
  Text text = {length > 0 ? bytes : "", (int)length};
  if (!splitter->is_verbatim)
    text = tidy_text(text);
  // Most cells stand in the source as they are, and need no copy.
  int inside = offset + (source.start[offset] == '"');
  bool verbatim = text.length <= source.length - inside &&
                  text_equal((Text){source.start + inside, text.length}, text);
  const char *start = verbatim ? source.start + inside : text_copy(splitter->arena, text);
  PUSH(splitter->arena, splitter->table.cells,
       cell_of((Text){start, text.length}, CELL_TEXT, offset));
}

static void take_row(int terminator, void *context) {
  (void)terminator;
  Splitter *splitter = context;
  splitter->cell_ended = true;
  Table *table = &splitter->table;
  Range row = {splitter->row_start, table->cells.count - splitter->row_start};
  bool empty = true;
  for (int i = 0; i < row.count; i++)
    empty &= table->cells.items[row.first + i].length == 0;
  if (empty)
    table->cells.count = row.first;
  else
    PUSH(splitter->arena, table->rows, row);
  splitter->row_start = table->cells.count;
}

static int is_padding(unsigned char c) {
  return c == ' ';
}

// libcsv does not say where a cell is, so it is fed up to one possible cell end at a time.
// Returns false if a quote is left open at splitter->cell_start.
static bool split(Splitter *splitter) {
  char separator = splitter->separator;
  Text text = splitter->table.source->text;
  struct csv_parser parser;
  csv_init(&parser, CSV_REPALL_NL);
  csv_set_delim(&parser, (unsigned char)separator);
  csv_set_space_func(&parser, is_padding);
  csv_set_realloc_func(&parser, account_resize);
  csv_set_free_func(&parser, account_release);
  csv_set_blk_size(&parser, 1 << 20);
  const char ends[] = {separator, '\n', '\0'};
  // The last line is given an end whether it has one or not.
  for (int at = splitter->cell_start; at <= text.length;) {
    size_t length = strcspn(text.start + at, ends);
    bool has_end = at + (int)length < text.length;
    splitter->cell_ended = false;
    csv_parse(&parser, text.start + at, length + has_end, take_cell, take_row, splitter);
    if (!has_end)
      csv_parse(&parser, "\n", 1, take_cell, take_row, splitter);
    if (csv_error(&parser) != CSV_SUCCESS)
      out_of_memory();
    at += (int)length + 1;
    if (splitter->has_runaway)
      break;
    if (splitter->cell_ended)
      splitter->cell_start = at;
    if (splitter->table.rows.count >= splitter->row_limit ||
        splitter->table.cells.count > MAX_CELLS)
      splitter->cell_start = at = text.length + 1;
  }
  csv_free(&parser);
  return splitter->cell_start > text.length;
}

static char likeliest_separator(const Source *source, int start, const char *separators,
                                const Names *wanted) {
  char likeliest = separators[0];
  HeaderGuess best = {0};
  for (const char *separator = separators; *separator; separator++) {
    Arena scratch = {0};
    Splitter splitter = {&scratch,
                         {.source = source},
                         start,
                         .row_limit = ROWS_SEARCHED_FOR_HEADER,
                         .separator = *separator};
    split(&splitter);
    HeaderGuess guess = guess_header(&splitter.table, wanted);
    if (is_likelier_header(guess, best)) {
      best = guess;
      likeliest = *separator;
    }
    arena_free(&scratch);
  }
  return likeliest;
}

// Excel's `sep=;` line, which other programs may have quoted or padded.
static char declared_separator(Text text, int *start) {
  Text line = {text.start, (int)strcspn(text.start, "\n")};
  int length = line.length;
  text_take(&line, '"');
  if (line.length < 5 || !text_is((Text){line.start, 4}, "sep=") ||
      (unsigned char)line.start[4] >= 0x80)
    return '\0';
  *start = min_int(length + 1, text.length);
  return line.start[4];
}

bool read_csv(Arena *arena, const Source *source, const SheetQuery *query, Diagnostics *diagnostics,
              Sheet *sheet) {
  int start = 0;
  char declared[] = {declared_separator(source->text, &start), '\0'};
  char separator =
      likeliest_separator(source, start, declared[0] ? declared : ",;\t|", query->headers);
  Splitter splitter = {arena,
                       {.source = source},
                       start,
                       .row_limit = MAX_CELLS,
                       .is_verbatim = query->is_verbatim,
                       .separator = separator};
  bool closed = split(&splitter);
  *sheet = (Sheet){.table = splitter.table, .separator = separator};
  if (!closed) {
    diagnose(diagnostics, E_OPEN_QUOTE, (Span){source, splitter.cell_start, 1},
             "this quote is never closed");
    hint(diagnostics, "%s; inside quotes, write \"\" for a quote",
         splitter.has_runaway ? "it takes in the rows up to the next quote"
                              : "the file may be cut short");
  } else if (splitter.table.cells.count > MAX_CELLS) {
    diagnose(diagnostics, E_LIMIT, (Span){source, 0, 0}, "the file has more than %d cells",
             MAX_CELLS);
    hint(diagnostics, "leave out the columns that the model does not read");
    return false;
  }
  return closed;
}
