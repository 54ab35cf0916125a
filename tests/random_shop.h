// Seeded models that mix routes with every rule and goal of a shop.
#ifndef TESTS_RANDOM_SHOP_H
#define TESTS_RANDOM_SHOP_H

#include <stdint.h>

// With few operations, every time in it is small. The orders stop once they have this many.
const char *random_shop(uint64_t seed, int operations);

// Three orders with deadlines, for least cost on machines where nearly every tick has a price.
const char *random_tariff_shop(uint64_t seed);

#endif
