#include "model/default/series/kind.h"

#include <math.h>

static void count_value(struct kind *kind, double read)
{
    if (kind->distinct == 0)
        kind->firsts[0] = kind->firsts[1] = read;
    else if (read == kind->firsts[0] || read == kind->firsts[1])
        return;
    if (kind->distinct++ == 1)
        kind->firsts[1] = read;
}

static double unwrap(struct kind *kind, double read, enum angle_sign sign)
{
    struct angle *angle = &kind->angle;
    if (sign == ANGLE_STRAY)
        return NAN;
    return angle->unwrapped =
               angle_near(angle, read, kind->gap > 0 ? angle->unwrapped : angle->centre);
}

static double signal_of(struct kind *kind, double read, enum angle_sign sign)
{
    struct offsets *offsets = &kind->offsets;
    if (kind->is == KIND_METER)
        return kind->gap > 0 ? meter_rise(&kind->meter, kind->last, read) / kind->gap : NAN;
    if (kind->is == KIND_ANGLE)
        return unwrap(kind, read, sign);
    if (offsets->are_taken > 0 && kind->gap == 0)
        offsets->current = read - offsets->level;
    return read - offsets->current;
}

static inline double convert(struct kind *kind, double read, bool starts)
{
    kind->gap = starts ? 0 : kind->gap;
    if (isnan(read)) {
        kind->gap += kind->gap > 0;
        return NAN;
    }
    if (kind->distinct < 3)
        count_value(kind, read);
    if (kind->gap > 0)
        meter_watch(&kind->meter, kind->last, read);
    const double before = kind->angle.last;
    const enum angle_sign sign = angle_watch(&kind->angle, read, kind->gap > 0,
                                             kind->is == KIND_ANGLE && kind->told == KIND_AUTO);
    if (sign == ANGLE_SHOWN && kind->is == KIND_AUTO && kind->offsets.are_taken == 0) {
        kind->is = KIND_ANGLE;
        kind->angle.unwrapped = before;
    }
    const double signal = signal_of(kind, read, sign);
    kind->last = read;
    kind->gap = 1;
    return signal;
}

void kind_convert(struct kind *kind, const struct lesson *lesson, size_t nodes, size_t node)
{
    struct kind now = *kind;
    for (size_t row = 0, at = node; row < lesson->rows; row++, at += nodes)
        lesson->signals[at] = convert(&now, lesson->inputs[at], lesson->starts[row]);
    *kind = now;
}

/* A switch stays between its two values, and a meter does not fall. NaN stays NaN. */
static double bounded(const struct kind *kind, double forecast)
{
    const double *firsts = kind->firsts;
    if (kind->is == KIND_SWITCH && kind->distinct < 3 && !isnan(forecast))
        return clamp(forecast, smaller(firsts[0], firsts[1]), larger(firsts[0], firsts[1]));
    return kind->is == KIND_METER && forecast < 0 ? 0 : forecast;
}

static double prediction_of(const struct kind *kind, double forecast)
{
    if (kind->is == KIND_ANGLE)
        return angle_on_scale(&kind->angle, forecast);
    if (kind->is != KIND_METER)
        return forecast + kind->offsets.current;
    /* A meter that has fallen silent is not followed further than it has ever risen. */
    return kind->last + forecast +
           clamp(forecast * (kind->gap - 1), 0, larger(kind->meter.risen, 0));
}

void kind_restore(struct kind kind, const struct lesson *lesson, const struct settings *settings,
                  size_t target)
{
    for (size_t row = 0; row < lesson->rows; row++) {
        const size_t in = row * settings->nodes + settings->targets[target],
                     out = row * settings->target_count + target;
        double *signal = &lesson->signals[in], *forecast = &lesson->forecasts[out],
               *expected = &lesson->expected[out];
        *forecast = bounded(&kind, *forecast);
        lesson->predictions[out] = prediction_of(&kind, *forecast);
        convert(&kind, lesson->inputs[in], lesson->starts[row]);
        if (kind.is == KIND_ANGLE) {
            const double centre = kind.angle.centre;
            *signal = isnan(*signal) ? lesson->inputs[in]
                                     : angle_near(&kind.angle, lesson->inputs[in], centre);
            const double near = isnan(*signal) ? centre : *signal;
            *forecast = angle_near(&kind.angle, *forecast, near);
            *expected = angle_near(&kind.angle, *expected, near);
        } else if (kind.is != KIND_METER) {
            *signal = lesson->inputs[in];
            *forecast += kind.offsets.current;
            *expected += kind.offsets.current;
        }
    }
}

struct treatment kind_treatment(const struct kind *kind)
{
    return (struct treatment){
        .kind = kind->is == KIND_AUTO ? KIND_LEVEL : (enum signal_kind)kind->is,
        .is_told = kind->told != KIND_AUTO,
        .period = kind->is == KIND_ANGLE ? kind->angle.period : 0,
        .interval = (size_t)clamp(kind->sampling.interval, 0, MAX_REACH),
        .is_interpolated = kind->sampling.is_interpolated > 0,
        .has_offsets = kind->offsets.are_taken > 0,
        .has_stopped = kind->stops > 0,
        .skipped = (uint64_t)clamp(kind->startup.rows, 0, 1e18),
        .skipped_value = kind->startup.value,
    };
}

static bool is_kind(double number)
{
    return number >= 0 && number < KIND_COUNT && number == floor(number);
}

void kind_transfer(struct kind *kind, struct archive *archive)
{
    archive_record(archive, kind, sizeof *kind);
    archive->failed |= !is_kind(kind->is) || !is_kind(kind->stored) || !is_kind(kind->told);
}
