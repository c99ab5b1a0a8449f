/* The screen: a cheap match of residuals against a source's past, at every scale of delay. It only
 * says where an exact fit is worth its cost. Many residuals share the work on one source, and none
 * affects another's match. */
#ifndef MODEL_DEFAULT_SCREEN_H
#define MODEL_DEFAULT_SCREEN_H

#include "model/default/screen/source.h"

enum {
    MOST_RESPONSES = 128, /* at once */
    MOST_LEVELS = 16,
    SHORT_ROWS = 1024, /* for which there is room for all of those */
};

struct match {
    double surprise; /* of the best delay and shape, net of the cost of choosing them */
    size_t delay;    /* roughly */
};

/* One thread's workspace. */
struct screen {
    struct source source;
    size_t reach, levels;
    size_t response_count, room; /* the latter in values */
    int16_t *responses;          /* their pyramids */
    double units[MOST_LEVELS][MOST_RESPONSES];
    int16_t *past[FEATURES];                  /* the pyramids of the source in hand */
    double past_units[MOST_LEVELS][FEATURES]; /* that give each level a norm of 1 */
    int16_t *shifted;                         /* for the search of a delay */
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

/* Writes a response as a series. */
void screen_response(const struct screen *screen, size_t number, float *series);

/* Takes a source in hand, for the next two. */
void screen_load(struct screen *screen, struct scaling source);

/* Writes a match for each of the responses numbers[count]; NULL is the first `count`. */
void screen_match(const struct screen *screen, const size_t *numbers, size_t count,
                  struct match *matches);

/* The chi-square of a response and the source's step into the row itself. */
double screen_same_row(const struct screen *screen, size_t number);

/* Minus the logarithm of a delay's prior chance. */
double delay_cost(size_t delay);

#endif
