#include "model/monitor/baseline.h"

#include <math.h>
#include <string.h>

#define MEMORY_ROWS 8000.0
#define ERROR_ROWS 31.0    /* before an error is scored, */
#define CONSTANT_ROWS 48.0 /* before a value that has never moved is, */
#define LEVEL_ROWS 128.0   /* and before a level or a run is */
#define LEAST_SQUARE 1e-150

/* A real sensor's first rows show too little of its tails. So a usual square that rests on n rows
 * is multiplied by 1 + (FEW_ROWS / n)^2, and a level's also by FEW_SWINGS over its swings. */
#define FEW_ROWS 400.0
#define FEW_SWINGS 45.0

/* An error teaches at most so many standard deviations, so that rare bursts leave the scale alone:
 * at 4, five of the servers' events are lost. While there are few rows it may teach more, or a
 * sensor that is mostly held would take thousands of rows to learn the size of its steps. */
#define LARGEST_LESSON 2.8
#define FEW_LESSONS 1200.0

#define SETTLED_FIT 4.0    /* by which the squared errors fall when the first fits have settled */
#define DOUBTED_ROWS 200.0 /* with more, a refit after an incident opens a second one */
#define MOVED 2.0 /* standard deviations of the drift; beyond them, a new normal is re-centred */

/* For a sensor that has never rested or been missing; these open an incident after about 13 and
 * 18 rows. */
#define LEAST_REST 0.5
#define LEAST_SILENCE 0.7

/* The square of normal noise has a variance of 2, and a longer tail than a normal value. */
#define LEAST_ENERGY 3.0

#define JUMP_SHARE 0.6 /* of a jump's square that counts: errors have longer tails than means */

#define RECURRENCES 2.5   /* what a node has done three times in its memory is normal for it, */
#define ALIKE 16.0        /* unless its square is this many times that of the time before */
#define HUGE_SQUARE 400.0 /* a first fault above this is forgotten by the anomaly score too */

static void scale_sign(struct sums *sums, enum sign sign, double weight, double square)
{
    sums->rows[sign] *= weight;
    sums->squares[sign] *= weight * square;
    sums->fourths[sign] *= weight * square * square;
}

static void copy_sign(struct sums *sums, const struct sums *from, enum sign sign)
{
    sums->rows[sign] = from->rows[sign];
    sums->squares[sign] = from->squares[sign];
    sums->fourths[sign] = from->fourths[sign];
}

static void take_block(struct sums *sums, const struct sums *block)
{
    /* The errors of a model that has just begun say nothing about later ones. */
    for (enum sign sign = SIGN_ERROR; sign <= SIGN_RESIDUAL; sign++) {
        const double rows = sums->rows[sign], added = block->rows[sign];
        if (rows < LEVEL_ROWS && block->squares[sign] > 0 &&
            SETTLED_FIT * block->squares[sign] * rows < sums->squares[sign] * added) {
            copy_sign(sums, block, sign);
            scale_sign(sums, sign, rows / added, 1);
        }
    }
    for (size_t sign = 0; sign < SIGNS; sign++) {
        const double keep = 1 - block->rows[sign] * (1 / MEMORY_ROWS);
        sums->rows[sign] = keep * sums->rows[sign] + block->rows[sign];
        sums->squares[sign] = keep * sums->squares[sign] + block->squares[sign];
        sums->fourths[sign] = keep * sums->fourths[sign] + block->fourths[sign];
    }
    const double keep = 1 - block->rows[SIGN_LEVEL] * (1 / MEMORY_ROWS);
    sums->block_steps = keep * sums->block_steps + block->block_steps;
    sums->steps = keep * sums->steps + block->steps;
    sums->repeats = keep * sums->repeats + block->repeats;
    sums->grain = finer_grain(sums->grain, block->grain);
}

static void take_as_usual(struct baseline *baseline, const struct sums *block)
{
    const double rows = block->rows[SIGN_LEVEL];
    take_block(&baseline->usual, block);
    baseline->centre_rows += rows * (1 - baseline->centre_rows / MEMORY_ROWS);
    baseline->centre += rows > 0 ? block->level / baseline->centre_rows : 0;
}

void baseline_learn(struct baseline *baseline, bool is_normal)
{
    struct sums *latest = &baseline->blocks[1];
    if (latest->rows[SIGN_LEVEL] > 0) {
        const double mean = baseline->centre + latest->level / latest->rows[SIGN_LEVEL];
        latest->block_steps =
            baseline->all.rows[SIGN_LEVEL] > 0 ? pow(mean - baseline->block_mean, 2) : 0;
        baseline->block_mean = mean;
    }
    baseline->recurrences *= 1 - latest->rows[SIGN_SILENCE] / MEMORY_ROWS;
    take_block(&baseline->all, latest);
    /* While nothing is usual yet, there is nothing to wait for. */
    const bool is_early = baseline->usual.rows[SIGN_LEVEL] < CONSTANT_ROWS;
    if (is_normal || is_early)
        take_as_usual(baseline, &baseline->blocks[0]);
    if (is_early)
        take_as_usual(baseline, latest);
    baseline->blocks[0] = is_early ? (struct sums){0} : *latest;
    *latest = (struct sums){0};
}

/* For normal values both estimates agree. The second allows for an analyser that reports on every
 * fifth row, and for any other sensor whose large values are the rule. */
static double usual_square(const struct sums *sums, enum sign sign)
{
    return sums->squares[sign] > 0 ? larger(sums->squares[sign] / sums->rows[sign],
                                            sums->fourths[sign] / (3 * sums->squares[sign]))
                                   : 0;
}

