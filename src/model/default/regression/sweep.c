#include "model/default/regression/sweep.h"

#include <string.h>

/* Of each column's sum of squares. Less is lost in the rounding of the columns and their sums. */
#define RIDGE 1e-6
#define LEAST_RIDGE 1e-20
#define LEAST_PIVOT 5.0 /* ridges; a copy of a column that is in has 2, a difference of two 4 */

void sweep_create(struct sweep *sweep, const struct kernel *kernel, struct arena *arena,
                  size_t most_columns)
{
    const size_t stride = round_up(most_columns, KERNEL_PAD);
    *sweep = (struct sweep){.kernel = kernel};
    sweep->cells = arena_take(arena, stride * stride, sizeof *sweep->cells);
    sweep->ridges = arena_take(arena, stride, sizeof *sweep->ridges);
    sweep->is_in = arena_take(arena, stride, sizeof *sweep->is_in);
    sweep->pivots = arena_take(arena, 2 * MOST_RANK * stride, sizeof *sweep->pivots);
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
        double *cells = sweep->cells + i * sweep->stride;
        for (size_t j = 0; j <= i && !columns; j += KERNEL_PAD)
            memcpy(cells + j, from->cells + i * from->stride + j, KERNEL_PAD * sizeof *cells);
        for (size_t j = 0; j <= i && columns; j++)
            cells[j] = sweep_at(from, column, columns[j]);
        sweep->ridges[i] = from->ridges[column];
        sweep->is_in[i] = from->is_in[column];
    }
}

static void read_column(const struct sweep *sweep, size_t column, double *out)
{
    const size_t size = sweep->size, stride = sweep->stride;
    const double *cells = sweep->cells;
    memcpy(out, cells + column * stride, column * sizeof *out);
    for (size_t i = column; i < size; i++)
        out[i] = cells[i * stride + column];
}

static void write_column(struct sweep *sweep, size_t column, const double *from)
{
    const size_t size = sweep->size, stride = sweep->stride;
    double *cells = sweep->cells;
    memcpy(cells + column * stride, from, column * sizeof *from);
    for (size_t i = column; i < size; i++)
        cells[i * stride + column] = from[i];
}

static bool can_enter(const struct sweep *sweep, size_t column, double pivot)
{
    return !sweep->is_in[column] && pivot > LEAST_PIVOT * sweep->ridges[column];
}

/* Up to MOST_RANK columns are swept among themselves, and the other cells follow in one pass. */
static void toggle_panel(struct sweep *sweep, const size_t *columns, size_t count)
{
    const size_t stride = sweep->stride;
    double *panel = sweep->pivots, *updates = panel + MOST_RANK * stride, factors[MOST_RANK] = {0};
    size_t rank = 0;
    for (size_t i = 0; i < count; i++)
        read_column(sweep, columns[i], panel + i * stride);
    for (size_t i = 0; i < count; i++) {
        const size_t column = columns[i];
        double *own = panel + i * stride, *update = updates + rank * stride;
        if (!sweep->is_in[column] && !can_enter(sweep, column, own[column]))
            continue;
        const double inverse = 1 / own[column], factor = sweep->is_in[column] ? -inverse : inverse;
        memcpy(update, own, stride * sizeof *own);
        for (size_t j = 0; j < count; j++) {
            const double shared = update[columns[j]];
            sweep->kernel->mix(panel + j * stride, i == j ? 0 : 1, update,
                               i == j ? factor : -inverse * shared, stride);
            panel[j * stride + column] = i == j ? -inverse : shared * factor;
        }
        factors[rank++] = -inverse;
        sweep->is_in[column] ^= true;
        sweep->freedom += sweep->is_in[column] ? -1 : 1;
    }
    sweep->kernel->rank_update(sweep->cells, stride, sweep->size, updates, factors, rank);
    for (size_t i = 0; i < count && rank; i++)
        write_column(sweep, columns[i], panel + i * stride);
}

static void toggle_run(struct sweep *sweep, size_t first, size_t count, bool enters)
{
    size_t columns[MOST_RANK], used = 0;
    for (size_t column = first; column < first + count; column++) {
        if (enters ? can_enter(sweep, column, sweep_at(sweep, column, column))
                   : sweep->is_in[column])
            columns[used++] = column;
        if (used == MOST_RANK || (used && column + 1 == first + count)) {
            toggle_panel(sweep, columns, used);
            used = 0;
        }
    }
}

void sweep_enter(struct sweep *sweep, size_t first, size_t count)
{
    toggle_run(sweep, first, count, true);
}

void sweep_leave(struct sweep *sweep, size_t first, size_t count)
{
    toggle_run(sweep, first, count, false);
}

void sweep_eliminate(struct sweep *sweep)
{
    const size_t last = --sweep->size;
    const double *row = sweep->cells + last * sweep->stride;
    if (!can_enter(sweep, last, row[last]))
        return;
    sweep->kernel->rank_update(sweep->cells, sweep->stride, last, row, &(double){-1 / row[last]},
                               1);
    sweep->freedom--;
}
