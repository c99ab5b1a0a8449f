#include "model/gated/copies.h"

#include "base/random.h"

#include <math.h>

enum { PERIODS_PER_CHECK = 4 };

#define TOLERANCE 3e-3 /* allows for a copy that was rounded */
#define FADING 0.9     /* from one check to the next */

void copies_create(struct copies *copies, const struct plan *plan)
{
    const size_t nodes = copies->nodes = plan->settings->nodes;
    copies->signatures = arena_take(plan->arena, nodes, sizeof *copies->signatures);
    copies->unit = arena_take(plan->arena, SIGNATURE_SIZE * nodes, sizeof *copies->unit);
    copies->original = arena_take(plan->arena, nodes, sizeof *copies->original);
    copies->muted = arena_take(plan->arena, nodes, sizeof *copies->muted);
    for (size_t node = 0; node < nodes && !plan->arena->failed; node++)
        copies->original[node] = NONE;
}

static bool alike(const struct copies *copies, size_t a, size_t b)
{
    for (size_t i = 0; i < SIGNATURE_SIZE; i++) {
        const double *unit = copies->unit + i * copies->nodes;
        if (!(fabs(unit[a] - unit[b]) < TOLERANCE))
            return false;
    }
    return true;
}

static void compare(struct copies *copies)
{
    for (size_t node = 0; node < copies->nodes; node++) {
        struct signature *signature = &copies->signatures[node];
        /* A negated copy gets the same sign; a constant gets NaN, which is like nothing. */
        double scale = signature->energy > 0 ? 1 / sqrt(signature->energy) : NAN;
        scale = copysign(scale, signature->sums[0]);
        for (size_t i = 0; i < SIGNATURE_SIZE; i++) {
            copies->unit[i * copies->nodes + node] = signature->sums[i] * scale;
            signature->sums[i] *= FADING;
        }
        signature->energy *= FADING * FADING;

        size_t earlier = 0;
        while (earlier < node && !alike(copies, earlier, node))
            earlier++;
        copies->muted[node] = earlier < node;
        copies->original[node] = earlier < node ? earlier : NONE;
    }
}

void copies_review(struct copies *copies, const struct sensor *sensors, size_t order,
                   uint64_t period)
{
    struct random random = {period};
    double weights[PERIOD][SIGNATURE_SIZE];
    for (size_t row = 0; row < PERIOD; row++)
        for (size_t i = 0; i < SIGNATURE_SIZE; i++)
            weights[row][i] = (random_uniform(&random) - 0.5) * sqrt(12);
    for (size_t node = 0; node < copies->nodes; node++) {
        struct signature signature = copies->signatures[node];
        const double *values = sensors[node].history + order;
        for (size_t row = 1; row < PERIOD; row++) {
            if (!sensors[node].real[row] || !sensors[node].real[row - 1])
                continue;
            double increment = values[row] - values[row - 1];
            for (size_t i = 0; i < SIGNATURE_SIZE; i++)
                signature.sums[i] += weights[row][i] * increment;
            signature.energy += increment * increment;
        }
        copies->signatures[node] = signature;
    }
    if (period % PERIODS_PER_CHECK == 1)
        compare(copies);
}

void copies_transfer(struct copies *copies, struct archive *archive)
{
    for (size_t node = 0; node < copies->nodes; node++) {
        archive_doubles(archive, copies->signatures[node].sums, SIGNATURE_SIZE);
        archive_doubles(archive, &copies->signatures[node].energy, 1);
        size_t from_one = copies->original[node] + 1;
        archive_size(archive, &from_one, node);
        copies->original[node] = from_one - 1;
        copies->muted[node] = from_one > 0;
    }
}
