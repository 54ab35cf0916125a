// A model with its data: the state of evaluation, and what its files ask of each other.
#ifndef BACKENDS_MIP_MATHPROG_INSTANCE_H
#define BACKENDS_MIP_MATHPROG_INSTANCE_H

#include "backends/mip/mathprog/set.h"

#include <setjmp.h>

// The value of one member of a param, or of a set.
typedef union {
  MpAtom atom;
  MpSet *set;
} MpDatum;

// What is known of one statement's members.
typedef struct {
  MpSet keys; // of a set or param: those that the data gives, and then those computed
  ARRAY(MpDatum) values;
  ARRAY(Span) places; // of those that the data gives
  bool has_data;
  bool is_checked;
  bool has_data_default;
  MpAtom data_default;

  MpSet *domain;    // of a variable; NULL until it is first used
  int first_member; // the members of all variables are numbered as one list
} MpStore;

typedef struct {
  bool is_known;
  double number;
  MpSet *set;
} MpCache;

typedef struct {
  int member;
  double factor;
} MpTerm;

typedef ARRAY(MpTerm) MpTerms;

enum { MP_UNUSED = -1, MP_MENTIONED = -2 };

struct MpInstance {
  Arena *arena;
  const MpModel *model;
  Linear *linear;
  Diagnostics *diagnostics;
  jmp_buf failure; // an error ends the whole call
  Names texts;
  MpStore *stores; // by statement
  MpCache *caches; // by MpNode.cache

  MpAtom *frame; // the dummy indices of the statement at hand, by slot
  int depth;     // of the expressions that wait for it
  struct MpRecursion *recursion;
  ARRAY(MpSet *) temporaries; // a stack, whose memory is used over and over
  int temporaries_used;
  int64_t steps;
  int64_t next_poll; // the count of steps at which to look at the limit, and for a cancellation
  int64_t cells;

  MpTerms terms;                // of the linear form at hand
  IntArray position_in_form;    // by member: where in `terms` it last stood
  IntArray column_of;           // by member; or MP_UNUSED, or MP_MENTIONED until columns are made
  IntArray member_of;           // by column
  IntArray statement_of_family; // or -1
  MpSet labelled;               // the subscripts that have labels
  IntArray labels;
  const double *solution; // by column; NULL outside mp_table
};

static inline const MpStatement *mp_statement(const MpInstance *in, int statement) {
  return &in->model->statements.items[statement];
}

// instance.c. Does the work, and returns false if it fails.
bool mp_attempt(MpInstance *in, Diagnostics *diagnostics, void (*work)(MpInstance *, void *),
                void *context);

// Reports an error with this hint, and ends the attempt.
PRINTF_LIKE(5, 6)
_Noreturn void mp_fail(MpInstance *in, Code code, Span place, const char *advice,
                       const char *format, ...);

// `what` is plural.
_Noreturn void mp_exceed(MpInstance *in, Span place, int64_t limit, const char *what);

void mp_poll(MpInstance *in, const Span *place);

static inline void mp_count_steps(MpInstance *in, int64_t steps, const Span *place) {
  in->steps += steps;
  if (in->steps >= in->next_poll)
    mp_poll(in, place);
}

// Fails unless a set of this size is within the limits.
void mp_require_room(MpInstance *in, int64_t members, int dimension, const Span *place);

// Of memory that is kept.
void mp_count_cells(MpInstance *in, int64_t cells, Span place);

// An empty set, which lasts until `temporaries_used` is put back.
MpSet *mp_temporary(MpInstance *in, int dimension);

// The same set, made to last.
MpSet *mp_keep(MpInstance *in, MpSet *set, Span place);

MpAtom mp_intern(MpInstance *in, Text text, Span place);

// A number is spelled into `digits`. Either way, the text ends in a NUL.
Text mp_spell(const MpInstance *in, MpAtom atom, Digits *digits);

// For messages: `A, 2`, and `size[A, 2]`.
const char *mp_show_tuple(const MpInstance *in, const MpAtom *tuple, int dimension);
const char *mp_show_member(const MpInstance *in, int statement, const MpAtom *subscripts);

// What an expression needs to call on another statement, which has dummy indices of its own.
typedef struct {
  MpAtom slots[MP_MAX_SLOTS];
  MpAtom *outer;
  int outer_depth;
} MpFrame;

void mp_enter(MpInstance *in, MpFrame *frame, int statement, Span place);
void mp_leave(MpInstance *in, const MpFrame *frame);

// evaluate.c
double mp_number(MpInstance *in, const MpNode *node);
MpAtom mp_computed_atom(MpInstance *in, const MpNode *node);
bool mp_holds(MpInstance *in, const MpNode *node);
bool mp_compare(const MpInstance *in, MpAtom left, MpRelation relation, MpAtom right);
double mp_finite(MpInstance *in, const MpNode *node, double result);
double mp_divisor(MpInstance *in, const MpNode *node);

