#include "input/sample/time_order.h"

#include "base/message.h"
#include "input/value/number.h"

#include <string.h>

enum { GAP_FACTOR = 10, LEAST_STEPS = 4, EARLY_ROWS = 64, MOST_LONG_NODES = 2 };

#define LONG_TABLE                                                                             \
    "this is a long table, with one reading per line and its sensor in '%s'; pivot it to one " \
    "column per sensor (see rfnltiso(5)), or leave that column out with -x"

static struct cell name_of(const struct layout *layout, size_t column)
{
    return (struct cell){layout->columns.name[column], strlen(layout->columns.name[column])};
}

bool checks_header(const struct layout *layout, const char *place, struct failure *failure)
{
    size_t tag = NONE, value = NONE;
    for (size_t column = 0; column < layout->columns.count; column++) {
        const struct cell name = name_of(layout, column);
        const enum role role = layout->roles[column];
        if ((role == ROLE_TEXT || role == ROLE_NODE) &&
            cell_is_one_of(name,
                           "tag|tagname|tag_name|tag name|tag_id|tagid|sensor|sensor_id|sensorid|"
                           "sensor_name|variable|name|metric|channel|signal|series|key|_field|id",
                           true))
            tag = column;
        if (role == ROLE_NODE && cell_is_one_of(name, "value|val|reading|_value|wert", true))
            value = column;
    }
    return tag == NONE || value == NONE || layout->nodes.count > MOST_LONG_NODES + 1 ||
           fail_data(failure, "%s: " LONG_TABLE, place, layout->columns.name[tag]);
}

static void check_time(struct checks *checks, const struct checked_row *row)
{
    const struct timestamp now = timestamp_of_cell(row->time.text, row->time.length);
    double least = 0, most = 0;
    const bool stepped =
        checks->has_last && !row->starts && timestamp_steps(checks->last, now, &least, &most);
    checks->last = now;
    checks->has_last = true;
    if (!stepped)
        return;
    if (most < 0 && !checks->warned_backwards) {
        checks->warned_backwards = true;
        message(MESSAGE_WARNING,
                "%s:%llu: time runs backwards at '%.*s'; rows are taken in the order given, so a "
                "newest-first export reverses every edge; sort it oldest first, or use --segment",
                row->file, row->line, cell_shown(row->time), row->time.text);
    }
    const double step = least >= 0 ? least : most;
    if (!(step > 0))
        return;
    if (checks->steps >= LEAST_STEPS && step > GAP_FACTOR * checks->usual_step &&
        !checks->warned_gap) {
        checks->warned_gap = true;
        message(MESSAGE_WARNING,
                "%s:%llu: a gap in time before '%.*s', %.0f times the usual step; rows are taken "
                "as evenly spaced, so mark separate recordings with --segment",
                row->file, row->line, cell_shown(row->time), row->time.text,
                step / checks->usual_step);
    }
    checks->usual_step =
        checks->steps ? clamp(step, checks->usual_step / 1.2, checks->usual_step * 1.2) : step;
    checks->steps += checks->steps < LEAST_STEPS;
}

static bool check_shape(struct checks *checks, const struct layout *layout,
                        const struct checked_row *row, struct failure *failure)
{
    size_t tag = 0;
    while (tag < layout->columns.count && layout->roles[tag] != ROLE_TEXT)
        tag++;
    if (tag == layout->columns.count || layout->nodes.count > MOST_LONG_NODES)
        return true;
    const bool new_time = buffer_update(&checks->last_time, row->time.text, row->time.length);
    const struct cell cell = row->cells->at[tag];
    const bool new_tag = buffer_update(&checks->last_tag, cell.text, cell.length);
    /* With one column of values, a tag that changes on every row is proof enough. */
    checks->stacked_rows += checks->rows && new_tag && !row->starts &&
                            (layout->nodes.count == 1 || (!new_time && row->time.length));
    return checks->stacked_rows < 2 || 2 * (uint64_t)checks->stacked_rows < checks->rows ||
           fail_data(failure, "%s:%llu: " LONG_TABLE, row->file, row->line,
                     layout->columns.name[tag]);
}

static void check_texts(struct checks *checks, const struct layout *layout,
                        const struct checked_row *row)
{
    for (size_t column = 0; column < layout->columns.count && !checks->warned_numbers; column++) {
        const struct cell cell = row->cells->at[column];
        double value = 0;
        checks->warned_numbers = layout->roles[column] == ROLE_TEXT &&
                                 number_read_either(cell.text, cell.length, &value);
        if (checks->warned_numbers)
            message(MESSAGE_WARNING,
                    "%s:%llu: '%s' was left out for the text in its first row, but holds a number "
                    "here; to model it, give that text to --na",
                    row->file, row->line, layout->columns.name[column]);
    }
}

bool checks_row(struct checks *checks, const struct layout *layout, const struct checked_row *row,
                struct failure *failure)
{
    if (row->time.length && !(checks->warned_backwards && checks->warned_gap))
        check_time(checks, row);
    if (checks->rows < EARLY_ROWS && !check_shape(checks, layout, row, failure))
        return false;
    if (checks->rows < EARLY_ROWS || checks->rows % EARLY_ROWS == 0)
        check_texts(checks, layout, row);
    checks->rows++;
    return true;
}

void checks_free(struct checks *checks)
{
    buffer_free(&checks->last_time);
    buffer_free(&checks->last_tag);
}
