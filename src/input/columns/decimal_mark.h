/* A file's decimal mark, settled by the first number that can be read only one way. */
#ifndef INPUT_COLUMNS_DECIMAL_MARK_H
#define INPUT_COLUMNS_DECIMAL_MARK_H

#include "input/columns/layout.h"

struct decimal {
    char mark;     /* in use */
    bool settled;  /* by the user or by a number */
    bool guessed;  /* a number such as 1.234 has been read with it before that */
    bool is_known; /* from an earlier file of this log, which beats any other guess */
};

/* Looks at the nodes' cells of a row while the mark is not settled. Returns the column of a
 * number that cannot be read without asking, or that belies a guess; else NONE. */
size_t decimal_observe(struct decimal *decimal, const struct cells *cells,
                       const struct layout *layout, char delimiter);

#endif
