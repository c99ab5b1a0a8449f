#include "model/shortlist/predict.h"

#include "model/shortlist/graph.h"

#include <math.h>
#include <string.h>

enum { RUN = LESSON_ROWS + 2 * SERIES_PAD }; /* floats in one of a lesson's series */

/* The step is STEP_SCALE / (rows + STEP_DELAY), close to a running mean, down to LEAST_STEP. */
#define STEP_SCALE 1.4
#define STEP_DELAY 40.0
#define LEAST_STEP 1e-3
#define NOISE_SHARE (1.0 / 128) /* of the newest square in the recent noise */
#define LARGEST_ERROR 4.0       /* standard deviations; no row may do more */
#define LARGEST_HARM 2.0        /* that one row may add to a CUSUM */
#define UNREST_RISE 1.35        /* the rise in the noise that the CUSUM looks for */
#define LINGER_KEEP 0.9         /* of the sums that tell whether errors come in runs, */
#define LINGER_DOUBT 30.0       /* and the rows of usual noise that are added to them */

/* The terms' sum and each driver's part of it, for the rows of a lesson. */
struct effects {
    float total[RUN];
    float of[MOST_DRIVERS][RUN];
};

static void sum_terms(const struct target *target, struct workshop *shop, struct span_of_rows rows,
                      struct effects *effects)
{
    const struct kernel *kernel = shop->loom.kernel;
    float *columns[MAX_ORDER + LIST_COLUMNS], weights[MAX_ORDER + LIST_COLUMNS];
    size_t starts[MOST_TERMS + 1] = {0};
    shop->loom.habits = target->habits;
    for (size_t i = 0; i < target->term_count; i++) {
        starts[i + 1] = starts[i] + target->terms[i].size;
        for (size_t column = starts[i]; column < starts[i + 1]; column++)
            columns[column] = shop->series + column * RUN;
        term_columns(&shop->loom, &target->terms[i], rows, columns + starts[i]);
    }
    kernel->combine(effects->total,
                    (struct series_list){(const float *const *)columns, starts[target->term_count]},
                    target->weights, rows.count);
    for (size_t driver = 0; driver < target->driver_count; driver++) {
        const float *own[MAX_ORDER + LIST_COLUMNS];
        size_t count = 0;
        for (size_t i = 0; i < target->term_count; i++) {
            if (!term_carries(&target->terms[i], target->drivers[driver].source))
                continue;
            for (size_t column = starts[i]; column < starts[i + 1]; column++, count++) {
                own[count] = columns[column];
                weights[count] = target->weights[column];
            }
        }
        kernel->combine(effects->of[driver], (struct series_list){own, count}, weights, rows.count);
    }
}

/* Without a branch, which a CUSUM at rest would mispredict on every other row. */
static inline double positive_part(double x)
{
    return (x + fabs(x)) / 2;
}

/* One row's update. `shares` are the drivers' effects about their means, before their gains. */
static void learn(const struct settings *settings, struct target *target, const double *shares,
                  double error, uint64_t row)
{
    const double noise = larger(target->recent_noise, target->noise / 4);
    const double limit = LARGEST_ERROR * LARGEST_ERROR * noise;
    const double square = smaller(error * error, limit), precision = 1 / noise;
    if (square == limit)
        error = copysign(sqrt(limit), error);
    const double rows = target->fitted_rows + (double)(target->learned - target->reviewed);
    const double step = settings->step > 0               ? settings->step
                        : rows * LEAST_STEP < STEP_SCALE ? STEP_SCALE / (rows + STEP_DELAY)
                                                         : LEAST_STEP;
    double energy = noise, drift = error;
    for (size_t i = 0; i < target->driver_count; i++) {
        energy += shares[i] * shares[i];
        drift += (target->drivers[i].gain - 1) * shares[i];
    }
    const double pull = step * error / energy;
    for (size_t i = 0; i < target->driver_count; i++) {
        struct driver *driver = &target->drivers[i];
        /* The log-likelihood of the row without the driver, over that with it as it was fitted. */
        const double harm = -shares[i] * (drift + shares[i] / 2) * precision;
        driver->loss_since += (row - driver->loss_since) * (driver->loss == 0);
        driver->loss = positive_part(driver->loss + positive_part(harm + LARGEST_HARM) -
                                     positive_part(harm - LARGEST_HARM) - LARGEST_HARM);
        /* A gradient step on the block's size, and then the group lasso's shrinkage. */
        driver->gain = larger(driver->gain + pull * shares[i] - step * settings->lambda, 0);
    }
    target->constant += step * error;
    target->recent_noise += NOISE_SHARE * (square - target->recent_noise);

    const double surplus = square / target->noise;
    target->excess += surplus - 1;
    target->unrest_since += (row - target->unrest_since) * (target->unrest == 0);
    target->unrest = positive_part(
        target->unrest + (smaller(surplus, 9) * (1 - 1 / UNREST_RISE) - log(UNREST_RISE)) / 2);
}

/* When the plant leaves the range that the fit has seen, errors come in runs, long before a review
 * can mend them. This is the part of the last error to expect again. */
static double lingering_error(const struct target *target)
{
    const double share =
        target->error_product / (target->error_square + LINGER_DOUBT * target->noise + 1e-300);
    return smaller(positive_part(share), 1) * target->last_error;
}

static void note_error(struct target *target, double error)
{
    target->error_square =
        LINGER_KEEP * target->error_square + target->last_error * target->last_error;
    target->error_product = LINGER_KEEP * target->error_product + target->last_error * error;
    target->last_error = error;
}

void predict_target(const struct shortlist *model, size_t index, struct workshop *shop)
{
    const struct settings *settings = model->plan->settings;
    const struct lesson *lesson = model->lesson;
    const struct history *history = &model->history;
    struct target *target = &model->targets[index];
    const struct span_of_rows rows = {history->end - lesson->rows, lesson->rows};
    const double *values = history_values(history, target->node, rows.first);
    const unsigned char *sound = history_sound(history, target->node, rows.first);
    const struct sensor *sensor = &model->sensors[target->node];
    const bool is_fitted = target->term_count > 0, frozen = model->plan->mode.frozen;
    const double unit = is_fitted ? 1 / target->gauge.scale : 0;
    struct effects effects;
    sum_terms(target, shop, rows, &effects);

    for (size_t i = 0; i < rows.count; i++) {
        const uint64_t row = rows.first + i;
        const bool has_past = lesson->lagged[i] && sensor->seen > 0 && (double)row > sensor->begins;
        double shares[MOST_DRIVERS], step = effects.total[i] + target->constant;
        for (size_t j = 0; j < target->driver_count; j++) {
            shares[j] = effects.of[j][i] - target->drivers[j].mean;
            step += (target->drivers[j].gain - 1) * shares[j];
        }
        lesson->predictions[i * settings->target_count + index] =
            has_past ? *(values + i - 1) + (step + (frozen ? 0 : lingering_error(target))) * unit
                     : NAN;
        const bool counts = has_past && sound[i],
                   compares = counts && is_fitted && *(sound + i - 1);
        const double error =
            compares ? (values[i] - *(values + i - 1)) * target->gauge.scale - step : 0;
        target->residuals[row % RESIDUAL_ROWS] = (float)clamp(error, -1e6, 1e6);
        note_error(target, target->residuals[row % RESIDUAL_ROWS]);
        if (compares && !frozen)
            learn(settings, target, shares, error, row);
        target->learned += counts;
        if (lesson->norms)
            shortlist_norms(model, index, lesson_norms(lesson, settings, i, index));
    }
}
