/* Sines, cosines and exponentials: from glibc's libmvec, or else from libm lane by lane. */
#include "kernel/vector/vector.h"

#if defined HAVE_LIBMVEC && defined LIBMVEC
doubles LIBMVEC(sin)(doubles x);
doubles LIBMVEC(cos)(doubles x);
doubles LIBMVEC(exp)(doubles x);
#define APPLY(function, x) LIBMVEC(function)(x)
#else
static inline doubles by_lane(double (*function)(double), doubles x)
{
    double lanes[DOUBLE_LANES];
    store(lanes, x);
    for (size_t i = 0; i < DOUBLE_LANES; i++)
        lanes[i] = function(lanes[i]);
    return load(lanes);
}
#define APPLY(function, x) by_lane(function, x)
#endif

void VERSIONED(sincos)(const double *x, double frequency, double scale, size_t count, double *sines,
                       double *cosines)
{
    for (size_t i = 0; i < count; i += DOUBLE_LANES) {
        doubles phase = load(x + i) * frequency;
        store(sines + i, APPLY(sin, phase) * scale);
        store(cosines + i, APPLY(cos, phase) * scale);
    }
}

void VERSIONED(gaussian)(const double *x, double centre, double rate, size_t count, double *out)
{
    /* exp is slow near underflow, and e^-300 is as good as zero. */
    const doubles lowest = all(-300);
    for (size_t i = 0; i < count; i += DOUBLE_LANES) {
        doubles distance = load(x + i) - centre;
        store(out + i, APPLY(exp, at_least(distance * distance * -rate, lowest)));
    }
}
