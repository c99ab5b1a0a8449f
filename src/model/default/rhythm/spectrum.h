/* A node's steps by frequency, each against the usual power near it. */
#ifndef MODEL_DEFAULT_SPECTRUM_H
#define MODEL_DEFAULT_SPECTRUM_H

#include "kernel/transform.h"
#include "model/default/series/history.h"

enum { SPECTRUM_POINTS = 4096 };

struct spectrum {
    struct transform transform;
    size_t points;      /* a power of two */
    float *steps;       /* [points]: clipped and tapered */
    double *power;      /* [points / 2] */
    double *background; /* [points / 2] */
};

void spectrum_create(struct spectrum *spectrum, const struct plan *plan);

/* Writes the series of a node's steps over `stride` rows each, clipped, in units of their RMS. The
 * last ends at the latest row. False if the node does not move. */
bool spectrum_steps(const struct history *history, size_t node, size_t stride, size_t count,
                    float *steps);

/* Sets the steps, the power and the background, or returns false as above. */
bool spectrum_take(struct spectrum *spectrum, const struct history *history, size_t node,
                   size_t stride, size_t points);

#endif
