#include "model/gated/sensor.h"

#include "model/gated/own_fit.h"

#include <math.h>
#include <string.h>

#define NOISE_MEMORY 200.0 /* rows */
#define LEAST_ROWS 8       /* before the first fit */
#define WILD_AT 10.0       /* standard deviations of the values */
#define FEATURE_LIMIT 5.0

static size_t moments_stride(size_t order)
{
    return round_up(order + 1 + ECHOES, KERNEL_PAD);
}

size_t sensor_size(const struct settings *settings)
{
    const size_t order = settings->order;
    return moments_size(order + 1 + ECHOES, moments_stride(order)) +
           round_up(order + PERIOD + order + order * order, KERNEL_PAD);
}

size_t sensor_scratch_size(const struct settings *settings)
{
    const size_t order = settings->order;
    return max_size((PERIOD + 1) * moments_stride(order), 2 * order * order + 2 * order);
}

double *sensor_place(struct sensor *sensor, const struct settings *settings, double *memory)
{
    const size_t order = settings->order;
    sensor->history =
        moments_place(&sensor->moments, memory, order + 1 + ECHOES, moments_stride(order));
    sensor->slopes = sensor->history + order + PERIOD;
    sensor->whitening = sensor->slopes + order;
    return memory + sensor_size(settings);
}

/* A sensor that seldom repeats a value is stuck after a few repeats. A valve or a coarse gauge
 * repeats all the time, and is only set aside before its statistics would fade to nothing. */
static bool is_stuck(const struct sensor *sensor)
{
    return sensor->spread > 0 && sensor->same_run > (sensor->repeats < 0.1 ? 8 : 256);
}

static void count_repeats(struct sensor *sensor, double value)
{
    bool same = value == sensor->last_read;
    sensor->same_run = same ? sensor->same_run + 1 : 0;
    sensor->last_read = value;
    if (!is_stuck(sensor))
        sensor->repeats += (same - sensor->repeats) / smaller(sensor->seen, 256);
}

/* A value far from the expected one and outside all earlier ones counts as missing. If more
 * follow it was a true step, and they are let in by quickly widening stages. */
static double tame(struct sensor *sensor, double value, double expected)
{
    double reach = WILD_AT * sensor->spread;
    if (!(reach > 0) || fabs(value - expected) <= reach ||
        (value >= sensor->low && value <= sensor->high)) {
        sensor->wild_run = 0;
        return value;
    }
    if (sensor->wild_run++ == 0)
        return NAN;
    reach *= pow(4, sensor->wild_run - 2);
    return clamp(value, expected - reach, expected + reach);
}

static double predict(const struct sensor *sensor, size_t order, const double *lags,
                      const double *echoes)
{
    double increment = sensor->moments.mean[order];
    for (size_t i = 0; i < ECHOES; i++)
        increment += sensor->echo_slopes[i] * (echoes[i] - sensor->moments.mean[order + 1 + i]);
    for (size_t i = 0; i < order; i++)
        increment += sensor->slopes[i] * (lags[order - 1 - i] - sensor->moments.mean[i]);
    return lags[order - 1] + increment;
}

static void follow_means(struct sensor *sensor, double last, bool goes_on, double *echoes)
{
    static const double shares[ECHOES] = {1.0 / 4, 1.0 / 16, 1.0 / 64};
    sensor->age = goes_on ? sensor->age + 1 : 0;
    for (size_t i = 0; i < ECHOES; i++) {
        echoes[i] = sensor->age > 1
                        ? (sensor->means[i] - last) * (1 - larger(shares[i], 1 / sensor->age))
                        : 0;
        sensor->means[i] = last + echoes[i];
    }
}

static void start(struct sensor *sensor, size_t count, double value)
{
    for (size_t i = 0; i < count; i++)
        sensor->history[i] = value;
    sensor->low = sensor->high = value;
    sensor->last_read = NAN;
}

struct reading sensor_read(struct sensor *sensor, const struct plan *plan, size_t row, double value,
                           bool lagged)
{
    const size_t order = plan->settings->order;
    double *lags = sensor->history + row;
    const bool has_past = lagged && sensor->seen > 0;
    const bool idle = !has_past || !(sensor->spread > 0) || is_stuck(sensor);
    follow_means(sensor, lags[order - 1], has_past && sensor->spread > 0, sensor->echoes[row]);
    const double expected =
        idle ? lags[order - 1] : predict(sensor, order, lags, sensor->echoes[row]);
    struct reading reading = {has_past ? expected : NAN, sensor_scale(sensor), NAN,
                              (float)(sensor->repeats * sensor->repeats), idle};

    if (!isnan(value)) {
        if (sensor->seen++ == 0)
            start(sensor, order + row, value);
        count_repeats(sensor, value);
        value = tame(sensor, value, expected);
    }
    sensor->real[row] = !isnan(value);
    sensor->usable[row] = sensor->real[row] && has_past && !is_stuck(sensor) && !plan->mode.frozen;
    if (!sensor->real[row]) {
        lags[order] = clamp(expected, sensor->low, sensor->high);
        return reading;
    }
    lags[order] = value;
    sensor->low = smaller(sensor->low, value);
    sensor->high = larger(sensor->high, value);
    if (sensor->usable[row] && !idle) {
        double residual = value - expected;
        reading.lesson = clamp(residual / reading.scale, -1e3, 1e3);
        /* The memory counts the rows on which the sensor moves. */
        const double memory = NOISE_MEMORY / larger(1 - sensor->repeats, 1e-3);
        sensor->noise +=
            (residual * residual - sensor->noise) / smaller(sensor->moments.weight, memory);
    }
    return reading;
}

