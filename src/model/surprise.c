#include "model/surprise.h"

#include <math.h>

#define SETTLING_ROWS 32.0 /* residuals before a node is scored */
#define SCALE_MEMORY 500.0 /* rows */
#define BIAS_SHARE 0.25    /* of the newest residual in the bias */
#define LARGEST_SCORE 1000.0
#define LARGEST_LESSON 16.0 /* times the usual square, so that one spike does not deafen a node */
#define ROUNDING 1e-14      /* of the value: a residual this small is no surprise */

void surprise_create(struct surprise *surprise, const struct plan *plan)
{
    surprise->plan = plan;
    surprise->habits = arena_take(plan->arena, plan->settings->target_count, sizeof(struct habit));
}

/* An analyser that reports every fifth row has mostly tiny residuals, and large ones as a rule. */
static double usual_square(const struct habit *habit)
{
    return larger(habit->peak * (1.0 / 3), habit->square);
}

static void learn(struct habit *habit, double square)
{
    /* A spike in the first rows had nothing to be clipped against; start again after it. */
    if (habit->count < SETTLING_ROWS && square > 0 && square * 1e10 < habit->square)
        *habit = (struct habit){0};
    const double share = 1 / smaller(++habit->count, SCALE_MEMORY);
    habit->square += share * (square - habit->square);
    if (square > 0)
        habit->peak += (square - habit->peak) * (share * square / habit->square);
}

/* Returns the square of the node's score, or -1 while it settles. */
static double take_residual(struct habit *habit, double residual, bool frozen)
{
    const double usual = usual_square(habit), square = residual * residual;
    const bool clips = usual > 0 && habit->count >= SETTLING_ROWS / 2;
    const double clipped = clips ? smaller(square, LARGEST_LESSON * usual) : square;
    if (clips)
        habit->bias +=
            BIAS_SHARE * (copysign(sqrt(clipped / habit->square), residual) - habit->bias);
    const double score = larger(square > 0 ? square / usual : 0,
                                habit->bias * habit->bias * ((2 - BIAS_SHARE) / BIAS_SHARE));
    const bool settled = habit->count >= SETTLING_ROWS;
    if (!frozen)
        learn(habit, clipped);
    return settled ? score : -1;
}

void surprise_score(struct surprise *surprise, struct batch *batch)
{
    const struct settings *settings = surprise->plan->settings;
    for (size_t row = 0; row < batch->rows; row++) {
        double worst = -1;
        batch->culprits[row] = NONE;
        for (size_t target = 0; target < settings->target_count; target++) {
            double value = batch->values[row * settings->nodes + settings->targets[target]];
            double residual = value - batch->predictions[row * settings->target_count + target];
            if (isnan(residual))
                continue;
            double score = take_residual(&surprise->habits[target],
                                         fabs(residual) > ROUNDING * fabs(value) ? residual : 0,
                                         surprise->plan->mode.frozen);
            if (score > worst) {
                worst = score;
                batch->culprits[row] = target;
            }
        }
        batch->scores[row] = worst < 0 ? NAN : smaller(sqrt(worst), LARGEST_SCORE);
    }
}

void surprise_transfer(struct surprise *surprise, struct archive *archive)
{
    for (size_t target = 0; target < surprise->plan->settings->target_count; target++) {
        struct habit *habit = &surprise->habits[target];
        double *const numbers[] = {&habit->count, &habit->square, &habit->peak, &habit->bias};
        for (size_t i = 0; i < COUNT_OF(numbers); i++)
            archive_doubles(archive, numbers[i], 1);
    }
}
