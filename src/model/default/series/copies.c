#include "model/default/series/copies.h"

#include "base/random.h"

#include <math.h>

enum {
    CHECKED_ROWS = 512,
    LEAST_MOVES = 12, /* two columns that rest together, or switch once together, are no copies */
    LEAST_COUNTED = 12,
};

#define STEP_TOLERANCE 3e-3 /* of a copy's steps, for one that was computed less exactly */
#define MOST_ROUNDING 0.1   /* of its spread: coarser values agree by chance */
#define SIGNATURE_GAP 0.25  /* that a copy's rounding may leave */
#define COUNTING_SHARE 0.9  /* of the rows, on which a counter takes its usual step */

/* The largest power of ten of which all values are multiples. */
static double grain_of(const double *values, size_t count, double spread)
{
    double grain = pow(10, floor(log10(spread)));
    for (size_t i = 0; i < count && grain > 1e-9 * spread;) {
        const double units = values[i] / grain;
        if (fabs(units) < 1e9 &&
            fabs(units - (double)(int64_t)(units + copysign(0.5, units))) < 1e-4)
            i++;
        else
            grain /= 10;
    }
    return grain;
}

static struct signature sign(const double *values, size_t count,
                             const float (*weights)[SIGNATURE_SIZE])
{
    struct signature signature = {.mean = 0};
    double squares = 0, steps = 0;
    for (size_t i = 0; i < count; i++)
        signature.mean += values[i] - values[0];
    signature.mean = values[0] + signature.mean / (double)count;
    for (size_t i = 0; i < count; i++) {
        const double offset = values[i] - signature.mean, step = i ? values[i] - values[i - 1] : 0;
        for (size_t k = 0; k < SIGNATURE_SIZE; k++)
            signature.sums[k] += weights[i][k] * offset;
        squares += offset * offset;
        steps += step * step;
        signature.moves += step != 0;
    }
    if (!(squares > 0))
        return (struct signature){.moves = 0};
    for (size_t k = 0; k < SIGNATURE_SIZE; k++)
        signature.sums[k] /= sqrt(squares);
    signature.spread = sqrt(squares / (double)count);
    signature.step_size = sqrt(steps / (double)count);
    signature.grain = NAN; /* until it is needed */
    return signature;
}

/* 1 or -1 if the signatures are alike but for that sign; else 0. */
static double likeness(const struct signature *a, const struct signature *b)
{
    double same = 0, opposite = 0;
    for (size_t k = 0; k < SIGNATURE_SIZE; k++) {
        same = larger(fabs(a->sums[k] - b->sums[k]), same);
        opposite = larger(fabs(a->sums[k] + b->sums[k]), opposite);
    }
    return smaller(same, opposite) > SIGNATURE_GAP ? 0 : same < opposite ? 1 : -1;
}

/* True if one is a straight line of the other, to within their rounding, wherever both are sound.
 */
static bool is_copy(const struct history *history, struct rows rows, const size_t *nodes,
                    struct signature *signatures)
{
    struct signature *a = &signatures[nodes[0]], *b = &signatures[nodes[1]];
    const double sign = a->moves && b->moves ? likeness(a, b) : 0;
    if (sign == 0)
        return false;
    double rounding = 0;
    for (size_t i = 0; i < 2; i++) {
        struct signature *signature = &signatures[nodes[i]];
        if (isnan(signature->grain))
            signature->grain = grain_of(history_values(history, nodes[i], rows.first), rows.count,
                                        signature->spread);
        rounding += signature->grain / signature->spread;
    }
    const double tolerance =
        STEP_TOLERANCE * a->step_size / a->spread + (rounding < MOST_ROUNDING ? rounding : 0);
    size_t strays = 0, compared = 0;
    for (uint64_t row = rows.first; row < history->end && 50 * strays <= rows.count; row++) {
        if (!*history_sound(history, nodes[0], row) || !*history_sound(history, nodes[1], row))
            continue;
        compared++;
        strays += fabs((*history_values(history, nodes[0], row) - a->mean) / a->spread -
                       sign * (*history_values(history, nodes[1], row) - b->mean) / b->spread) >
                  tolerance;
    }
    return 50 * strays <= compared && compared >= LEAST_MOVES;
}

/* A row number or a clock: nearly every step is the same. It may start again, or skip. */
static bool counts(const double *values, size_t count)
{
    double usual = 0;
    size_t votes = 0, same = 0;
    for (size_t i = 1; i < count; i++) { /* Boyer and Moore's majority vote */
        const double now = values[i] - values[i - 1];
        usual = votes ? usual : now;
        votes = fabs(now - usual) <= 1e-6 * fabs(usual) ? votes + 1 : votes - 1;
    }
    for (size_t i = 1; i < count; i++)
        same += fabs(values[i] - values[i - 1] - usual) <= 1e-6 * fabs(usual);
    return usual != 0 && count > LEAST_COUNTED &&
           (double)same >= COUNTING_SHARE * (double)(count - 1);
}

bool copies_find(struct sensor *sensors, const struct history *history,
                 const struct settings *settings, struct signature *signatures)
{
    const struct rows rows = history_latest(history, CHECKED_ROWS);
    struct random random = {1};
    float weights[CHECKED_ROWS][SIGNATURE_SIZE] = {{0}};
    for (size_t i = 0; i < rows.count * SIGNATURE_SIZE; i++)
        weights[i / SIGNATURE_SIZE][i % SIGNATURE_SIZE] = random_bits(&random) >> 63 ? 1 : -1;
    bool changed = false;
    for (size_t node = 0; node < history->nodes; node++) {
        struct sensor *sensor = &sensors[node];
        const struct sensor before = *sensor;
        const double *values = history_values(history, node, rows.first);
        const enum node_kind kind = settings_kind(settings, node);
        signatures[node] = sign(values, rows.count, (const float(*)[SIGNATURE_SIZE])weights);
        sensor->is_no_sensor =
            kind == NODE_NO_SENSOR || (kind == NODE_UNTOLD && counts(values, rows.count));
        /* A copy stays one while it rests, but only a lively one becomes one. */
        const bool is_lively = signatures[node].moves >= LEAST_MOVES;
        size_t original = before.copy_of > 0 && !is_lively ? (size_t)before.copy_of - 1 : 0;
        const size_t end = is_lively ? node : before.copy_of > 0 ? original + 1 : 0;
        while (original < end && signatures[node].moves &&
               (sensor_is_muted(&sensors[original]) ||
                !is_copy(history, rows, (size_t[]){original, node}, signatures)))
            original++;
        sensor->copy_of = original < end && sensor->is_no_sensor == 0 ? (double)(original + 1) : 0;
        changed |= sensor->copy_of != before.copy_of || sensor->is_no_sensor != before.is_no_sensor;
    }
    return changed;
}
