/* Draws up a target's design, in rounds: the base, and then the sources, delays and products that
 * best match what the fit of the round before leaves. */
#ifndef MODEL_DEFAULT_NOMINATE_H
#define MODEL_DEFAULT_NOMINATE_H

#include "model/default/screen/products.h"
#include "model/default/screen/screen.h"
#include "model/default/series/sensor.h"

enum { MOST_POOL = 128, NEIGHBOUR_TAPS = 2 };

/* The least squared correlation within a row that makes a neighbour. Below it, a long log is full
 * of significant trifles. */
#define LEAST_SAME_ROW 0.02

/* A source that may be nominated. */
struct nominee {
    size_t node;
    bool is_wanted;     /* whatever the screen says, */
    uint64_t from;      /* and, unless this is 0, from that row on only */
    struct match match; /* out: with the residual, */
    double comovement;  /* and the chi-square of its steps with the target's */
};

struct nomination {
    const struct sensor *sensors;
    size_t target; /* a node */
    struct rows rows;
    size_t reach; /* the longest delay */
    double threshold;
    struct nominee pool[MOST_POOL];
    size_t pool_count;
};

/* A fit of the round before, and the series that fit_residuals gives for it. */
struct round {
    const struct fit *fit;
    float *series; /* overwritten */
    size_t stride;
    bool is_last;
};

/* Starts a design. Effects of the `old` one that have ended stay in the base, for the sake of the
 * rows that they explain. */
void nominate_base(const struct nomination *nomination, const struct basis *basis,
                   const struct rhythms *rhythms, const struct design *old, struct design *design);

/* Adds to a base. `workspace` is as for products_nominate. */
void nominate_terms(struct screen *screen, struct nomination *nomination, struct round round,
                    float *workspace, struct design *design);

#endif
