/* The checksum by which a state knows a row again. */
#ifndef INPUT_RESUME_CHECKSUM_H
#define INPUT_RESUME_CHECKSUM_H

#include "base/names.h"
#include "input/sample/row.h"

/* Those of the names. Zeroed is empty. */
struct name_sums {
    uint64_t *sums; /* [count] */
    size_t count, layout;
};

/* `names` are the row's nodes, or its tags. The checksum is never 0, and depends neither on the
 * order of the nodes nor on those that are missing. */
uint32_t checksum_of(const struct row *row, const struct names *names, struct name_sums *known);

#endif
