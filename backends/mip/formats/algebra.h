// Finds the indexed algebra behind a Linear: for each family of rows, which members of each family
// of variables it sums, and on which indices their factors depend. It holds for every row, so
// algebra printed from it is the model itself.
#ifndef BACKENDS_MIP_FORMATS_ALGEBRA_H
#define BACKENDS_MIP_FORMATS_ALGEBRA_H

#include "backends/mip/linear/linear.h"

// A row's index, followed by a variable's. A set of their places is a mask of bits.
enum { KEY_PARTS = 2 * MAX_INDICES };

#define ROW_PLACES ((1U << MAX_INDICES) - 1)

typedef struct {
  int parts[KEY_PARTS];
  double value;
} Entry;

typedef ARRAY(Entry) Entries;

// A number that depends on some places of the key. It has one entry for each of their values.
typedef struct {
  unsigned places;
  Entries entries;
} Dependence;

// Where one part of a variable's index comes from.
typedef struct {
  enum { FROM_SUM, FROM_ROW, FROM_CONSTANT } origin;
  int place; // of the row
  int shift; // added to the row's part; or the constant
} Subscript;

// The terms of one sign that a family of rows has in one family of variables.
typedef struct {
  int family;
  bool is_negative;
  Subscript subscripts[MAX_INDICES];
  unsigned summed;  // the places that come from the sum
  bool takes_all;   // every variable whose subscripts match is a term
  bool in_all_rows; // no row is without a term
  Entries terms;
  Dependence factor;
} Sum;

typedef struct {
  const Family *family;
  Sense sense;
  unsigned places; // those that some member uses
  Entries members; // with their right sides
  Dependence right_side;
  ARRAY(Sum) sums;
} Constraint;

// Its members' indices stand in the row's places of the key.
typedef struct {
  unsigned places;
  bool is_integer;
  Entries members;
  Dependence lower;
  Dependence upper;
} Declaration;

typedef struct {
  Declaration *variables; // by family; those of rows have no members
  Constraint objective;
  ARRAY(Constraint) constraints;
} Algebra;

Algebra algebra_of(Arena *arena, const Linear *linear);

#endif
