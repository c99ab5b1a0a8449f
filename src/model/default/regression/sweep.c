#include "model/default/regression/sweep.h"

#include <string.h>

/* Of each column's sum of squares. Products are summed in single precision, so less is rounding. */
#define RIDGE 1e-6
#define LEAST_RIDGE 1e-20
#define LEAST_PIVOT 5.0 /* ridges; a copy of a column that is in has 2, a difference of two 4 */

void sweep_create(struct sweep *sweep, const struct kernel *kernel, struct arena *arena,
                  size_t most_columns)
{
    const size_t stride = round_up(most_columns, KERNEL_PAD);
    *sweep = (struct sweep){.kernel = kernel};
    sweep->cells = arena_take(arena, most_columns * stride, sizeof *sweep->cells);
    sweep->ridges = arena_take(arena, stride, sizeof *sweep->ridges);
    sweep->is_in = arena_take(arena, stride, sizeof *sweep->is_in);
    sweep->pivots = arena_take(arena, stride, sizeof *sweep->pivots);
}

static void set_size(struct sweep *sweep, size_t size, double freedom)
{
    sweep->size = size;
    sweep->stride = round_up(size, KERNEL_PAD);
    sweep->freedom = freedom;
}

void sweep_load(struct sweep *sweep, const struct gram *gram, const size_t *columns, size_t count,
                double rows)
{
    set_size(sweep, count, rows);
    for (size_t i = 0; i < count; i++) {
        double *cells = sweep->cells + i * sweep->stride;
        if (!columns)
            memcpy(cells, gram->cells + gram_cells(i), (i + 1) * sizeof *cells);
        for (size_t j = 0; j <= i && columns; j++)
            cells[j] = gram_at(gram, columns[i], columns[j]);
        cells[i] += sweep->ridges[i] = RIDGE * cells[i] + LEAST_RIDGE;
        sweep->is_in[i] = false;
    }
}

void sweep_copy(struct sweep *sweep, const struct sweep *from, const size_t *columns, size_t count)
{
    set_size(sweep, count, from->freedom);
    for (size_t i = 0; i < count; i++) {
        const size_t column = columns ? columns[i] : i;
        for (size_t j = 0; j <= i; j++)
            sweep->cells[i * sweep->stride + j] = sweep_at(from, column, columns ? columns[j] : j);
        sweep->ridges[i] = from->ridges[column];
        sweep->is_in[i] = from->is_in[column];
    }
}

static void toggle(struct sweep *sweep, size_t column)
{
    const size_t size = sweep->size, stride = sweep->stride;
    double *row = sweep->cells + column * stride, *pivots = sweep->pivots;
    const double inverse = 1 / row[column], factor = sweep->is_in[column] ? -inverse : inverse;
    for (size_t i = 0; i < size; i++)
        pivots[i] = sweep_at(sweep, i, column);
    sweep->kernel->rank_one(sweep->cells, stride, size, pivots, -inverse);
    for (size_t i = 0; i < column; i++)
        row[i] = pivots[i] * factor;
    for (size_t i = column + 1; i < size; i++)
        sweep->cells[i * stride + column] = pivots[i] * factor;
    row[column] = -inverse;
    sweep->is_in[column] ^= true;
    sweep->freedom += sweep->is_in[column] ? -1 : 1;
}

static bool can_enter(const struct sweep *sweep, size_t column)
{
    return !sweep->is_in[column] &&
           sweep_at(sweep, column, column) > LEAST_PIVOT * sweep->ridges[column];
}

void sweep_enter(struct sweep *sweep, size_t column)
{
    if (can_enter(sweep, column))
        toggle(sweep, column);
}

void sweep_leave(struct sweep *sweep, size_t column)
{
    if (sweep->is_in[column])
        toggle(sweep, column);
}

void sweep_eliminate(struct sweep *sweep)
{
    const size_t last = --sweep->size;
    const double *row = sweep->cells + last * sweep->stride;
    if (!can_enter(sweep, last))
        return;
    sweep->kernel->rank_one(sweep->cells, sweep->stride, last, row, -1 / row[last]);
    sweep->freedom--;
}
