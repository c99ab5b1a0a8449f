#include "input/sample/layout.h"

#include "base/message.h"
#include "input/sample/selection.h"
#include "input/value/cell_kind.h"
#include "input/value/timestamp.h"

#include <stdlib.h>
#include <string.h>

static struct cell cell_at(const struct cells *cells, size_t index)
{
    return cells && index < cells->count ? cells->at[index] : (struct cell){"", 0};
}

static struct cell name_at(const struct heading *heading, size_t column)
{
    return cell_at(heading->header, column - heading->header_shift);
}

static void name_columns(struct names *names, const struct heading *heading)
{
    struct buffer name = {0};
    for (size_t column = 0; column < heading->columns; column++) {
        const struct cell cell = name_at(heading, column);
        buffer_set(&name, cell.text, cell.length);
        if (!cell.length)
            buffer_printf(&name, "y%zu", column + 1);
        names_add(names, name.data);
        if (strcmp(names->name[column], name.data) != 0)
            message(MESSAGE_DETAIL, "%s: column %zu repeats a name, and is called '%s'",
                    heading->place, column + 1, names->name[column]);
    }
    buffer_free(&name);
}

/* Adds a name to a list for a message, which ends in "..." when it grows long. */
static void list_name(struct buffer *list, const char *name)
{
    if (list->length < 200)
        buffer_printf(list, "%s'%.60s'", list->length ? ", " : "", name);
    else if (list->data[list->length - 1] != '.')
        buffer_add_string(list, ", ...");
}

struct decision {
    struct layout *layout;
    const struct heading *heading;
    const struct input_options *options;
    const struct names *expected;
    struct failure *failure;
    enum choice *chosen, *excluded, *scratch; /* [column] */
};

/* Finds the one or two columns that an option names. */
static bool find_named(const struct decision *decision, const char *list, const char *option,
                       size_t *found, size_t most)
{
    const struct names *columns = &decision->layout->columns;
    if (!selection_read(list, columns, option, decision->scratch, decision->failure))
        return false;
    for (size_t column = 0, count = 0; column < columns->count; column++) {
        if (!decision->scratch[column])
            continue;
        if (count == most)
            return fail_usage(decision->failure, "%s: '%s' names too many columns", option, list);
        found[count++] = column;
    }
    return true;
}

static bool is_wanted_as_node(const struct decision *decision, size_t column)
{
    return decision->chosen[column] == CHOSEN_ALONE ||
           (decision->expected &&
            names_find(decision->expected, decision->layout->columns.name[column]) != NONE);
}

static unsigned time_parts(const struct decision *decision, size_t column)
{
    const struct cell cell = cell_at(decision->heading->sample, column);
    const bool is_free = column < decision->heading->columns && !decision->excluded[column] &&
                         column != decision->layout->segment;
    return is_free && cell_kind(cell, decision->options) == CELL_TIME
               ? timestamp_read(cell.text, cell.length).parts
               : 0;
}

static void detect_time(const struct decision *decision)
{
    const struct heading *heading = decision->heading;
    size_t *time = decision->layout->time, first = 0;
    for (size_t column = 0; column < heading->columns; column++) {
        const unsigned parts = time_parts(decision, column);
        if (parts) {
            time[0] = column;
            if ((parts ^ time_parts(decision, column + 1)) == (STAMP_DATE | STAMP_CLOCK) &&
                parts != (STAMP_DATE | STAMP_CLOCK))
                time[1] = column + 1;
            return;
        }
    }
    for (size_t column = 0; column < heading->columns && time[0] == NONE; column++) {
        const struct cell name = name_at(heading, column);
        const bool is_index = heading->header && column == 0 && !name.length;
        const bool is_first = column == first;
        first += is_first && (is_index || column == decision->layout->segment);
        if (decision->excluded[column] || column == decision->layout->segment ||
            is_wanted_as_node(decision, column))
            continue;
        if (name_means_time(name, is_first)) {
            time[0] = column;
        } else if (is_first && cell_is_epoch(cell_at(heading->sample, column))) {
            time[0] = column;
            message(name.length ? MESSAGE_WARNING : MESSAGE_DETAIL,
                    "%s: column %zu is taken as epoch time; if it is a sensor, use --no-time",
                    heading->place, column + 1);
        }
    }
}

