#include "model/monitor/signs.h"

#include <math.h>
#include <string.h>

#define MEMORY_ROWS 8000.0
#define SETTLING_ROWS 32.0 /* before a residual is scored, */
#define LEVEL_ROWS 128.0   /* and before a level or a rest is */
#define ROUNDING 1e-14     /* of the value: a residual this small is no surprise */

#define RUNNING_SHARE (1.0 / 16) /* of the newest row in a running mean, */
#define RUNNING_VARIANCE \
    (RUNNING_SHARE / (2 - RUNNING_SHARE)) /* whose variance is this much of a row's */

/* In standard deviations: the most that a row adds to the running means, so that a spike is not
 * taken for a lasting fault; and the most that it teaches, so that it does not deafen the node. */
#define LARGEST_PUSH 3.5
#define LARGEST_DRIFT 12.0
#define LARGEST_LESSON 8.0

#define FAR 4.0 /* standard deviations */

#define LEAST_REST 2.0 /* rows, for a sensor that has never repeated itself */
#define FEW_SWINGS \
    60.0 /* a level that has swung only this often may have shown half of its variance */
#define FEW_ROWS 150.0 /* the same for the rows behind a running mean */

static inline double add(struct signs *signs, enum sign sign, double size)
{
    struct sums *block = &signs->blocks[1];
    const double square = size * size, scaled = square * signs->scales[sign];
    const bool is_wild = sign != SIGN_REST && scaled > LARGEST_LESSON * LARGEST_LESSON;
    const double lesson = is_wild && sign == SIGN_RESIDUAL
                              ? square * (LARGEST_LESSON * LARGEST_LESSON / scaled)
                              : square;
    block->rows[sign]++;
    block->squares[sign] += lesson;
    block->fourths[sign] += lesson * lesson;
    return square;
}

static inline double held_within(double x, double scale, double reach)
{
    return x * x * scale > reach * reach ? copysign(reach / sqrt(scale), x) : x;
}

static void read_level(struct signs *signs, double value, double *squares)
{
    if (signs->readings++ == 0)
        signs->centre = signs->last = signs->low = signs->high = value;
    signs->low = smaller(value, signs->low);
    signs->high = larger(value, signs->high);
    const double step = signs->is_fresh > 0 ? 0 : fabs(value - signs->last),
                 distance = value - signs->centre;
    if (step > 0 && (step < signs->grain || signs->grain == 0))
        signs->grain = step;
    /* Wind and rain may rest at zero, and humidity at 100, for as long as they like. */
    const bool may_rest = signs->is_fresh > 0 || value == signs->low || value == signs->high;
    signs->rest = step > 0 || may_rest ? 0 : signs->rest + 1;
    /* The median of three rows. */
    const double level = clamp(distance, smaller(signs->distances[0], signs->distances[1]),
                               larger(signs->distances[0], signs->distances[1]));
    signs->distances[1] = signs->distances[0];
    signs->distances[0] = distance;
    signs->drift += RUNNING_SHARE *
                    (held_within(level, signs->scales[SIGN_LEVEL], LARGEST_DRIFT) - signs->drift);
    signs->blocks[1].level += level;
    signs->last = value;
    signs->is_fresh = 0;
    squares[SIGN_LEVEL] = add(signs, SIGN_LEVEL, level);
    squares[SIGN_DRIFT] = add(signs, SIGN_DRIFT, signs->drift);
    squares[SIGN_REST] = add(signs, SIGN_REST, signs->rest);
}

static void read_residual(struct signs *signs, double residual, double *squares)
{
    const double scale = signs->scales[SIGN_RESIDUAL];
    squares[SIGN_RESIDUAL] = add(signs, SIGN_RESIDUAL, residual);
    if (!(scale > 0))
        return;
    const double push = clamp(residual * sqrt(scale), -LARGEST_PUSH, LARGEST_PUSH);
    signs->bias += RUNNING_SHARE * (push - signs->bias);
    signs->energy += RUNNING_SHARE * (push * push - 1 - signs->energy);
    squares[SIGN_BIAS] = add(signs, SIGN_BIAS, signs->bias);
    squares[SIGN_ENERGY] = add(signs, SIGN_ENERGY, larger(signs->energy, 0));
}