/* The long fit has learned from a fault, so what is known of its residuals counts as so many rows.
 */
static void doubt_residuals(struct baseline *baseline, double rows)
{
    struct sums *usual = &baseline->usual;
    if (usual->rows[SIGN_RESIDUAL] > rows)
        scale_sign(usual, SIGN_RESIDUAL, rows / usual->rows[SIGN_RESIDUAL], 1);
}

/* Forgets the rows that are not usual. */
static void forget_fault(struct baseline *baseline)
{
    baseline->all = baseline->usual;
    memset(baseline->blocks, 0, sizeof baseline->blocks);
}

void baseline_recover(struct baseline *baseline, double peak)
{
    const bool is_first = peak > ALIKE * baseline->precedent;
    baseline->recurrences = is_first ? 1 : baseline->recurrences + 1;
    baseline->precedent = peak;
    if (baseline->recurrences > RECURRENCES) {
        baseline_learn(baseline, false);
        baseline->usual = baseline->all;
    } else if (is_first && peak > HUGE_SQUARE) {
        doubt_residuals(baseline, 0);
        forget_fault(baseline);
    } else {
        doubt_residuals(baseline, DOUBTED_ROWS);
    }
}

void baseline_settle(struct baseline *baseline)
{
    const struct sums before = baseline->usual;
    struct sums *usual = &baseline->usual;
    if (baseline_is_constant(baseline) && baseline->all.grain > 0) {
        *baseline = (struct baseline){.centre = baseline->block_mean};
        return;
    }
    /* The level keeps its spread about the new centre, grown as the errors have. */
    const double errors = usual_square(&before, SIGN_ERROR);
    const double growth =
        errors > 0 ? larger(usual_square(&baseline->all, SIGN_ERROR) / errors, 1) : 1;
    *usual = baseline->all;
    usual->block_steps = before.block_steps * growth;
    for (enum sign sign = SIGN_LEVEL; sign <= SIGN_DRIFT; sign++) {
        copy_sign(usual, &before, sign);
        scale_sign(usual, sign, 1, growth);
    }
    if (fabs(baseline->block_mean - baseline->centre) >
        MOVED * sqrt(usual_square(&before, SIGN_DRIFT))) {
        baseline->centre = baseline->block_mean;
        baseline->centre_rows = LEARNING_ROWS;
    }
    doubt_residuals(baseline, 0);
    forget_fault(baseline);
}

void baseline_retire(struct baseline *baseline)
{
    /* A silence is not counted again until the sensor is back, so it need not become usual. */
    copy_sign(&baseline->usual, &baseline->all, SIGN_REST);
    if (++baseline->recurrences > RECURRENCES)
        copy_sign(&baseline->usual, &baseline->all, SIGN_SILENCE);
    forget_fault(baseline);
}

static double doubt_of(double rows, double few)
{
    const double lack = few / (rows + 1);
    return 1 + lack * lack;
}

static double scale_of(bool is_known, double square)
{
    return is_known && square > LEAST_SQUARE ? 1 / square : 0;
}

static void find_scales(const struct sums *sums, double centre, double *scales)
{
    const double running = RUNNING_SHARE / (2 - RUNNING_SHARE); /* a running mean's variance */
    const double coarse = sums->grain * sums->grain / 4;
    const double least[SIGNS] = {coarse, coarse, running,    LEAST_ENERGY * running,
                                 coarse, coarse, LEAST_REST, LEAST_SILENCE};
    const double readings = sums->rows[SIGN_LEVEL], residuals = sums->rows[SIGN_RESIDUAL];
    const double swings = readings * sums->block_steps / (sums->squares[SIGN_DRIFT] + 1e-300);
    const double of_means = doubt_of(residuals, FEW_ROWS), of_runs = doubt_of(readings, FEW_ROWS),
                 of_levels = of_runs + FEW_SWINGS / (swings + 1);
    const double doubts[SIGNS] = {1, 1, of_means, of_means, of_levels, of_levels, of_runs, of_runs};
    for (enum sign sign = 0; sign < SIGNS; sign++) {
        const bool is_known = sign <= SIGN_ENERGY
                                  ? sums->rows[sign ? SIGN_RESIDUAL : sign] >= ERROR_ROWS
                                  : smaller(readings, sums->rows[sign]) >= LEVEL_ROWS;
        scales[sign] = scale_of(is_known && (sums->grain > 0 || sign == SIGN_SILENCE),
                                larger(usual_square(sums, sign), least[sign]) * doubts[sign]);
    }
    /* A constant is four standard deviations out when it has moved by more than its last digit. */
    if (sums->grain == 0 && readings >= CONSTANT_ROWS)
        scales[SIGN_LEVEL] = 1 / larger(pow(DIGIT_SHARE * centre / 4, 2),
                                        larger(usual_square(sums, SIGN_LEVEL), LEAST_SQUARE));
}

void baseline_scales(const struct baseline *baseline, struct scales *scales)
{
    find_scales(&baseline->usual, baseline->centre, scales->usual);
    find_scales(&baseline->all, baseline->centre, scales->all);
    scales->jump = JUMP_SHARE * scales->usual[SIGN_ERROR] /
                   doubt_of(baseline->usual.rows[SIGN_ERROR], FEW_ROWS);
    for (enum sign sign = SIGN_ERROR; sign <= SIGN_RESIDUAL; sign++) {
        const double most =
            LARGEST_LESSON * LARGEST_LESSON * doubt_of(baseline->all.rows[sign], FEW_LESSONS);
        scales->lessons[sign] = scales->all[sign] > 0 ? most / scales->all[sign] : 0;
    }
}
