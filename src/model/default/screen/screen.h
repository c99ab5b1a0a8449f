/* The screen: a cheap match of residuals against a source's past, at every scale of delay. It only
 * says where an exact fit is worth its cost. Many residuals share the work on one source, and none
 * affects another's match. */
#ifndef MODEL_DEFAULT_SCREEN_H
#define MODEL_DEFAULT_SCREEN_H

#include "model/default/screen/source.h"

enum {
    MOST_RESPONSES = 48, /* at once */
    SHORT_ROWS = 1024,   /* for which there is room for all of those */
};

struct match {
    double surprise; /* of the best delay and shape, net of the cost of choosing them */
    size_t delay;    /* roughly */
    double same_row; /* the chi-square of the source's step into the row itself */
};

/* One thread's workspace. */
struct screen {
    struct source source;
    size_t reach, levels;
    size_t response_count, room; /* the latter in floats */
    float *responses;
    float *shifted; /* for the search of a delay */
};

void screen_create(struct screen *screen, const struct dictionary *dictionary, struct arena *arena,
                   size_t most_rows, size_t most_reach);

/* The responses that fit at once, over so many rows; at least 2. */
size_t screen_room(const struct screen *screen, size_t rows);

/* Forgets the responses. */
void screen_start(struct screen *screen, struct rows rows, size_t reach);

/* Adds a response from residuals over the rows, with zeros where they are not known and over their
 * padding; see source_response. Returns its number. */
size_t screen_add(struct screen *screen, const float *residuals, bool of_size);

/* A response as a series. */
const float *screen_response(const struct screen *screen, size_t number);

/* Writes a match for each of the responses numbers[count]; NULL is the first `count`. */
void screen_match(struct screen *screen, struct scaling source, const size_t *numbers, size_t count,
                  struct match *matches);

/* Minus the logarithm of a delay's prior chance. */
double delay_cost(size_t delay);

#endif
