#include "model/default/series/sensor.h"

#include "base/order.h"

#include <math.h>

#define WILD_AT 10.0        /* standard deviations */
#define STUCK_AFTER 8.0     /* repeats, of a sensor that */
#define SELDOM_REPEATS 0.1  /* repeats a smaller share of its readings than this */
#define REPEAT_MEMORY 256.0 /* rows */

static bool is_stuck(struct sensor *sensor, double value)
{
    const bool same = value == sensor->last_read;
    sensor->same_run = same ? sensor->same_run + 1 : 0;
    sensor->last_read = value;
    if (sensor->same_run > STUCK_AFTER && sensor->repeats < SELDOM_REPEATS)
        return true;
    const double share = sensor->seen < REPEAT_MEMORY ? 1 / sensor->seen : 1 / REPEAT_MEMORY;
    sensor->repeats += (same - sensor->repeats) * share;
    return false;
}

/* A value far from the last one and outside all earlier ones counts as missing. If more follow it
 * was a true step, and they are let in by quickly widening stages. */
static double tame(struct sensor *sensor, double value, double last, double reach)
{
    if ((value >= sensor->low && value <= sensor->high) || !(reach > 0) ||
        fabs(value - last) <= reach) {
        sensor->wild_run = 0;
        return value;
    }
    if (sensor->wild_run++ == 0)
        return NAN;
    reach *= pow(4, sensor->wild_run - 2);
    return clamp(value, last - reach, last + reach);
}

/* What stands in for a missing value: the last one, drawn toward the mean as is usual. */
static double stand_in(const struct sensor *sensor, double last)
{
    const double pull = sensor->variance > 0 ? sensor->roughness / (2 * sensor->variance) : 0;
    return last + clamp(pull, 0, 1) * (sensor->mean - last);
}

/* The readings are `stride` apart, and may be the rows' own values. */
static void clean(struct sensor *sensor, struct history *history, size_t node, struct rows rows,
                  const double *readings, size_t stride, const bool *stopped)
{
    const uint64_t first = rows.first;
    double *values = history_values(history, node, first);
    unsigned char *sound = history_sound(history, node, first);
    struct sensor now = *sensor;
    const double reach = WILD_AT * sqrt(now.variance);
    double last = first > history_latest(history, SIZE_MAX).first ? values[-1] : 0;
    for (size_t i = 0; i < rows.count; i++) {
        const double read = readings[i * stride];
        double value = NAN;
        bool stuck = false;
        if (read == 0 && stopped[i] && now.seen > 0) {
            now.kind.stops++;
        } else if (!isnan(read)) {
            if (now.seen++ == 0) {
                now.low = now.high = now.mean = read;
                now.last_read = read + 1 + fabs(read);
                now.begins = (double)(first + i);
                for (double *old = history_values(history, node, history->first); old < values + i;)
                    *old++ = read;
            }
            stuck = is_stuck(&now, read);
            value = tame(&now, read, last, reach);
        }
        sound[i] = value == read && !stuck;
        values[i] = last = isnan(value) ? stand_in(&now, last) : value;
        now.low = smaller(now.low, last);
        now.high = larger(now.high, last);
    }
    *sensor = now;
}

void sensor_convert(struct sensor *sensor, const struct lesson *lesson, size_t nodes, size_t node)
{
    sensor->before = sensor->kind;
    kind_convert(&sensor->kind, lesson, nodes, node);
}

void sensor_read(struct sensor *sensor, struct history *history, size_t node,
                 const struct lesson *lesson, const bool *stopped)
{
    clean(sensor, history, node, (struct rows){history->end - lesson->rows, lesson->rows},
          lesson->signals + node, history->nodes, stopped);
}

