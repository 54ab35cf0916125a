// Seeded models whose batches are single orders, small enough for a proof.
#ifndef TESTS_RANDOM_SINGLES_H
#define TESTS_RANDOM_SINGLES_H

#include <stdint.h>

// A line whose plan is one sequence: a permutation flow, or one without waits or with fixed ones.
const char *random_sequence_line(uint64_t seed);

// Activities with precedences that draw on two resources, for least makespan.
const char *random_project(uint64_t seed);

// A job shop for makespan, in which most machines block.
const char *random_blocked_shop(uint64_t seed);

#endif
