#include "model/default/series/startup.h"

#include <math.h>

enum {
    LEAST_LATER = 32,  /* rows that show what is typical; a quarter of all, if that is more */
    MOST_TRANSIT = 32, /* a longer way to the typical values is a response, and worth learning */
};

/* In standard deviations of the later rows, which a slow level understates several times. */
#define FAR 20.0
#define FAR_IF_LIVELY 1e4 /* a burst can be a thousand times the quiet rows after it */
#define NEAR 4.0

#define STILL 0.1 /* of the distance: nearer to the first value, the way has not begun */
#define OFF 0.02  /* of the later mean: a noisy reading so near zero is of a plant at rest */

/* A long beginning that moves about a level of its own is just another operating point. */
static bool is_untypical(const double *values, size_t count, double mean, double spread)
{
    const double distance = fabs(values[0] - mean);
    size_t transit = 0, moves = 0, off = 0;
    for (size_t i = 0; i < count; i++) {
        transit += fabs(values[i] - mean) <= NEAR * spread ||
                   fabs(values[i] - values[0]) > STILL * distance;
        moves += values[i] != values[0];
        off += fabs(values[i]) < OFF * fabs(mean);
    }
    if (2 * moves < count || 2 * off > count)
        return transit <= MOST_TRANSIT;
    return count <= MOST_TRANSIT && distance > FAR_IF_LIVELY * spread;
}

struct startup startup_find(const struct history *history, size_t node, uint64_t first)
{
    const struct startup none = {0, 0};
    if (first < history_latest(history, SIZE_MAX).first || first + LEAST_LATER >= history->end)
        return none;
    const size_t count = (size_t)(history->end - first), later = max_size(count / 4, LEAST_LATER);
    const double *values = history_values(history, node, first), last = values[count - 1];
    double sum = 0, squares = 0;
    size_t moves = 0;
    for (size_t i = count - later; i < count; i++) {
        sum += values[i] - last;
        squares += (values[i] - last) * (values[i] - last);
        moves += values[i] != values[i - 1];
    }
    const double shift = sum / (double)later, mean = last + shift;
    const double spread = sqrt(larger(squares / (double)later - shift * shift, 0));
    /* A set point or a switch rests on its later rows too, and all its values are typical. */
    if (2 * moves < later || !(fabs(values[0] - mean) > FAR * spread))
        return none;
    size_t end = count - later;
    while (fabs(values[end - 1] - mean) <= FAR * spread)
        end--;
    while (end < count - later && fabs(values[end] - mean) > NEAR * spread)
        end++;
    return end < count - later && is_untypical(values, end, mean, spread)
               ? (struct startup){(double)(first + end), values[0]}
               : none;
}

struct startup startup_of_counter(const struct history *history, size_t node, uint64_t first)
{
    const uint64_t oldest = history_latest(history, SIZE_MAX).first;
    first = first > oldest ? first : oldest;
    if (first + LEAST_LATER >= history->end)
        return (struct startup){0, 0};
    const size_t count = (size_t)(history->end - first);
    const double *values = history_values(history, node, first), step = values[1] - values[0];
    size_t end = 0;
    /* It may skip or start again, as long as most of its steps are alike. */
    for (size_t i = 1, alike = 0; i < count && 4 * alike + 8 > 3 * i; i++) {
        const bool counts =
            step != 0 && fabs(values[i] - values[i - 1] - step) <= 1e-6 * fabs(step);
        alike += counts;
        end = counts ? i + 1 : end;
    }
    return end > 2 && end + LEAST_LATER < count ? (struct startup){(double)(first + end), values[0]}
                                                : (struct startup){0, 0};
}
