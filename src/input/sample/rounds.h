/* What the first lines of a long table, or of named values, show of the order of its readings. */
#ifndef INPUT_SAMPLE_ROUNDS_H
#define INPUT_SAMPLE_ROUNDS_H

#include "input/sample/row.h"
#include "model/core/settings.h"

struct sighting {
    size_t count;
    struct timestamp first, last;
    double offset; /* seconds from the start of a round, if readings are staggered; else 0 */
};

/* Zeroed is the start. */
struct rounds {
    struct sighting *tags; /* [tag_count] */
    size_t tag_count;
    size_t single;   /* tags that have come just once */
    size_t most;     /* sightings of any tag */
    double shortest; /* seconds between two sightings of a tag */
    struct timestamp start;
};

/* Takes a line, when so many tags are known. True once the sensors may be taken to have come.
 * `is_long` says that each line is of one sensor, so that there should be a second. */
bool rounds_take(struct rounds *rounds, const struct row *line, size_t tag_count, bool is_long,
                 struct span interval);

/* A tag that has come once while others came often; or NONE. */
size_t rounds_rare_tag(const struct rounds *rounds);

/* Sets the offsets. */
void rounds_find_offsets(struct rounds *rounds);

#endif
