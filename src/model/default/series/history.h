/* The latest rows of every node, cleaned, with their times. Rows are numbered from 0. */
#ifndef MODEL_DEFAULT_HISTORY_H
#define MODEL_DEFAULT_HISTORY_H

#include "model/core/estimator.h"

/* The most rows in a lesson. Everything but the prediction happens between such blocks. */
enum { BLOCK_ROWS = 64 };

#define HOUR 3600.0

struct rows {
    uint64_t first;
    size_t count;
};

/* Times as they are stamped, the same with the hour of summer time put in or taken out, and the
 * row's number. A rhythm follows one of the three. */
enum clock { CLOCK_STAMPED, CLOCK_SHIFTED, CLOCK_ROWS, CLOCKS };

struct history {
    size_t nodes;
    size_t kept, capacity; /* rows that are always at hand, and that fit */
    uint64_t first, end;   /* the rows in the arrays */
    double *values;        /* [node][capacity] */
    unsigned char *sound;  /* [node][capacity]: 1 if the value was read, and is believed */
    uint32_t *ages;        /* [capacity]: the rows of the same recording before this one */
    double *seconds[2];    /* [capacity] by enum clock: since the first row */
    uint64_t longest;      /* the rows of the longest recording */
    double step;           /* the usual seconds between rows; 0 without times */
    uint64_t summer_row;   /* where the rows themselves last showed summer time to change; or 0 */
    double summer_shift;   /* the seconds that were then put into the shifted clock */
};

void history_create(struct history *history, const struct plan *plan, size_t kept);

/* Adds a lesson's rows with their times. Their values are the sensors' to write. */
void history_extend(struct history *history, const struct lesson *lesson);

/* Moves the shifted clock by so many seconds from a stored row on. */
void history_shift_clock(struct history *history, uint64_t row, double seconds);

/* Sets the usual step from the latest rows. */
void history_measure_step(struct history *history);

/* The latest rows: `most` of them, or all that there are. */
static inline struct rows history_latest(const struct history *history, size_t most)
{
    const size_t count = (size_t)smaller((double)min_size(most, history->kept),
                                         (double)(history->end - history->first));
    return (struct rows){history->end - count, count};
}

static inline size_t history_index(const struct history *history, size_t node, uint64_t row)
{
    return node * history->capacity + (size_t)(row - history->first);
}

static inline double *history_values(const struct history *history, size_t node, uint64_t row)
{
    return history->values + history_index(history, node, row);
}

static inline unsigned char *history_sound(const struct history *history, size_t node, uint64_t row)
{
    return history->sound + history_index(history, node, row);
}

static inline size_t history_age(const struct history *history, uint64_t row)
{
    return history->ages[row - history->first];
}

static inline const double *history_seconds(const struct history *history, enum clock clock,
                                            uint64_t row)
{
    return history->seconds[clock] + (row - history->first);
}

static inline double history_clock(const struct history *history, enum clock clock, uint64_t row)
{
    return clock == CLOCK_ROWS ? (double)row : *history_seconds(history, clock, row);
}

/* How many of the rows, from the first on, belong to one recording. */
size_t history_piece(const struct history *history, struct rows rows);

/* A node, and the units in which its values are about standard. */
struct scaling {
    size_t node;
    double centre, scale;
    bool is_switch; /* its two values leave nothing to curves, so its rises and falls stand in */
};

/* Writes the standardized values of `count` rows, from `back` rows before `row`, as a series. Of
 * the rows before `row` it takes `age` at most, and repeats the oldest of them for the rest. The
 * padding then starts later, so `out` needs room for count + SERIES_PAD. */
void history_load(const struct history *history, const struct kernel *kernel,
                  const struct scaling *scaling, uint64_t row, size_t back, size_t age,
                  size_t count, float *out);

/* Writes a switch's rises and falls, each as a series of positive steps, from its values and those
 * of the rows before. The outputs may be the inputs. */
void switch_steps(const float *values, const float *before, size_t count, float *rises,
                  float *falls);

/* Writes 1 for each row whose step from the row before can be learned from, and else 0, also over
 * the padding. Returns the count of those rows. */
size_t history_mask(const struct history *history, size_t node, struct rows rows, size_t least_age,
                    float *mask);

/* Takes over the rows of the nodes old_nodes[node] of another history. */
void history_adopt(struct history *history, const struct history *old, const size_t *old_nodes);

void history_transfer(struct history *history, struct archive *archive);

#endif
