/* What each column is for. The first file decides; later ones are matched to it by name. */
#ifndef INPUT_SAMPLE_LAYOUT_H
#define INPUT_SAMPLE_LAYOUT_H

#include "base/names.h"
#include "input/input_options.h"
#include "input/sample/time_columns.h"
#include "input/value/quantity.h"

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
    size_t *node_column;  /* [node] */
    unsigned char *kinds; /* [node]: each an enum node_kind */
    struct unit *units;   /* [node] */
    struct time_columns time;
    bool has_time;    /* carried or not */
    size_t segment;   /* or NONE */
    char *time_name;  /* "" without a time column */
    bool by_choice;   /* -c chose the nodes, so new columns in a later file do no harm */
    bool is_long;     /* the nodes are fields, which the keys make into sensors */
    char *value_name; /* of the field that adds nothing to a sensor's name; or NULL */
    bool chooses_tags, excludes_tags; /* -c and -x name such sensors, not columns */
};

/* What the top of a file says. */
struct heading {
    const char *place; /* "FILE:LINE", for messages */
    size_t columns;
    const struct cells *header; /* or NULL */
    size_t header_shift;        /* columns before the header's first cell */
    const struct cells *sample; /* an early row that holds a number */
    /* The line so many after that, or NULL; valid until the next call. It may wait for input. */
    const struct cells *(*peek)(void *context, size_t count);
    void *context;
};

/* Decides the roles. `expected`, if not NULL, names the nodes that there must be, in order;
 * unless it `adapts`, and then they only come first. */
bool layout_decide(struct layout *layout, const struct heading *heading,
                   const struct input_options *options, const struct names *expected, bool adapts,
                   struct failure *failure);

/* Moves the roles to where a later header has their columns. */
bool layout_match(struct layout *layout, const struct heading *heading, struct failure *failure);

/* How many of the cells are names of columns. */
size_t layout_known_names(const struct layout *layout, const struct cells *cells);

/* Adds a name to a list for a message, which ends in "..." when it grows long. */
void list_name(struct buffer *list, const char *name);

void layout_free(struct layout *layout);

#endif
