#include "model/default/regression/chance.h"

#include <math.h>

#define LARGEST_HALF 1e6 /* its 32nd power is finite */

/* Q(a + 1, x) = Q(a, x) + x^a e^-x / a!, carried without the factor e^-x. */
double tail_factor(double square, size_t freedom)
{
    const double x = smaller(square / 2, LARGEST_HALF);
    const bool odd = freedom % 2;
    double tail = 1, term = x;
    if (odd) {
        const double root = sqrt(x);
        tail = M_2_SQRTPI / (root + sqrt(x + 4 / M_PI));
        term = M_2_SQRTPI * root;
    }
    for (ptrdiff_t twice = 2 - odd; twice < (ptrdiff_t)freedom; twice += 2) {
        tail += term;
        term *= 2 * x / (double)(twice + 2);
    }
    return tail;
}

double surprise_of(double square, size_t freedom)
{
    return square / 2 - log(tail_factor(square, freedom));
}

double surprise_of_sum(double sum, double count)
{
    return sum > count ? sum - count - count * log(sum / count) : 0;
}

double deviations_of(double surprise)
{
    const double square = 2 * (surprise > 30 ? surprise : log1p(exp(surprise)));
    return sqrt(square - log1p(square) * square / (square + 1));
}
