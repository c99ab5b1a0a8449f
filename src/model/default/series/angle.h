/* A direction or a phase, whose scale ends where it begins. */
#ifndef MODEL_DEFAULT_ANGLE_H
#define MODEL_DEFAULT_ANGLE_H

#include "base/common.h"

/* Zeroed is new. */
struct angle {
    double given;           /* the period, if the user has told it; else 0 */
    double period;          /* that one, or 2 pi or 360, by the range so far */
    double low, high, last; /* of the readings on the scale */
    double readings, zeros;
    double strays, stray; /* different readings off the scale, and the latest of them */
    double moves, moved;  /* the count and the sum of the steps of less than half a turn */
    double inner_moves;   /* those of them in the scale's lower half */
    double near, far;     /* longer steps: of nearly a turn, and of about half of one */
    double unwrapped;     /* the latest reading, with all its turns */
    double centre;        /* its usual direction */
};

enum angle_sign {
    ANGLE_STRAY, /* the reading is off the scale */
    ANGLE_OPEN,
    ANGLE_SHOWN, /* it has crossed the scale's end as only an angle would */
};

/* `follows` is false for a recording's first reading. While the period `is_fixed`, a reading beyond
 * it is a stray. */
enum angle_sign angle_watch(struct angle *angle, double read, bool follows, bool is_fixed);

/* False once the readings have left the range of an angle. */
bool angle_is_possible(const struct angle *angle);

/* The value, give or take whole turns, that is nearest to another. */
double angle_near(const struct angle *angle, double value, double other);

/* The same on the column's own scale: from zero, or about zero. */
double angle_on_scale(const struct angle *angle, double value);

#endif
