/* The trail of the rows that a state has read, by which a later run finds its place in a log. They
 * are the rows of the input, one to a line, and are numbered from 0. */
#ifndef MODEL_TRAIL_H
#define MODEL_TRAIL_H

#include "model/core/archive.h"

enum { TRAIL_ROWS = 1 << 16, TRAIL_ANCHORS = 1 << 14, TRAIL_TIMES = 2, TRAIL_READINGS = 3 };

/* A row's time, in each of the ways in which its date can be read. NaN is none. */
struct trail_time {
    double seconds[TRAIL_READINGS];
    double zone, parts, lacks;
};

/* Zeroed is empty. */
struct trail {
    uint64_t first, end; /* the rows whose checksums are kept */
    uint32_t *sums;      /* [TRAIL_ROWS], by row modulo that */
    uint32_t *anchors; /* [TRAIL_ANCHORS]: the checksums of the rows 0, stride, ...; 0 is unknown */
    struct trail_time times[TRAIL_TIMES]; /* the latest that differ, the last first */
};

/* The least power of two by which the anchors reach the end. */
uint64_t trail_stride(const struct trail *trail);

/* A row's checksum, or 0 if it is not known. */
uint32_t trail_sum(const struct trail *trail, uint64_t row);

/* `row` follows the last one, or else starts the trail afresh. `sum` is not 0. */
void trail_add(struct trail *trail, uint64_t row, uint32_t sum);

/* For a trail that began after row 0, once that is known. */
void trail_set_first(struct trail *trail, uint32_t sum);

void trail_transfer(struct trail *trail, struct archive *archive);
void trail_free(struct trail *trail);

#endif
