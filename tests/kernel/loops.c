#include "kernel/loops.h"

#include "base/random.h"

#include <math.h>
#include <string.h>

enum { SERIES = 23, ROWS = 1200, TURN_ROWS = 128 };

static float series[SERIES][ROWS];
static const float *list[SERIES];

static void draw_series(void)
{
    struct random random = {9};
    for (size_t i = 0; i < SERIES; i++) {
        list[i] = series[i];
        for (size_t row = 0; row < ROWS; row++)
            series[i][row] = (float)random_normal(&random);
    }
}

/* A NaN counts as infinite. */
static double wider(double worst, double gap)
{
    return isnan(gap) ? INFINITY : fmax(worst, fabs(gap));
}

static double masked_sum(size_t i, size_t j, const float *mask, size_t count)
{
    double sum = 0;
    for (size_t row = 0; row < count; row++)
        sum += (double)series[i][row] * series[j][row] * (mask ? mask[row] : 1);
    return sum;
}

static double fixed_difference_at(const struct kernel *kernel, const float *mask, size_t count,
                                  size_t first)
{
    static int16_t fixed[SERIES][ROWS];
    const int16_t *at[SERIES];
    double units[SERIES], norms[SERIES], sums[SERIES][SERIES] = {{0}}, worst = 0;
    for (size_t i = 0; i < SERIES; i++) {
        const struct quantized quantized = kernel->quantize(fixed[i], series[i], mask, count);
        at[i] = fixed[i];
        units[i] = quantized.unit;
        norms[i] = sqrt(masked_sum(i, i, mask, count)) + 1e-30;
        worst = wider(worst, (sqrt(quantized.squares) - norms[i]) / (norms[i] + 1e-20));
    }
    kernel->fixed_dots((struct fixed_list){at + first, units + first, SERIES - first},
                       (struct fixed_list){at, units, SERIES}, count, first, sums[first], SERIES);
    for (size_t i = first; i < SERIES; i++)
        for (size_t j = 0; j <= i; j++)
            worst =
                wider(worst, (sums[i][j] - masked_sum(i, j, mask, count)) / norms[i] / norms[j]);
    return worst;
}

/* Among the series are one that is zero, a constant, a lone spike, and a very small and a very
 * large one. */
double fixed_dots_difference(const struct kernel *kernel)
{
    static const size_t counts[] = {16, 48, 512, ROWS};
    float mask[ROWS];
    double worst = 0;
    draw_series();
    for (size_t row = 0; row < ROWS; row++) {
        series[0][row] = 0;
        series[1][row] = -3;
        series[2][row] = row == 5 ? 7 : 0;
        series[3][row] *= 1e-9F;
        series[4][row] *= 1e6F;
        mask[row] = row % 7 == 3 ? 0.0F : 1.0F;
    }
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        for (size_t first = 0; first < SERIES; first += 5)
            worst =
                fmax(worst, fixed_difference_at(kernel, first % 2 ? mask : NULL, counts[i], first));
    return worst;
}

double combine_difference(const struct kernel *kernel)
{
    enum { COUNT = 112 };
    float weights[SERIES][MOST_COMBINED], results[MOST_COMBINED + 1][COUNT], firsts[SERIES],
        *out[MOST_COMBINED];
    double worst = 0;
    draw_series();
    for (size_t i = 0; i < (size_t)SERIES * MOST_COMBINED; i++) {
        weights[i / MOST_COMBINED][i % MOST_COMBINED] = series[0][ROWS - 1 - i];
        firsts[i / MOST_COMBINED] = weights[i / MOST_COMBINED][0];
        out[i % MOST_COMBINED] = results[i % MOST_COMBINED];
    }
    for (size_t terms = 1; terms <= SERIES; terms++) {
        const size_t count = 1 + terms % MOST_COMBINED;
        kernel->combine_many(out, count, (struct series_list){list, terms}, weights[0], COUNT);
        kernel->combine(results[count], (struct series_list){list, terms}, firsts, COUNT);
        for (size_t i = 0; i < (count + 1) * COUNT; i++) {
            double sum = 0;
            for (size_t term = 0; term < terms; term++)
                sum += (double)weights[term][i / COUNT % count] * series[term][i % COUNT];
            worst = wider(worst, results[i / COUNT][i % COUNT] - sum);
        }
    }
    return worst;
}

