#include "model/default/forecast/blend.h"

#include <math.h>
#include <string.h>

enum { SOLVING_ROWS = 16 };

#define CORRECTION_MEMORY 1000.0 /* rows */
#define CORRECTION_PRIOR 4.0     /* rows' worth of belief that there is nothing to correct */
#define LOSS_MEMORY 64.0         /* rows */
#define RANGE_MARGIN 0.1         /* of the range so far, by which a prediction may leave it */

static double held_in_range(const struct blend *blend, double last, double step)
{
    const double margin = RANGE_MARGIN * (blend->high - blend->low);
    return clamp(
        clamp(step, smaller(blend->low - margin - last, 0), larger(blend->high + margin - last, 0)),
        -blend->largest_step, blend->largest_step);
}

double blend_predict(struct blend *blend, double last, double step)
{
    double corrected = blend->parts[MODEL_STEP] = blend->inputs[0] =
        held_in_range(blend, last, step);
    for (size_t i = 0; i < BLEND_INPUTS; i++)
        corrected += blend->weights[i] * blend->inputs[i];
    blend->parts[CORRECTED_STEP] = held_in_range(blend, last, corrected);
    const double *losses = blend->losses;
    const double least =
        smaller(losses[NO_STEP], smaller(losses[MODEL_STEP], losses[CORRECTED_STEP]));
    double sum = 0, total = 0;
    for (size_t i = 0; i < BLEND_PARTS; i++) {
        /* The fourth power leaves a part with twice the loss a sixteenth of the weight. */
        const double ratio = losses[i] > least ? least / losses[i] : 1,
                     weight = ratio * ratio * (ratio * ratio);
        sum += weight * blend->parts[i];
        total += weight;
    }
    return sum / total;
}

/* Ridge regression, by Gaussian elimination. */
static void solve(struct blend *blend)
{
    double cells[BLEND_INPUTS + 1][BLEND_INPUTS];
    const double ridge = CORRECTION_PRIOR / smaller(blend->rows, CORRECTION_MEMORY);
    memcpy(cells, blend->products, sizeof cells);
    for (size_t i = 0; i < BLEND_INPUTS; i++)
        cells[i][i] *= 1 + ridge;
    for (size_t k = 0; k < BLEND_INPUTS; k++) {
        const double inverse = cells[k][k] > 1e-290 ? 1 / cells[k][k] : 0;
        for (size_t i = k + 1; i <= BLEND_INPUTS; i++) {
            const double factor = cells[i][k] *= inverse;
            for (size_t j = k + 1; j < BLEND_INPUTS; j++)
                cells[i][j] -= factor * cells[k][j];
        }
    }
    for (size_t k = BLEND_INPUTS; k--;) {
        blend->weights[k] = cells[BLEND_INPUTS][k];
        for (size_t i = k + 1; i < BLEND_INPUTS; i++)
            blend->weights[k] -= cells[i][k] * blend->weights[i];
    }
    for (size_t i = 0; i <= BLEND_INPUTS; i++)
        for (size_t j = 0; j < BLEND_INPUTS; j++)
            blend->products[i][j] *= 1 - SOLVING_ROWS / CORRECTION_MEMORY;
}

static void learn(struct blend *blend, double value, double step)
{
    const double *inputs = blend->inputs, error = step - blend->parts[MODEL_STEP];
    blend->low = blend->rows > 0 ? smaller(blend->low, value) : value;
    blend->high = blend->rows > 0 ? larger(blend->high, value) : value;
    blend->largest_step = larger(blend->largest_step, fabs(step));
    for (size_t i = 0; i < BLEND_PARTS; i++)
        blend->losses[i] =
            (1 - 1 / LOSS_MEMORY) * blend->losses[i] + pow(step - blend->parts[i], 2);
    for (size_t i = 0; i <= BLEND_INPUTS; i++) {
        const double factor = i < BLEND_INPUTS ? inputs[i] : error;
        for (size_t j = 0; j < BLEND_INPUTS; j++)
            blend->products[i][j] += factor * inputs[j];
    }
    if ((uint64_t)clamp(++blend->rows, 0, 1e18) % SOLVING_ROWS == 0)
        solve(blend);
}

static void shift(struct blend *blend, double error, double step)
{
    double *inputs = blend->inputs;
    inputs[2] = inputs[1];
    inputs[1] = error;
    inputs[4] = inputs[3];
    inputs[3] = step;
}

void blend_update(struct blend *blend, double last, double value, bool learns)
{
    if (learns)
        learn(blend, value, value - last);
    shift(blend, value - last - blend->parts[MODEL_STEP], value - last);
}

void blend_skip(struct blend *blend)
{
    shift(blend, 0, 0);
}
