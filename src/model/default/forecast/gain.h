/* The shape of an effect comes from the long fit; its gain follows each row. Several step sizes run
 * side by side, from none to quick, and are mixed by their recent losses. */
#ifndef MODEL_DEFAULT_GAIN_H
#define MODEL_DEFAULT_GAIN_H

#include "base/common.h"

enum { GAIN_STEPS = 4 };

/* All members are doubles, to be saved as they are. */
struct gain {
    double mean, power; /* of the fitted effect: its mean, and its mean square about that */
    double level;       /* the running mean of the effect about that mean */
    double value;       /* the mix, which multiplies the effect about its level */
    double values[GAIN_STEPS], weights[GAIN_STEPS];
    double losses[GAIN_STEPS]; /* fading, in nats */
};

/* What the user may set. */
struct gain_rule {
    double step;   /* for all; 0 leaves them as they are */
    double lambda; /* the group lasso's weight */
};

/* For an effect that has just been fitted, with what was known of its `earlier` fit, or NULL. */
struct gain gain_start(double mean, double power, const struct gain *earlier);

/* What the gain adds to an effect, given about its mean. */
static inline double gain_correction(const struct gain *gain, double effect)
{
    return (gain->value - 1) * (effect - gain->level);
}

/* One row's update, from the effect about its mean and the error that all gains leave. */
void gain_learn(struct gain *gain, struct gain_rule rule, double effect, double error,
                double noise);

/* Sets the weights from the losses; once in GAIN_ROWS rows is enough. */
enum { GAIN_ROWS = 16 };
void gain_reweigh(struct gain *gain);

#endif
