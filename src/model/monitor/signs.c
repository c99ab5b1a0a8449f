#include "model/monitor/signs.h"

#include <math.h>

#define ROUNDING 1e-14 /* of the value: an error this small is no surprise */
#define STRAIGHT 0.01  /* of a step: the next is the same if it differs by less */
#define LARGEST_SQUARE 1e12
#define LARGEST_EXCESS 5.5 /* of one sign: 250 knees */

/* In standard deviations: the most that a row adds to the running means, so that a spike is not
 * taken for a lasting fault. */
#define LARGEST_PUSH 3.2
#define LARGEST_DRIFT 12.0

/* Anti-windup: a running mean stops at so many knees, and so is back 15 rows after any fault. */
#define WINDUP 2.2

/* A level beyond LARGEST_DRIFT speaks for itself, and stays in the model's inputs. So the errors
 * are excused for as long again as it lasted, within these bounds. */
#define LEAST_EXCUSE 96.0
#define MOST_EXCUSE 256.0

/* A jump counts only from this share of the level's variance. The errors of a smooth or
 * interpolated sensor are so small that each of its corners would count. */
#define LEAST_JUMP 0.25

#define FAR 4.0 /* standard deviations */

static inline double held_within(double x, double scale, double reach)
{
    return x * x * scale > reach * reach ? copysign(reach / sqrt(scale), x) : x;
}

static inline double running_mean(double mean, double x, double scale, double knee)
{
    return held_within(mean + RUNNING_SHARE * (x - mean), scale, WINDUP * knee);
}

static inline double add(struct signs *signs, enum sign sign, double square)
{
    const double most = sign <= SIGN_RESIDUAL ? signs->scales.lessons[sign] : 0;
    baseline_add(&signs->baseline, sign, most > 0 ? smaller(square, most) : square);
    return square;
}

static inline void read_step(struct signs *signs, double value, double *squares)
{
    struct running *running = &signs->running;
    struct range *range = &signs->range;
    struct sums *block = &signs->baseline.blocks[1];
    if (range->readings++ == 0)
        signs->baseline.centre = range->low = range->high = value;
    range->low = smaller(value, range->low);
    range->high = larger(value, range->high);
    const double step = running->has_read > 0 ? value - running->last : 0;
    /* Wind and rain may rest at zero, and humidity at 100, for as long as they like. A sensor that
     * is interpolated moves in straight lines, and so shows how long it may rest. */
    const bool rests = step == 0
                           ? running->has_read > 0 && value != range->low && value != range->high
                           : fabs(step - running->step) <= STRAIGHT * fabs(step);
    running->rest = rests ? running->rest + 1 : 0;
    running->has_read = 1;
    running->last = value;
    running->step = step;
    block->steps += step * step;
    block->repeats += step == 0;
    block->grain = finer_grain(block->grain, fabs(step));
    squares[SIGN_REST] = add(signs, SIGN_REST, running->rest);
}

static inline void read_level(struct signs *signs, double value, double knee, double *squares)
{
    struct running *running = &signs->running;
    const double *scales = signs->scales.usual, distance = value - signs->baseline.centre;
    /* The median of three rows. */
    const double level = clamp(distance, smaller(running->distances[0], running->distances[1]),
                               larger(running->distances[0], running->distances[1]));
    const double push = held_within(level, scales[SIGN_LEVEL], LARGEST_DRIFT);
    if (push != level) {
        signs->excused = clamp(signs->excused + 2, LEAST_EXCUSE, MOST_EXCUSE);
        running->bias = running->energy = 0;
    }
    running->distances[1] = running->distances[0];
    running->distances[0] = distance;
    running->drift = running_mean(running->drift, push, scales[SIGN_DRIFT], knee);
    signs->baseline.blocks[1].level += level;
    squares[SIGN_LEVEL] = add(signs, SIGN_LEVEL, level * level);
    squares[SIGN_DRIFT] = add(signs, SIGN_DRIFT, running->drift * running->drift);
}

