// What the libFuzzer targets share.
#ifndef TESTS_FUZZ_HARNESS_H
#define TESTS_FUZZ_HARNESS_H

#include "backends/solve/router.h"
#include "compiler/compile.h"

// Each target defines this. The input has been decoded as a file would be.
void fuzz(Arena *arena, const Source *input, Diagnostics *diagnostics, Writer *out);

bool compile_text(const char *text, const CompileOptions *options, Diagnostics *diagnostics,
                  Problem *problem);

// Runs the rules on a small model, and aborts on an internal fault.
void insist_on_no_fault(const Result *result);
void solve_briefly(Arena *arena, const Problem *problem);

#endif
