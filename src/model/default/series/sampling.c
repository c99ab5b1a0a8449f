#include "model/default/series/sampling.h"

#include <math.h>

enum {
    CHECKED_ROWS = 2048,
    LONGEST_INTERVAL = 128,
    LEAST_GAPS = 12,
    JITTER_ROWS = 5, /* an interval of so many rows may be off by one */
};

/* Shares of the gaps. Longer ones than usual come from readings that repeat a value. */
#define LEAST_REGULAR 0.5
#define MOST_EARLY 0.05
#define MOST_EARLY_LATER 0.25 /* once the interval is known */

#define MOST_MARKED 0.6 /* of the rows; with a reading in every other one, it is half */
#define LEAST_BEND 0.25 /* of the mean change of slope; less is rounding */
#define LEAST_MOVE 1.25 /* the mean over the smallest; a ramp ticks up evenly in its last digit */

/* The gaps between the rows that are marked as readings. */
struct gaps {
    size_t counts[LONGEST_INTERVAL + 2]; /* the last has all longer ones */
    size_t total, marks;
    size_t latest; /* 0 before the first */
};

/* A reading that falls between two rows bends the line in both, so `width` rows make one mark. */
static void mark(struct gaps *gaps, size_t row, size_t width)
{
    gaps->marks++;
    if (gaps->latest && row - gaps->latest < width)
        return;
    if (gaps->latest) {
        gaps->counts[min_size(row - gaps->latest, LONGEST_INTERVAL + 1)]++;
        gaps->total++;
    }
    gaps->latest = row;
}

static size_t jitter_of(size_t interval)
{
    return (interval + JITTER_ROWS / 2) / JITTER_ROWS;
}

/* The share of the gaps that are shorter than `end`. */
static double share_below(const struct gaps *gaps, size_t end)
{
    size_t count = 0;
    for (size_t gap = 1; gap < min_size(end, LONGEST_INTERVAL + 1); gap++)
        count += gaps->counts[gap];
    return (double)count / (double)gaps->total;
}

static double pace_of(const struct gaps *gaps)
{
    size_t gap = 1;
    for (size_t count = gaps->counts[1]; 10 * count < gaps->total;)
        count += gaps->counts[++gap];
    return (double)gap;
}

/* The usual gap, if most are like it and hardly any is shorter; else the `known` one, or 0. */
static double interval_of(const struct gaps *gaps, size_t rows, double known)
{
    if (gaps->total < LEAST_GAPS || (double)gaps->marks > MOST_MARKED * (double)rows)
        return 0;
    size_t usual = 1;
    for (size_t gap = 2; gap <= LONGEST_INTERVAL; gap++)
        usual = gaps->counts[gap] > gaps->counts[usual] ? gap : usual;
    const size_t wide_marks = gaps->marks - 1 - gaps->total,
                 before = (size_t)clamp(known, 0, LONGEST_INTERVAL);
    /* Over so few rows, a wide mark is just a rough stretch. */
    if (usual < JITTER_ROWS && (double)wide_marks > MOST_EARLY * (double)gaps->total)
        return 0;
    const double early = share_below(gaps, usual - jitter_of(usual));
    if (usual > 1 && early <= MOST_EARLY &&
        share_below(gaps, usual + jitter_of(usual) + 1) - early >= LEAST_REGULAR)
        return (double)usual;
    return share_below(gaps, before - jitter_of(before)) <= MOST_EARLY_LATER ? known : 0;
}

static double bend_at(const double *values, size_t row)
{
    return fabs((values[row] - values[row - 1]) - (values[row - 1] - values[row - 2]));
}

struct sampling sampling_find(const struct history *history, size_t node, struct sampling before)
{
    const struct rows rows = history_latest(history, CHECKED_ROWS);
    const double *values = history_values(history, node, rows.first);
    const unsigned char *sound = history_sound(history, node, rows.first);
    struct gaps moves = {.total = 0}, bends = {.total = 0};
    double bent = 0, moved = 0, least = INFINITY;
    size_t used = 0;
    for (size_t row = 2; row < rows.count; row++) {
        const double move = fabs(values[row] - values[row - 1]);
        if (!(sound[row] & sound[row - 1] & sound[row - 2]))
            continue;
        used++;
        bent += bend_at(values, row);
        moved += move;
        if (move > 0) {
            least = smaller(move, least);
            mark(&moves, row, 1);
        }
    }
    if (moves.total < LEAST_GAPS)
        return before;
    const double known = before.is_interpolated > 0 ? 0 : before.interval, pace = pace_of(&moves);
    if ((double)moves.marks <= MOST_MARKED * (double)used) {
        const bool is_even = moved < LEAST_MOVE * least * (double)moves.marks && known == 0;
        return (struct sampling){is_even ? 0 : interval_of(&moves, used, known), 0, pace};
    }
    /* A straight line bends by the rounding of binary fractions. */
    const double least_bend = larger(LEAST_BEND * bent, 1e-6 * moved) / (double)used;
    for (size_t row = 2; row < rows.count; row++)
        if (sound[row] & sound[row - 1] & sound[row - 2] && bend_at(values, row) > least_bend)
            mark(&bends, row, 2);
    const double interval = interval_of(&bends, used, before.interval - known);
    return (struct sampling){interval, interval > 0, interval > 0 ? interval : pace};
}
