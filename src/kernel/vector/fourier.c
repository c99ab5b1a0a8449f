/* The published update; kernel/fourier.h explains the windows. */
#include "kernel/vector/vector.h"

void VERSIONED(fourier_features)(const struct fourier_shape *shape, const double *frequencies,
                                 const double *inputs, size_t source, size_t from, size_t to,
                                 const struct fourier_window *window)
{
    const size_t span = shape->span, half = shape->features / 2;
    double *features = window->features + source * shape->features * span;
    double *products = window->products + source * FOURIER_PARTNERS * span;
    from -= from % KERNEL_PAD;
    to = round_up(to, KERNEL_PAD);

    const double scale = 1 / sqrt((double)half);
    for (size_t i = 0; i < half; i++) {
        double *sines = features + i * span, *cosines = sines + half * span;
        VERSIONED(sincos)
        (inputs + from, frequencies[i], scale, to - from, sines + from, cosines + from);
    }

    for (size_t at = from; at < to; at += DOUBLE_LANES) {
        const size_t group = at - at % KERNEL_PAD;
        for (size_t first = group - min_size(group, FOURIER_ROWS); first <= group;
             first += KERNEL_PAD) {
            doubles sum[KERNEL_PAD] = {0};
            for (size_t i = 0; i < shape->features; i++) {
                const double *z = features + i * span;
                UNROLLED for (size_t j = 0; j < KERNEL_PAD; j++) sum[j] =
                    fused(load(z + at), all(z[first + j]), sum[j]);
            }
            UNROLLED for (size_t j = 0; j < KERNEL_PAD; j++)
                store(products + (first + j) % FOURIER_PARTNERS * span + at, sum[j]);
        }
    }
}

/* weights = keep * weights + the sum over rows of share[row] * z[row]. Returns |weights|^2. */
static inline doubles fold(const struct fourier_shape *shape, doubles *restrict weights,
                           doubles keep, const doubles *restrict share, const double *restrict z,
                           size_t ahead)
{
    doubles energy = {0};
    for (size_t first = 0; first < FOURIER_ROWS; first += ACCUMULATORS) {
        doubles held[ACCUMULATORS];
        UNROLLED for (size_t j = 0; j < ACCUMULATORS; j++) held[j] = share[first + j];
        energy = all(0);
        const double *at = z + first;
        for (size_t i = 0; i < shape->features; i++, at += shape->span) {
            __builtin_prefetch(at + ahead, 0, 2);
            /* Two chains, to hide the latency of the additions. */
            doubles even = weights[i] * keep, odd = held[1] * at[1];
            even = fused(held[0], all(at[0]), even);
            UNROLLED for (size_t j = 2; j < ACCUMULATORS; j += 2)
            {
                even = fused(held[j], all(at[j]), even);
                odd = fused(held[j + 1], all(at[j + 1]), odd);
            }
            weights[i] = even + odd;
            energy = fused(weights[i], weights[i], energy);
        }
        keep = all(1);
    }
    return energy;
}

static inline void project(const struct fourier_shape *shape, const doubles *restrict weights,
                           const double *restrict z, size_t ahead, doubles *restrict dots)
{
    const size_t stride = fourier_row_stride(shape);
    for (size_t first = 0; first < FOURIER_ROWS; first += ACCUMULATORS) {
        doubles sum[ACCUMULATORS] = {0};
        const double *at = z + first;
        for (size_t i = 0; i < shape->features; i++, at += shape->span) {
            __builtin_prefetch(weights + shape->features + i, 1, 2);
            __builtin_prefetch(at + ahead, 0, 2);
            UNROLLED for (size_t j = 0; j < ACCUMULATORS; j++) sum[j] =
                fused(weights[i], all(at[j]), sum[j]);
        }
        UNROLLED for (size_t j = 0; j < ACCUMULATORS; j++) dots[(first + j) * stride] = sum[j];
    }
}

