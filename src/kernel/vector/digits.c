/* Decimal digits by floating-point arithmetic alone, which every vector unit has. */
#include "kernel/vector/vector.h"

/* Adding this leaves no bits for a fraction. */
#define ROUNDER 0x1.8p52

static inline doubles nearest(doubles x)
{
    doubles shifted = x + ROUNDER;
    return shifted - ROUNDER;
}

void VERSIONED(fraction_digits)(const double *values, size_t count, uint64_t *packed)
{
    for (size_t i = 0; i < count; i += DOUBLE_LANES) {
        const doubles value = load(values + i), size = at_least(value, -value);
        doubles scaled = size * 1e6, word = {0};
        scaled = choose(size < 1e-1, size * 1e7, scaled);
        scaled = choose(size < 1e-2, size * 1e8, scaled);
        scaled = choose(size < 1e-3, size * 1e9, scaled);
        word = choose(size < 1e-1, all(1), word);
        word = choose(size < 1e-2, all(2), word);
        word = choose(size < 1e-3, all(3), word);

        const doubles number = nearest(scaled), error = scaled - number;
        doubles rest = number, power = all(1);
        UNROLLED for (int digit = 0; digit < 6; digit++)
        {
            power *= 0.1;
            const doubles above = nearest(fused(number + 0.5, power, all(-0.5)));
            word = fused(word, all(256), fused(above, all(-10), rest));
            rest = above;
        }
        word = choose(size >= 1e-4, word, all(0));
        word = choose(number < 1e6, word, all(0));
        word = choose(error * error < 0.249999, word, all(0));
        word += 0x1p52; /* which moves the integer into the low bits */
        memcpy(packed + i, &word, sizeof word);
    }
}
