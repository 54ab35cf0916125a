// The canonical layout of a model.
#ifndef GRAMMAR_LAYOUT_H
#define GRAMMAR_LAYOUT_H

#include "grammar/syntax.h"

// The tree must have been parsed without errors, keeping its tokens. Only white space, `;` and
// the spelling of the keywords that start statements change.
void put_layout(Writer *out, const Syntax *syntax);

#endif
