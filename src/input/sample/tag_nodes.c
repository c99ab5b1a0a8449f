#include "input/sample/tag_nodes.h"

#include "base/message.h"
#include "input/columns/selection.h"
#include "input/value/column_name.h"

#include <stdlib.h>

/* A list may name sensors that have not come yet. */
static void add_listed(struct names *names, const char *list, enum message_level level)
{
    for (const char *at = list, *end = NULL; list && (!end || *end); at = end + 1) {
        end = at + strcspn(at, ",");
        char *name = copy_text(at, (size_t)(end - at));
        if (name[strspn(name, "0123456789-")] && names_find(names, name) == NONE) {
            message(level, "there is no sensor '%.100s' yet", name);
            names_add(names, name);
        }
        free(name);
    }
}

static bool name_tags(struct names *names, const struct tag_offer *offer, struct failure *failure)
{
    const struct tags *tags = offer->tags;
    struct buffer name = {0};
    for (size_t tag = 0; tag < tags->names.count && !failure->status; tag++) {
        tags_name(tags, tag, offer->naming, &name);
        if (offer->is_offered[tag] && names_find(names, name.data) != NONE)
            failure_set(failure, EXIT_DATA,
                        "two sensors would both be called '%.100s'; name the column that tells "
                        "them apart with --key",
                        name.data);
        names_add(names, name.data);
    }
    buffer_free(&name);
    return !failure->status;
}

static void add_nodes(struct layout *layout, const struct tag_offer *offer,
                      const struct reader_setup *setup, const enum choice *chosen,
                      const enum choice *excluded)
{
    const struct names *expected = setup->expected;
    struct buffer others = {0};
    /* A sensor that is silent for a while is still the state's. */
    for (size_t node = 0; expected && node < expected->count; node++)
        names_add(&layout->nodes, expected->name[node]);
    for (size_t column = 0; column < layout->columns.count; column++) {
        const char *name = layout->columns.name[column];
        if ((column < offer->tags->names.count && !offer->is_offered[column]) || excluded[column] ||
            (layout->by_choice && !chosen[column]) || names_find(&layout->nodes, name) != NONE)
            continue;
        if (expected && !setup->adapts)
            list_name(&others, name);
        else
            names_add(&layout->nodes, name);
    }
    if (others.length)
        failure_set(setup->failure, EXIT_DATA,
                    "the sensors differ from the state's (new: %s); leave them out with -x, or "
                    "give --adapt-columns",
                    others.data);
    buffer_free(&others);
}

static void describe_nodes(struct layout *layout)
{
    const size_t count = layout->nodes.count;
    names_free(&layout->columns);
    layout->roles = allocate(count, sizeof *layout->roles);
    layout->node_column = allocate(count, sizeof *layout->node_column);
    layout->kinds = allocate(count, sizeof *layout->kinds);
    for (size_t node = 0; node < count; node++) {
        names_add(&layout->columns, layout->nodes.name[node]);
        layout->roles[node] = ROLE_NODE;
        layout->node_column[node] = node;
        layout->kinds[node] = layout->by_choice ? NODE_SENSOR
                              : name_means_no_sensor(cell_of(layout->nodes.name[node]), cell_of(""))
                                  ? NODE_NO_SENSOR
                                  : NODE_UNTOLD;
    }
}

bool tag_nodes_choose(struct layout *layout, struct names *left_out, const struct tag_offer *offer,
                      const struct reader_setup *setup)
{
    const struct layout *table = offer->table;
    const char *columns = table->chooses_tags ? setup->options->columns : NULL;
    const char *exclude = table->excludes_tags ? setup->options->exclude : NULL;
    struct failure *failure = setup->failure;
    *layout = (struct layout){.time_name = copy_string(table->time_name),
                              .has_time = table->has_time,
                              .time.unit = table->time.unit,
                              .by_choice = columns};
    if (!name_tags(&layout->columns, offer, failure))
        return false;
    add_listed(&layout->columns, columns, MESSAGE_WARNING);
    struct names known = {0};
    names_set(&known, &layout->columns);
    add_listed(&known, exclude, MESSAGE_DETAIL);
    enum choice *chosen = allocate(2 * known.count, sizeof *chosen),
                *excluded = chosen + known.count;
    if ((!columns || selection_read(columns, &known, "--columns", chosen, failure)) &&
        (!exclude || selection_read(exclude, &known, "--exclude", excluded, failure)))
        add_nodes(layout, offer, setup, chosen, excluded);
    for (size_t i = 0; i < known.count; i++)
        if (excluded[i])
            names_add(left_out, known.name[i]);
    free(chosen);
    names_free(&known);
    describe_nodes(layout);
    return !failure->status && (layout->nodes.count ||
                                fail_data(failure, "no sensor is left to model; check -c and -x"));
}
