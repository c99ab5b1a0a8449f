/* A term is judged by what it adds, so its columns are taken beyond all the others. Those are
 * spanned by its dual columns: the design times the term's columns of the inverse Gram matrix. */
#include "model/default/decide/proof.h"

#include <math.h>
#include <string.h>

_Static_assert((int)MOST_TERM_COLUMNS <= MOST_ADDED, "a fold has one term's columns");

struct trial {
    struct solver *solver;
    const struct fit *fit;
    const size_t *columns; /* in solver->all, for each of the fit's */
    struct design design;  /* the fit's, with the response after the own term's columns */
    const float *inputs[MOST_COLUMNS + 1]; /* the fit's columns, and then the response */
    struct rows rows;
};

static size_t first_row(const struct trial *trial, const struct term *term)
{
    const double late = (double)term->from - (double)trial->rows.first;
    return (size_t)clamp(late, 0, (double)trial->rows.count - 1) / SERIES_PAD * SERIES_PAD;
}

/* Folds begin at whole vectors. */
static size_t fold_start(const struct trial *trial, const struct term *term, size_t fold)
{
    const size_t first = first_row(trial, term);
    return first + divide_up(trial->rows.count - first, SERIES_PAD) * fold / FOLDS * SERIES_PAD;
}

static struct gram gram_of(const struct trial *trial, size_t index, size_t size)
{
    return (struct gram){size, trial->solver->cells + index * gram_cells(MOST_TERM_COLUMNS)};
}

/* The weights of a term's dual columns, scaled to a like size, that give its effect. */
static void effect_weights(const struct trial *trial, size_t term, float *scales, float *weights)
{
    const struct design *design = &trial->fit->design;
    struct sweep *part = &trial->solver->part;
    const size_t *columns = trial->columns + design->starts[term],
                 size = term_size(&design->terms[term]);
    bool is_in[MOST_TERM_COLUMNS];
    sweep_copy(part, &trial->solver->all, columns, size);
    for (size_t i = 0; i < size; i++) {
        is_in[i] = part->is_in[i];
        scales[i] = is_in[i] ? (float)(1 / sqrt(-sweep_at(part, i, i))) : 0;
    }
    sweep_leave(part, 0, size);
    for (size_t i = 0; i < size; i++) {
        double sum = 0;
        for (size_t j = 0; j < size; j++)
            sum += sweep_at(part, i, j) * fit_weights(trial->fit, term)[j];
        weights[i] = is_in[i] ? (float)(sum / scales[i]) : 0;
    }
}

/* Writes a chunk of a term's dual columns, CHUNK_STRIDE apart. They are masked. */
static void make_duals(const struct trial *trial, size_t term, size_t count, const float *scales,
                       float *duals)
{
    const struct solver *solver = trial->solver;
    const struct kernel *kernel = solver->dictionary->kernel;
    const struct design *design = &trial->fit->design;
    const size_t size = term_size(&design->terms[term]);
    for (size_t first = 0; first < size; first += MOST_COMBINED) {
        const size_t results = min_size(MOST_COMBINED, size - first);
        float inverse[MOST_COLUMNS][MOST_COMBINED], *out[MOST_COMBINED];
        for (size_t i = 0; i < results; i++) {
            const size_t column = trial->columns[design->starts[term] + first + i];
            for (size_t j = 0; j < design_size(design); j++)
                inverse[j][i] = (float)(-sweep_weight(&solver->all, trial->columns[j], column) *
                                        scales[first + i]);
            out[i] = duals + (first + i) * CHUNK_STRIDE;
        }
        kernel->combine_many(out, results, (struct series_list){trial->inputs, design_size(design)},
                             inverse[0], count);
        for (size_t i = 0; i < results; i++)
            kernel->times(out[i], out[i], solver->columns, count);
    }
}