void VERSIONED(fourier_visit)(const struct fourier_shape *shape, const struct fourier_tile *tile,
                              const struct fourier_window *ended, const struct fourier_window *next,
                              double *dots)
{
    const size_t stride = fourier_row_stride(shape);
    const doubles *shrinks = (const doubles *)tile->shrinks, *gains = (const doubles *)tile->gains;
    doubles share[FOURIER_ROWS] = {0};
    size_t block = 0;
    for (size_t source = 0; source < shape->sources; source++) {
        for (size_t lag = 1; lag <= shape->order; lag++, block++) {
            doubles *weights = (doubles *)tile->weights + block * shape->features;
            size_t start = source * shape->features * shape->span + shape->order - lag;
            /* Between them, the lags fetch the next source's features into the cache. */
            const size_t ahead = shape->features * shape->span + (lag - 1) % 2 * KERNEL_PAD;
            if (ended) {
                doubles keep = all(1);
                for (size_t row = shape->rows; row--;) {
                    keep *= shrinks[row * stride + block];
                    share[row] = gains[row] * keep;
                }
                ((doubles *)tile->energy)[block] =
                    fold(shape, weights, keep, share, ended->features + start, ahead);
            }
            if (next)
                project(shape, weights, next->features + start, ahead, (doubles *)dots + block);
        }
    }
}

/* Brings the dot products of `count` sources at one lag up to date with the window's earlier rows,
 * and returns their sum. Several at once, since each is one long chain of dependent operations. */
ALWAYS_INLINE doubles catch_up(const struct fourier_shape *shape, const struct fourier_tile *tile,
                               const double *products, doubles *dots, size_t block, size_t lag,
                               size_t row, size_t count)
{
    const size_t stride = fourier_row_stride(shape), order = shape->order, span = shape->span;
    doubles dot[4], sum = {0};
    UNROLLED for (size_t j = 0; j < count; j++) dot[j] = dots[block + j * order];
    for (size_t past = 0; past < row; past++) {
        const doubles *shrinks = (const doubles *)tile->shrinks + past * stride + block;
        const size_t partner = (past + order - lag) % FOURIER_PARTNERS;
        doubles gain = ((const doubles *)tile->gains)[past];
        UNROLLED for (size_t j = 0; j < count; j++)
        {
            doubles product = all(products[(j * FOURIER_PARTNERS + partner) * span]);
            dot[j] = fused(gain, product, dot[j]) * shrinks[j * order];
        }
    }
    UNROLLED for (size_t j = 0; j < count; j++)
    {
        dots[block + j * order] = dot[j];
        sum += dot[j];
    }
    return sum;
}

void VERSIONED(fourier_learn)(const struct fourier_shape *shape, const struct fourier_tile *tile,
                              const struct fourier_window *window, double *dots, size_t row,
                              const double *observed, double step, double lambda, double *predicted)
{
    const size_t stride = fourier_row_stride(shape), order = shape->order;
    doubles *dot = (doubles *)dots + row * stride, prediction = {0};
    for (size_t source = 0; source < shape->sources;) {
        bool four = source + 4 <= shape->sources;
        for (size_t lag = 1; lag <= order; lag++) {
            const double *products =
                window->products + source * FOURIER_PARTNERS * shape->span + row + order - lag;
            size_t block = source * order + lag - 1;
            prediction += four ? catch_up(shape, tile, products, dot, block, lag, row, 4)
                               : catch_up(shape, tile, products, dot, block, lag, row, 1);
        }
        source += four ? 4 : 1;
    }
    store(predicted, prediction);

    const doubles zero = {0}, value = load(observed);
    const double_mask known = value > -(double)INFINITY;
    const doubles gain = choose(known, (value - prediction) * step, zero);
    const doubles threshold = choose(known, all(step * lambda), zero);
    ((doubles *)tile->gains)[row] = gain;
    doubles *energy = (doubles *)tile->energy, *norms = (doubles *)tile->norms;
    doubles *shrinks = (doubles *)tile->shrinks + row * stride;
    for (size_t block = 0; block < shape->sources * order; block++) {
        /* |a + g z|^2 = |a|^2 + g (2 a . z + g), as |z| = 1 */
        doubles before = root(at_least(fused(gain, dot[block] * 2 + gain, energy[block]), zero));
        doubles after = at_least(before - threshold, zero);
        shrinks[block] = after / at_least(before, all(1e-300));
        norms[block] = after;
        energy[block] = after * after;
    }
}