static inline MpAtom mp_atom(MpInstance *in, const MpNode *node) {
  if (node->kind == NODE_DUMMY)
    return in->frame[node->reference.target];
  return mp_computed_atom(in, node);
}

static inline void mp_atoms(MpInstance *in, const MpNodes *nodes, MpAtom *tuple) {
  for (int i = 0; i < nodes->count; i++)
    tuple[i] = mp_atom(in, nodes->items[i]);
}

// Of a tuple, or of a single value.
void mp_tuple(MpInstance *in, const MpNode *node, MpAtom *tuple);

// functions.c
double mp_call(MpInstance *in, const MpNode *node);
MpAtom mp_substring(MpInstance *in, const MpNode *node);
MpAtom mp_concatenate(MpInstance *in, const MpNode *node);

// set_expressions.c. The result may be a temporary.
MpSet *mp_set(MpInstance *in, const MpNode *node);
MpSet *mp_domain_set(MpInstance *in, const MpDomain *domain);
bool mp_contains(MpInstance *in, const MpNode *node, const MpAtom *tuple);

// Whether the node's set holds every member of `set`. If not, `tuple` is one that it lacks.
bool mp_contains_all(MpInstance *in, const MpNode *node, const MpSet *set, MpAtom *tuple);

// loop.c
typedef struct {
  MpSet *set;
  const int *chain; // of an index; NULL if the set is scanned
  int64_t next;     // position; past the last when there is none
  double turns;     // that this entry and those before it are sure to take
  int temporaries_used;
} MpCursor;

typedef struct {
  const MpDomain *domain;
  bool has_begun;
  int temporaries_used;
  MpCursor cursors[MP_MAX_DIMENSION]; // by entry
} MpLoop;

// Each call of mp_loop_next sets the dummy indices to the next member. A loop that is left before
// that returns false must be closed.
void mp_loop_open(MpInstance *in, MpLoop *loop, const MpDomain *domain);
bool mp_loop_next(MpInstance *in, MpLoop *loop);
void mp_loop_close(MpInstance *in, const MpLoop *loop);

// The values that the domain's dummy indices have now.
void mp_current_tuple(const MpInstance *in, const MpDomain *domain, MpAtom *tuple);

// Sets the dummy indices to the tuple, and says whether it is a member.
bool mp_bind(MpInstance *in, const MpDomain *domain, const MpAtom *tuple);

// members.c. A member of a set or param, which is computed when it is first asked for.
MpDatum mp_member(MpInstance *in, int statement, const MpAtom *subscripts, const Span *place);
MpDatum mp_referenced(MpInstance *in, const MpNode *reference);
_Noreturn void mp_out_of_domain(MpInstance *in, int statement, const MpAtom *subscripts,
                                Span place);

// data.c. Reads from the span's start to the end of its source, or to `end;`.
void mp_read_data(MpInstance *in, Span start);

// columns.c. The number of the member of a variable that a reference names.
int mp_variable_member(MpInstance *in, const MpNode *reference);

typedef struct {
  double lower;
  double upper;
} MpBounds;

// As they are declared, and within 0 and 1 for a binary. One that is none is infinite.
MpBounds mp_variable_bounds(MpInstance *in, int statement, int member);
MpBounds mp_whole_bounds(MpBounds bounds);

// Makes a column of each member that a row mentions, and turns the rows' members into columns.
void mp_add_columns(MpInstance *in);

// rows.c. Pushes the terms of a constraint or objective, at the indices that are bound, onto
// `terms`. Gives the bounds on their sum, and returns the objective's constant.
double mp_evaluate_row(MpInstance *in, const MpStatement *statement, MpBounds *bounds);

// Leaves one term for each member whose factors do not cancel, and marks it as mentioned.
void mp_merge_terms(MpInstance *in, Span place);
void mp_add_rows(MpInstance *in, int statement);

// Infinity is the largest double in expressions, so that 0 * Infinity is 0.
double mp_as_bound(double number);

// results.c. The value of a reference to a variable or row, perhaps with a suffix.
double mp_suffixed_value(MpInstance *in, const MpNode *reference);

// member_names.c
typedef struct {
  int statement;
  int family;
  int name_length;
  unsigned numbers;  // the positions at which some subscript is a number
  unsigned numerals; // and those at which some text looks like one
  bool is_too_long;
} MpNaming;

// `statement` may be -1, for a family of our own.
int mp_add_family(MpInstance *in, int statement, Family family, bool of_rows);

MpNaming mp_begin_family(MpInstance *in, int statement);
Index mp_index_of(MpInstance *in, MpNaming *naming, const MpAtom *subscripts);

// The family's members are the last `count` rows or columns.
void mp_end_family(MpInstance *in, const MpNaming *naming, int count);

// Changes the names of families that a reader would misread, or whose members could clash.
void mp_make_names_safe(MpInstance *in);

#endif
