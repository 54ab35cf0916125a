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
ScheduleFile *plan_from(const char *text);
const Jobs *jobs_from(const char *text);

// On one thread, with `settings.deadline` in seconds from now. The schedule is dropped.
Result solved(const Jobs *jobs, Settings settings);

// The objectives' values in the user's units, separated by blanks.
const char *values_text(const Problem *problem, const Score *score);

// Of a campaign. CAMPAIGN_MODELS sets how many seeds are tried, and CAMPAIGN_FIRST the first.
enum { SEEDS_PER_TEST = 10 };
int from_environment(const char *name, int absent);
uint64_t seed_of(int test, int offset);

// NULL if some order fits no machine; any other error fails the test.
const Jobs *jobs_if_all_fit(const char *text);

Suite *base_suite(void);
Suite *plan_suite(void);
Suite *scope_suite(void);
Suite *shop_campaign_suite(void);
Suite *compiler_suite(void);
Suite *verifier_suite(void);
Suite *rules_suite(void);
Suite *bounds_suite(void);
Suite *known_answers_suite(void);
Suite *packing_suite(void);
Suite *plant_suite(void);
Suite *complexity_suite(void);
Suite *polynomial_suite(void);
Suite *replan_suite(void);
Suite *library_suite(void);
Suite *middle_campaign_suite(void);
Suite *conflict_suite(void);
Suite *hours_suite(void);
Suite *held_back_suite(void);
Suite *mathprog_suite(void);
Suite *formulation_suite(void);
Suite *campaign_suite(void);

#endif
