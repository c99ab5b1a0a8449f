/* --skip-seen: which rows at the start of the input a state has already learned.
 *
 * A row is known by its checksum, and a run of known rows is followed up to the state's last one.
 * Times only judge the rows that the trail does not know. A few rows may be held back until it is
 * clear what they are. */
#ifndef CLI_SEEN_H
#define CLI_SEEN_H

#include "input/sample/row_store.h"
#include "model/state.h"

enum { MOST_PLACES = 64 };

/* Zeroed skips nothing. */
struct seen {
    bool active;
    struct state_header *header;
    struct failure *failure;
    uint64_t rows;                /* that the state has learned */
    uint64_t places[MOST_PLACES]; /* in those, one of which the next row should have */
    size_t place_count;
    unsigned char *known; /* a bit for each checksum of the trail, so that few are searched for */
    uint64_t followed;    /* rows that have matched since those places were found */
    uint64_t skipped;
    uint64_t same_time; /* rows still to skip that have the last time */
    bool is_counting;   /* the log is taken to start at the state's first row */
    uint32_t first_sum; /* of that row, which the trail is to keep if the count `learned_first` */
    bool learned_first;
    struct row_store held;
    size_t released;
    size_t echo;           /* the state's last rows that new ones have repeated */
    uint32_t last_sums[8]; /* of those; all zero where they could not tell */
};

/* It does not depend on the order of the nodes, or on those that are missing. `keys` are the
 * checksums of their names. */
uint32_t seen_sum(const struct row *row, const uint64_t *keys);
uint64_t seen_key(const char *name);

void seen_start(struct seen *seen, struct state_header *header, uint64_t rows,
                struct failure *failure);

/* Takes the next row of the input, or NULL at its end. While the search is active, it keeps the row
 * or passes over it. Once it is over, seen_release gives the rows that are new after all. */
void seen_take(struct seen *seen, const struct row *row, uint32_t sum);
bool seen_release(struct seen *seen, struct row *row);

/* Fails if a row that was taken for new shows that it was not. */
bool seen_check(struct seen *seen, const struct row *row, uint32_t sum);

/* Between the reader's times and the trail's. */
void seen_note_time(struct trail *trail, const struct timestamp *stamp);
struct timestamp seen_last_time(const struct state_header *header, size_t age);

void seen_free(struct seen *seen);

#endif
