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

/* Adds a name to a list for a message, which ends in "..." when it grows long. */
void list_name(struct buffer *list, const char *name);

/* Frees an array with an item of `size` bytes for each of the names `from`, and returns one for
 * the names `to`. A new name gets `blank`. */
void *items_by_name(void *items, size_t size, const struct names *from, const struct names *to,
                    const void *blank);

/* Makes `names` a copy of `from`. */
void names_set(struct names *names, const struct names *from);

void layout_free(struct layout *layout);

#endif
