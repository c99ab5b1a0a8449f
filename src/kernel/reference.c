#include "kernel/reference.h"

#include <math.h>

static void make_features(const struct reference *reference, const double *row)
{
    const size_t half = reference->frequency_count;
    const double scale = 1 / sqrt((double)half);
    double *z = reference->features;
    for (size_t lag = 1; lag <= reference->order; lag++) {
        const double *past = row - lag * reference->nodes;
        for (size_t source = 0; source < reference->nodes; source++, z += 2 * half) {
            for (size_t i = 0; i < half; i++) {
                z[i] = scale * sin(reference->frequencies[i] * past[source]);
                z[half + i] = scale * cos(reference->frequencies[i] * past[source]);
            }
        }
    }
}

/* Returns the new norm. */
static double update_block(double *weights, const double *z, size_t width, double gain,
                           double threshold)
{
    double energy = 0;
    for (size_t i = 0; i < width; i++) {
        weights[i] += gain * z[i];
        energy += weights[i] * weights[i];
    }
    const double norm = sqrt(energy), shrink = norm > threshold ? 1 - threshold / norm : 0;
    for (size_t i = 0; i < width; i++)
        weights[i] *= shrink;
    return norm * shrink;
}

void reference_step(const struct reference *reference, const double *row, double *predictions)
{
    const size_t width = 2 * reference->frequency_count;
    const size_t blocks = reference->nodes * reference->order;
    make_features(reference, row);
    for (size_t target = 0; target < reference->nodes; target++) {
        double *weights = reference->weights + target * blocks * width;
        double prediction = 0;
        for (size_t i = 0; i < blocks * width; i++)
            prediction += weights[i] * reference->features[i];
        predictions[target] = prediction;
        for (size_t block = 0; block < blocks; block++)
            reference->norms[target * blocks + block] = update_block(
                weights + block * width, reference->features + block * width, width,
                reference->step * (row[target] - prediction), reference->step * reference->lambda);
    }
}
