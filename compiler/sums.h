// What sums.c, which does the arithmetic, and totals.c, which judges it, know of a sheet's rows.
#ifndef COMPILER_SUMS_H
#define COMPILER_SUMS_H

#include "compiler/context.h"

enum { AUDITED_COLUMNS = 64 };

// Arrays are by row of the table, where the header is row 0.
typedef struct {
  Compiler *c;
  const Book *book;
  const Table *table;
  int width;               // of the columns that are looked at
  const Column *names;     // NULL if there is none
  const bool *is_filtered; // by `keep` or `drop`
  const bool *is_known;    // and so no sum
  bool has_keep;           // which vouches for the rows that it lets through
  uint64_t *blanks;        // a bit for each blank cell
  bool *has_odd_name;
  bool *is_labelled; // as a total
  bool *is_suspect;
  Wide *open_sums; // room for sums.c
} Audit;

// How the suspects add up the other rows. It has no groups if they do not.
typedef struct {
  int groups;
  int largest;      // the most rows in a group
  int grand_total;  // a row that is no suspect, but adds up all; 0 if there is none
  uint64_t columns; // a bit for each that adds up
} Tally;

// sums.c
Tally tally_suspects(const Audit *a);

// Whether one of its numbers is the sum of the rows since the last labelled one, or of the last
// few.
bool equals_rows_above(const Audit *a, int row);

// labels.c
uint64_t shape_of(Text name);
bool mentions_total(Text label);
bool is_plain_label(Text label);

#endif
