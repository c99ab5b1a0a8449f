/* The Fourier features of one source, centred, whitened, and with their straight-line part taken
 * out. A weight's norm is then the RMS of its effect, and all weights learn at one rate. */
#ifndef MODEL_GATED_BASIS_H
#define MODEL_GATED_BASIS_H

#include "model/gated/sensor.h"

struct basis {
    struct moments moments; /* of the standardized value, then its sines, then its cosines */
    double *whitening;      /* [features][features + 1] */
};

/* The doubles of a basis's arrays, and of the scratch that its functions need. */
size_t basis_size(const struct settings *settings);
size_t basis_scratch_size(const struct settings *settings);

/* Lays a basis out in zeroed memory, and returns where it ends. */
double *basis_place(struct basis *basis, const struct settings *settings, double *memory);

/* For each of values[count], count <= PERIOD: the features, followed by their sum of squares.
 * The results are `stride` floats apart. */
void basis_features(const struct basis *basis, const struct sensor *sensor, const struct plan *plan,
                    const double *values, size_t count, float *features, size_t stride,
                    double *scratch);

/* Learns the period's values, after the sensor's review; `refit` also renews the whitening. */
void basis_review(struct basis *basis, const struct sensor *sensor, const struct plan *plan,
                  bool refit, double *scratch);

void basis_transfer(struct basis *basis, const struct settings *settings, struct archive *archive);

#endif
