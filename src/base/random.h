/* Seeded random numbers (SplitMix64), and the normal distribution. */
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include "base/common.h"

/* Any value is a valid seed. */
struct random {
    uint64_t state;
};

uint64_t random_bits(struct random *random);
size_t random_below(struct random *random, size_t limit);
double random_uniform(struct random *random); /* in (0, 1) */
double random_normal(struct random *random);

/* A hash of 64 bits: the first number that they give as a seed. */
static inline uint64_t random_hash(uint64_t bits)
{
    return random_bits(&(struct random){bits});
}

/* The x that a standard normal variable exceeds with probability `tail`. */
double normal_quantile(double tail);

#endif
