#include "model/default/decide/solver.h"

#include <string.h>

enum { FIXED_STRIDE = CHUNK_ROWS + 2 * SERIES_PAD };

void solver_create(struct solver *solver, const struct dictionary *dictionary,
                   const struct plan *plan, size_t most_rows)
{
    const struct kernel *kernel = dictionary->kernel;
    struct arena *arena = plan->arena;
    *solver = (struct solver){.dictionary = dictionary, .knowledge = &plan->settings->knowledge};
    sweep_create(&solver->all, kernel, arena, MOST_COLUMNS);
    sweep_create(&solver->base, kernel, arena, MOST_COLUMNS);
    sweep_create(&solver->pair, kernel, arena, 2 * MOST_TERM_COLUMNS);
    sweep_create(&solver->part, kernel, arena, MOST_TERM_COLUMNS);
    sweep_create(&solver->corner, kernel, arena, MOST_TERM_COLUMNS);
    transform_create(&solver->transform, kernel, arena, most_rows);
    solver->columns =
        arena_take(arena, MOST_COLUMNS + MOST_TERM_COLUMNS, CHUNK_STRIDE * sizeof(float));
    solver->fixed = arena_take(arena, MOST_COLUMNS, FIXED_STRIDE * sizeof *solver->fixed);
    solver->stride = (round_up(most_rows, SERIES_PAD) + 2 * SERIES_PAD) | SERIES_PAD;
    solver->series = arena_take(arena, 1 + MOST_CHOSEN, solver->stride * sizeof(float));
    solver->cells = arena_take(arena, 1 + FOLDS * MOST_CHOSEN,
                               gram_cells(MOST_TERM_COLUMNS) * sizeof *solver->cells);
}

void solver_make_resident(struct solver *solver)
{
    if (solver->is_resident)
        return;
    solver->is_resident = true;
    memset(solver->all.cells, 0, (size_t)MOST_COLUMNS * MOST_COLUMNS * sizeof(double));
    memset(solver->base.cells, 0, (size_t)MOST_COLUMNS * MOST_COLUMNS * sizeof(double));
    memset(solver->columns, 0, (size_t)MOST_COLUMNS * CHUNK_STRIDE * sizeof(float));
    memset(solver->fixed, 0, (size_t)MOST_COLUMNS * FIXED_STRIDE * sizeof *solver->fixed);
    memset(solver->series, 0, (1 + MOST_CHOSEN) * solver->stride * sizeof(float));
}

/* Writes a chunk of rows of each column i into solver->fixed, at places[i], and its unit too.
 * Returns the count of rows that can be learned from. */
static size_t quantize_chunk(const struct solver *solver, const struct design *design,
                             struct rows rows, const size_t *places, double *units)
{
    const struct dictionary *dictionary = solver->dictionary;
    float *mask = solver->columns, *columns = mask + CHUNK_STRIDE;
    const size_t count = history_mask(dictionary->history, design_target(design)->node, rows,
                                      design->least_age, mask);
    for (size_t term = 0; term < design->count && count; term++) {
        const size_t first = design->starts[term];
        term_columns(dictionary, &design->terms[term], rows, columns);
        for (size_t i = first; i < design->starts[term + 1]; i++)
            units[places[i]] = dictionary->kernel
                                   ->quantize(solver->fixed + places[i] * FIXED_STRIDE,
                                              columns + (i - first) * CHUNK_STRIDE,
                                              count < rows.count ? mask : NULL, rows.count)
                                   .unit;
    }
    return count;
}

/* Sums the products of the columns, as they are placed, in the lower triangle of a square with
 * rows of `stride`. Those among the first `known` places are left alone. */
static void sum_products(const struct solver *solver, const struct design *design, struct rows rows,
                         const size_t *places, size_t known, double *square, size_t stride)
{
    const size_t size = design_size(design);
    const int16_t *columns[MOST_COLUMNS];
    double units[MOST_COLUMNS];
    for (size_t i = 0; i < size; i++)
        columns[i] = solver->fixed + i * FIXED_STRIDE;
    memset(square + known * stride, 0, (size - known) * stride * sizeof *square);
    for (size_t done = 0; done < rows.count && known < size; done += CHUNK_ROWS) {
        const struct rows chunk = {rows.first + done, min_size(CHUNK_ROWS, rows.count - done)};
        if (quantize_chunk(solver, design, chunk, places, units))
            solver->dictionary->kernel->fixed_dots(
                (struct fixed_list){columns + known, units + known, size - known},
                (struct fixed_list){columns, units, size}, chunk.count, known,
                square + known * stride, stride);
    }
}

