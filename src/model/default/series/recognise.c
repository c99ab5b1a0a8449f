#include "model/default/series/recognise.h"

#include <math.h>

enum {
    EAGER_ROWS = 1024,    /* of a node, during which each block looks for a start-up */
    BEGINNING_ROWS = 256, /* a later start may as well be a fault, and stays news */
    SWITCH_ROWS = 64,
};

/* Of their size. Two values that are closer are a level that flickers in its last digit. */
#define SWITCH_GAP 0.1

/* A node's kept rows, while they are rewritten. */
struct past {
    struct sensor *sensor;
    struct history *history;
    size_t node;
    double memory;
};

static bool is_converted(double kind)
{
    return kind == KIND_METER || kind == KIND_ANGLE;
}

static bool is_switch(const struct sensor *sensor)
{
    const double *firsts = sensor->kind.firsts;
    const double low = smaller(firsts[0], firsts[1]), high = larger(firsts[0], firsts[1]);
    return sensor->kind.distinct == 2 && sensor->seen >= SWITCH_ROWS && sensor->low >= low &&
           sensor->high <= high && high - low > SWITCH_GAP * larger(high, -low);
}

static enum signal_kind judge(struct sensor *sensor)
{
    struct kind *kind = &sensor->kind;
    const bool is_meter = meter_judge(&kind->meter, kind->is == KIND_METER);
    if (kind->told != KIND_AUTO)
        return (enum signal_kind)kind->told;
    if (is_meter && (sensor->is_no_sensor == 0 || kind->is == KIND_METER))
        return KIND_METER;
    if (kind->is == KIND_ANGLE && angle_is_possible(&kind->angle) && kind->angle.near > 0)
        return KIND_ANGLE;
    return is_switch(sensor) ? KIND_SWITCH : KIND_AUTO;
}

static void take_rates(const struct past *past, struct rows rows, double *values)
{
    double last = NAN, gap = 1;
    for (size_t i = 0; i < rows.count; i++) {
        const double read = values[i];
        last = history_age(past->history, rows.first + i) ? last : NAN;
        values[i] = meter_rise(&past->sensor->kind.meter, last, read) / gap;
        gap = isnan(read) ? gap + 1 : 1;
        last = isnan(read) ? last : read;
    }
}

/* Backwards, so that the latest value stays as it is. */
static void unwrap(const struct angle *angle, size_t count, double *values)
{
    double next = angle->unwrapped;
    for (size_t i = count; i--;)
        if (!isnan(values[i]))
            next = values[i] = angle_near(angle, values[i], next);
}

static bool has_jump(const struct past *past)
{
    const struct rows rows = history_latest(past->history, SIZE_MAX);
    const double *values = history_values(past->history, past->node, rows.first);
    for (size_t i = 1; i < rows.count; i++)
        if (fabs(values[i] - values[i - 1]) > past->sensor->kind.angle.period / 2)
            return true;
    return false;
}

/* Brings the stored signal in line with the kind. True if that has made it another. */
static bool convert_past(const struct past *past)
{
    struct kind *kind = &past->sensor->kind;
    const double was = kind->stored;
    kind->stored = kind->is;
    if (was == kind->is || (!is_converted(was) && !is_converted(kind->is)) ||
        past->sensor->seen == 0 || !past->history->end ||
        (kind->is == KIND_ANGLE && !is_converted(was) && !has_jump(past)))
        return false;
    const struct rows rows = sensor_recall(past->history, past->node, 0);
    double *values = history_values(past->history, past->node, rows.first);
    if (kind->is == KIND_METER) {
        take_rates(past, rows, values);
    } else if (!is_converted(was)) {
        unwrap(&kind->angle, rows.count, values);
    } else { /* the readings are lost, but for the last */
        for (size_t i = 0; i < rows.count; i++)
            values[i] = i + 1 < rows.count ? NAN : kind->last;
    }
    kind->offsets = (struct offsets){0};
    kind->sampling = (struct sampling){0};
    sensor_replay(past->sensor, past->history, past->node, past->memory);
    kind->angle.centre = angle_on_scale(&kind->angle, past->sensor->mean);
    return true;
}

