/* A term is a few columns of a target's regression. The same code makes them for the rows that are
 * fitted and for those to be predicted. */
#ifndef MODEL_DEFAULT_TERM_H
#define MODEL_DEFAULT_TERM_H

#include "model/default/features/basis.h"
#include "model/default/rhythm/rhythm.h"

enum {
    TAPS = 16,
    LONGEST_TAP = 256, /* the last delay of the last tap */
    PRODUCT_FEATURES = 2,
    SWITCH_FEATURES = 3,
    SEASONAL_FEATURES = 4,
    DRIFT_FEATURES = 8,
    MOST_TERM_COLUMNS = 2 + MOST_CURVES + TAPS,
    CHUNK_ROWS = 512, /* whose columns are made at once, and stay in the cache */
    CHUNK_STRIDE = CHUNK_ROWS + 3 * SERIES_PAD,
};

enum term_kind {
    TERM_CONSTANT,
    TERM_NODE,      /* a node's dictionary */
    TERM_PRODUCT,   /* of two delayed values: as they are, and levelled off */
    TERM_HARMONICS, /* of a rhythm */
    TERM_DRIFT,     /* its first harmonic, times slow waves over the rows from `from` on */
    TERM_SEASONAL,  /* a node's step and level at this phase, over few cycles and over many */
    TERM_KINDS
};

/* Its columns are the features, then the taps, then the step. Only a node has the last two. Its
 * features are its value at the delay, and the first curves of that, or a switch's rise and fall
 * there. Its first tap is the last value, and each further one a mean over older values less the
 * tap before: the span is that of the means, but the columns of a smooth series stay apart in
 * single precision. */
struct term {
    enum term_kind kind;
    bool has_step; /* the node's step into the row itself, which is never a predictor */
    bool is_base;  /* it is in every fit, and is no edge */
    size_t features, taps;
    struct scaling nodes[2]; /* a product has two; all others have the first twice */
    size_t delays[2];
    struct rhythm rhythm;
    /* A drift's slowest wave goes from 1 to -1 in so many rows, and all rest after so many. */
    double drift_rows, moving_rows;
    uint64_t from, until; /* it is zero outside these rows; `until` is 0 while it lasts */
    uint64_t seen;        /* a seasonal term's first cycle may draw on the rows up to this one */
};

/* The delays first..first + width - 1. */
struct tap {
    size_t first, width;
};

/* What it takes to make columns: the model's shared parts, and one thread's workspace. */
struct dictionary {
    const struct kernel *kernel;
    const struct history *history;
    const struct basis *basis;
    float *workspace;
};

void dictionary_create(struct dictionary *dictionary, const struct plan *plan,
                       const struct history *history, const struct basis *basis);

struct tap tap_at(size_t index);

/* The taps that end within a delay. */
size_t taps_within(size_t delay);

struct term node_term(struct scaling node, size_t taps, size_t delay, size_t features);

static inline size_t term_size(const struct term *term)
{
    return term->features + term->taps + term->has_step;
}

static inline bool term_has_rhythm(const struct term *term)
{
    return term->kind >= TERM_HARMONICS;
}

/* True for a term that is a candidate for an edge from this node. */
static inline bool term_carries(const struct term *term, size_t node)
{
    return !term->is_base && (term->nodes[0].node == node || term->nodes[1].node == node);
}

/* Writes its columns for up to CHUNK_ROWS rows, CHUNK_STRIDE apart. */
void term_columns(const struct dictionary *dictionary, const struct term *term, struct rows rows,
                  float *columns);

/* Writes the weighted sum of its columns, for any number of rows. */
void term_effect(const struct dictionary *dictionary, const struct term *term, const float *weights,
                 struct rows rows, float *effect);

/* The same while `node` rests at a value, and any other factor a standard deviation above its mean.
 */
double term_effect_at(const struct dictionary *dictionary, const struct term *term,
                      const float *weights, size_t node, double value);

/* Adds the squared weights that it gives to each delay of `node` into energies[lags], whose last
 * takes all longer delays. Returns the delay with the most. */
size_t term_energies(const struct term *term, const float *weights, size_t node, double *energies,
                     size_t lags);

/* The weight that it gives to its first node's value at one delay, curves aside. */
double term_slope(const struct term *term, const float *weights, size_t delay);

/* Loading fails on a term that could not be made, with delays up to `reach`. */
void term_transfer(struct term *term, const struct dictionary *dictionary, size_t reach,
                   struct archive *archive);

#endif
