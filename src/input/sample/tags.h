/* The sensors that a long table or named values have mentioned so far. */
#ifndef INPUT_SAMPLE_TAGS_H
#define INPUT_SAMPLE_TAGS_H

#include "base/names.h"
#include "input/value/column_type.h"

/* A tag is its labels, each followed by this, and then the name of its field, which may be empty.
 */
#define TAG_GAP '\x1f'

enum { LONGEST_TAG = 1024 };

/* Zeroed is empty. */
struct tags {
    struct names names;
    struct column_type *types; /* [tag] */
    struct buffer key;         /* the labels of the line in hand */
};

void tags_add(struct tags *tags, const char *name, const struct column_type *type);

/* Adds a label to the key. */
void tags_label(struct tags *tags, struct cell label);

/* The tag of a field under the key. If it is new, it is added, or with `only_known` NONE. It is
 * also NONE past the limits. */
size_t tags_find(struct tags *tags, struct cell field, bool only_known);

/* The tags that there are now tell which labels are worth a place in a name. */
struct tag_naming {
    uint64_t varying;    /* a bit for each label that is not the same in all */
    char *usual;         /* the first tag */
    const char *if_none; /* for a name without any other part */
};

void tags_survey(const struct tags *tags, bool keeps_labels, struct tag_naming *naming);

/* Sets `name` to a tag's parts, joined by points. */
void tags_name(const struct tags *tags, size_t tag, const struct tag_naming *naming,
               struct buffer *name);

void tags_free(struct tags *tags);

#endif
