/* --skip-seen: which rows at the start of the input a state has already learned. */
#ifndef CLI_SEEN_H
#define CLI_SEEN_H

#include "input/reader.h"
#include "input/value/timestamp.h"
#include "model/state.h"

/* Zeroed skips nothing. */
struct seen {
    bool active, met_last;
    const char *last_time; /* NULL counts rows instead */
    struct timestamp last;
    uint64_t left; /* rows to skip, or rows with the last time */
    uint64_t skipped;
};

/* The header's last time must stay as it is until a row is not skipped. */
void seen_start(struct seen *seen, const struct state_header *header, uint64_t rows);

/* True for a row to pass over, and on failure. */
bool seen_skips(struct seen *seen, const struct row *row, struct failure *failure);

#endif
