/* The terms of one target's regression, and a fit: such terms with their weights. */
#ifndef MODEL_DEFAULT_DESIGN_H
#define MODEL_DEFAULT_DESIGN_H

#include "model/default/features/term.h"

enum {
    MOST_TERMS = 40,
    MOST_COLUMNS = 256,
    MOST_CHOSEN = 8, /* terms of a fit beyond its base */
};

/* The places of the two terms with which every design starts. The target's step is the response. */
enum { CONSTANT_TERM, OWN_TERM };

struct design {
    size_t count;
    struct term terms[MOST_TERMS];
    size_t starts[MOST_TERMS + 1]; /* each term's first column, and then the count of all */
    size_t least_age;  /* a recording's first rows lack their past, and are not learned from */
    double dispersion; /* by which a chi-square of its terms is usually too large; 1 or more */
};

/* It predicts the target's step, in the units of its own term. The base comes first. */
struct fit {
    struct design design; /* without steps; empty before the first fit */
    size_t base_count;
    float weights[MOST_COLUMNS];
    double noise; /* the variance of the residual */
};

static inline size_t design_size(const struct design *design)
{
    return design->starts[design->count];
}

static inline const struct scaling *design_target(const struct design *design)
{
    return design->terms[OWN_TERM].nodes;
}

/* The column of a term's step. */
static inline size_t design_step(const struct design *design, size_t term)
{
    return design->starts[term + 1] - 1;
}

static inline size_t fit_chosen(const struct fit *fit)
{
    return fit->design.count - fit->base_count;
}

static inline const float *fit_weights(const struct fit *fit, size_t term)
{
    return fit->weights + fit->design.starts[term];
}

/* True if a chosen term that still lasts carries the source. */
bool is_in_fit(const struct fit *fit, size_t source);

/* A constant, and a target's own term with its step. */
void design_start(struct design *design, struct term own);

/* A constant from some row on. */
struct term constant_term(struct scaling target, uint64_t from);

/* False if there is no room. */
bool design_add(struct design *design, const struct term *term);

/* Writes where each of the design's columns is in an `old` one with the same scalings, or NONE. */
void design_find_columns(const struct design *design, const struct design *old, size_t *columns);

/* Writes all columns for up to CHUNK_ROWS rows, CHUNK_STRIDE apart. The first is the target's mask.
 */
void design_columns(const struct dictionary *dictionary, const struct design *design,
                    struct rows rows, float *columns);

/* Writes what the fit leaves of the steps of `target`, and 0 where that is not known. The effects
 * of the terms beyond the base go into the series that follow, `stride` apart. */
void fit_residuals(const struct dictionary *dictionary, const struct fit *fit,
                   struct scaling target, struct rows rows, float *series, size_t stride);

void design_transfer(struct design *design, const struct dictionary *dictionary, size_t reach,
                     struct archive *archive);
void fit_transfer(struct fit *fit, const struct dictionary *dictionary, size_t reach,
                  struct archive *archive);

#endif