struct reading signs_read(struct signs *signs, double value, double residual, double knee)
{
    double squares[SIGNS] = {0};
    struct reading reading = {0, 0, -1};
    const bool compares = signs->has_last > 0 && !isnan(residual) && signs->excused == 0;
    signs->excused -= signs->excused > 0;
    signs->has_last = !isnan(value);
    if (isnan(value))
        return reading;
    read_level(signs, value, squares);
    if (compares)
        read_residual(signs, fabs(residual) > ROUNDING * fabs(value) ? residual : 0, squares);
    if (compares && signs->eased[SIGN_RESIDUAL] > 0)
        reading.eased = squares[SIGN_RESIDUAL] * signs->eased[SIGN_RESIDUAL];
    for (size_t sign = SIGN_BIAS; sign < SIGNS; sign++) {
        const double square = squares[sign] * signs->scales[sign];
        reading.largest = larger(square, reading.largest);
        if (square > knee * knee)
            reading.excess += log(square / (knee * knee)) / 2;
        if (reading.eased >= 0)
            reading.eased = larger(squares[sign] * signs->eased[sign], reading.eased);
    }
    return reading;
}

bool signs_are_far_from(const struct signs *signs, double value)
{
    return pow(value - signs->centre, 2) * signs->scales[SIGN_LEVEL] > FAR * FAR;
}

void signs_start_recording(struct signs *signs)
{
    signs->has_last = signs->bias = signs->energy = signs->drift = signs->rest = 0;
    signs->distances[0] = signs->distances[1] = 0;
    signs->is_fresh = 1;
}

static void take_block(struct sums *sums, const struct sums *block)
{
    for (size_t sign = 0; sign < SIGNS; sign++) {
        /* The first rows had nothing to be held against; start again after a wild one. */
        const bool was_wild = sign == SIGN_RESIDUAL && block->squares[sign] > 0 &&
                              block->squares[sign] * 1e10 < sums->squares[sign] &&
                              sums->rows[sign] < LEVEL_ROWS;
        const double keep = was_wild ? 0 : 1 - block->rows[sign] / MEMORY_ROWS;
        sums->rows[sign] = keep * sums->rows[sign] + block->rows[sign];
        sums->squares[sign] = keep * sums->squares[sign] + block->squares[sign];
        sums->fourths[sign] = keep * sums->fourths[sign] + block->fourths[sign];
    }
    sums->steps += block->steps - sums->steps * block->rows[SIGN_LEVEL] / MEMORY_ROWS;
}

/* For normal values both estimates agree. The second allows for an analyser that reports on every
 * fifth row, and for any other sensor whose large values are the rule. */
static double usual_square(const struct sums *sums, enum sign sign)
{
    return sums->squares[sign] > 0 ? larger(sums->squares[sign] / sums->rows[sign],
                                            sums->fourths[sign] / (3 * sums->squares[sign]))
                                   : 0;
}

static void find_scales(const struct signs *signs, const struct sums *usual, double *scales)
{
    const double coarse = signs->grain * signs->grain / 4;
    const double least[SIGNS] = {coarse, RUNNING_VARIANCE, 2 * RUNNING_VARIANCE,
                                 coarse, coarse,           LEAST_REST * LEAST_REST};
    const double swings =
        usual->rows[SIGN_LEVEL] * usual->steps / (usual->squares[SIGN_DRIFT] + 1e-300);
    for (enum sign sign = 0; sign < SIGNS; sign++) {
        const bool is_level = sign == SIGN_LEVEL || sign == SIGN_DRIFT;
        const double rows = usual->rows[sign <= SIGN_ENERGY ? SIGN_RESIDUAL : sign];
        const double doubt = sign == SIGN_RESIDUAL ? 1
                                                   : 1 + FEW_ROWS / (rows + 1) +
                                                         (is_level ? FEW_SWINGS / (swings + 1) : 0);
        const double square = larger(usual_square(usual, sign), least[sign]) * doubt;
        const bool is_known = rows >= (sign <= SIGN_ENERGY ? SETTLING_ROWS - 1 : LEVEL_ROWS);
        scales[sign] = is_known && square > 1e-150 && signs->grain > 0 ? 1 / square : 0;
    }
}