void solver_add_rows(const struct solver *solver, const struct design *design, struct rows rows,
                     struct gram *gram)
{
    const size_t stride = round_up(gram->size, KERNEL_PAD);
    double *square = solver->base.cells;
    size_t places[MOST_COLUMNS] = {0};
    if (!rows.count)
        return;
    for (size_t i = 0; i < gram->size; i++)
        places[i] = i;
    sum_products(solver, design, rows, places, 0, square, stride);
    for (size_t i = 0; i < gram->size; i++)
        for (size_t j = 0; j <= i; j++)
            gram->cells[gram_cells(i) + j] += square[i * stride + j];
}

void solver_change_design(const struct solver *solver, const struct design *old,
                          const struct design *design, struct rows rows, struct gram *gram)
{
    const size_t size = design_size(design), stride = round_up(size, KERNEL_PAD);
    double *square = solver->base.cells;
    size_t origins[MOST_COLUMNS], places[MOST_COLUMNS] = {0}, known = 0;
    design_find_columns(design, old, origins);
    for (size_t i = 0; i < size; i++) {
        if (origins[i] == NONE)
            continue;
        origins[known] = origins[i];
        places[i] = ++known;
    }
    for (size_t i = 0, next = known; i < size; i++)
        places[i] = places[i] ? places[i] - 1 : next++;
    for (size_t i = 0; i < known; i++)
        for (size_t j = 0; j <= i; j++)
            square[i * stride + j] = gram_at(gram, origins[i], origins[j]);
    sum_products(solver, design, rows, places, known, square, stride);
    gram->size = size;
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j <= i; j++)
            gram->cells[gram_cells(i) + j] =
                square[max_size(places[i], places[j]) * stride + min_size(places[i], places[j])];
}

void solver_start(struct solver *solver, const struct design *design, const struct gram *gram)
{
    sweep_load(&solver->all, gram, NULL, gram->size, gram_at(gram, 0, 0));
    for (size_t i = 0; i < design->count; i++) {
        const struct term *term = &design->terms[i];
        if (!term->is_base)
            continue;
        /* Taps first: the value at a near delay adds nothing to them, and then stays out. */
        sweep_enter(&solver->all, design->starts[i] + term->features, term->taps);
        sweep_enter(&solver->all, design->starts[i], term->features);
    }
}

static void add_term(const struct solver *solver, const struct design *design, size_t index,
                     struct term form, struct fit *fit, size_t *columns)
{
    const size_t first = design_size(&fit->design),
                 skipped = design->terms[index].features - form.features;
    form.has_step = false;
    if (!term_size(&form))
        return;
    design_add(&fit->design, &form);
    for (size_t i = 0; i < term_size(&form); i++) {
        columns[first + i] = design->starts[index] + i + (i < form.features ? 0 : skipped);
        fit->weights[first + i] =
            (float)sweep_weight(&solver->all, columns[first + i], design_step(design, OWN_TERM));
    }
}

void solver_fit(const struct solver *solver, const struct design *design, const struct term *forms,
                struct fit *fit, size_t *columns)
{
    fit->design.least_age = design->least_age;
    fit->design.dispersion = design->dispersion;
    fit->design.count = fit->design.starts[0] = 0;
    for (size_t i = 0; i < design->count; i++)
        if (design->terms[i].is_base)
            add_term(solver, design, i, design->terms[i], fit, columns);
    fit->base_count = fit->design.count;
    for (size_t i = 0; i < design->count; i++)
        if (!design->terms[i].is_base)
            add_term(solver, design, i, forms[i], fit, columns);
    fit->noise = sweep_residual(&solver->all, design_step(design, OWN_TERM)) /
                 larger(solver->all.freedom, 1);
}
