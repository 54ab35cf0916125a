// Trees as TeX formulas, in what both amsmath and the renderers of Markdown take.
#ifndef BACKENDS_MIP_MATHPROG_TEX_H
#define BACKENDS_MIP_MATHPROG_TEX_H

#include "backends/mip/mathprog/tree.h"

// A control character marks where a line may be broken. The lower it is, the better the place.
// A formula that is too long for one line is always broken at the best.
#define TEX_BEST_BREAK "\1"
#define TEX_MAY_BREAK "\2"

// In parts, since a reference adds its subscripts to the symbol's own. A part may be "".
typedef struct {
  const char *base;
  const char *subscript;
  const char *superscript;
} MpSymbol;

typedef struct {
  Arena *arena;
  const MpModel *model;
  MpSymbol *symbols;   // by statement
  MpNode **patterns;   // by statement: the indices that the model likes to run over a set, or NULL
  ARRAY(char) formula; // being written
} MpTex;

// tex_symbols.c
MpTex mp_tex_open(Arena *arena, const MpModel *model);

// Any text, made fit for a formula.
const char *mp_tex_escaped(Arena *arena, Text text);
const char *mp_tex_index(Arena *arena, Text name);

// The name of each of the domain's indices. Those that the model leaves nameless are given one.
Words mp_tex_indices(const MpTex *tex, const MpDomain *domain);

// tex.c. Each adds to the formula.
void mp_tex_expression(MpTex *tex, const MpNode *node);
void mp_tex_condition(MpTex *tex, const MpNode *node);
void mp_tex_relation(MpTex *tex, MpRelation relation);
void mp_tex_domain(MpTex *tex, const MpDomain *domain);
void mp_tex_tuple(MpTex *tex, Words indices);

// The statement's symbol, with the indices of its domain.
void mp_tex_declared(MpTex *tex, int statement);

// tex_lines.c
void mp_tex_add(MpTex *tex, const char *text);

// Puts delimiters of a fitting size around the formula from `start` on.
void mp_tex_delimit(MpTex *tex, int start, const char *left, const char *right);

// Makes the breaks from `start` on worse than those of whatever encloses them.
void mp_tex_demote_breaks(MpTex *tex, int start);

bool mp_tex_fits_line(const MpTex *tex);

// Each writes the formula, and starts a new one.
void mp_put_inline(Writer *out, MpTex *tex);
void mp_put_displayed(Writer *out, MpTex *tex);

#endif