static void set_scales(struct signs *signs)
{
    find_scales(signs, &signs->usual, signs->scales);
    find_scales(signs, &signs->all, signs->eased);
}

void signs_learn(struct signs *signs, bool is_normal)
{
    struct sums *latest = &signs->blocks[1];
    if (latest->rows[SIGN_LEVEL] > 0) {
        const double mean = signs->centre + latest->level / latest->rows[SIGN_LEVEL];
        latest->steps =
            signs->readings > latest->rows[SIGN_LEVEL] ? pow(mean - signs->block_mean, 2) : 0;
        signs->block_mean = mean;
    }
    /* While nothing is usual yet, there is nothing to wait for. */
    const bool is_early = signs->usual.rows[SIGN_RESIDUAL] < SETTLING_ROWS;
    for (struct sums *block = signs->blocks; block < signs->blocks + 1 + is_early; block++) {
        take_block(&signs->all, block);
        if ((is_normal || is_early) && block->rows[SIGN_LEVEL] > 0) {
            take_block(&signs->usual, block);
            signs->centre += block->level / signs->usual.rows[SIGN_LEVEL];
        }
        *block = (struct sums){0};
    }
    signs->blocks[0] = signs->blocks[1];
    signs->blocks[1] = (struct sums){0};
    signs->recurrences *= 1 - signs->blocks[0].rows[SIGN_LEVEL] / MEMORY_ROWS;
    set_scales(signs);
}

void signs_accept(struct signs *signs, bool lasts)
{
    const struct sums before = signs->usual;
    signs->usual = signs->all;
    signs->recurrences = 0;
    if (lasts) {
        const double spread = usual_square(&before, SIGN_RESIDUAL);
        const double growth =
            spread > 0 ? larger(usual_square(&signs->all, SIGN_RESIDUAL) / spread, 1) : 1;
        for (size_t sign = SIGN_LEVEL; sign <= SIGN_DRIFT; sign++) {
            signs->usual.rows[sign] = before.rows[sign];
            signs->usual.squares[sign] = before.squares[sign] * growth;
            signs->usual.fourths[sign] = before.fourths[sign] * growth * growth;
        }
        signs->all = signs->usual;
        signs->centre = signs->last;
        memset(signs->blocks, 0, sizeof signs->blocks);
        signs->bias = signs->energy = signs->drift = signs->rest = 0;
        signs->distances[0] = signs->distances[1] = 0;
    }
    set_scales(signs);
}

void signs_accept_rest(struct signs *signs)
{
    signs->usual.rows[SIGN_REST] = signs->all.rows[SIGN_REST];
    signs->usual.squares[SIGN_REST] = signs->all.squares[SIGN_REST];
    signs->usual.fourths[SIGN_REST] = signs->all.fourths[SIGN_REST];
    set_scales(signs);
}

void signs_transfer(struct signs *signs, struct archive *archive)
{
    if (archive->version > 1) {
        archive_record(archive, signs, sizeof *signs);
        return;
    }
    /* Version 1 knew the residuals alone: their count, mean square, fourth moment over that, and
     * running mean. */
    double old[4] = {0};
    archive_doubles(archive, old, COUNT_OF(old));
    const double rows = smaller(old[0], MEMORY_ROWS);
    signs->usual.rows[SIGN_RESIDUAL] = rows;
    signs->usual.squares[SIGN_RESIDUAL] = rows * old[1];
    signs->usual.fourths[SIGN_RESIDUAL] = rows * old[1] * old[2];
    signs->all = signs->usual;
    signs->grain = sqrt(larger(old[1], 0));
    signs->has_last = 1;
    set_scales(signs);
}
