/* The screen: how well each source, at each delay, matches a residual. It only nominates.
 *
 * Delays of 1 to 8 rows are tried one by one. Each further level of a pyramid sums pairs of rows,
 * and tries four delays in the next octave, so all levels together cost half as much again. */
#ifndef MODEL_SHORTLIST_SCREEN_H
#define MODEL_SHORTLIST_SCREEN_H

#include "model/shortlist/history.h"

enum {
    MOST_LEVELS = 14,
    SCREEN_SOURCES = 2, /* at once; their features fill the kernel's registers */
    SCREEN_FEATURES = 3,
    NEAR_DELAYS = 8,
    FAR_DELAYS = NEAR_DELAYS / 2,
};

/* Straight lines through the surprise of a chi-square with 1 and with 3 degrees of freedom, less
 * the cost of choosing that kind of match. */
#define LINE_SLOPE 0.56F
#define LINE_OFFSET 0.1F
#define STEP_OFFSET (-1.5F)
#define CURVE_SLOPE 0.46F
#define CURVE_OFFSET (-2.0F)
#define NO_LEAD (-10.0F) /* less than any match */

static inline size_t first_shift(size_t level)
{
    return level ? NEAR_DELAYS - FAR_DELAYS + 1 : 1;
}

/* Where the levels of a pyramid lie in its memory. */
struct pyramid {
    struct span_of_rows rows;
    size_t reach, levels, near_lags;
    size_t at[MOST_LEVELS + 1];                /* the last is the size of the whole */
    size_t counts[MOST_LEVELS];                /* sums that hold a row */
    float costs[MOST_LEVELS][NEAR_DELAYS + 1]; /* by shift; infinite for one that is not tried */
};

void pyramid_plan(struct pyramid *pyramid, struct span_of_rows rows, size_t reach, size_t order);

/* Where a level's first row lies; NEAR_DELAYS before it is aligned. */
float *level_at(const struct pyramid *pyramid, float *values, size_t level);

/* The floats of any pyramid within these bounds. */
size_t pyramid_size(size_t rows, size_t reach);

struct residuals {
    float *values;                 /* a pyramid, centred */
    float precisions[MOST_LEVELS]; /* 1 / variance */
};

/* Builds the pyramid of a residual series, or with `sizes` of its absolute values. */
void residuals_prepare(struct residuals *residuals, const struct pyramid *pyramid,
                       const struct kernel *kernel, const float *series, bool sizes);

/* Turns a source's three sums at one delay into uncorrelated ones of variance 1. */
struct whitening {
    float line, even, even_by_line, odd, odd_by_line, odd_by_even;
    float step;  /* for the difference of the lines at two neighbouring delays */
    float carry; /* the line's correlation with itself one sum earlier */
};

struct sources {
    size_t count;
    float *values[SCREEN_SOURCES * SCREEN_FEATURES]; /* pyramids */
    struct whitening whitenings[SCREEN_SOURCES][MOST_LEVELS];
};

void sources_create(struct sources *sources, const struct plan *plan, size_t size);

void sources_prepare(struct sources *sources, const struct pyramid *pyramid,
                     const struct history *history, const struct kernel *kernel,
                     const struct gauge *gauges, size_t count);

/* The best match of one source. */
struct lead {
    float surprise; /* roughly, and net of its costs */
    uint16_t first, width;
    bool curved;
    float near; /* the chi-square of Granger's test on the pyramid's `near_lags` */
};

/* Writes leads[sources->count]. */
void screen_match(const struct pyramid *pyramid, const struct kernel *kernel,
                  const struct residuals *residuals, const struct sources *sources,
                  struct lead *leads);

/* A product of two sources makes the residual larger where either is far from its mean. This
 * matches the residual's `sizes` against the sources' even feature. */
void screen_match_sizes(const struct pyramid *pyramid, const struct kernel *kernel,
                        const struct residuals *sizes, const struct sources *sources,
                        struct lead *leads);

/* Writes the squared correlation of the residual with what is new in each source on the same row.
 */
void screen_match_same_row(const struct pyramid *pyramid, const struct kernel *kernel,
                           const struct residuals *residuals, const struct sources *sources,
                           float *squares);

#endif
