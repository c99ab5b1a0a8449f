/* The screen: a cheap match of residuals against a source's past, at every scale of delay. It only
 * says where an exact fit is worth its cost. */
#ifndef MODEL_DEFAULT_SCREEN_H
#define MODEL_DEFAULT_SCREEN_H

#include "model/default/features/term.h"

enum {
    MOST_RESPONSES = 32, /* at once, of up to SHORT_ROWS; or else three */
    SHORT_ROWS = 1024,
};

struct match {
    double surprise; /* of the best delay and shape, net of the cost of choosing them */
    size_t delay;    /* roughly */
    double same_row; /* the chi-square of the source's step into the row itself */
};

/* One thread's workspace. */
struct screen {
    const struct dictionary *dictionary;
    struct rows rows;
    size_t reach, back, levels; /* `back` is the rows loaded before the first */
    size_t response_count;
    float *source, *responses, *ones;
};

void screen_create(struct screen *screen, const struct dictionary *dictionary, struct arena *arena,
                   size_t most_rows, size_t most_reach);

/* Forgets the responses. */
void screen_start(struct screen *screen, struct rows rows, size_t reach);

/* A series over the rows, with zeros where it is not known and over its padding. With `of_size`,
 * its size is matched and not its value. */
void screen_add(struct screen *screen, const float *residuals, bool of_size);

/* Writes a match for each response. */
void screen_match(struct screen *screen, struct scaling source, struct match *matches);

struct delay {
    size_t rows;
    bool may_curve; /* a line is not known to do */
};

/* The single delay at which a source best matches a series as above. Curves are tried at near
 * delays and about the `hint`. It overwrites the responses. */
struct delay screen_delay(struct screen *screen, struct scaling source, const float *residuals,
                          size_t hint);

/* Minus the logarithm of a delay's prior chance. */
double delay_cost(size_t delay);

#endif
