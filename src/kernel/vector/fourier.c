/* The published update; kernel/fourier.h explains the windows.
 *
 * A processor loads no more vectors in a cycle than it does FMAs, so each loaded feature has to
 * serve twice. Two neighbouring lags of a source read the same positions, one row apart, and are
 * taken together as a *pair*. */
#include "kernel/vector/vector.h"

enum {
    PAIR = 2,
    MOST_SUMS = 12,    /* which leaves room for the operands in 16 registers */
    FOLD_FEATURES = 5, /* at a time, for each lag of a pair */
    CHAINS = 4,        /* sources that catch up side by side */
    LEAD = 2 * CHAINS, /* sources by which the shrinks run ahead of the catching up */
    LINE_DOUBLES = 8,  /* in a line of the cache */
};

/* Calls an inlined function with a copy of the shape, which no store can change. The paper's order
 * is compiled apart, with its strides as constants. */
#define WITH_SHAPE(function, shape, ...)                                                           \
    do {                                                                                           \
        const struct fourier_shape given = *(shape),                                               \
                                   usual = fourier_shape_for(given.sources, PAIR, given.features); \
        if (given.order == PAIR)                                                                   \
            function(&usual, __VA_ARGS__);                                                         \
        else                                                                                       \
            function(&given, __VA_ARGS__);                                                         \
    } while (0)

/* One or two lags of a source in one tile. */
struct pair {
    size_t block;     /* the first lag's */
    size_t start;     /* in a window's features: what the last lag reads on the first row */
    doubles *weights; /* the first lag's */
    /* To be fetched into the cache meanwhile: the next pair's weights, and the features that are
     * so many doubles on. */
    const doubles *next_weights;
    size_t ahead;
};

/* What is left at a window's end of a block's weights, and of each row's update. */
struct remains {
    doubles keep, share[FOURIER_ROWS];
};

/* weights = keep * weights + the sum over rows of share[row] * z[row], for `count` features from
 * `first` on. Adds their squares to energy[lag]. */
ALWAYS_INLINE void fold_features(const struct fourier_shape *shape, const struct pair *pair,
                                 size_t lags, const struct remains *remains, const double *z,
                                 size_t first, size_t count, doubles *energy)
{
    const size_t span = shape->span, features = shape->features, rows = shape->rows;
    doubles sum[PAIR][FOLD_FEATURES], *weights = pair->weights + first;
    z += first * span;
    UNROLLED for (size_t j = 0; j < count; j++)
    {
        __builtin_prefetch(pair->next_weights + (first + j) * lags, 1, 2);
        __builtin_prefetch(z + j * span + pair->ahead, 0, 2);
        __builtin_prefetch(z + j * span + pair->ahead + LINE_DOUBLES, 0, 2);
        UNROLLED for (size_t lag = 0; lag < lags; lag++) sum[lag][j] =
            weights[lag * features + j] * remains[lag].keep;
        if (lags == PAIR)
            sum[1][j] = fused(remains[1].share[0], all(z[j * span]), sum[1][j]);
    }
    for (size_t at = lags - 1; at < rows; at++)
        UNROLLED for (size_t j = 0; j < count; j++)
        {
            UNROLLED for (size_t lag = 0; lag < lags; lag++) sum[lag][j] =
                fused(remains[lag].share[at + lag + 1 - lags], all(z[j * span + at]), sum[lag][j]);
        }
    UNROLLED for (size_t j = 0; j < count; j++)
    {
        if (lags == PAIR)
            sum[0][j] = fused(remains[0].share[rows - 1], all(z[j * span + rows]), sum[0][j]);
        UNROLLED for (size_t lag = 0; lag < lags; lag++)
        {
            weights[lag * features + j] = sum[lag][j];
            energy[lag] = fused(sum[lag][j], sum[lag][j], energy[lag]);
        }
    }
}

ALWAYS_INLINE void fold(const struct fourier_shape *shape, const struct fourier_tile *tile,
                        const struct pair *pair, size_t lags, const double *z)
{
    const size_t stride = fourier_row_stride(shape);
    const doubles *shrinks = (const doubles *)tile->shrinks + pair->block;
    struct remains remains[PAIR];
    doubles keep[PAIR] = {all(1), all(1)}, energy[PAIR] = {0};
    for (size_t row = shape->rows; row--;) {
        __builtin_prefetch(shrinks + row * stride + 2 * PAIR, 0, 2);
        UNROLLED for (size_t lag = 0; lag < lags; lag++)
        {
            keep[lag] *= shrinks[row * stride + lag];
            remains[lag].share[row] = ((const doubles *)tile->gains)[row] * keep[lag];
        }
    }
    UNROLLED for (size_t lag = 0; lag < lags; lag++) remains[lag].keep = keep[lag];
    size_t first = 0;
    for (; first + FOLD_FEATURES <= shape->features; first += FOLD_FEATURES)
        fold_features(shape, pair, lags, remains, z, first, FOLD_FEATURES, energy);
    for (; first < shape->features; first++)
        fold_features(shape, pair, lags, remains, z, first, 1, energy);
    memcpy((doubles *)tile->energy + pair->block, energy, lags * sizeof *energy);
}