void sensor_features(const struct sensor *sensor, size_t order, const double *lags, float *features)
{
    double energy = 0;
    for (size_t i = 0; i < order; i++) {
        double feature = 0;
        for (size_t j = 0; j < order; j++)
            feature +=
                sensor->whitening[i * order + j] * (lags[order - 1 - j] - sensor->moments.mean[j]);
        feature = clamp(feature, -FEATURE_LIMIT, FEATURE_LIMIT);
        features[i] = (float)feature;
        energy += feature * feature;
    }
    features[order] = (float)energy;
}

/* The value with `rank` smaller ones among values[count]. */
static double ranked(const double *values, size_t count, size_t rank)
{
    double best = INFINITY;
    for (size_t i = 0; i < count; i++) {
        size_t at_most = 0;
        for (size_t j = 0; j < count; j++)
            at_most += values[j] <= values[i];
        if (at_most > rank)
            best = smaller(best, values[i]);
    }
    return best;
}

/* The first rows had nothing to be tamed against, so they are held against their median. */
static void tame_first_period(struct sensor *sensor, size_t order)
{
    double values[PERIOD];
    size_t count = 0;
    for (size_t row = 0; row < PERIOD; row++)
        if (sensor->real[row])
            values[count++] = sensor->history[order + row];
    if (!count)
        return;
    const double median = sensor->origin = ranked(values, count, count / 2);
    for (size_t i = 0; i < count; i++)
        values[i] = fabs(values[i] - median);
    const double reach = 5 * WILD_AT * ranked(values, count, count * 3 / 4);
    if (!(reach > 0))
        return;
    sensor->low = sensor->high = median;
    for (size_t i = 0; i < order + PERIOD; i++) {
        if (fabs(sensor->history[i] - median) > reach) {
            sensor->history[i] = median;
            if (i >= order)
                sensor->real[i - order] = sensor->usable[i - order] = false;
        }
        sensor->low = smaller(sensor->low, sensor->history[i]);
        sensor->high = larger(sensor->high, sensor->history[i]);
    }
}

void sensor_review(struct sensor *sensor, const struct plan *plan, double *scratch)
{
    const size_t order = plan->settings->order, stride = sensor->moments.stride;
    if (!(sensor->moments.weight > 0))
        tame_first_period(sensor, order);
    size_t count = 0;
    memset(scratch, 0, PERIOD * stride * sizeof *scratch);
    for (size_t row = 0; row < PERIOD; row++) {
        if (!sensor->usable[row])
            continue;
        const double *lags = sensor->history + row;
        double *sample = scratch + count++ * stride;
        for (size_t i = 0; i < order; i++)
            sample[i] = lags[order - 1 - i];
        sample[order] = lags[order] - lags[order - 1];
        memcpy(sample + order + 1, sensor->echoes[row], sizeof sensor->echoes[row]);
    }
    moments_add(&sensor->moments, plan, scratch, count);
    if (count && sensor->moments.weight >= LEAST_ROWS)
        sensor_refit(sensor, order, scratch);
}

void sensor_next_period(struct sensor *sensor, size_t order)
{
    memmove(sensor->history, sensor->history + PERIOD, order * sizeof *sensor->history);
}

void sensor_transfer(struct sensor *sensor, size_t order, struct archive *archive)
{
    double *numbers[] = {&sensor->seen,     &sensor->origin, &sensor->spread,   &sensor->noise,
                         &sensor->low,      &sensor->high,   &sensor->wild_run, &sensor->last_read,
                         &sensor->same_run, &sensor->repeats};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        archive_doubles(archive, numbers[i], 1);
    archive_doubles(archive, sensor->history, order + PERIOD);
    archive_flags(archive, sensor->real, PERIOD);
    archive_flags(archive, sensor->usable, PERIOD);
    moments_transfer(&sensor->moments, archive);
    archive_doubles(archive, &sensor->age, 1);
    archive_doubles(archive, sensor->means, ECHOES);
    for (size_t row = 0; row < PERIOD; row++)
        archive_doubles(archive, sensor->echoes[row], ECHOES);
    archive_doubles(archive, sensor->echo_slopes, ECHOES);
    archive_doubles(archive, sensor->slopes, order);
    archive_doubles(archive, sensor->whitening, order * order);
}
