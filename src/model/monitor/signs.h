/* The signs of trouble in one node, each in units of what is usual for it. */
#ifndef MODEL_MONITOR_SIGNS_H
#define MODEL_MONITOR_SIGNS_H

#include "model/core/archive.h"

enum sign {
    SIGN_RESIDUAL, /* of this row alone; all the others take some rows to show */
    SIGN_BIAS,     /* a running mean of the residuals: a relation has broken */
    SIGN_ENERGY,   /* one of their squares: the variance has grown */
    SIGN_LEVEL,    /* the distance from the usual value */
    SIGN_DRIFT,    /* a running mean of that */
    SIGN_REST,     /* the rows since the value last moved */
    SIGNS
};

/* Weighed sums over some rows. All members here and below are doubles, to be saved as they are. */
struct sums {
    double rows[SIGNS], squares[SIGNS], fourths[SIGNS];
    double level; /* of the distances, with their signs */
    double steps; /* of the squared steps from one block's mean to the next */
};

struct signs {
    struct sums usual;     /* fading, over the rows outside incidents */
    struct sums all;       /* the same over all rows, in case they turn out to be normal */
    struct sums blocks[2]; /* not yet learned: the block before this one, and this one */
    double scales[SIGNS];  /* 1 / the usual square; 0 while that is not known */
    double eased[SIGNS];   /* the same by `all` */
    double low, high;      /* its range */
    double block_mean;
    double centre;         /* the usual value */
    double grain;          /* the smallest step so far; 0 before the first */
    double last, has_last; /* the latest reading, and 1 if it is of the row before */
    double readings;
    double is_fresh; /* 1 until the first reading of a new recording */
    double bias, energy, drift, rest, distances[2];
    double excused;     /* rows for which its residuals mean nothing, as the model is catching up */
    double recurrences; /* a fading count of the incidents that it has been in */
};

/* The squares of a row's signs. */
struct reading {
    double largest; /* of those that take some rows to show */
    double excess;  /* the sum of their logarithms over the `knee`, where they are above it */
    double eased;   /* the largest of all, against all rows so far; -1 while nothing is usual yet */
};

/* A NaN is a value that is missing, or a residual that means nothing. */
struct reading signs_read(struct signs *signs, double value, double residual, double knee);

bool signs_are_far_from(const struct signs *signs, double value);

/* Forgets what runs from row to row. */
void signs_start_recording(struct signs *signs);

/* Ends a block of rows. The one before it becomes part of what is usual, if it `is_normal`. */
void signs_learn(struct signs *signs, bool is_normal);

/* Takes the rows of past incidents for normal. If the change `lasts`, the present level is the
 * usual one from now on. */
void signs_accept(struct signs *signs, bool lasts);

/* Takes the rests so far for normal, and nothing else. */
void signs_accept_rest(struct signs *signs);

void signs_transfer(struct signs *signs, struct archive *archive);

#endif
