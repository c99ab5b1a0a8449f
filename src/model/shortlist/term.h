/* A term is a few columns of a target's regression. The same code makes them for the rows of a
 * review and for the rows to be predicted. */
#ifndef MODEL_SHORTLIST_TERM_H
#define MODEL_SHORTLIST_TERM_H

#include "model/shortlist/basis.h"
#include "model/shortlist/rhythm.h"

enum {
    LEAST_OWN_LAGS = 4,
    MOST_OWN_REACH = 256,
    PRODUCT_SIZE = 2,
    HABIT_SIZE = 3,
    SWING_SIZE = 8,
    DRIFT_HARMONICS = 2,
    MOST_DRIFT_WAVES = 12,
    HABIT_BINS = 336, /* the half hours of a week */
};

/* A product of two values as they are, as of flow and temperature, is still held within these
 * standard deviations; its other column is for effects that saturate. */
#define WIDE_FACTOR 6.0F
#define NARROW_FACTOR 0.8F

enum term_kind {
    /* The base, which is in every fit: */
    TERM_OWN,   /* the last value, the steps before it, and means over octaves of the older past */
    TERM_CLOCK, /* the harmonics of a rhythm */
    TERM_HABIT, /* the usual step at this phase of a rhythm, over few, more and many cycles */
    TERM_SWING, /* the target's own state times a rhythm's first harmonics */
    TERM_DRIFT, /* a rhythm's first or second harmonic, times slow waves over the window */
    /* The shortlist, where a term must earn its place: */
    TERM_BLOCK,   /* a value and the first curves of it, as means over a tap */
    TERM_PRODUCT, /* of two taps, as they are and levelled off */
    TERM_LEVEL,   /* the constant 1, from some row on */
    TERM_KINDS
};

/* A node at the delays first..first + width - 1. The width is a power of two. */
struct tap {
    struct gauge gauge;
    size_t first, width;
};

struct term {
    enum term_kind kind;
    size_t size;                /* columns */
    struct tap taps[2];         /* a product has two; all others have the first twice */
    size_t rhythm;              /* an index, for the terms that have one */
    uint64_t from, until;       /* it is zero outside these rows; `until` is 0 while it lasts */
    double cost;                /* of having chosen it */
    double share;               /* of the variance that is left without it */
    size_t delay;               /* a block's best single delay */
    size_t harmonic;            /* of a drift, from 0, */
    struct span_of_rows window; /* and the rows over which its waves run; they are flat beyond */
    size_t waited; /* reviews since its tap was tuned; it starts higher if it had not settled */
};

/* A target's usual steps, by phase. */
struct habits {
    float steps[HABIT_SIZE][HABIT_BINS];
    float visits[HABIT_SIZE][HABIT_BINS];
};

/* What it takes to make columns. */
struct loom {
    const struct kernel *kernel;
    const struct history *history;
    const struct basis *basis;
    const struct rhythms *rhythms;
    size_t own_lags;
    float *scratch; /* series of `length` */
    size_t length;
    struct habits *habits; /* [rhythm], of the target in hand; making their columns moves them on */
    bool frozen;           /* unless this is set */
};

/* For up to `rows` rows at once, and delays up to `reach`. */
void loom_create(struct loom *loom, const struct plan *plan, size_t rows, size_t reach);

struct term own_term(const struct loom *loom, struct gauge gauge, size_t reach);
struct term block_term(struct tap tap, size_t size);

/* Writes the series columns[term->size]. Each needs SERIES_PAD floats beyond its padding. */
void term_columns(const struct loom *loom, const struct term *term, struct span_of_rows rows,
                  float *const *columns);

/* Writes the mean over `tap` of a block's curve with these weights. */
void term_effect(const struct loom *loom, const struct term *term, const float *weights,
                 struct tap tap, struct span_of_rows rows, float *out);

static inline size_t tap_last(struct tap tap)
{
    return tap.first + tap.width - 1;
}

/* The middle of a tap. */
static inline size_t tap_delay(struct tap tap)
{
    return tap.first + (tap.width - 1) / 2;
}

/* The delay at which a source acts in a term that carries it. */
static inline size_t term_lag(const struct term *term, size_t source)
{
    return term->kind == TERM_BLOCK ? term->delay
                                    : tap_delay(term->taps[term->taps[0].gauge.node != source]);
}

/* The cost of choosing a tap. Those within the model's order are the first to be expected. */
double tap_cost(size_t first, size_t width, size_t order);

static inline bool term_is_base(const struct term *term)
{
    return term->kind < TERM_BLOCK;
}

/* True for a term of the shortlist that lasts, and has this node in a tap. */
static inline bool term_carries(const struct term *term, size_t node)
{
    return (term->kind == TERM_BLOCK || term->kind == TERM_PRODUCT) && !term->until &&
           (term->taps[0].gauge.node == node || term->taps[1].gauge.node == node);
}

/* Loading fails on a term that the loom could not make within `reach`. */
void term_transfer(struct term *term, const struct loom *loom, size_t reach,
                   struct archive *archive);

#endif
