/* Draws up a target's design, in rounds: the base, and then the sources, delays and products that
 * best match what the fit of the round before leaves. */
#ifndef MODEL_DEFAULT_NOMINATE_H
#define MODEL_DEFAULT_NOMINATE_H

#include "model/default/screen/products.h"
#include "model/default/screen/screen.h"
#include "model/default/series/sensor.h"

enum { MOST_POOL = 128, NEIGHBOUR_TAPS = 2 };

/* Below this, a third round costs little, and so do products in each; Lorenz-96 needs both. */
enum { FEW_ROWS = 1024 };

/* The least squared correlation within a row that makes a neighbour. Below it, a long log is full
 * of significant trifles. */
#define LEAST_SAME_ROW 0.02

/* A source that may be nominated. */
struct nominee {
    size_t node;
    bool is_wanted;     /* whatever the screen says */
    bool is_known;      /* the same, and from the first round on */
    uint64_t from;      /* unless this is 0, it is tried from that row on only */
    struct match match; /* out: with the residual, */
    struct match size;  /* and with its size, which hints at a factor */
    double same_row;    /* the chi-square of its step and the residual */
    double comovement;  /* the evidence that its steps go with the target's */
};

struct nomination {
    const struct sensor *sensors;
    size_t target; /* a node */
    struct rows rows;
    size_t reach; /* the longest delay */
    double threshold;
    struct nominee pool[MOST_POOL]; /* in the order of their nodes */
    size_t pool_count;
    struct design fitted; /* in the round before; the cross products are its */
    size_t base_count;    /* the terms with which each round starts */
    size_t response;      /* in the screen; the next is its size, or in the first round the steps */
};

/* Starts a design. Effects of the `old` one that have ended stay in the base, for the sake of the
 * rows that they explain. */
void nominate_base(const struct nomination *nomination, const struct basis *basis,
                   const struct rhythms *rhythms, const struct design *old, struct design *design);

/* A round has three steps. The first adds the chosen terms of a fit to a base, and its residual
 * to the screen. It takes the series that fit_residuals gives, and overwrites them. */
void nominate_chosen(struct screen *screen, struct nomination *nomination, const struct fit *fit,
                     float *series, size_t stride, bool is_first, struct design *design);

/* The second matches the residuals of several targets with their pools. */
void nominate_match(struct screen *screen, struct nomination *nominations, size_t count,
                    bool is_first);

/* The third adds the best matches. `series` has room for the rows, and `workspace` is as for
 * products_nominate. */
void nominate_new(struct screen *screen, struct nomination *nomination, bool is_last, float *series,
                  float *workspace, struct design *design);

#endif
