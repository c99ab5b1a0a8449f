#include "model/default/regression/gram.h"

#include <string.h>

enum { TALL = 96, WIDE = 24 }; /* the block of products that is taken at once */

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
    for (size_t top = 0; top < gram->size; top += TALL) {
        const size_t end = min_size(top + TALL, gram->size);
        for (size_t left = 0; left < end; left += WIDE) {
            double sums[TALL * WIDE];
            const size_t wide = min_size(WIDE, end - left), from = max_size(top, left);
            kernel->dots((struct series_list){columns + from, end - from},
                         (struct series_list){columns + left, wide}, count, from - left, sums,
                         wide);
            for (size_t i = from; i < end; i++) {
                double *cells = gram->cells + gram_cells(i) + left;
                for (size_t j = 0; j < min_size(wide, i + 1 - left); j++)
                    cells[j] += sums[(i - from) * wide + j];
            }
        }
    }
}
