#include "input/sample/tags.h"

#include <stdlib.h>

enum { GROWTH = 64, MOST_LABELS = 64 };

static void add_text(struct buffer *key, struct cell text)
{
    for (size_t i = 0; i < min_size(text.length, LONGEST_TAG); i++)
        buffer_add_char(key, (char)(text.text[i] == TAG_GAP || !text.text[i] ? ' ' : text.text[i]));
}

void tags_label(struct tags *tags, struct cell label)
{
    add_text(&tags->key, label);
    buffer_add_char(&tags->key, TAG_GAP);
}

void tags_add(struct tags *tags, const char *name, const struct column_type *type)
{
    const size_t tag = tags->names.count;
    if (tag % GROWTH == 0)
        tags->types = reallocate(tags->types, tag + GROWTH, sizeof *tags->types);
    tags->types[tag] = *type;
    names_add(&tags->names, name);
}

size_t tags_find(struct tags *tags, struct cell field, bool only_known)
{
    if (tags->key.length >= LONGEST_TAG)
        return NONE;
    const size_t labels = tags->key.length;
    buffer_add_string(&tags->key, "");
    add_text(&tags->key, field);
    size_t tag = names_find(&tags->names, tags->key.data);
    if (tag == NONE && !only_known && tags->names.count < MAX_COLUMNS &&
        tags->key.length < LONGEST_TAG) {
        tag = tags->names.count;
        tags_add(tags, tags->key.data, &(struct column_type){0});
    }
    tags->key.length = labels;
    return tag;
}

/* Takes the next label off a tag. Its text is NULL if only the field is left. */
static struct cell take_label(const char **tag)
{
    const char *start = *tag, *gap = strchr(start, TAG_GAP);
    if (!gap)
        return (struct cell){NULL, 0};
    *tag = gap + 1;
    return (struct cell){start, (size_t)(gap - start)};
}

static uint64_t differences(const char *tag, const char *usual)
{
    uint64_t bits = 0;
    struct cell label;
    for (size_t i = 0; (label = take_label(&tag)).text; i++) {
        const struct cell other = take_label(&usual);
        if (!other.text || !cells_equal(label, other))
            bits |= UINT64_C(1) << min_size(i, MOST_LABELS - 1);
    }
    return bits;
}

void tags_survey(const struct tags *tags, bool keeps_labels, struct tag_naming *naming)
{
    naming->usual = copy_string(tags->names.count ? tags->names.name[0] : "");
    naming->varying = keeps_labels ? UINT64_MAX : 0;
    for (size_t tag = 0; tag < tags->names.count; tag++)
        naming->varying |= differences(tags->names.name[tag], naming->usual);
}

void tags_name(const struct tags *tags, size_t tag, const struct tag_naming *naming,
               struct buffer *name)
{
    const char *rest = tags->names.name[tag];
    const uint64_t kept = naming->varying | differences(rest, naming->usual);
    struct cell label;
    buffer_set(name, "", 0);
    for (size_t i = 0; (label = take_label(&rest)).text; i++)
        if (kept >> min_size(i, MOST_LABELS - 1) & 1 && label.length)
            buffer_printf(name, "%s%.*s", name->length ? "." : "", (int)label.length, label.text);
    if (*rest || !name->length)
        buffer_printf(name, "%s%s", name->length ? "." : "", *rest ? rest : naming->if_none);
}

void tags_free(struct tags *tags)
{
    names_free(&tags->names);
    free(tags->types);
    buffer_free(&tags->key);
    *tags = (struct tags){0};
}