/* The first values had nothing to be tamed against, so they are held against their median. */
static void tame_first_rows(struct sensor *sensor, struct history *history, size_t node,
                            struct rows rows)
{
    double *values = history_values(history, node, rows.first), sorted[BLOCK_ROWS];
    unsigned char *sound = history_sound(history, node, rows.first);
    size_t count = 0;
    for (size_t i = 0; i < rows.count; i++)
        if (sound[i])
            sorted[count++] = values[i];
    if (!count)
        return;
    const double median = sensor->mean = order_statistic(sorted, count, count / 2);
    for (size_t i = 0; i < count; i++)
        sorted[i] = fabs(sorted[i] - median);
    const double reach = 5 * WILD_AT * order_statistic(sorted, count, count * 3 / 4);
    if (!(reach > 0))
        return;
    sensor->low = sensor->high = median;
    for (uint64_t row = history->first; row < rows.first + rows.count; row++) {
        double *value = history_values(history, node, row);
        if (fabs(*value - median) > reach) {
            *value = median;
            *history_sound(history, node, row) = 0;
        }
        sensor->low = smaller(sensor->low, *value);
        sensor->high = larger(sensor->high, *value);
    }
}

static void learn(struct sensor *sensor, struct history *history, size_t node, struct rows rows,
                  double memory)
{
    if (!(sensor->weight > 0))
        tame_first_rows(sensor, history, node, rows);
    const double *values = history_values(history, node, rows.first);
    const unsigned char *sound = history_sound(history, node, rows.first);
    /* Sums of differences from the mean keep a constant exact, and a large offset harmless. */
    double added = 0, sum = 0, squares = 0, steps = 0;
    double last = rows.first > history_latest(history, SIZE_MAX).first ? values[-1] : values[0];
    for (size_t i = 0; i < rows.count; i++) {
        last = i ? values[i - 1] : last;
        if (!sound[i])
            continue;
        added++;
        sum += values[i] - sensor->mean;
        squares += (values[i] - sensor->mean) * (values[i] - sensor->mean);
        steps += (values[i] - last) * (values[i] - last);
    }
    if (!(added > 0))
        return;
    const double old = sensor->weight * larger(1 - added / memory, 0);
    sensor->weight = old + added;
    const double shift = sum / sensor->weight;
    sensor->mean += shift;
    sensor->variance =
        larger((old * sensor->variance + squares) / sensor->weight - shift * shift, 0);
    sensor->roughness = (old * sensor->roughness + steps) / sensor->weight;
}

void sensor_learn(struct sensor *sensor, struct history *history, size_t node, size_t count,
                  double memory)
{
    learn(sensor, history, node, history_latest(history, count), memory);
}

struct rows sensor_recall(struct history *history, size_t node, uint64_t first)
{
    const struct rows rows = history_latest(history, SIZE_MAX);
    double *values = history_values(history, node, rows.first), last = NAN;
    const unsigned char *sound = history_sound(history, node, rows.first);
    /* A stuck reading is not sound, but was read. */
    for (size_t i = 0; i < rows.count; i++)
        last = values[i] =
            rows.first + i >= first && (sound[i] || values[i] == last) ? values[i] : NAN;
    return rows;
}

void sensor_replay(struct sensor *sensor, struct history *history, size_t node, double memory)
{
    *sensor = (struct sensor){
        .copy_of = sensor->copy_of, .is_no_sensor = sensor->is_no_sensor, .kind = sensor->kind};
    for (uint64_t row = history_latest(history, SIZE_MAX).first; row < history->end;) {
        const struct rows rows = {row, (size_t)smaller((double)(history->end - row), BLOCK_ROWS)};
        clean(sensor, history, node, rows, history_values(history, node, row), 1,
              (bool[BLOCK_ROWS]){false});
        learn(sensor, history, node, rows, memory);
        row += rows.count;
    }
}

struct scaling sensor_scaling(const struct sensor *sensor, size_t node)
{
    return (struct scaling){node, sensor->mean,
                            sensor->variance > 0 ? 1 / sqrt(sensor->variance) : 0,
                            sensor->kind.is == KIND_SWITCH};
}

void sensor_transfer(struct sensor *sensor, size_t node, struct archive *archive)
{
    archive_record(archive, sensor, offsetof(struct sensor, kind));
    if (archive->version > 2)
        kind_transfer(&sensor->kind, archive);
    archive->failed |= !(sensor->copy_of >= 0 && sensor->copy_of <= (double)node);
}
