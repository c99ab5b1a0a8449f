#include "model/default/regression/validate.h"

#include "base/order.h"

#include <string.h>

enum {
    LONGEST_RUN = 64,
    ROWS_PER_RUN = 32, /* so many rows for each of a run's, or it is not tried */
};

static double sum_of_squares(const struct kernel *kernel, const float *series, size_t count)
{
    return kernel->inner(series, series, count);
}

/* The variance of a series' sum, from its sums over 4, 16 and 64 rows, which overwrite it. They
 * slide, so that no row is special. */
static double run_variance(const struct kernel *kernel, float *sums, size_t count)
{
    memset(sums + count, 0, (SERIES_PAD + LONGEST_RUN) * sizeof *sums);
    double most = 0;
    for (size_t run = 4; run <= LONGEST_RUN && count >= ROWS_PER_RUN * run; run *= 4) {
        const float *parts[] = {sums, sums + run / 4, sums + run / 2, sums + 3 * run / 4};
        kernel->combine(sums, (struct series_list){parts, 4}, (float[]){1, 1, 1, 1}, count);
        most = larger(most, sum_of_squares(kernel, sums, count) / (double)run);
    }
    return most;
}

/* By Parseval, the mean square of the cross-correlation over all shifts is the overlap of the two
 * spectra. One transform gives both, as its real and imaginary parts. */
static double shift_variance(struct transform *transform, const float *effect,
                             const float *residual, size_t count)
{
    const struct series_list parts = {(const float *[]){effect, residual}, 2};
    const float *real = transform->real, *imaginary = transform->imaginary;
    transform->kernel->combine(transform->real, parts, (float[]){1, 0}, count);
    transform->kernel->combine(transform->imaginary, parts, (float[]){1, 1}, count);
    const size_t points = transform_run(transform, count);
    double overlap = 0, effects = 0, responses = 0;
    /* In bit-reversed order, a bin's negative frequency is its mirror image within its octave. */
    for (size_t octave = 1; octave < points; octave *= 2) {
        for (size_t a = octave, b = 2 * octave - 1; a <= b; a++, b--) {
            const double x = real[a] + real[b], y = imaginary[a] - imaginary[b],
                         u = real[a] - real[b], v = imaginary[a] + imaginary[b];
            const double of_effect = x * x + y * y, of_response = u * u + v * v;
            overlap += of_effect * of_response;
            effects += of_effect;
            responses += of_response;
        }
    }
    return overlap > 0 ? overlap * (double)points / 2 / (effects * responses) : 1;
}

struct chance_match validate_variance(struct transform *transform, const float *effect,
                                      const float *residual, size_t count)
{
    const struct kernel *kernel = transform->kernel;
    const double explained = sum_of_squares(kernel, effect, count);
    const double left = sum_of_squares(kernel, residual, count);
    kernel->times(transform->real, effect, effect, count);
    const double fourths = sum_of_squares(kernel, transform->real, count);
    kernel->times(transform->real, effect, residual, count);
    const double by_rows = sum_of_squares(kernel, transform->real, count),
                 by_runs = larger(run_variance(kernel, transform->real, count), by_rows);
    return (struct chance_match){larger(by_runs * (double)count / (explained * (explained + left)),
                                        shift_variance(transform, effect, residual, count)),
                                 larger(by_rows * (double)count / (explained * left), 1),
                                 larger(explained * explained / fourths, 1)};
}

double tail_weight(const float *series, size_t count)
{
    double rows = 0, squares = 0, fourths = 0;
    for (size_t i = 0; i < count; i++) {
        const double square = (double)series[i] * series[i];
        rows += square > 0;
        squares += square;
        fourths += square * square;
    }
    return larger(rows * fourths / (3 * squares * squares), 1);
}

double validate_on_folds(const struct gram *folds, struct gram *training, struct sweep *sweep)
{
    const size_t size = folds->size, response = size - 1;
    double shares[FOLDS];
    size_t count = 0;
    for (const struct gram *fold = folds; fold < folds + FOLDS; fold++) {
        if (!(gram_at(fold, response, response) > 0))
            continue;
        gram_clear(training, size);
        for (const struct gram *other = folds; other < folds + FOLDS; other++)
            for (size_t i = 0; i < gram_cells(size) && other != fold; i++)
                training->cells[i] += other->cells[i];
        sweep_load(sweep, training, NULL, size, 0);
        sweep_enter(sweep, 0, response);
        double cut = 0;
        for (size_t i = 0; i < response; i++) {
            double sum = 2 * gram_at(fold, i, response);
            for (size_t j = 0; j < response; j++)
                sum -= gram_at(fold, i, j) * sweep_weight(sweep, j, response);
            cut += sum * sweep_weight(sweep, i, response);
        }
        shares[count++] = cut / gram_at(fold, response, response);
    }
    return count ? (order_statistic(shares, count, count / 2) +
                    order_statistic(shares, count, (count - 1) / 2)) /
                       2
                 : 0;
}
