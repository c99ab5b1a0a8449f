/* The screen's sources, several side by side, to be matched against many targets. */
#ifndef MODEL_SHORTLIST_TILE_H
#define MODEL_SHORTLIST_TILE_H

#include "model/shortlist/screen.h"

struct tile {
    const struct kernel *kernel; /* whose float lanes are the sources */
    float *values;               /* each level's whitened features, as the kernel wants them */
    float steps[MOST_LEVELS][MOST_LANES], carries[MOST_LANES]; /* as in struct whitening */
};

/* For pyramids of up to `size` floats. */
void tile_create(struct tile *tile, const struct plan *plan, size_t size);

/* Puts prepared sources into the lanes from `lane` on. */
void tile_fill(struct tile *tile, const struct pyramid *pyramid, const struct sources *sources,
               size_t lane);

/* Writes surprises[lane], as screen_match would. With `sizes`, it also writes hints[lane]: the
 * surprise that the source is a factor of a product, or moves with the target within a row. */
void tile_match(const struct tile *tile, const struct pyramid *pyramid,
                const struct residuals *residuals, const struct residuals *sizes, float *surprises,
                float *hints);

#endif
