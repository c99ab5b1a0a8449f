#include "output/report/evidence.h"

#include "base/utf8.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    OWN_LAGS = 4,     /* by which a series explains itself */
    LEAST_ROWS = 32,  /* beyond the delay */
    LEAST_DELAYS = 9, /* shown beyond twice the edge's */
    DELAYS_SHOWN = 8, /* in the length of a stretch, at least */
};

#define OUTLIER 4.0 /* standard deviations; a spike must not decide a correlation */

void latest_add(struct latest *latest, const struct moment *moment)
{
    const size_t at = (size_t)(latest->count++ % EVIDENCE_ROWS);
    latest->last_row = moment->number;
    memcpy(latest->values + at * latest->nodes,
           moment->batch->signals + moment->row * latest->nodes,
           latest->nodes * sizeof *latest->values);
    utf8_make_printable(latest->times[at], LABEL_SIZE, moment->time);
}

static size_t rows_kept(const struct latest *latest)
{
    return latest->count < EVIDENCE_ROWS ? (size_t)latest->count : EVIDENCE_ROWS;
}

/* Rows are numbered from the oldest that is kept. */
static size_t slot_of(const struct latest *latest, size_t row)
{
    return (size_t)((latest->count - rows_kept(latest) + row) % EVIDENCE_ROWS);
}

static double value_at(const struct latest *latest, size_t row, size_t node)
{
    return latest->values[slot_of(latest, row) * latest->nodes + node];
}

double latest_range(const struct latest *latest, size_t node)
{
    double low = INFINITY, high = -INFINITY;
    for (size_t row = 0; row < rows_kept(latest); row++) {
        low = fmin(low, value_at(latest, row, node));
        high = fmax(high, value_at(latest, row, node));
    }
    return high >= low ? high - low : NAN;
}

static double effect_of(const struct curve *curve, double x)
{
    if (!curve)
        return x;
    const double last = CURVE_POINTS - 1;
    const double place = (x - curve->x[0]) / (curve->x[CURVE_POINTS - 1] - curve->x[0]) * last;
    if (isnan(place))
        return NAN;
    const size_t point = (size_t)clamp(place, 0, last - 1);
    const double part = clamp(place, 0, last) - (double)point;
    return curve->effect[point] * (1 - part) + curve->effect[point + 1] * part;
}

static double product_at(const double *later, const double *earlier, size_t rows, size_t delay)
{
    double sum = 0;
    for (size_t row = delay; row < rows; row++)
        sum += later[row] * earlier[row - delay];
    return sum;
}

/* Fills gaps with the value before, and takes out the mean. */
static void centre(double *series, size_t rows)
{
    double sum = 0, count = 0;
    for (size_t row = 0; row < rows; row++) {
        sum += isnan(series[row]) ? 0 : series[row];
        count += !isnan(series[row]);
    }
    for (size_t row = 0; row < rows; row++)
        series[row] = !isnan(series[row]) ? series[row] - sum / count : row ? series[row - 1] : 0;
}

/* Leaves what the series' own past does not explain, by Burg's lattice. */
static void keep_news(double *series, size_t rows, double *backward)
{
    centre(series, rows);
    memcpy(backward, series, rows * sizeof *series);
    for (size_t lag = 1; lag <= OWN_LAGS; lag++) {
        double *forward = series + lag;
        const size_t count = rows - lag;
        const double energy =
            product_at(forward, forward, count, 0) + product_at(backward, backward, count, 0);
        const double reflection =
            energy > 0 ? 2 * product_at(forward, backward, count, 0) / energy : 0;
        for (size_t row = 0; row < count; row++) {
            const double before = forward[row];
            forward[row] -= reflection * backward[row];
            backward[row] -= reflection * before;
        }
        series[lag - 1] = 0;
    }
    const double limit = OUTLIER * sqrt(product_at(series, series, rows, 0) / (double)rows);
    for (size_t row = 0; row < rows; row++)
        series[row] = clamp(series[row], -limit, limit);
}

static void correlate(struct evidence *evidence, const double *effect, const double *target,
                      size_t rows, size_t lag)
{
    const double scale =
        sqrt(product_at(effect, effect, rows, 0)) * sqrt(product_at(target, target, rows, 0));
    const size_t delays = 2 * lag + LEAST_DELAYS;
    evidence->delay_step = (delays + MOST_DELAYS - 1) / MOST_DELAYS;
    evidence->delay_count = delays / evidence->delay_step;
    for (size_t delay = 0; delay < evidence->delay_count * evidence->delay_step; delay++) {
        double *strength = &evidence->strengths[delay / evidence->delay_step];
        *strength = larger(fabs(product_at(target, effect, rows, delay)) / scale, *strength);
    }
}

/* The first row of the stretch of this length in which a series varies most. */
static size_t liveliest(const double *series, size_t rows, size_t length)
{
    size_t best = 0;
    double most = 0, sum = 0, squares = 0;
    for (size_t row = 0; row < rows; row++) {
        const double gone = row < length ? 0 : series[row - length];
        sum += series[row] - gone;
        squares += series[row] * series[row] - gone * gone;
        const double spread = squares - sum * sum / (double)length;
        if (row + 1 >= length && spread > most) {
            most = spread;
            best = row + 1 - length;
        }
    }
    return best;
}

static void cut_stretch(struct evidence *evidence, const struct latest *latest,
                        const struct tie *tie, const double *effect)
{
    const size_t rows = rows_kept(latest) - tie->lag;
    const size_t step = 1 + min_size(DELAYS_SHOWN * tie->lag, rows / 2) / STRETCH_POINTS;
    const size_t points = min_size(rows / step, STRETCH_POINTS);
    const size_t first = liveliest(effect, rows, points * step) + tie->lag;
    evidence->row_step = step;
    evidence->point_count = points;
    evidence->first_row = latest->last_row + 1 - rows_kept(latest) + first;
    evidence->first_time = latest->times[slot_of(latest, first)];
    evidence->last_time = latest->times[slot_of(latest, first + (points - 1) * step)];
    for (size_t i = 0; i < points; i++) {
        evidence->source[i] = value_at(latest, first + i * step - tie->lag, tie->source);
        evidence->target[i] = value_at(latest, first + i * step, tie->target);
    }
}

void evidence_gather(struct evidence *evidence, const struct latest *latest, const struct tie *tie,
                     const struct curve *curve)
{
    const size_t rows = rows_kept(latest);
    *evidence = (struct evidence){.first_time = "", .last_time = ""};
    if (rows < tie->lag + LEAST_ROWS)
        return;
    double *effect = allocate(3 * rows, sizeof *effect), *response = effect + rows;
    for (size_t row = 0; row < rows; row++) {
        effect[row] = effect_of(curve, value_at(latest, row, tie->source));
        response[row] = value_at(latest, row, tie->target);
    }
    centre(effect, rows);
    cut_stretch(evidence, latest, tie, effect);
    keep_news(effect, rows, response + rows);
    keep_news(response, rows, response + rows);
    correlate(evidence, effect, response, rows, tie->lag);
    free(effect);
}

double curve_trend(const struct curve *curve)
{
    double net = 0, path = 0;
    for (size_t point = 1; point < CURVE_POINTS; point++) {
        /* The ends of a curve rest on few rows, and count less. */
        const double weight = (double)min_size(point, CURVE_POINTS - point);
        net += weight * (curve->effect[point] - curve->effect[point - 1]);
        path += weight * fabs(curve->effect[point] - curve->effect[point - 1]);
    }
    return path > 0 ? net / path : 0;
}
