#include "model/default/series/offsets.h"

#include <math.h>

enum {
    PARTS = 8,
    LEAST_ROWS = 24, /* of a recording; the mean of fewer is mostly noise */
    DUE_ROWS = 256,
    JUDGED_ROWS = 8192,
};

/* Of the squared steps between recordings, over what their parts would give by chance. Few
 * recordings need more, as by an F test. */
#define MEAN_RATIO 5.0
#define JUMP_RATIO 2.0
#define CHANCE_STEPS 4.0

/* Of the variance within recordings, that lies between their quarters. A random walk has 0.75, and
 * no mean to take out. */
#define MOST_WANDER 0.55

/* Sums over the recordings. */
struct evidence {
    double count;
    double means, jumps; /* squared steps to the next recording: of the means; of adjoining parts */
    double within;       /* the same between the parts of one */
    double wander, variance;  /* about each one's mean: of its quarters; of its rows */
    double mean, latest_part; /* of the latest */
};

static double mean_of(const double *values, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += values[i] - values[0];
    return values[0] + sum / (double)count;
}

static void add_recording(struct evidence *evidence, const double *values, size_t count)
{
    const size_t size = count / PARTS;
    double parts[PARTS], squares = 0;
    for (size_t i = 0; i < PARTS; i++)
        parts[i] = mean_of(values + i * size, size);
    const double mean = mean_of(parts, PARTS);
    for (size_t i = 0; i < PARTS * size; i++)
        squares += pow(values[i] - mean, 2);
    evidence->variance += squares / (double)(PARTS * size);
    for (size_t i = 1; i < PARTS; i++) {
        evidence->within += pow(parts[i] - parts[i - 1], 2) / (PARTS - 1);
        evidence->wander += i % 2 ? pow((parts[i] + parts[i - 1]) / 2 - mean, 2) * 2 / PARTS : 0;
    }
    if (evidence->count++ > 0) {
        evidence->means += pow(mean - evidence->mean, 2);
        evidence->jumps += pow(parts[0] - evidence->latest_part, 2);
    }
    evidence->mean = mean;
    evidence->latest_part = parts[PARTS - 1];
}

bool offsets_are_due(const struct history *history, size_t fresh)
{
    const size_t rows = history_age(history, history->end - 1) + 1;
    return rows < history->end && rows >= DUE_ROWS && rows < DUE_ROWS + fresh;
}

bool offsets_show(const struct history *history, size_t node)
{
    struct evidence evidence = {0};
    struct rows rest = history_latest(history, JUDGED_ROWS);
    if (history_piece(history, rest) == rest.count)
        return false;
    while (rest.count) {
        const size_t count = history_piece(history, rest);
        if (count >= LEAST_ROWS)
            add_recording(&evidence, history_values(history, node, rest.first), count);
        rest = (struct rows){rest.first + count, rest.count - count};
    }
    const double steps = evidence.count - 1;
    const double chance = (steps + CHANCE_STEPS) * evidence.within / evidence.count;
    /* A drift moves the mean without a jump, and a profile that starts again does the opposite. */
    return steps > 0 && evidence.wander < MOST_WANDER * evidence.variance &&
           evidence.means > MEAN_RATIO * chance / PARTS && evidence.jumps > JUMP_RATIO * chance;
}

double offsets_centre(struct offsets *offsets, struct history *history, size_t node)
{
    const uint64_t oldest = history_latest(history, SIZE_MAX).first;
    uint64_t row = (uint64_t)clamp(offsets->centred - 1, (double)oldest, (double)history->end - 1);
    row -= (uint64_t)smaller((double)history_age(history, row), (double)(row - oldest));
    double shift = 0;
    for (size_t count = 0; row < history->end; row += count) {
        count = history_piece(history, (struct rows){row, (size_t)(history->end - row)});
        /* Only as its rows double, which keeps the cost of a row bounded. */
        if (row + count == history->end && (double)count < 2 * (offsets->centred - (double)row))
            return 0;
        double *values = history_values(history, node, row);
        shift = mean_of(values, count) - offsets->level;
        for (size_t i = 0; i < count; i++)
            values[i] -= shift;
    }
    offsets->current += shift;
    offsets->centred = (double)history->end;
    return shift;
}
