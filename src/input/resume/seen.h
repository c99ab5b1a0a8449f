/* --skip-seen: passes over the rows at the start of the input that a state has already read.
 *
 * A row is known by its checksum, and a run of known rows is followed up to the state's last one.
 * Times only judge the rows that the trail does not know. A few rows may be held back until it is
 * clear what they are. */
#ifndef INPUT_RESUME_SEEN_H
#define INPUT_RESUME_SEEN_H

#include "input/bytes/stream.h"
#include "input/sample/row_store.h"
#include "model/state.h"

/* Zeroed, with the first four set, is ready for seen_start. */
struct seen {
    struct source source;
    const struct origin *origin;
    struct bookmark *mark;
    bool is_stamped; /* the state has a time column */

    bool active;
    bool has_failed;  /* rows were taken for new that were not, so they must not be saved */
    uint64_t rows;    /* that the state has read */
    uint64_t *places; /* in those, one of which the next row should have */
    size_t place_count;
    unsigned char *known; /* a bit for each checksum of the trail, so that few are searched for */
    uint64_t followed;    /* samples that have matched since those places were found */
    uint64_t unknown;     /* samples that are held and have not */
    bool is_new_sample;   /* the row in hand is not one more reading of the last one's sample */
    struct timestamp last;
    size_t first_tag; /* from 1; without times, it begins each sample */
    uint64_t skipped;
    uint64_t same_time; /* rows still to skip that have the last time */
    bool is_counting;   /* the log is taken to start at the state's first row, */
    uint32_t first_sum; /* which has this checksum */
    struct row_store held;
    size_t released, layout;
    size_t echo;           /* the state's last rows that new ones have repeated */
    uint32_t last_sums[8]; /* of those; all zero where they could not tell */
};

void seen_start(struct seen *seen);

/* A source's `next`. The rows must have their checksums. */
bool seen_next(void *stage, struct row *row);

/* True while it holds rows back, or has yet to find its place. */
bool seen_is_busy(const struct seen *seen);

void seen_free(struct seen *seen);

#endif
