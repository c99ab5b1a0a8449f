#include "model/default/regression/gram.h"

#include <string.h>

enum { BAND = 24 }; /* the side of the square of products that is taken at once */

void gram_clear(struct gram *gram, size_t size)
{
    gram->size = size;
    memset(gram->cells, 0, gram_cells(size) * sizeof *gram->cells);
}

void gram_scale(struct gram *gram, double factor)
{
    for (size_t i = 0; i < gram_cells(gram->size) && factor != 1; i++)
        gram->cells[i] *= factor;
}

void gram_add(struct gram *gram, const struct kernel *kernel, const float *const *columns,
              size_t count)
{
    for (size_t top = 0; top < gram->size; top += BAND) {
        const size_t tall = min_size(BAND, gram->size - top);
        for (size_t left = 0; left <= top; left += BAND) {
            double sums[BAND][BAND];
            const size_t wide = left < top ? BAND : tall;
            kernel->dots((struct series_list){columns + top, tall},
                         (struct series_list){columns + left, wide}, count, left < top ? NONE : 0,
                         sums[0], BAND);
            for (size_t i = 0; i < tall; i++) {
                double *cells = gram->cells + gram_cells(top + i) + left;
                for (size_t j = 0; j < (left < top ? BAND : i + 1); j++)
                    cells[j] += sums[i][j];
            }
        }
    }
}