static struct startup startup_of(const struct past *past, bool is_thorough)
{
    struct sensor *sensor = past->sensor;
    const uint64_t first = (uint64_t)clamp(sensor->begins, 0, 1e18);
    const bool has_counted = sensor->kind.counts > sensor->is_no_sensor;
    sensor->kind.counts = sensor->is_no_sensor;
    if (has_counted && sensor->kind.startup.rows == 0)
        return startup_of_counter(past->history, past->node, first);
    return sensor->variance > 0 && (is_thorough || sensor->seen <= EAGER_ROWS)
               ? startup_find(past->history, past->node, first)
               : (struct startup){0, 0};
}

static bool skip(const struct past *past, struct startup startup)
{
    struct sensor *sensor = past->sensor;
    if (startup.rows == 0)
        return false;
    sensor->kind.startup = startup;
    sensor_recall(past->history, past->node, (uint64_t)startup.rows);
    sensor_replay(sensor, past->history, past->node, past->memory);
    return true;
}

static bool take_offsets(const struct past *past)
{
    struct sensor *sensor = past->sensor;
    if (sensor->kind.is != KIND_AUTO || sensor->kind.offsets.are_taken > 0 ||
        sensor->is_no_sensor > 0 || !offsets_show(past->history, past->node))
        return false;
    sensor->kind.offsets = (struct offsets){1, sensor->mean, 0, 0};
    offsets_centre(&sensor->kind.offsets, past->history, past->node);
    sensor_recall(past->history, past->node, 0);
    sensor_replay(sensor, past->history, past->node, past->memory);
    return true;
}

struct revision recognise(struct sensor *sensor, struct history *history, size_t node,
                          struct occasion occasion)
{
    const struct past past = {sensor, history, node, occasion.memory};
    struct kind *kind = &sensor->kind;
    struct revision revision = {false, false, 0};
    if (kind->offsets.are_taken > 0) {
        revision.shift = offsets_centre(&kind->offsets, history, node);
        sensor->last_read -= revision.shift;
    }
    sensor_learn(sensor, history, node, occasion.fresh, occasion.memory);
    kind->is = judge(sensor);
    revision.is_new = revision.is_unusual = convert_past(&past);
    if (kind->is != KIND_ANGLE)
        kind->angle.centre = sensor->mean;
    if (skip(&past, startup_of(&past, occasion.is_thorough))) {
        revision.is_new = true;
        revision.is_unusual |= kind->startup.rows <= BEGINNING_ROWS;
    }
    if (occasion.is_thorough || offsets_are_due(history, occasion.fresh))
        revision.is_new |= take_offsets(&past);
    if (occasion.is_thorough)
        kind->sampling = sampling_find(history, node, kind->sampling);
    if (kind->is == KIND_LEVEL || kind->is == KIND_SWITCH || sensor->is_no_sensor > 0)
        kind->sampling.interval = kind->sampling.is_interpolated = 0;
    return revision;
}

bool recognise_told(struct sensor *sensor, struct history *history, size_t node,
                    struct told_kind told, double memory)
{
    struct kind *kind = &sensor->kind;
    if (kind->told == (double)told.kind && kind->angle.given == told.period)
        return false;
    const bool had_offsets = kind->offsets.are_taken > 0 && history->end;
    if (kind->angle.given != told.period) {
        kind->angle = (struct angle){.given = told.period};
        if (sensor->seen > 0)
            angle_watch(&kind->angle, kind->last, false, false);
    }
    kind->told = told.kind;
    if (told.kind == KIND_AUTO) {
        kind->is = is_converted(kind->is) ? kind->is : KIND_AUTO;
        return false;
    }
    if (kind->is != KIND_ANGLE)
        kind->angle.unwrapped = kind->last;
    kind->is = told.kind;
    kind->offsets = (struct offsets){0};
    return convert_past(&(struct past){sensor, history, node, memory}) || had_offsets;
}
