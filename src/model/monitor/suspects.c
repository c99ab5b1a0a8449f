#include "model/monitor/suspects.h"

#include <stdlib.h>

#define LARGEST_SQUARE 1e12
#define OUT 2.0 /* standard deviations: a root mean square above this is out of the ordinary */

/* How far a constant has moved says nothing, so all that have are equal, and the first one wins. */
#define CONSTANT_SCORE 100.0

/* A cause shows before its effects: a first sign on the last row loses this share of the score. */
#define LATENESS 0.5

/* The model has seen no source beyond the first level, and cannot tell where that puts a target.
 * It may be the second times as far out, as a lasting step passes a lag that damps noise. */
#define UNSEEN 8.0
#define FURTHER 4.0

/* Residuals find the water network's faults, and levels the web shop's. */
#define RESIDUAL_WEIGHT 0.8

#define RECENT_SHARE 0.125 /* with squares up to */
#define RECENT_SQUARE 25.0 /* this, `recent` is ordinary 16 rows after a fault */

#define ONE_SIDED 0.6  /* the least `side`, as a share of `levels`, of a level that has moved */
#define NOISY_ROWS 8.0 /* fewer are a jump */
#define ROUGHER 1.5    /* the least growth of a noisy sensor's steps */

/* A sensor that is mostly held has shown few values, so its last digit is added to their spread. */
static double with_last_digit(const struct baseline *baseline, double scale)
{
    const double held = baseline->usual.repeats / (baseline->usual.rows[SIGN_LEVEL] + 1);
    return scale / (1 + scale * pow(DIGIT_SHARE * baseline->centre * held * held, 2));
}

void tally_begin(struct tally *tally, const struct signs *signs, double earlier)
{
    const struct baseline *baseline = &signs->baseline;
    const struct sums *usual = &baseline->usual;
    const double *scales = signs->scales.usual;
    const bool is_constant = baseline_is_constant(baseline);
    *tally = (struct tally){
        .usual = {baseline->centre,
                  is_constant ? scales[SIGN_LEVEL] : with_last_digit(baseline, scales[SIGN_LEVEL]),
                  with_last_digit(baseline, scales[SIGN_RESIDUAL]),
                  usual->steps > 0 ? usual->rows[SIGN_LEVEL] / usual->steps : 0, is_constant},
        .onset = earlier,
        .has_shown = earlier > 0,
        .furthest = baseline->centre};
}

static double scaled(double size, double scale)
{
    return isnan(size) ? 0 : smaller(size * size * scale, LARGEST_SQUARE);
}

/* Returns the larger square of its level and its residual. */
static double add_reading(struct tally *tally, double value, double error)
{
    if (isnan(value))
        return 0;
    const double distance = value - tally->usual.centre;
    const double level = scaled(distance, tally->usual.level_scale),
                 residual = scaled(error, tally->usual.residual_scale);
    if (tally->readings++ > 0)
        tally->steps += scaled(value - tally->last, tally->usual.step_scale);
    tally->levels += level;
    tally->residuals += residual;
    tally->shift += level * distance;
    tally->side += copysign(level, distance);
    tally->last = value;
    if (fabs(distance) > fabs(tally->furthest - tally->usual.centre))
        tally->furthest = value;
    if (fabs(error) > fabs(tally->worst_residual)) {
        tally->worst_value = value;
        tally->worst_residual = error;
    }
    return larger(level, residual);
}

void tally_add(struct tally *tally, const struct targets *targets, size_t target)
{
    const struct reading *reading = &targets->readings[target];
    const double largest =
        larger(add_reading(tally, reading->observation.value, reading->observation.residual),
               larger(reading->rest, reading->silence));
    tally->rows++;
    if (reading->largest > targets->knee * targets->knee)
        tally->has_shown = 1;
    tally->onset += tally->has_shown == 0;
    tally->rests += reading->rest;
    tally->silences += reading->silence;
    tally->recent += RECENT_SHARE * (smaller(largest, RECENT_SQUARE) - tally->recent);
}

void tally_add_earlier(struct tally *tally, const struct signs *signs)
{
    const struct running *running = &signs->running;
    if (running->has_read > 0 && running->silence == 0)
        add_reading(tally, running->last - running->step, running->residuals[1]);
}

