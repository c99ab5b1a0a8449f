/* Which of the named sensors become nodes. */
#ifndef INPUT_SAMPLE_TAG_NODES_H
#define INPUT_SAMPLE_TAG_NODES_H

#include "input/columns/layout.h"
#include "input/sample/tags.h"
#include "input/setup/reader_setup.h"

struct tag_offer {
    const struct layout *table; /* of the lines */
    const struct tags *tags;
    const struct tag_naming *naming;
    const bool *is_offered; /* [tag]: it may become a node */
};

/* Makes the layout of the rows, and lists the names that -x leaves out. */
bool tag_nodes_choose(struct layout *layout, struct names *left_out, const struct tag_offer *offer,
                      const struct reader_setup *setup);

#endif
