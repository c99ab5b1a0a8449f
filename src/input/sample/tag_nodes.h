/* Which of the named sensors become nodes. */
#ifndef INPUT_SAMPLE_TAG_NODES_H
#define INPUT_SAMPLE_TAG_NODES_H

#include "input/columns/layout.h"
#include "input/sample/tags.h"
#include "input/setup/reader_setup.h"

/* Makes the layout of the rows, from that of the `table` of lines and the tags so far. */
bool tag_nodes_choose(struct layout *layout, const struct layout *table, const struct tags *tags,
                      const struct tag_naming *naming, const struct reader_setup *setup);

#endif
