#include "model/default/decide/solver.h"

#include <string.h>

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
    memset(solver->series, 0, (1 + MOST_CHOSEN) * solver->stride * sizeof(float));
}

static void add_products(const struct solver *solver, const struct design *design, struct rows rows,
                         size_t first, struct gram *gram)
{
    const float *columns[MOST_COLUMNS];
    for (size_t i = 0; i < design_size(design); i++)
        columns[i] = solver->columns + i * CHUNK_STRIDE;
    for (size_t done = 0; done < rows.count; done += CHUNK_ROWS) {
        const struct rows chunk = {rows.first + done, min_size(CHUNK_ROWS, rows.count - done)};
        design_columns(solver->dictionary, design, chunk, solver->columns);
        gram_add_from(gram, first, solver->dictionary->kernel, columns, chunk.count);
    }
}

void solver_add_rows(const struct solver *solver, const struct design *design, struct rows rows,
                     struct gram *gram)
{
    add_products(solver, design, rows, 0, gram);
}

void solver_add_columns(const struct solver *solver, const struct design *design, struct rows rows,
                        struct gram *gram)
{
    const size_t first = gram->size;
    gram_widen(gram, design_size(design));
    if (first < gram->size)
        add_products(solver, design, rows, first, gram);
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
