/* A source's past as the screen sees it: its value, four cheap curves of that, and its step. */
#ifndef MODEL_DEFAULT_SOURCE_H
#define MODEL_DEFAULT_SOURCE_H

#include "model/default/features/term.h"

enum feature { LINE, EVEN, ODD, NARROW_EVEN, NARROW_ODD, STEP, FEATURES };
enum { GAP = 3 * SERIES_PAD }; /* zeros after a series */

struct source {
    const struct dictionary *dictionary;
    struct rows rows;
    size_t back;               /* the rows loaded before the first */
    float *features[FEATURES]; /* the line and the curves are centred and orthogonal, */
    double squares[STEP];      /* with these sums of squares */
    float *ones;
};

/* Each feature gets room for `size` values. */
void source_create(struct source *source, const struct dictionary *dictionary, struct arena *arena,
                   size_t size);

void source_set_rows(struct source *source, struct rows rows, size_t back);

void source_load(struct source *source, struct scaling node);

/* Writes `count` residuals as they are matched: centred, levelled off, and with a mean square of
 * 1. With `of_size`, their size is matched and not their value. */
void source_response(const struct source *source, const float *residuals, size_t count,
                     bool of_size, float *response);

/* From each feature's chi-square. Near its tail that is half the square, less about 1 for each
 * further feature. */
static inline double shape_surprise(const double *squares)
{
    const double smooth = squares[LINE] + squares[EVEN] + squares[ODD];
    return larger(larger(squares[LINE], squares[STEP]),
                  larger(smooth - 4, smooth + squares[NARROW_EVEN] + squares[NARROW_ODD] - 8)) /
           2;
}

#endif
