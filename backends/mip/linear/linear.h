// A mixed-integer program that belongs to no solver. Every variable and row is a member of a named
// family, which has a meaning. It is always minimised.
#ifndef BACKENDS_MIP_LINEAR_LINEAR_H
#define BACKENDS_MIP_LINEAR_LINEAR_H

#include "base/names.h"
#include "base/writer.h"

#include <math.h>

enum { MAX_INDICES = 4 };

// lp_solve prints six digits, so a value may be off by this share.
#define PRINTED_WITHIN 1e-5

typedef struct {
  const char *name; // letters only, and unique among the families of one formulation
  const char *meaning;
} Family;

// Each part is a number from 1 up, a label (see linear_label), or 0 to be left out.
typedef struct {
  int parts[MAX_INDICES];
} Index;

#define AT(...) ((Index){{__VA_ARGS__}})

typedef struct {
  Index index;
  double lower;
  double upper;
  double cost;
  int last_term; // lets a row sum up repeated terms
  int family;
  bool is_integer;
} Variable;

typedef enum { AT_MOST, AT_LEAST, EQUAL_TO } Sense;

typedef struct {
  Index index;
  double right_side;
  int first_term;
  int family;
  Sense sense;
  bool is_top_of_range; // the row before it is the bottom, and has the same index
} Row;

typedef struct {
  Text safe;
  const char *original;
} Label;

typedef struct {
  const Family *family;
  bool of_rows;
  int members;
  const char *declared_name; // in MathProg, which may not be safe; or NULL
  bool is_numbered; // its members are numbered in turn, since their subscripts make no names
} FamilyUse;

typedef struct {
  Arena *arena;
  const char *problem;
  const char *formulation;
  const char *source;
  const char *assumption; // on which its very shape rests, even when it is plain; may be NULL
  bool is_plain;
  Family objective;
  bool is_negated; // the model maximises, so the costs have their signs turned

  ARRAY(Variable) variables;
  ARRAY(Row) rows;
  IntArray term_variables;
  ARRAY(double) term_factors;
  ARRAY(FamilyUse) families;
  ARRAY(Label) labels;
  Names labels_taken;
} Linear;

// A part of an index that stands for the user's text. It is safe in every reader, and unique.
int linear_label(Linear *linear, const char *text);

// An index of any number of parts, which must fit a MemberName. The last ones may share a label.
Index linear_index(Linear *linear, const int *parts, int count);

int linear_real(Linear *linear, const Family *family, Index index, double lower, double upper);

// Adds to the objective, by a variable that is fixed at 1.
void linear_add_constant(Linear *linear, double value);

// Starts a row; linear_term fills it. A negative variable stands for one that does not exist.
void linear_row(Linear *linear, const Family *family, Index index, Sense sense, double right_side);
void linear_term(Linear *linear, int variable, double factor);

static inline int row_end(const Linear *linear, int row) {
  return row + 1 < linear->rows.count ? linear->rows.items[row + 1].first_term
                                      : linear->term_variables.count;
}

int integer_count(const Linear *linear);
double linear_activity(const Linear *linear, int row, const double *values);
double linear_value(const Linear *linear, const double *values);

// The terms chained by variable. A link is a term's number plus one, and 0 ends a chain.
typedef struct {
  int *first; // by variable
  int *next;  // by term
  int *row;   // by term
} Chains;

Chains chain_by_variable(Arena *arena, const Linear *linear);

// The rows with each family together.
int *rows_by_family(Arena *arena, const Linear *linear);

typedef struct {
  char text[160];
  int length;
} MemberName;

void name_member(const Linear *linear, int family, const Index *index, MemberName *name);
void put_variable(Writer *out, const Linear *linear, int variable);
void put_row_name(Writer *out, const Linear *linear, int row);

#endif