/* On a clock that is read, years after its origin, and on one that counts rows and then stops. */
double waves_difference(const struct kernel *kernel)
{
    enum { HARMONICS = 12 };
    double readings[TURN_ROWS], worst = 0;
    float turns[TURN_ROWS], waves[2 * HARMONICS][TURN_ROWS], *out[2 * HARMONICS];
    const struct phase_clock clocks[] = {{readings, 0, INFINITY, 500, 1 / 86400.0},
                                         {NULL, 1e9, 1e9 + 100, 3, 1 / 37.3}};
    for (size_t row = 0; row < TURN_ROWS; row++) {
        readings[row] = 3e8 + 1013 * (double)row;
        out[row % COUNT_OF(out)] = waves[row % COUNT_OF(out)];
    }
    for (const struct phase_clock *clock = clocks; clock < clocks + COUNT_OF(clocks); clock++) {
        kernel->phases(turns, clock, TURN_ROWS);
        kernel->waves(out, HARMONICS, turns, TURN_ROWS);
        for (size_t i = 0; i < (size_t)HARMONICS * TURN_ROWS; i++) {
            const size_t row = i % TURN_ROWS, k = i / TURN_ROWS;
            const double time =
                clock->readings ? readings[row] : fmin(clock->first + (double)row, clock->last);
            const double angle = 2 * M_PI * (double)(k + 1) *
                                 remainder((time - clock->origin) * clock->frequency, 1);
            worst = wider(
                worst, hypot(waves[2 * k][row] - cos(angle), waves[2 * k + 1][row] - sin(angle)));
        }
    }
    return worst;
}

static size_t reversed(size_t bin, size_t points)
{
    size_t result = 0;
    for (size_t bit = 1; bit < points; bit *= 2)
        result = 2 * result + !!(bin & bit);
    return result;
}

double fft_difference(const struct kernel *kernel)
{
    float cosines[TURN_ROWS] = {0}, sines[TURN_ROWS] = {0}, real[TURN_ROWS], imaginary[TURN_ROWS];
    double worst = 0;
    draw_series();
    for (size_t half = 1; half < TURN_ROWS; half *= 2) {
        for (size_t k = 0; k < half; k++) {
            cosines[half + k] = (float)cos(M_PI * (double)k / (double)half);
            sines[half + k] = (float)sin(M_PI * (double)k / (double)half);
        }
    }
    for (size_t points = SERIES_PAD; points <= TURN_ROWS; points *= 2) {
        memcpy(real, series[0], sizeof real);
        memcpy(imaginary, series[1], sizeof imaginary);
        kernel->fft(real, imaginary, cosines, sines, points);
        for (size_t bin = 0; bin < points; bin++) {
            double x = real[reversed(bin, points)], y = imaginary[reversed(bin, points)];
            for (size_t row = 0; row < points; row++) {
                const double angle = 2 * M_PI * (double)(bin * row) / (double)points;
                x -= series[0][row] * cos(angle) + series[1][row] * sin(angle);
                y -= series[1][row] * cos(angle) - series[0][row] * sin(angle);
            }
            worst = wider(worst, hypot(x, y) / (double)points);
        }
    }
    return worst;
}

double rank_update_difference(const struct kernel *kernel)
{
    enum { STRIDE = 3 * KERNEL_PAD };
    static const double factors[MOST_RANK] = {0.5, -1, 0.25, -2};
    _Alignas(64) double cells[STRIDE][STRIDE], v[MOST_RANK][STRIDE];
    double worst = 0;
    draw_series();
    for (size_t i = 0; i < (size_t)MOST_RANK * STRIDE; i++)
        v[i / STRIDE][i % STRIDE] = series[0][i];
    for (size_t trial = 0; trial < (size_t)STRIDE * MOST_RANK; trial++) {
        const size_t size = 1 + trial / MOST_RANK, rank = 1 + trial % MOST_RANK;
        for (size_t i = 0; i < (size_t)STRIDE * STRIDE; i++)
            cells[i / STRIDE][i % STRIDE] = series[1][i];
        kernel->rank_update(cells[0], STRIDE, size, v[0], factors, rank);
        for (size_t i = 0; i < size; i++) {
            for (size_t j = 0; j <= i; j++) {
                double sum = series[1][i * STRIDE + j];
                for (size_t k = 0; k < rank; k++)
                    sum += factors[k] * v[k][i] * v[k][j];
                worst = wider(worst, cells[i][j] - sum);
            }
        }
    }
    return worst;
}
