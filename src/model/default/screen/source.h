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
    float *features[FEATURES]; /* the line and the curves are centred and orthogonal */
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

/* From each feature's z-score; those are `stride` apart. Near its tail the surprise is half the
 * chi-square, less about 1 for each further feature. */
static inline double shape_surprise(const double *scores, size_t stride)
{
    const double line = scores[LINE * stride], even = scores[EVEN * stride],
                 odd = scores[ODD * stride], narrow_even = scores[NARROW_EVEN * stride],
                 narrow_odd = scores[NARROW_ODD * stride], step = scores[STEP * stride];
    const double smooth = line * line + even * even + odd * odd,
                 narrow = narrow_even * narrow_even + narrow_odd * narrow_odd;
    return larger(larger(line * line, step * step), larger(smooth - 4, smooth + narrow - 8)) / 2;
}

#endif
