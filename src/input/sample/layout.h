/* What each column is for. The first file decides; later ones are matched to it by name. */
#ifndef INPUT_SAMPLE_LAYOUT_H
#define INPUT_SAMPLE_LAYOUT_H

#include "base/names.h"
#include "input/input_options.h"
#include "input/table/cells.h"

enum role {
    ROLE_NONE, /* left out by the user, or an index */
    ROLE_TEXT, /* left out because it holds text */
    ROLE_NODE,
    ROLE_TIME,
    ROLE_SEGMENT,
};

/* Zeroed is empty. */
struct layout {
    struct names columns;
    enum role *roles; /* [column] */
    struct names nodes;
    size_t *node_column; /* [node] */
    size_t time[2];      /* the time column and the time of day after it, or NONE */
    size_t segment;      /* or NONE */
    char *time_name;     /* "" without a time column */
    bool by_choice;      /* -c chose the nodes, so new columns in a later file do no harm */
};

/* What the top of a file says. */
struct heading {
    const char *place; /* "FILE:LINE", for messages */
    size_t columns;
    const struct cells *header; /* or NULL */
    size_t header_shift;        /* columns before the header's first cell */
    const struct cells *sample; /* an early row that holds a number */
};

/* Decides the roles. `expected`, if not NULL, names the nodes that there must be, in order. */
bool layout_decide(struct layout *layout, const struct heading *heading,
                   const struct input_options *options, const struct names *expected,
                   struct failure *failure);

/* Moves the roles to where a later header has their columns. */
bool layout_match(struct layout *layout, const struct heading *heading, struct failure *failure);

/* How many of the cells are names of columns. */
size_t layout_known_names(const struct layout *layout, const struct cells *cells);

void layout_free(struct layout *layout);

#endif
