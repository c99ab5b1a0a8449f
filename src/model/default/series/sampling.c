#include "model/default/series/sampling.h"

#include <math.h>

enum { CHECKED_ROWS = 2048, LONGEST_INTERVAL = DEFAULT_REACH, LEAST_GAPS = 12, LEAST_DWELLS = 3 };

/* A signal that moves when it likes has many short gaps. A logger's are hardly ever below half of
 * their median; longer ones come from readings that repeat a value. Once an interval is known, more
 * short ones are let pass. */
#define SHORT_SHARE 0.04
#define SHORT_SHARE_LATER 0.25

/* Of the gaps. One that is so common is the interval, and else the median is. */
#define REGULAR_SHARE 0.35

#define MOST_MARKED 0.6 /* of the rows; with a reading in every other one, it is half */
#define LEAST_MOVE 1.25 /* the mean over the smallest; a ramp ticks up evenly in its last digit */

/* A straight line bends by a unit of its last digit, for which the smallest move stands, and by the
 * rounding of binary fractions. A reading bends it by more, and by this much of the mean bend. */
#define ROUNDING_MOVES 1.5
#define BINARY_ROUNDING 1e-6
#define LEAST_BEND 0.1

/* The gaps between the rows that are marked as readings. */
struct gaps {
    size_t counts[LONGEST_INTERVAL + 2]; /* the last has all longer ones */
    size_t total, marks;
    size_t latest; /* 0 before the first */
};

/* A node's latest rows, of which `used` are sound with the two before them. */
struct stretch {
    const double *values;
    const unsigned char *sound;
    size_t count, used;
};

static void mark(struct gaps *gaps, size_t row)
{
    if (gaps->latest) {
        gaps->counts[min_size(row - gaps->latest, LONGEST_INTERVAL + 1)]++;
        gaps->total++;
    }
    gaps->marks++;
    gaps->latest = row;
}

static size_t quantile(const struct gaps *gaps, double share)
{
    size_t gap = 1;
    for (size_t count = gaps->counts[1]; (double)count < share * (double)gaps->total;)
        count += gaps->counts[++gap];
    return gap;
}

/* The interval that the gaps show; else the `known` one if they allow it, or 0. */
static double interval_of(const struct gaps *gaps, size_t rows, double known)
{
    if (gaps->total < LEAST_GAPS || (double)gaps->marks > MOST_MARKED * (double)rows)
        return 0;
    const size_t shortest = quantile(gaps, SHORT_SHARE), median = quantile(gaps, 0.5);
    size_t commonest = shortest;
    for (size_t gap = shortest; gap <= median; gap++)
        commonest = gaps->counts[gap] > gaps->counts[commonest] ? gap : commonest;
    const bool is_regular = (double)gaps->counts[commonest] > REGULAR_SHARE * (double)gaps->total;
    if (shortest > 1 && 2 * shortest >= median && median <= LONGEST_INTERVAL &&
        (is_regular || gaps->total >= 2 * LEAST_GAPS))
        return (double)(is_regular ? commonest : median);
    return 2 * (double)quantile(gaps, SHORT_SHARE_LATER) > known ? known : 0;
}

static double dwell_of(const struct gaps *gaps, double known)
{
    size_t commonest = 1;
    for (size_t gap = 2; gap <= LONGEST_INTERVAL; gap++)
        commonest = gaps->counts[gap] > gaps->counts[commonest] ? gap : commonest;
    const size_t count = gaps->counts[commonest];
    return count >= LEAST_DWELLS && (double)count > REGULAR_SHARE * (double)gaps->total
               ? (double)commonest
               : known;
}

static bool is_used(const struct stretch *stretch, size_t row)
{
    return stretch->sound[row] & stretch->sound[row - 1] & stretch->sound[row - 2];
}

static double bend_at(const double *values, size_t row)
{
    return (values[row] - values[row - 1]) - (values[row - 1] - values[row - 2]);
}

/* A reading that falls between two rows bends the line in both, the same way. A step or noise bends
 * it to and fro. */
static double bend_interval(const struct stretch *stretch, double least, double known)
{
    struct gaps gaps = {.total = 0};
    size_t split = 0;
    for (size_t row = 2; row < stretch->count; row++) {
        const double bend = bend_at(stretch->values, row);
        if (!is_used(stretch, row) || !(fabs(bend) > least))
            continue;
        if (gaps.latest + 1 == row && (bend > 0) == (bend_at(stretch->values, row - 1) > 0))
            split++;
        else
            mark(&gaps, row);
    }
    const double interval = interval_of(&gaps, stretch->used, known);
    /* Over so few rows, that is just a curve. */
    return interval < 4 && (double)split > SHORT_SHARE * (double)gaps.total ? 0 : interval;
}

struct sampling sampling_find(const struct history *history, size_t node, struct sampling before)
{
    const struct rows rows = history_latest(history, CHECKED_ROWS);
    const double *values = history_values(history, node, rows.first);
    struct stretch stretch = {values, history_sound(history, node, rows.first), rows.count, 0};
    struct gaps moves = {.total = 0};
    double bent = 0, moved = 0, least = INFINITY;
    for (size_t row = 2; row < rows.count; row++) {
        const double move = fabs(values[row] - values[row - 1]);
        if (!is_used(&stretch, row))
            continue;
        stretch.used++;
        bent += fabs(bend_at(values, row));
        moved += move;
        if (move > 0) {
            least = smaller(move, least);
            mark(&moves, row);
        }
    }
    before.dwell = dwell_of(&moves, before.dwell);
    if (moves.total < LEAST_GAPS)
        return before;
    const double held = before.is_interpolated > 0 ? 0 : before.interval,
                 pace = (double)quantile(&moves, 0.1), used = (double)stretch.used;
    if ((double)moves.marks <= MOST_MARKED * used) {
        const bool is_even = moved < LEAST_MOVE * least * (double)moves.marks && held == 0;
        return (struct sampling){is_even ? 0 : interval_of(&moves, stretch.used, held), 0, pace,
                                 before.dwell};
    }
    const double least_bend = larger(larger(LEAST_BEND * bent, BINARY_ROUNDING * moved) / used,
                                     smaller(ROUNDING_MOVES * least, 2 * bent / used));
    const double interval =
        bent < moved ? bend_interval(&stretch, least_bend, before.interval - held) : 0;
    return (struct sampling){interval, interval > 0, interval > 0 ? interval : pace, before.dwell};
}
