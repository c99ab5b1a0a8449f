/* One thread's workspace for regressions on a design. */
#ifndef MODEL_DEFAULT_SOLVER_H
#define MODEL_DEFAULT_SOLVER_H

#include "model/default/features/design.h"
#include "model/default/regression/validate.h"
#include "model/default/series/sensor.h"

struct solver {
    const struct dictionary *dictionary;
    const struct knowledge *knowledge;
    const struct sensor *sensors; /* [node], or NULL */
    struct sweep all;             /* of a whole design */
    struct sweep base;            /* the same with only the base in */
    struct sweep pair;            /* of two terms */
    struct sweep part, corner;    /* of one term, and of its features */
    struct transform transform;
    float *columns; /* of a design and one more term, for a chunk of rows */
    int16_t *fixed; /* a design's, in fixed point */
    float *series;  /* 1 + MOST_CHOSEN over a window, `stride` apart */
    size_t stride;
    bool is_resident;
    double *cells; /* of 1 + FOLDS * MOST_CHOSEN Gram matrices of one term */
};

void solver_create(struct solver *solver, const struct dictionary *dictionary,
                   const struct plan *plan, size_t most_rows);

/* Has the system supply all pages of its workspace, so that no later design makes the process grow.
 */
void solver_make_resident(struct solver *solver);

static inline enum prior solver_prior(const struct solver *solver, size_t source, size_t target)
{
    return knowledge_of(solver->knowledge, source, target);
}

/* True for the dictionary of a node that the user has named an input. */
static inline bool solver_is_input(const struct solver *solver, const struct term *term)
{
    return term->kind == TERM_NODE &&
           solver_prior(solver, NONE, term->nodes[0].node) == PRIOR_FORBIDDEN;
}

/* Adds some rows to a design's cross products. This and the next overwrite `base`. */
void solver_add_rows(const struct solver *solver, const struct design *design, struct rows rows,
                     struct gram *gram);

/* Turns the cross products of an `old` design, which may be empty, into those of another with the
 * same scalings and rows. Only the new columns cost a pass over the rows. */
void solver_change_design(const struct solver *solver, const struct design *old,
                          const struct design *design, struct rows rows, struct gram *gram);

/* Starts the regression of a design in `all`, with its base in. */
void solver_start(struct solver *solver, const struct design *design, const struct gram *gram);

/* Writes the fit that `all` holds. forms[i] is term i with as many features and taps as are in use.
 * columns[] gets the design's column for each of the fit's. */
void solver_fit(const struct solver *solver, const struct design *design, const struct term *forms,
                struct fit *fit, size_t *columns);

#endif
