#include "model/default/series/angle.h"

#include <math.h>

#define DEGREES 360.0
#define RADIANS (2 * M_PI)
#define ROUNDING 1.005 /* 2 pi may be written as 6.3 */

/* A step across the scale's end is no longer than so many usual ones. A level that drops to exactly
 * zero has been switched off, unless it stood within fewer of the end. */
#define CROSSING_MOVES 5.0
#define STOPPING_MOVES 2.0

#define CALM_MOVE (1.0 / 16) /* of a turn; with a smaller usual step, one crossing is proof */
#define MOST_ZEROS 0.25      /* unless it rests at zero, as rain does, whose bursts have any size */
#define LEAST_MOVES 4.0
#define LEAST_CROSSINGS 4.0 /* otherwise, beyond two for each step of about half a turn */
#define FREE_STRAYS 4.0
#define STRAY_SHARE 1e-3

static bool is_signed(const struct angle *angle)
{
    return angle->low < (1 - ROUNDING) * angle->period;
}

bool angle_is_possible(const struct angle *angle)
{
    return angle->strays <= FREE_STRAYS + STRAY_SHARE * angle->readings &&
           (!is_signed(angle) || larger(angle->high, -angle->low) <= ROUNDING * angle->period / 2);
}

static void widen(struct angle *angle, double read)
{
    angle->low = angle->readings > 0 ? smaller(angle->low, read) : read;
    angle->high = angle->readings > 0 ? larger(angle->high, read) : read;
    const double period = angle->given > 0                                        ? angle->given
                          : larger(angle->high, -angle->low) > ROUNDING * RADIANS ? DEGREES
                                                                                  : RADIANS;
    if (period != angle->period) {
        angle->near = angle->far = 0;
        angle->unwrapped = angle->centre = read;
    }
    angle->period = period;
}

/* Among a level's steps, the longer are the rarer. An angle's grow common again towards a turn. */
static bool is_proof(struct angle *angle, double step, double read)
{
    const double period = angle->period, rest = period - step;
    const double usual = angle->moved / larger(angle->moves, 1);
    const bool crosses =
        rest < smaller(period / 8, (read == 0 ? STOPPING_MOVES : CROSSING_MOVES) * usual);
    const bool is_first = angle->far == 0 && angle->near == 0;
    angle->near += crosses;
    angle->far += rest > period * 3 / 8;
    if (!crosses || angle->moves < LEAST_MOVES || !angle_is_possible(angle))
        return false;
    if (usual < CALM_MOVE * period && angle->far == 0 && (is_first || angle->inner_moves > 0) &&
        angle->zeros < MOST_ZEROS * angle->readings)
        return true;
    return angle->inner_moves > 0 && angle->near >= LEAST_CROSSINGS + 2 * angle->far;
}

enum angle_sign angle_watch(struct angle *angle, double read, bool follows, bool is_fixed)
{
    const double limit = is_fixed ? angle->period : angle->given > 0 ? angle->given : DEGREES;
    if (fabs(read) > ROUNDING * limit) {
        angle->strays += read != angle->stray;
        angle->stray = read;
        return ANGLE_STRAY;
    }
    if (read < angle->low || read > angle->high || !(angle->period > 0))
        widen(angle, read);
    const double step = follows && angle->readings > 0 ? fabs(read - angle->last) : 0;
    angle->last = read;
    angle->readings++;
    angle->zeros += read == 0;
    if (step > angle->period / 2)
        return is_proof(angle, step, read) ? ANGLE_SHOWN : ANGLE_OPEN;
    angle->moves += step > 0;
    angle->inner_moves += (read < angle->period / 2) & (step > 0);
    angle->moved += step;
    return ANGLE_OPEN;
}

double angle_near(const struct angle *angle, double value, double other)
{
    return angle->period > 0 ? value + angle->period * round((other - value) / angle->period)
                             : value;
}

double angle_on_scale(const struct angle *angle, double value)
{
    return angle_near(angle, value, is_signed(angle) ? 0 : angle->period / 2);
}
