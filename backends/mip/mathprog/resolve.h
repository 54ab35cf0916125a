// Resolves the names in a statement's expressions, and checks their types.
#ifndef BACKENDS_MIP_MATHPROG_RESOLVE_H
#define BACKENDS_MIP_MATHPROG_RESOLVE_H

#include "backends/mip/mathprog/tree.h"

#include <setjmp.h>

typedef struct {
  Arena *arena;
  Diagnostics *diagnostics;
  MpModel *model;
  MpStatement *statement;     // the model's last
  Text dummies[MP_MAX_SLOTS]; // the names in scope, by slot; a slot may have none
  int slot_count;
  jmp_buf failure; // the first error ends the work on a statement
} MpResolver;

// Reports an error with this hint, and jumps to `failure`.
PRINTF_LIKE(5, 6)
_Noreturn void mp_reject(MpResolver *r, Code code, Span place, const char *advice,
                         const char *format, ...);

void mp_resolve(MpResolver *r, MpNode *node);

// Also checks that the node can serve as this type. Numbers and symbols convert to each other, and
// serve as linear forms, as conditions and as tuples of one.
void mp_resolve_as(MpResolver *r, MpNode *node, MpType type);

void mp_require_dimension(MpResolver *r, const MpNode *node, int dimension);

// Notes in `parent` what its child reads.
void mp_inherit(MpNode *parent, const MpNode *child);

// resolve_names.c
void mp_resolve_name(MpResolver *r, MpNode *node);
void mp_resolve_call(MpResolver *r, MpNode *node);

// Its dummy indices stay in scope. What it reads is noted in `owner`.
void mp_resolve_domain(MpResolver *r, MpDomain *domain, MpNode *owner);

#endif
