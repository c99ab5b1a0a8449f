#include "input/columns/roles.h"

#include "base/message.h"
#include "input/columns/find_time.h"
#include "input/columns/long_table.h"
#include "input/value/cell_kind.h"
#include "input/value/column_name.h"

#include <stdlib.h>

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

/* As pandas and R write row numbers. */
static bool is_index(const struct heading *heading, size_t column)
{
    const struct cell value = cell_at(heading->sample, 0);
    return column == 0 && heading->header &&
           cell_is_one_of(name_at(heading, 0), "|Unnamed: 0|...1|index", false) &&
           !memchr(value.text, '.', value.length) && !memchr(value.text, ',', value.length);
}

static bool is_carried_time(const struct layout *layout, size_t column)
{
    for (size_t i = 0; i < MOST_TIME_COLUMNS && layout->time.is_carried; i++)
        if (layout->time.text[i] == column)
            return true;
    return false;
}

static enum role role_of(const struct decision *decision, size_t column)
{
    const struct layout *layout = decision->layout;
    const struct cell cell = cell_at(decision->heading->sample, column);
    const enum cell_kind kind = cell_kind(cell, decision->options);
    if (is_carried_time(layout, column))
        return ROLE_TIME;
    if (column == layout->segment)
        return ROLE_SEGMENT;
    if (decision->excluded[column] || (layout->by_choice && !decision->chosen[column]))
        return ROLE_NONE;
    if (decision_wants_node(decision, column) && kind != CELL_TIME)
        return ROLE_NODE;
    if (is_index(decision->heading, column) ||
        column >= max_size(decision->heading->sample->count, layout->columns.count - 1))
        return ROLE_NONE;
    return kind < CELL_TIME ||
                   (kind == CELL_TEXT && (cell_is_quantity(cell) || cell_is_marker(cell)))
               ? ROLE_NODE
               : ROLE_TEXT;
}

/* Sets node_column from the names, and fails if the columns with ROLE_NODE are other ones. */
static bool place_nodes(struct layout *layout, const char *place, const char *reference,
                        const char *advice, struct failure *failure)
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
                    "columns with -c, or %s",
                    place, reference, absent.length ? absent.data : "none",
                    extra.length ? extra.data : "none", advice);
    buffer_free(&absent);
    buffer_free(&extra);
    return same;
}

static void name_time(const struct decision *decision)
{
    struct layout *layout = decision->layout;
    struct buffer name = {0};
    const struct time_columns *time = &layout->time;
    for (size_t i = 0; time->is_carried && i < time->named && time->text[i] != NONE; i++)
        if (name_at(decision->heading, time->text[i]).length)
            buffer_printf(&name, "%s%s", name.length ? " " : "",
                          layout->columns.name[time->text[i]]);
    const bool is_written =
        time->is_carried || (layout->has_time && decision->options->interval.is_time);
    layout->time_name = copy_string(name.length || !is_written ? buffer_string(&name) : "time");
    buffer_free(&name);
}

/* Nodes whose first cell is no plain number come after the others. A state's come first of all. */
static void list_nodes(const struct decision *decision)
{
    struct layout *layout = decision->layout;
    const struct names *expected = layout->is_long ? NULL : decision->expected;
    for (size_t node = 0; expected && node < expected->count; node++) {
        const size_t column = names_find(&layout->columns, expected->name[node]);
        if (!decision->adapts || (column != NONE && layout->roles[column] == ROLE_NODE))
            names_add(&layout->nodes, expected->name[node]);
    }
    for (size_t i = 0, count = layout->columns.count; i < 2 * count; i++) {
        const size_t column = i < count ? i : i - count;
        const enum cell_kind kind =
            cell_kind(cell_at(decision->heading->sample, column), decision->options);
        const bool is_late = kind == CELL_TEXT && decision->chosen[column] != CHOSEN_ALONE;
        if (layout->roles[column] != ROLE_NODE || is_late != (i >= count) ||
            (expected && decision_expects(decision, column)))
            continue;
        if (layout->is_long && time_columns_hold(&layout->time, column))
            layout->roles[column] = ROLE_NONE;
        else if (!expected || decision->adapts)
            names_add(&layout->nodes, layout->columns.name[column]);
        else if (kind != CELL_NUMBER)
            layout->roles[column] = ROLE_TEXT;
    }
}

