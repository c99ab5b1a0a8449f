/* The first stages of the default mode, filled from a series, for testing the later ones alone. */
#ifndef TESTS_SUPPORT_STAGES_H
#define TESTS_SUPPORT_STAGES_H

#include "model/default/features/design.h"
#include "model/default/series/sensor.h"
#include "support/series.h"

struct stages {
    struct settings settings;
    struct arena arena;
    struct plan plan;
    struct history history;
    struct sensor sensors[MOST_NODES];
    struct basis basis;
    struct dictionary dictionary;
    struct rows rows; /* all of them */
};

/* A new recording starts at the row `second_recording`, unless that is 0. */
struct stages *stages_create(const struct series *series, size_t second_recording);

/* Frees the series too. */
void stages_free(struct stages *stages, struct series *series);

/* Leaves a node's values as they are. */
static inline struct scaling unscaled(size_t node)
{
    return (struct scaling){node, 0, 1};
}

/* Zeroed and padded; it goes with the stages. */
float *stages_floats(struct stages *stages, size_t count);

#endif
