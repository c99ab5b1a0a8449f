/* What each column is for. */
#ifndef INPUT_COLUMNS_LAYOUT_H
#define INPUT_COLUMNS_LAYOUT_H

#include "base/names.h"
#include "input/columns/time_columns.h"
#include "input/setup/input_options.h"
#include "input/value/column_type.h"

enum role {
    ROLE_NONE, /* left out by the user, or an index */
    ROLE_TEXT, /* left out because it holds text */
    ROLE_NODE,
    ROLE_TIME,
    ROLE_SEGMENT,
    ROLE_KEY, /* it says whose the readings of its line are */
};

/* Zeroed is empty. */
struct layout {
    struct names columns;
    enum role *roles; /* [column] */
    struct names nodes;
    size_t *node_column;       /* [node] */
    unsigned char *kinds;      /* [node]: each an enum node_kind */
    struct column_type *types; /* [node] */
    struct time_columns time;
    bool has_time;    /* carried or not */
    size_t segment;   /* or NONE */
    char *time_name;  /* "" without a time column */
    bool by_choice;   /* -c chose the nodes, so new columns in a later file do no harm */
    bool is_long;     /* the nodes are fields, which the keys make into sensors */
    char *value_name; /* of the field that adds nothing to a sensor's name; or NULL */
    bool chooses_tags, excludes_tags; /* -c and -x name such sensors, not columns */
};

/* How many of the cells are names of columns. */
size_t layout_known_names(const struct layout *layout, const struct cells *cells);

void layout_free(struct layout *layout);

#endif