/* The dot products of the weights with the positions from..to - 1, where those are read by one of
 * the first `rows` rows. Fetches a line for each feature, `fetch_step` apart. */
ALWAYS_INLINE void project_positions(const struct fourier_shape *shape, const struct pair *pair,
                                     size_t lags, const double *z, size_t from, size_t to,
                                     size_t rows, const double *fetch, size_t fetch_step,
                                     doubles *dots)
{
    const size_t stride = fourier_row_stride(shape), features = shape->features;
    doubles sum[PAIR][MOST_SUMS];
    UNROLLED for (size_t lag = 0; lag < lags; lag++)
    {
        UNROLLED for (size_t at = from; at < to; at++) sum[lag][at - from] = all(0);
    }
    for (size_t i = 0; i < features; i++, z += shape->span, fetch += fetch_step) {
        __builtin_prefetch(fetch, 0, 2);
        UNROLLED for (size_t at = from; at < to; at++)
        {
            UNROLLED for (size_t lag = 0; lag < lags; lag++) sum[lag][at - from] =
                fused(pair->weights[lag * features + i], all(z[at]), sum[lag][at - from]);
        }
    }
    UNROLLED for (size_t lag = 0; lag < lags; lag++)
    {
        UNROLLED for (size_t at = from; at < to; at++)
        {
            const size_t row = at + lag + 1 - lags; /* wraps around before the first */
            if (row < rows)
                dots[row * stride + lag] = sum[lag][at - from];
        }
    }
}

/* A pair's 16 or 17 positions go in three parts, of at most MOST_SUMS sums each. */
ALWAYS_INLINE void project(const struct fourier_shape *shape, const struct fourier_tile *tile,
                           const struct pair *pair, size_t lags, const double *z)
{
    doubles *dots = (doubles *)tile->dots + pair->block;
    const double *weights = (const double *)pair->next_weights, *later = z + pair->ahead;
    const size_t span = shape->span, rows = FOURIER_ROWS;
    if (lags == 1) {
        project_positions(shape, pair, 1, z, 0, 8, rows, weights, DOUBLE_LANES, dots);
        project_positions(shape, pair, 1, z, 8, 16, rows, later, span, dots);
        return;
    }
    project_positions(shape, pair, PAIR, z, 0, 6, rows, later, span, dots);
    project_positions(shape, pair, PAIR, z, 6, 11, rows, weights, PAIR * DOUBLE_LANES, dots);
    later += LINE_DOUBLES;
    if (shape->rows < rows)
        project_positions(shape, pair, PAIR, z, 11, 16, rows - 1, later, span, dots);
    else
        project_positions(shape, pair, PAIR, z, 11, 17, rows, later, span, dots);
}

ALWAYS_INLINE void visit_pair(const struct fourier_shape *shape, const struct fourier_tile *tile,
                              const struct pair *pair, size_t lags,
                              const struct fourier_window *ended, const struct fourier_window *next)
{
    if (ended)
        fold(shape, tile, pair, lags, ended->features + pair->start);
    if (next)
        project(shape, tile, pair, lags, next->features + pair->start);
}

ALWAYS_INLINE void visit(const struct fourier_shape *shape, const struct fourier_tile *tiles,
                         size_t count, const struct fourier_window *ended,
                         const struct fourier_window *next)
{
    const size_t order = shape->order, source_size = shape->features * shape->span;
    for (size_t source = 0; source < shape->sources; source++) {
        for (size_t lag = 0; lag < order; lag += PAIR) {
            const size_t lags = min_size(PAIR, order - lag), block = source * order + lag;
            for (size_t i = 0; i < count; i++) {
                const bool last = i + 1 == count;
                const struct pair pair = {block, source * source_size + order - lag - lags,
                                          (doubles *)tiles[i].weights + block * shape->features,
                                          (doubles *)tiles[last ? 0 : i + 1].weights +
                                              (last ? block + lags : block) * shape->features,
                                          last && source + 1 < shape->sources ? source_size : 0};
                if (lags == PAIR)
                    visit_pair(shape, &tiles[i], &pair, PAIR, ended, next);
                else
                    visit_pair(shape, &tiles[i], &pair, 1, ended, next);
            }
        }
    }
}

void VERSIONED(fourier_visit)(const struct fourier_shape *shape, const struct fourier_tile *tiles,
                              size_t count, const struct fourier_window *ended,
                              const struct fourier_window *next)
{
    WITH_SHAPE(visit, shape, tiles, count, ended, next);
}

/* Brings the dot products of `count` sources at `lags` lags up to date with the window's earlier
 * rows, and returns their sum. Several at once, since each is one long chain of dependent
 * operations. */
