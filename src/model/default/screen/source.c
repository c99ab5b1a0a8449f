#include "model/default/screen/source.h"

#include <math.h>
#include <string.h>

enum { GIVEN = 1 + STEP }; /* the constant, the line and the curves */

#define RESIDUAL_REACH 4.0F /* standard deviations, at which a residual levels off */
#define SIZE_REACH 2.0F     /* the same for one that is squared */
#define ROUNDING 1e-5       /* of a sum of squares: what is left of a switch's curves */

void source_create(struct source *source, const struct dictionary *dictionary, struct arena *arena,
                   size_t size)
{
    *source = (struct source){.dictionary = dictionary};
    for (size_t i = 0; i < FEATURES; i++)
        source->features[i] = arena_take(arena, size, sizeof(float));
    source->ones = arena_take(arena, size, sizeof(float));
}

static void pad(float *series, size_t count)
{
    memset(series + count, 0, GAP * sizeof *series);
}

void source_set_rows(struct source *source, struct rows rows, size_t back)
{
    source->rows = rows;
    source->back = back;
    series_fill(source->ones, 1, back + rows.count);
    pad(source->ones, back + rows.count);
}

/* Gram and Schmidt's method, on the sums of products. */
static void orthogonalize(struct source *source, size_t length)
{
    const struct kernel *kernel = source->dictionary->kernel;
    const float *given[GIVEN] = {source->ones};
    double sums[GIVEN][GIVEN], parts[GIVEN][GIVEN] = {{1}}, squares[GIVEN] = {(double)length};
    memcpy((void *)(given + 1), (void *)source->features, STEP * sizeof *given);
    kernel->dots((struct series_list){given, GIVEN}, (struct series_list){given, GIVEN}, length, 0,
                 sums[0], GIVEN);
    double mixes[GIVEN][GIVEN] = {{1}};
    float weights[GIVEN][MOST_COMBINED] = {{0}};
    for (size_t i = 1; i < GIVEN; i++) {
        squares[i] = sums[i][i];
        mixes[i][i] = 1;
        for (size_t j = 0; j < i; j++) {
            double shared = sums[i][j];
            for (size_t k = 0; k < j; k++)
                shared -= parts[i][k] * parts[j][k] * squares[k];
            parts[i][j] = squares[j] > 0 ? shared / squares[j] : 0;
            squares[i] -= parts[i][j] * shared;
            for (size_t k = 0; k <= j; k++)
                mixes[i][k] -= parts[i][j] * mixes[j][k];
        }
        squares[i] = squares[i] > ROUNDING * sums[i][i] ? squares[i] : 0;
        for (size_t k = 0; k <= i && squares[i] > 0; k++)
            weights[k][i - 1] = (float)mixes[i][k];
    }
    kernel->combine_many(source->features, STEP, (struct series_list){given, GIVEN}, weights[0],
                         length);
}

void source_load(struct source *source, struct scaling node)
{
    const struct kernel *kernel = source->dictionary->kernel;
    const size_t length = source->back + source->rows.count;
    float *const *features = source->features;
    history_load(source->dictionary->history, kernel, &node, source->rows.first, source->back,
                 SIZE_MAX, length, features[LINE]);
    kernel->bumps(features[EVEN], features[ODD], features[LINE], length);
    kernel->times(features[NARROW_EVEN], features[EVEN], features[EVEN], length);
    kernel->times(features[NARROW_ODD], features[EVEN], features[ODD], length);
    if (node.is_switch) {
        features[EVEN][0] = features[ODD][0] = 0;
        switch_steps(features[LINE] + 1, features[LINE], length - 1, features[EVEN] + 1,
                     features[ODD] + 1);
    }
    features[STEP][0] = 0;
    kernel->combine(features[STEP] + 1,
                    (struct series_list){(const float *[]){features[LINE] + 1, features[LINE]}, 2},
                    (float[]){1, -1}, length - 1);
    for (size_t i = 0; i < FEATURES; i++)
        pad(features[i], length);
    orthogonalize(source, length);
}

static void standardize(const struct source *source, const float *series, size_t count, float *out)
{
    const struct kernel *kernel = source->dictionary->kernel;
    const double mean = kernel->inner(series, source->ones, count) / (double)count;
    const double variance = kernel->inner(series, series, count) / (double)count - mean * mean;
    const double scale = variance > 1e-30 ? 1 / sqrt(variance) : 0;
    kernel->combine(out, (struct series_list){(const float *[]){series, source->ones}, 2},
                    (float[]){(float)scale, (float)(-mean * scale)}, count);
    pad(out, count);
}

void source_response(const struct source *source, const float *residuals, size_t count,
                     bool of_size, float *response)
{
    const struct kernel *kernel = source->dictionary->kernel;
    standardize(source, residuals, count, response);
    kernel->squash(response, response, of_size ? SIZE_REACH : RESIDUAL_REACH, count);
    if (of_size)
        kernel->times(response, response, response, count);
    standardize(source, response, count, response);
}
