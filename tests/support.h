// What the suites share. Each test runs in a process of its own, with its own arena.
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include "backends/solve/router.h"
#include "compiler/compile.h"

#include <check.h>

extern Arena test_arena;

// A case whose tests free `test_arena` when they end.
TCase *add_case(Suite *suite, const char *name);

const Source *source_of(const char *text);

// Fails the test if the model has an error. `options` may be NULL.
const Problem *compiled(const char *text, const CompileOptions *options);
const Jobs *jobs_from(const char *text);

// On one thread, with `settings.deadline` in seconds from now. The schedule is dropped.
Result solved(const Jobs *jobs, Settings settings);

// The objectives' values in the user's units, separated by blanks.
const char *values_text(const Problem *problem, const Score *score);

Suite *base_suite(void);
Suite *compiler_suite(void);
Suite *verifier_suite(void);
Suite *rules_suite(void);
Suite *known_answers_suite(void);
Suite *packing_suite(void);
Suite *plant_suite(void);
Suite *complexity_suite(void);
Suite *conflict_suite(void);
Suite *campaign_suite(void);

#endif
