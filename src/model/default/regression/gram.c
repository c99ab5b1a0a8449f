#include "model/default/regression/gram.h"

#include <string.h>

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
    const struct series_list list = {columns, gram->size};
    double sums[MOST_ADDED * MOST_ADDED];
    kernel->dots(list, list, count, 0, sums, gram->size);
    for (size_t i = 0; i < gram->size; i++)
        for (size_t j = 0; j <= i; j++)
            gram->cells[gram_cells(i) + j] += sums[i * gram->size + j];
}
