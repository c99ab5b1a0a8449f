#include "model/default/features/design.h"

#include <string.h>

struct term constant_term(struct scaling target, uint64_t from)
{
    return (struct term){TERM_CONSTANT,    .features = 1,
                         .is_base = true,  .nodes = {target, target},
                         .delays = {1, 1}, .from = from};
}

void design_start(struct design *design, struct term own)
{
    const struct term constant = constant_term(own.nodes[0], 0);
    own.is_base = own.has_step = true;
    design->count = design->starts[0] = 0;
    design->dispersion = 1;
    design->least_age = 2;
    design_add(design, &constant);
    design_add(design, &own);
}

bool design_add(struct design *design, const struct term *term)
{
    const size_t end = design_size(design) + term_size(term);
    if (design->count == MOST_TERMS || end > MOST_COLUMNS)
        return false;
    design->terms[design->count++] = *term;
    design->starts[design->count] = end;
    return true;
}

/* True if the terms differ at most in their features and their count of taps. */
static bool are_akin(const struct term *a, const struct term *b)
{
    return a->kind == b->kind && a->nodes[0].node == b->nodes[0].node &&
           a->nodes[1].node == b->nodes[1].node && a->rhythm.period == b->rhythm.period &&
           a->from == b->from && a->until == b->until;
}

void design_find_columns(const struct design *design, const struct design *old, size_t *columns)
{
    for (size_t i = 0; i < design_size(design); i++)
        columns[i] = NONE;
    for (size_t i = 0; i < design->count; i++) {
        const struct term *term = &design->terms[i];
        size_t *found = columns + design->starts[i];
        for (size_t j = 0; j < old->count; j++) {
            const struct term *other = &old->terms[j];
            if (!are_akin(term, other))
                continue;
            const bool has_delays =
                term->delays[0] == other->delays[0] && term->delays[1] == other->delays[1];
            for (size_t k = 0; k < min_size(term->features, other->features) && has_delays; k++)
                found[k] = old->starts[j] + k;
            for (size_t k = 0; k < min_size(term->taps, other->taps); k++)
                found[term->features + k] = old->starts[j] + other->features + k;
            if (term->has_step && other->has_step)
                columns[design_step(design, i)] = design_step(old, j);
        }
    }
}

bool is_in_fit(const struct fit *fit, size_t source)
{
    for (size_t i = fit->base_count; i < fit->design.count; i++)
        if (term_carries(&fit->design.terms[i], source) && !fit->design.terms[i].until)
            return true;
    return false;
}

void design_columns(const struct dictionary *dictionary, const struct design *design,
                    struct rows rows, float *columns)
{
    for (size_t i = OWN_TERM; i < design->count; i++)
        term_columns(dictionary, &design->terms[i], rows,
                     columns + design->starts[i] * CHUNK_STRIDE);
    history_mask(dictionary->history, design_target(design)->node, rows, design->least_age,
                 columns);
}

void fit_residuals(const struct dictionary *dictionary, const struct fit *fit,
                   struct scaling target, struct rows rows, float *series, size_t stride)
{
    struct term step = node_term(target, 0, 1, 0);
    step.has_step = true;
    for (size_t done = 0; done < rows.count; done += CHUNK_ROWS) {
        const struct rows chunk = {rows.first + done, min_size(CHUNK_ROWS, rows.count - done)};
        float *residuals = series + done, mask[CHUNK_STRIDE], base[CHUNK_STRIDE];
        history_mask(dictionary->history, target.node, chunk, fit->design.least_age, mask);
        term_effect(dictionary, &step, (float[]){1}, chunk, residuals);
        for (size_t i = 0; i < fit->design.count; i++) {
            float *effect =
                i < fit->base_count ? base : residuals + (1 + i - fit->base_count) * stride;
            term_effect(dictionary, &fit->design.terms[i], fit_weights(fit, i), chunk, effect);
            dictionary->kernel->times(effect, effect, mask, chunk.count);
            dictionary->kernel->combine(
                residuals, (struct series_list){(const float *[]){residuals, effect}, 2},
                (float[]){1, -1}, chunk.count);
        }
        dictionary->kernel->times(residuals, residuals, mask, chunk.count);
    }
}

void design_transfer(struct design *design, const struct dictionary *dictionary, size_t reach,
                     struct archive *archive)
{
    archive_size(archive, &design->least_age, LONGEST_TAP);
    archive_doubles(archive, &design->dispersion, 1);
    archive_size(archive, &design->count, MOST_TERMS);
    for (size_t i = 0; i < design->count && !archive->failed; i++) {
        struct term *term = &design->terms[i];
        term_transfer(term, dictionary, reach, archive);
        design->starts[i + 1] = design->starts[i] + term_size(term);
        archive->failed |=
            i <= OWN_TERM && (!term->is_base || term->kind != (i ? TERM_NODE : TERM_CONSTANT));
    }
    archive->failed |= design->count == 1 || design_size(design) > MOST_COLUMNS ||
                       (design->count && (!design->least_age || !design->terms[OWN_TERM].taps));
}

void fit_transfer(struct fit *fit, const struct dictionary *dictionary, size_t reach,
                  struct archive *archive)
{
    const struct design *design = &fit->design;
    design_transfer(&fit->design, dictionary, reach, archive);
    archive_size(archive, &fit->base_count, design->count);
    archive->failed |= design->count - fit->base_count > MOST_CHOSEN;
    for (size_t i = 0; i < design->count; i++)
        archive->failed |=
            design->terms[i].is_base != (i < fit->base_count) || design->terms[i].has_step;
    archive_numbers(archive, fit->weights, sizeof *fit->weights, design_size(design), 1);
    archive_doubles(archive, &fit->noise, 1);
}
