// The GNU MathProg translator: text to a model, and a model with its data to a Linear.
// It touches no file. docs/mathprog.md says what it reads, and its limits.
#ifndef BACKENDS_MIP_MATHPROG_MATHPROG_H
#define BACKENDS_MIP_MATHPROG_MATHPROG_H

#include "backends/mip/linear/linear.h"
#include "base/diagnostics.h"

typedef enum {
  MP_SET,
  MP_PARAM,
  MP_VARIABLE,
  MP_CONSTRAINT,
  MP_OBJECTIVE,
  MP_CHECK,
  MP_TABLE,
  MP_SOLVE,
  MP_PRINTING
} MpKind;

typedef struct {
  MpKind kind;
  const char *name; // NULL if it has none
  Span place;       // of its name, or else its first word
  // As written: from the end of the previous statement's text, through its `;` and a comment on the
  // rest of that line.
  Text text;
  const char *comment;  // the lines directly above it and the trailing one, joined; "" if none
  const char *meaning;  // the comment without its marks, which are [bracketed] and lead a line
  const char *symbol;   // the first mark other than [dominance], without brackets; NULL if none
  int dimension;        // the number of subscripts
  int member_dimension; // of a set's tuples
  bool has_value;       // `:=`
  bool has_default;
  bool is_symbolic;
  bool is_dropped; // the caller sets it, to have the statement skipped
  IntArray uses;   // the earlier statements whose names it mentions
  IntArray domain; // by subscript: the statement of the plain set that it runs over, or -1
  struct MpTree *tree;
} MpStatement;

// Past these, a translation is refused.
typedef struct {
  int64_t steps; // operations and turns of loops
  int cells;     // numbers and texts held in sets and params
  int members;   // of one set or param, of all variables, and of all constraints
  int nonzeros;
  double deadline; // by seconds_now()
} MpLimits;

typedef struct {
  ARRAY(MpStatement) statements;
  Text opening; // the first source's first comment, if a blank line follows it, as written
  const char *opening_comment; // the same, joined; "" if none
  const char *opening_meaning; // and without marks
  ARRAY(Span) data_sections;
  MpLimits limits; // which the caller may lower
  Names names;
  IntArray named; // the statement of each name
  Names texts;    // the quoted ones
  int cache_count;
} MpModel;

// The sources are read as one model section, in turn, into the diagnostics' arena. `end;` or
// `data;` ends a source, and a later source's statements count as standing before an earlier one's
// `solve;`. Returns false after an error.
bool mp_parse(const Source *const *sources, int count, Diagnostics *diagnostics, MpModel *model);

// The statement of this name, or -1.
int mp_find(const MpModel *model, const char *name);

typedef struct MpInstance MpInstance;

// Fills `linear`, in whose arena the instance lives. The model must outlive both. `data` replaces
// the model's own data sections unless it is NULL. Returns NULL after an error, or if cancelled.
MpInstance *mp_translate(const MpModel *model, const Source *data, Diagnostics *diagnostics,
                         Linear *linear);

typedef struct {
  const char *text; // NULL for a number
  double number;
} MpValue;

// The variable that a column belongs to, or -1 for the column of the objective's constant.
int mp_statement_of(const MpInstance *instance, int column);
MpValue mp_subscript(const MpInstance *instance, int column, int position);

// A numeric param at these subscripts, or at those of a column. NAN if it has no such member, or
// on an error.
double mp_param(MpInstance *instance, int statement, const MpValue *subscripts);
double mp_param_at_column(MpInstance *instance, int statement, int column);

typedef struct {
  Words fields;
  ARRAY(MpValue) cells; // row by row
} MpTable;

// Evaluates a `table … OUT` with these values of the columns. A variable that became no column has
// the value nearest 0 within its bounds. Returns false after an error.
bool mp_table(MpInstance *instance, int statement, const double *values, Diagnostics *diagnostics,
              MpTable *table);

typedef enum { MP_LATEX, MP_LATEX_FRAGMENT, MP_MARKDOWN } MpStyle;

// The model as a paper would print it, without the statements that are dropped or follow `solve;`.
// The Linear gives the title, and the sizes if it has been filled.
void mp_put_algebra(Writer *out, const MpModel *model, const Linear *linear, MpStyle style);

#endif
