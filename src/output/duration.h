/* Lengths of time, as people say them. */
#ifndef OUTPUT_DURATION_H
#define OUTPUT_DURATION_H

#include "model/model.h"

struct duration {
    char text[120];
};

/* Some rows, in the log's own time if it has one. */
struct duration duration_of_rows(const struct outline *outline, double rows);

/* The periods in use: "1 d and 7 d", or "none". */
struct duration duration_of_rhythms(const struct outline *outline);

#endif