static void add_term(const struct trial *trial, size_t term, size_t done, size_t count,
                     const float *scales, const float *weights)
{
    const struct solver *solver = trial->solver;
    const struct kernel *kernel = solver->dictionary->kernel;
    const struct design *design = &trial->fit->design;
    const size_t size = term_size(&design->terms[term]), chosen = term - trial->fit->base_count;
    float *duals = solver->columns + MOST_COLUMNS * CHUNK_STRIDE,
          *effect = solver->series + (1 + chosen) * solver->stride + done;
    const float *list[MOST_TERM_COLUMNS];
    make_duals(trial, term, count, scales, duals);
    for (size_t i = 0; i < size; i++)
        list[i] = duals + i * CHUNK_STRIDE;
    kernel->combine(effect, (struct series_list){list, size}, weights, count);
    kernel->combine(duals + size * CHUNK_STRIDE,
                    (struct series_list){(const float *[]){effect, solver->series + done}, 2},
                    (float[]){1, 1}, count);
    for (size_t fold = 0; fold < FOLDS; fold++) {
        const size_t from = max_size(fold_start(trial, &design->terms[term], fold), done),
                     to = min_size(fold_start(trial, &design->terms[term], fold + 1), done + count);
        struct gram gram = gram_of(trial, 1 + chosen * FOLDS + fold, size + 1);
        if (!done)
            gram_clear(&gram, size + 1);
        for (size_t i = 0; i <= size && from < to; i++)
            list[i] = duals + i * CHUNK_STRIDE + from - done;
        if (from < to)
            gram_add(&gram, kernel, list, to - from);
    }
}

static struct proof prove(const struct trial *trial, size_t term)
{
    struct solver *solver = trial->solver;
    const struct term *form = &trial->fit->design.terms[term];
    const size_t first = first_row(trial, form), chosen = term - trial->fit->base_count;
    struct gram folds[FOLDS], training = gram_of(trial, 0, 0);
    for (size_t fold = 0; fold < FOLDS; fold++)
        folds[fold] = gram_of(trial, 1 + chosen * FOLDS + fold, term_size(form) + 1);
    return (struct proof){validate_variance(&solver->transform,
                                            solver->series + (1 + chosen) * solver->stride + first,
                                            solver->series + first, trial->rows.count - first),
                          validate_on_folds(folds, &training, &solver->part)};
}

void prove_terms(struct solver *solver, const struct fit *fit, const size_t *columns,
                 struct rows rows, const bool *is_wanted, struct proof *proofs)
{
    const size_t size = design_size(&fit->design);
    struct trial trial = {solver, fit, columns, .rows = rows};
    float residual[MOST_COLUMNS + 1], scales[MOST_CHOSEN][MOST_TERM_COLUMNS] = {{0}},
                                      weights[MOST_CHOSEN][MOST_TERM_COLUMNS];
    design_start(&trial.design, fit->design.terms[OWN_TERM]);
    for (size_t i = OWN_TERM + 1; i < fit->design.count; i++)
        design_add(&trial.design, &fit->design.terms[i]);
    trial.design.least_age = fit->design.least_age;
    const size_t response = design_step(&trial.design, OWN_TERM);
    for (size_t i = 0; i <= size; i++) {
        trial.inputs[i] =
            solver->columns + (i == size ? response : i + (i >= response)) * CHUNK_STRIDE;
        residual[i] = i < size ? -fit->weights[i] : 1;
    }
    size_t wanted[MOST_CHOSEN], count = 0;
    for (size_t i = 0; i < fit_chosen(fit); i++)
        if (is_wanted[i])
            wanted[count++] = fit->base_count + i;
    for (size_t i = 0; i < count; i++)
        effect_weights(&trial, wanted[i], scales[i], weights[i]);
    for (size_t done = 0; done < rows.count && count; done += CHUNK_ROWS) {
        const struct rows chunk = {rows.first + done, min_size(CHUNK_ROWS, rows.count - done)};
        design_columns(solver->dictionary, &trial.design, chunk, solver->columns);
        solver->dictionary->kernel->combine(solver->series + done,
                                            (struct series_list){trial.inputs, size + 1}, residual,
                                            chunk.count);
        solver->dictionary->kernel->times(solver->series + done, solver->series + done,
                                          solver->columns, chunk.count);
        for (size_t i = 0; i < count; i++)
            add_term(&trial, wanted[i], done, chunk.count, scales[i], weights[i]);
    }
    for (size_t i = 0; i < count; i++)
        proofs[wanted[i] - fit->base_count] = prove(&trial, wanted[i]);
}