/* As pandas and R write row numbers. */
static bool is_index(const struct heading *heading, size_t column)
{
    const struct cell value = cell_at(heading->sample, 0);
    return column == 0 && heading->header &&
           cell_is_one_of(name_at(heading, 0), "|Unnamed: 0|...1|index", false) &&
           !memchr(value.text, '.', value.length) && !memchr(value.text, ',', value.length);
}

static enum role role_of(const struct decision *decision, size_t column)
{
    const struct layout *layout = decision->layout;
    const enum cell_kind kind =
        cell_kind(cell_at(decision->heading->sample, column), decision->options);
    if (column == layout->time[0] || column == layout->time[1])
        return ROLE_TIME;
    if (column == layout->segment)
        return ROLE_SEGMENT;
    if (decision->excluded[column] || (decision->options->columns && !decision->chosen[column]))
        return ROLE_NONE;
    if (is_wanted_as_node(decision, column) && kind != CELL_TIME)
        return ROLE_NODE;
    if (is_index(decision->heading, column))
        return ROLE_NONE;
    return kind >= CELL_TIME || (decision->expected && kind != CELL_NUMBER) ? ROLE_TEXT : ROLE_NODE;
}

/* Sets node_column from the names, and fails if the columns with ROLE_NODE are other ones. */
static bool place_nodes(struct layout *layout, const char *place, const char *reference,
                        struct failure *failure)
{
    struct buffer absent = {0}, extra = {0};
    for (size_t node = 0; node < layout->nodes.count; node++) {
        size_t column = layout->node_column[node] =
            names_find(&layout->columns, layout->nodes.name[node]);
        if (column == NONE || layout->roles[column] != ROLE_NODE)
            list_name(&absent, layout->nodes.name[node]);
    }
    for (size_t column = 0; column < layout->columns.count; column++)
        if (layout->roles[column] == ROLE_NODE &&
            names_find(&layout->nodes, layout->columns.name[column]) == NONE)
            list_name(&extra, layout->columns.name[column]);
    const bool same = !absent.length && !extra.length;
    if (!same)
        failure_set(failure, EXIT_DATA,
                    "%s: the columns differ from %s (missing: %s; new: %s); choose the same "
                    "columns with -c, or run this input on its own",
                    place, reference, absent.length ? absent.data : "none",
                    extra.length ? extra.data : "none");
    buffer_free(&absent);
    buffer_free(&extra);
    return same;
}

static void name_time(const struct decision *decision)
{
    struct layout *layout = decision->layout;
    struct buffer name = {0};
    for (size_t i = 0; i < 2 && layout->time[i] != NONE; i++) {
        const struct cell cell = name_at(decision->heading, layout->time[i]);
        if (cell.length)
            buffer_printf(&name, "%s%s", name.length ? " " : "",
                          layout->columns.name[layout->time[i]]);
    }
    layout->time_name =
        copy_string(name.length || layout->time[0] == NONE ? buffer_string(&name) : "time");
    buffer_free(&name);
}

static bool assign_roles(const struct decision *decision)
{
    struct layout *layout = decision->layout;
    const char *place = decision->heading->place;
    struct buffer texts = {0};
    for (size_t column = 0; column < layout->columns.count; column++) {
        layout->roles[column] = role_of(decision, column);
        if (layout->roles[column] == ROLE_TEXT)
            list_name(&texts, layout->columns.name[column]);
        if (layout->roles[column] == ROLE_NODE && !decision->expected)
            names_add(&layout->nodes, layout->columns.name[column]);
    }
    for (size_t node = 0; decision->expected && node < decision->expected->count; node++)
        names_add(&layout->nodes, decision->expected->name[node]);
    if (texts.length)
        message(MESSAGE_WARNING,
                "%s: left out as text: %s; -x hides this notice, and -c NAME "
                "takes a column in",
                place, texts.data);
    buffer_free(&texts);
    layout->node_column = allocate(layout->nodes.count, sizeof *layout->node_column);
    if (!layout->nodes.count)
        return fail_data(decision->failure,
                         "%s: no column of numbers is left to model; check -c, -x, -t and -d",
                         place);
    return place_nodes(layout, place, "the state's", decision->failure);
}