static inline void read_errors(struct signs *signs, struct observation observation, double knee,
                               double *squares)
{
    struct running *running = &signs->running;
    const double *scales = signs->scales.usual, least = ROUNDING * fabs(observation.value);
    const double error = fabs(observation.error) > least ? observation.error : 0,
                 residual = fabs(observation.residual) > least ? observation.residual : 0;
    /* The way back from a lone spike is no jump. */
    running->error = error * (error + 2 * running->error) > 0 ? error : 0;
    running->residuals[0] = residual;
    squares[SIGN_ERROR] = add(signs, SIGN_ERROR, error * error);
    add(signs, SIGN_RESIDUAL, residual * residual);
    if (!(scales[SIGN_RESIDUAL] > 0))
        return;
    const double push = clamp(residual * sqrt(scales[SIGN_RESIDUAL]), -LARGEST_PUSH, LARGEST_PUSH);
    running->bias = running_mean(running->bias, push, scales[SIGN_BIAS], knee);
    running->energy = running_mean(running->energy, push * push - 1, scales[SIGN_ENERGY], knee);
    const double energy = larger(running->energy, 0);
    squares[SIGN_BIAS] = add(signs, SIGN_BIAS, running->bias * running->bias);
    squares[SIGN_ENERGY] = add(signs, SIGN_ENERGY, energy * energy);
}

/* The square of the last row's error, as far as this value is still away from that prediction. So
 * a lone spike is no jump, and a burst of two rows is one. */
static inline double jump_to(const struct signs *signs, double value, double knee)
{
    const double error = signs->running.error, again = value - signs->running.last + error;
    const double scale =
        smaller(signs->scales.jump, signs->scales.usual[SIGN_LEVEL] * knee * knee / LEAST_JUMP);
    return error * again > 0 ? smaller(error * error, again * again) * scale : 0;
}

static double excess_of(double square, double knee)
{
    return square > knee * knee ? smaller(log(square / (knee * knee)) / 2, LARGEST_EXCESS) : 0;
}

void signs_read(struct signs *signs, struct observation observation, double knee,
                struct reading *reading)
{
    struct running *running = &signs->running;
    const struct scales *scales = &signs->scales;
    const bool is_read = !isnan(observation.value);
    const bool compares = running->has_read > 0 && running->silence == 0 && signs->excused == 0 &&
                          !isnan(observation.error) && !isnan(observation.residual);
    const double jump = jump_to(signs, observation.value, knee);
    double squares[SIGNS] = {0};
    signs->excused -= signs->excused > 0;
    running->residuals[1] = running->residuals[0];
    running->error = compares ? running->error : 0;
    running->residuals[0] = 0;
    running->silence = is_read ? 0 : running->silence + running->has_read;
    if (is_read) {
        read_step(signs, observation.value, squares);
        read_level(signs, observation.value, knee, squares);
    }
    if (running->has_read > 0)
        squares[SIGN_SILENCE] = add(signs, SIGN_SILENCE, running->silence);
    if (compares)
        read_errors(signs, observation, knee, squares);

    double largest = jump, anomaly = squares[SIGN_ERROR] * scales->all[SIGN_ERROR], excess = 0;
    for (size_t sign = SIGN_BIAS; sign < SIGNS; sign++) {
        largest = larger(squares[sign] * scales->usual[sign], largest);
        anomaly = larger(squares[sign] * scales->all[sign], anomaly);
    }
    if (largest > knee * knee) {
        excess = excess_of(jump, knee);
        for (size_t sign = SIGN_BIAS; sign < SIGNS; sign++)
            excess += excess_of(squares[sign] * scales->usual[sign], knee);
    }
    const bool is_scored = (compares && scales->all[SIGN_ERROR] > 0) ||
                           (is_read ? anomaly > 0 : largest > knee * knee);
    *reading = (struct reading){observation,
                                smaller(largest, LARGEST_SQUARE),
                                squares[SIGN_REST] * scales->usual[SIGN_REST],
                                squares[SIGN_SILENCE] * scales->usual[SIGN_SILENCE],
                                excess,
                                is_scored ? anomaly : -1};
}

bool signs_are_far_from(const struct signs *signs, double value)
{
    return pow(value - signs->baseline.centre, 2) * signs->scales.usual[SIGN_LEVEL] > FAR * FAR;
}