bool tally_can_judge(const struct tally *tally)
{
    return tally->usual.level_scale > 0 || tally->usual.residual_scale > 0;
}

bool tally_is_out(const struct tally *tally)
{
    return tally->recent > OUT * OUT;
}

static double root_mean(double squares, double count)
{
    return count > 0 ? sqrt(squares / count) : 0;
}

static double level_of(const struct tally *tally)
{
    return root_mean(tally->levels, tally->readings);
}

static double residual_of(const struct tally *tally)
{
    return root_mean(tally->residuals, tally->readings);
}

/* The level of the source that is furthest out; 0 if none is. */
static double source_level(const struct targets *targets, const struct tally *tallies,
                           size_t target)
{
    double most = 0;
    for (size_t source = 0; source < targets->count; source++)
        if (level_of(&tallies[source]) > larger(most, OUT) && drives(targets, source, target))
            most = level_of(&tallies[source]);
    return most;
}

/* The level, or its weighted geometric mean with the residual where that is larger. A target whose
 * source is out too is a victim, and answers only for its residual; where that cannot be trusted,
 * it ranks below the source. */
static double size_of(const struct tally *tally, double source)
{
    const double level = level_of(tally), residual = residual_of(tally);
    if (tally->usual.is_constant > 0)
        return smaller(level, CONSTANT_SCORE);
    const double size =
        pow(larger(level, 1), 1 - RESIDUAL_WEIGHT) * pow(larger(level, residual), RESIDUAL_WEIGHT);
    const double own = source > 0 ? smaller(size, residual) : size;
    return source > UNSEEN && level < FURTHER * source ? smaller(own, source / 2) : own;
}

static struct suspect suspect_of(const struct tally *tally, double source, double rows)
{
    const double level = level_of(tally), size = size_of(tally, source),
                 rest = root_mean(tally->rests, tally->rows),
                 silence = root_mean(tally->silences, tally->rows);
    const double centre = tally->usual.centre, plainest = larger(level, OUT);
    const double score =
        larger(size, larger(rest, silence)) * (1 - LATENESS * smaller(tally->onset / rows, 1));
    if (tally->readings == 0 || silence > larger(rest, plainest))
        return (struct suspect){0, score, SYMPTOM_SILENT, NAN, centre};
    if (rest > plainest)
        return (struct suspect){0, score, SYMPTOM_STUCK, tally->last, centre};

    const bool is_rough =
        tally->readings >= NOISY_ROWS && root_mean(tally->steps, tally->readings) > ROUGHER;
    const bool is_one_sided = fabs(tally->side) >= ONE_SIDED * tally->levels;
    const bool has_moved = is_one_sided && level > OUT;
    if (!has_moved && is_rough)
        return (struct suspect){0, score, SYMPTOM_NOISY, tally->furthest, centre};
    if (!has_moved && residual_of(tally) > larger(level, ROUGHER))
        return (struct suspect){0, score, SYMPTOM_UNEXPECTED, tally->worst_value,
                                tally->worst_value - tally->worst_residual};
    if (!is_one_sided && level > OUT)
        return (struct suspect){0, score, SYMPTOM_NOISY, tally->furthest, centre};
    const double value =
        tally->levels > 0 ? centre + tally->shift / tally->levels : tally->furthest;
    return (struct suspect){0, score, value < centre ? SYMPTOM_LOW : SYMPTOM_HIGH, value, centre};
}

static int by_blame(const void *first, const void *second)
{
    const struct suspect *a = first, *b = second;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    return (a->target > b->target) - (a->target < b->target);
}

size_t suspects_rank(const struct targets *targets, const struct tally *tallies, double rows,
                     struct suspect *suspects)
{
    size_t count = 0;
    for (size_t target = 0; target < targets->count; target++) {
        if (!(tallies[target].rows > 0))
            continue;
        struct suspect *suspect = &suspects[count++];
        *suspect = suspect_of(&tallies[target], source_level(targets, tallies, target), rows);
        suspect->target = target;
        suspect->score = larger(suspect->score, 0);
    }
    qsort(suspects, count, sizeof *suspects, by_blame);
    return count;
}