static void describe_nodes(const struct decision *decision)
{
    struct layout *layout = decision->layout;
    layout->kinds = allocate(layout->nodes.count, sizeof *layout->kinds);
    layout->types = allocate(layout->nodes.count, sizeof *layout->types);
    for (size_t node = 0; node < layout->nodes.count; node++) {
        const size_t column = layout->node_column[node];
        const bool is_no_sensor = time_columns_hold(&layout->time, column) ||
                                  name_means_no_sensor(name_at(decision->heading, column),
                                                       cell_at(decision->heading->sample, column));
        if (decision->chosen[column] == CHOSEN_ALONE)
            layout->types[node].verdict = VERDICT_READINGS;
        layout->kinds[node] = decision->chosen[column] ? NODE_SENSOR
                              : is_no_sensor           ? NODE_NO_SENSOR
                                                       : NODE_UNTOLD;
    }
}

static bool take_nodes(const struct decision *decision)
{
    struct layout *layout = decision->layout;
    const char *place = decision->heading->place;
    struct buffer texts = {0};
    list_nodes(decision);
    for (size_t column = 0; column < layout->columns.count; column++)
        if (layout->roles[column] == ROLE_TEXT)
            list_name(&texts, layout->columns.name[column]);
    if (texts.length)
        message(MESSAGE_WARNING,
                "%s: left out as text: %s; -x hides this notice, and -c NAME takes a column in",
                place, texts.data);
    buffer_free(&texts);
    layout->node_column = allocate(layout->nodes.count, sizeof *layout->node_column);
    if (!layout->nodes.count)
        return fail_data(decision->failure,
                         "%s: no column of numbers is left to model; check -c, -x, -t and -d",
                         place);
    if (!place_nodes(layout, place, "the state's", "give --adapt-columns", decision->failure))
        return false;
    describe_nodes(decision);
    return true;
}

/* True if the list names what is no column. It may yet name the sensors of a long table. */
static bool is_deferred(const char *list, const char *option, const struct names *columns,
                        enum choice *chosen, struct failure *failure)
{
    const bool fails = list && !selection_read(list, columns, option, chosen, failure);
    if (fails)
        memset(chosen, 0, columns->count * sizeof *chosen);
    return fails;
}

static bool decide(const struct decision *decision)
{
    struct layout *layout = decision->layout;
    const struct input_options *options = decision->options;
    struct failure unknown = {0};
    layout->chooses_tags =
        is_deferred(options->columns, "--columns", &layout->columns, decision->chosen, &unknown);
    layout->excludes_tags =
        is_deferred(options->exclude, "--exclude", &layout->columns, decision->excluded, &unknown);
    layout->by_choice = options->columns && !layout->chooses_tags;
    if ((options->segment &&
         !decision_find(decision, options->segment, "--segment", &layout->segment, 1)) ||
        !time_columns_decide(decision))
        return false;
    name_time(decision);
    for (size_t column = 0; column < layout->columns.count; column++)
        layout->roles[column] = role_of(decision, column);
    if (!decision_find_keys(decision))
        return false;
    if (unknown.status && !layout->is_long)
        return fail_usage(decision->failure, "%s", unknown.text);
    return take_nodes(decision);
}

bool layout_decide(struct layout *layout, const struct heading *heading,
                   const struct input_options *options, const struct names *expected, bool adapts,
                   struct failure *failure)
{
    const size_t count = heading->columns;
    *layout = (struct layout){.segment = NONE};
    name_columns(&layout->columns, heading);
    layout->roles = allocate(count, sizeof *layout->roles);
    enum choice *choices = allocate(3 * count, sizeof *choices);
    bool decided = decide(&(struct decision){layout, heading, options, expected, adapts, failure,
                                             choices, choices + count, choices + 2 * count});
    free(choices);
    return decided;
}

/* Moves a column's index to where its name now is. Returns the name if that is nowhere. */
static const char *follow(size_t *column, const struct names *old, const struct names *now,
                          const char *absent)
{
    const char *name = *column == NONE ? NULL : old->name[*column];
    return name && (*column = names_find(now, name)) == NONE ? name : absent;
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
    const char *absent = follow(&layout->segment, &old, &layout->columns, NULL);
    for (size_t i = 0; i < MOST_TIME_COLUMNS; i++)
        absent = follow(&layout->time.text[i], &old, &layout->columns, absent);
    for (size_t i = 0; i < TIME_FIELDS; i++)
        absent = follow(&layout->time.fields[i], &old, &layout->columns, absent);
    for (size_t column = 0; column < old.count; column++)
        absent = follow(&(size_t){old_roles[column] == ROLE_KEY ? column : NONE}, &old,
                        &layout->columns, absent);
    bool same = place_nodes(layout, heading->place, "the earlier ones", "run this input on its own",
                            failure) &&
                (!absent || fail_data(failure,
                                      "%s: the column '%s' is missing; run this input on "
                                      "its own",
                                      heading->place, absent));
    names_free(&old);
    free(old_roles);
    return same;
}
