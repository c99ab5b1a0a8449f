#include "input/columns/long_table.h"

#include "input/value/cell_kind.h"
#include "input/value/column_name.h"

#include <math.h>

enum {
    SORTED_LINES = 100000, /* that may be looked at, with --sort, */
    GRID_LINES = 32,       /* and with --interval */
    MOST_EXTRAS = 3,       /* columns of numbers beside the one of values */
};

static bool is_label(const struct decision *decision, size_t column)
{
    const enum role role = decision->layout->roles[column];
    const struct cell name = name_at(decision->heading, column),
                      cell = cell_at(decision->heading->sample, column);
    if (role != ROLE_TEXT)
        return role == ROLE_NODE && name_means_tag(name) && !memchr(cell.text, '.', cell.length) &&
               !decision_wants_node(decision, column);
    return cell_kind(cell, decision->options) != CELL_TIME && !name_means_value(name) &&
           !name_means_remark(name) &&
           (name_means_tag(name) || !cell_is_one_of(cell, "good|ok|valid", true));
}

struct evidence {
    double lines, changes;
    double stacked;  /* changes of the labels at which time stands still, */
    double turns[2]; /* at which it goes back and forth, */
    double steps[2]; /* and the same for the other lines */
};

static struct evidence look_ahead(const struct decision *decision, size_t lines)
{
    const struct heading *heading = decision->heading;
    struct evidence evidence = {0};
    struct buffer labels = {0}, last_labels = {0}, scratch = {0};
    struct timestamp last = timestamp_at(NAN, 0);
    const struct cells *cells = heading->sample;
    for (size_t line = 0; cells;
         cells = ++line < lines ? heading->peek(heading->context, line) : NULL) {
        struct cell text;
        double step = 0;
        if (cells->count < heading->columns)
            continue;
        buffer_set(&labels, "", 0);
        for (size_t column = 0; column < heading->columns; column++)
            if (decision->scratch[column])
                buffer_printf(&labels, "%.*s,", (int)cells->at[column].length,
                              cells->at[column].text);
        const struct timestamp stamp =
            time_columns_read(&decision->layout->time, cells, &scratch, &text);
        const bool changes = buffer_update(&last_labels, labels.data, labels.length) && line;
        evidence.lines += line > 0;
        evidence.changes += changes;
        const bool has_step = timestamp_elapsed(last, stamp, &step);
        evidence.stacked += has_step && changes && step == 0;
        (changes ? evidence.turns : evidence.steps)[step > 0] += has_step && step != 0;
        last = stamp;
    }
    buffer_free(&labels);
    buffer_free(&last_labels);
    buffer_free(&scratch);
    return evidence;
}

/* `is_named` says that the header has a column of tags and one of values. */
static bool looks_long(const struct decision *decision, bool is_named)
{
    const struct input_options *options = decision->options;
    const struct evidence seen = look_ahead(decision, options->sort               ? SORTED_LINES
                                                      : options->interval.is_time ? GRID_LINES
                                                                                  : 2);
    const double restarts =
        seen.steps[0] + seen.steps[1] > 0 ? seen.turns[seen.steps[1] < seen.steps[0]] : 0;
    if (seen.changes == 0)
        return false;
    return is_named || 2 * (seen.stacked + restarts) > seen.changes ||
           (options->interval.is_time && 2 * seen.changes > seen.lines);
}

static void make_long(const struct decision *decision, size_t value)
{
    struct layout *layout = decision->layout;
    for (size_t column = 0; column < layout->columns.count; column++) {
        if (decision->scratch[column])
            layout->roles[column] = ROLE_KEY;
        else if (column == value)
            layout->roles[column] = ROLE_NODE;
        else if ((layout->roles[column] == ROLE_NODE || layout->roles[column] == ROLE_TEXT) &&
                 value != NONE && name_means_remark(name_at(decision->heading, column)))
            layout->roles[column] = ROLE_NONE;
    }
    layout->is_long = true;
    layout->value_name = value == NONE ? NULL : copy_string(layout->columns.name[value]);
}

/* The one column of readings, or NONE. Sets the count of the others. */
static size_t value_column(const struct decision *decision, size_t *extras)
{
    const struct layout *layout = decision->layout;
    size_t named = NONE, last = NONE, count = 0;
    for (size_t column = 0; column < layout->columns.count; column++) {
        const struct cell name = name_at(decision->heading, column);
        if (layout->roles[column] != ROLE_NODE || decision->scratch[column] ||
            name_means_remark(name))
            continue;
        named = named == NONE && name_means_value(name) ? column : named;
        last = column;
        count++;
    }
    /* The first sensor of such a table may well be one whose state is a word. */
    for (size_t column = 0; column < layout->columns.count && !count; column++)
        if (layout->roles[column] == ROLE_TEXT &&
            name_means_value(name_at(decision->heading, column)))
            named = column;
    *extras = count ? count - 1 : 0;
    return named != NONE ? named : count == 1 ? last : NONE;
}

bool decision_find_keys(const struct decision *decision)
{
    const struct layout *layout = decision->layout;
    const char *key = decision->options->key;
    size_t extras = 0, labels = 0;
    bool has_tag = false;
    if (key &&
        !selection_read(key, &layout->columns, "--key", decision->scratch, decision->failure))
        return false;
    for (size_t column = 0; column < layout->columns.count && !key; column++) {
        labels += decision->scratch[column] =
            is_label(decision, column) ? CHOSEN_ALONE : NOT_CHOSEN;
        has_tag |= decision->scratch[column] && name_means_tag(name_at(decision->heading, column));
    }
    const size_t value = value_column(decision, &extras);
    const bool is_named =
        has_tag && value != NONE && name_means_value(name_at(decision->heading, value));
    /* A state that has the column as a node took the table for a wide one. */
    if (key ||
        (labels && value != NONE && extras <= (is_named ? MOST_EXTRAS : 0) &&
         !decision_expects(decision, value) &&
         ((is_named && !extras) || decision->heading->was_long || looks_long(decision, is_named))))
        make_long(decision, value);
    return true;
}