static bool decide(const struct decision *decision)
{
    struct layout *layout = decision->layout;
    const struct input_options *options = decision->options;
    if ((options->columns && !selection_read(options->columns, &layout->columns, "--columns",
                                             decision->chosen, decision->failure)) ||
        (options->exclude && !selection_read(options->exclude, &layout->columns, "--exclude",
                                             decision->excluded, decision->failure)) ||
        (options->segment &&
         !find_named(decision, options->segment, "--segment", &layout->segment, 1)) ||
        (options->time && !find_named(decision, options->time, "--time", layout->time, 2)))
        return false;
    if (!options->time && !options->no_time)
        detect_time(decision);
    name_time(decision);
    return assign_roles(decision);
}

bool layout_decide(struct layout *layout, const struct heading *heading,
                   const struct input_options *options, const struct names *expected,
                   struct failure *failure)
{
    const size_t count = heading->columns;
    *layout = (struct layout){.time = {NONE, NONE}, .segment = NONE, .by_choice = options->columns};
    name_columns(&layout->columns, heading);
    layout->roles = allocate(count, sizeof *layout->roles);
    enum choice *choices = allocate(3 * count, sizeof *choices);
    bool decided = decide(&(struct decision){layout, heading, options, expected, failure, choices,
                                             choices + count, choices + 2 * count});
    free(choices);
    return decided;
}

bool layout_match(struct layout *layout, const struct heading *heading, struct failure *failure)
{
    if (!heading->header)
        return heading->columns == layout->columns.count ||
               fail_data(failure,
                         "%s: there is no header, and %zu columns where there were %zu; "
                         "run this input on its own",
                         heading->place, heading->columns, layout->columns.count);
    struct names old = layout->columns;
    enum role *old_roles = layout->roles;
    layout->columns = (struct names){0};
    name_columns(&layout->columns, heading);
    layout->roles = allocate(heading->columns, sizeof *layout->roles);
    for (size_t column = 0; column < heading->columns; column++) {
        const size_t before = names_find(&old, layout->columns.name[column]);
        if (before != NONE)
            layout->roles[column] = old_roles[before];
        else if (!layout->by_choice && !is_index(heading, column))
            layout->roles[column] = ROLE_NODE;
    }
    size_t *const others[] = {&layout->time[0], &layout->time[1], &layout->segment};
    const char *absent = NULL;
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        const char *name = *others[i] == NONE ? NULL : old.name[*others[i]];
        if (name && (*others[i] = names_find(&layout->columns, name)) == NONE)
            absent = name;
    }
    bool same = place_nodes(layout, heading->place, "the earlier ones", failure) &&
                (!absent || fail_data(failure,
                                      "%s: the column '%s' is missing; run this input on "
                                      "its own",
                                      heading->place, absent));
    names_free(&old);
    free(old_roles);
    return same;
}

size_t layout_known_names(const struct layout *layout, const struct cells *cells)
{
    struct buffer name = {0};
    size_t known = 0;
    for (size_t i = 0; i < cells->count; i++) {
        buffer_set(&name, cells->at[i].text, cells->at[i].length);
        known += names_find(&layout->columns, name.data) != NONE;
    }
    buffer_free(&name);
    return known;
}

void layout_free(struct layout *layout)
{
    names_free(&layout->columns);
    names_free(&layout->nodes);
    free(layout->roles);
    free(layout->node_column);
    free(layout->time_name);
}