ALWAYS_INLINE doubles catch_up(const struct fourier_shape *shape, const struct fourier_tile *tile,
                               const double *products, size_t source, size_t count, size_t lag,
                               size_t lags, size_t row)
{
    const size_t stride = fourier_row_stride(shape), order = shape->order;
    const size_t partners = fourier_partners(shape), block = source * order + lag;
    const size_t start = order - lag - 1, position_size = shape->sources * partners;
    const doubles *shrinks = (const doubles *)tile->shrinks + block;
    doubles *dots = (doubles *)tile->dots + row * stride + block, dot[CHAINS][PAIR], sum = {0};
    products += (start + row) * position_size + source * partners;
    UNROLLED for (size_t j = 0; j < count; j++)
    {
        UNROLLED for (size_t k = 0; k < lags; k++) dot[j][k] = dots[j * order + k];
    }
    for (size_t past = 0; past < row; past++, shrinks += stride) {
        const doubles gain = ((const doubles *)tile->gains)[past];
        UNROLLED for (size_t k = 0; k < lags; k++)
        {
            const double *product =
                products - k * position_size + ((start + past - k) & (partners - 1));
            UNROLLED for (size_t j = 0; j < count; j++) dot[j][k] =
                fused(gain, all(product[j * partners]), dot[j][k]) * shrinks[j * order + k];
        }
    }
    UNROLLED for (size_t j = 0; j < count; j++)
    {
        UNROLLED for (size_t k = 0; k < lags; k++)
        {
            dots[j * order + k] = dot[j][k];
            sum += dot[j][k];
        }
    }
    return sum;
}

/* A row's update, as it acts on the norms. */
struct update {
    doubles gain, threshold;
};

/* Finds by how much a row shrinks `count` blocks. */
ALWAYS_INLINE void shrink(const struct fourier_shape *shape, const struct fourier_tile *tile,
                          struct update update, size_t first, size_t count, size_t row)
{
    const size_t stride = fourier_row_stride(shape);
    const doubles zero = {0}, gain = update.gain, *dots = (doubles *)tile->dots + row * stride;
    doubles *energy = (doubles *)tile->energy, *norms = (doubles *)tile->norms;
    doubles *shrinks = (doubles *)tile->shrinks + row * stride;
    for (size_t block = first; block < first + count; block++) {
        /* |a + g z|^2 = |a|^2 + g (2 a . z + g), as |z| = 1 */
        const doubles before =
            root(at_least(fused(gain, dots[block] + dots[block] + gain, energy[block]), zero));
        const doubles after = at_least(before - update.threshold, zero);
        shrinks[block] = after / at_least(before, all(1e-300));
        norms[block] = after;
        energy[block] = after * after;
    }
}

/* The part of a row's prediction that comes from `count` sources. */
ALWAYS_INLINE doubles predict_from(const struct fourier_shape *shape,
                                   const struct fourier_tile *tile, const double *products,
                                   size_t source, size_t count, size_t row)
{
    doubles sum = {0};
    size_t lag = 0;
    for (; lag + PAIR <= shape->order; lag += PAIR)
        sum += catch_up(shape, tile, products, source, count, lag, PAIR, row);
    if (lag < shape->order)
        sum += catch_up(shape, tile, products, source, count, lag, 1, row);
    return sum;
}

/* A row's shrinks are found amid the next row's prediction, so that the divider works beside the
 * FMA units. */
ALWAYS_INLINE void learn(const struct fourier_shape *shape, const struct fourier_tile *tile,
                         const struct fourier_window *window, size_t from, size_t to,
                         const double *observed, double step, double lambda, double *predicted)
{
    const size_t order = shape->order, blocks = shape->sources * order;
    const doubles zero = {0};
    struct update update = {0};
    for (size_t row = from; row < to; row++) {
        doubles prediction = {0};
        size_t shrunk = row == from ? blocks : 0;
        for (size_t source = 0; source < shape->sources;) {
            const size_t count = source + CHAINS <= shape->sources ? CHAINS : 1;
            const size_t due = min_size((source + LEAD) * order, blocks);
            if (shrunk < due) {
                shrink(shape, tile, update, shrunk, due - shrunk, row - 1);
                shrunk = due;
            }
            prediction += count == CHAINS
                              ? predict_from(shape, tile, window->products, source, CHAINS, row)
                              : predict_from(shape, tile, window->products, source, 1, row);
            source += count;
        }
        store(predicted + (row - from) * DOUBLE_LANES, prediction);
        const doubles value = load(observed + (row - from) * DOUBLE_LANES);
        const double_mask known = value > -(double)INFINITY;
        update.gain = choose(known, (value - prediction) * step, zero);
        update.threshold = choose(known, all(step * lambda), zero);
        ((doubles *)tile->gains)[row] = update.gain;
    }
    shrink(shape, tile, update, 0, blocks, to - 1);
}

void VERSIONED(fourier_learn)(const struct fourier_shape *shape, const struct fourier_tile *tile,
                              const struct fourier_window *window, size_t from, size_t to,
                              const double *observed, double step, double lambda, double *predicted)
{
    const struct fourier_tile copy = *tile;
    WITH_SHAPE(learn, shape, &copy, window, from, to, observed, step, lambda, predicted);
}
