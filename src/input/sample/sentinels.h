/* Warns about a value such as -9999, which stands far outside its column and keeps returning. */
#ifndef INPUT_SAMPLE_SENTINELS_H
#define INPUT_SAMPLE_SENTINELS_H

#include "base/names.h"
#include "input/sample/row.h"

enum { MOST_SENTINELS = 8 };

/* Zeroed is the start. */
struct sentinels {
    double *bounds;       /* [node][2]: the next value after each of those below */
    struct extreme *ends; /* [node][2]: the lowest, and the highest with its sign turned */
    struct stays *stays;  /* [node] */
    uint64_t rows;
    size_t told_count;
    double told[MOST_SENTINELS];
};

void sentinels_watch(struct sentinels *sentinels, const struct row *row, const struct names *nodes);

void sentinels_free(struct sentinels *sentinels);

#endif
