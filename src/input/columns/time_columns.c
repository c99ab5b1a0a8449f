#include "input/columns/time_columns.h"

#include "input/value/number.h"

#include <math.h>

double number_at(const struct cells *cells, size_t column)
{
    const struct cell cell = cell_at(cells, column);
    double value = 0;
    return column == NONE || number_read_either(cell.text, cell.length, &value) ? value : NAN;
}

bool time_columns_hold(const struct time_columns *time, size_t column)
{
    for (size_t i = 0; i < MOST_TIME_COLUMNS + TIME_FIELDS; i++)
        if ((i < TIME_FIELDS ? time->fields[i] : time->text[i - TIME_FIELDS]) == column)
            return true;
    return false;
}

static struct timestamp date_of_fields(const size_t *fields, const struct cells *cells)
{
    const bool has_month = fields[TIME_DAY] != NONE;
    const double year = number_at(cells, fields[TIME_YEAR]),
                 month = has_month ? number_at(cells, fields[TIME_MONTH]) : 1;
    const double day = number_at(cells, fields[has_month ? TIME_DAY : TIME_DAY_OF_YEAR]);
    if (!(fabs(year) + fabs(month) + fabs(day) < 1e4))
        return timestamp_at(NAN, 0);
    return timestamp_at(timestamp_midnight((long)year, (long)month, 1) + 86400 * (day - 1),
                        STAMP_DATE);
}

struct timestamp time_columns_read(const struct time_columns *time, const struct cells *cells,
                                   struct buffer *scratch, struct cell *carried)
{
    const size_t *fields = time->fields;
    struct cell text = cell_at(cells, time->text[0]);
    for (size_t i = 1; i < MOST_TIME_COLUMNS && time->text[i] != NONE; i++) {
        if (i == 1)
            buffer_set(scratch, text.text, text.length);
        buffer_add_char(scratch, ' ');
        buffer_add(scratch, cells->at[time->text[i]].text, cells->at[time->text[i]].length);
        text = (struct cell){scratch->data, scratch->length};
    }
    *carried = time->is_carried ? text : cell_of("");
    struct timestamp stamp =
        time->is_digits ? timestamp_of_digits(text.text, text.length) : timestamp_at(NAN, 0);
    if (!stamp.parts && text.length)
        stamp = timestamp_in_unit(text.text, text.length, time->unit);
    double clock = 0;
    if (fields[TIME_YEAR] != NONE) {
        clock = stamp.parts == STAMP_CLOCK && fields[TIME_HOUR] == NONE ? stamp.seconds[0] : 0;
        stamp = date_of_fields(fields, cells);
    } else if (fields[TIME_HOUR] == NONE && fields[TIME_HHMM] == NONE) {
        return stamp;
    }
    const double hhmm = number_at(cells, fields[TIME_HHMM]);
    clock += 3600 * (number_at(cells, fields[TIME_HOUR]) + floor(hhmm / 100)) +
             60 * (number_at(cells, fields[TIME_MINUTE]) + fmod(hhmm, 100)) +
             number_at(cells, fields[TIME_SECOND]);
    stamp.parts |= STAMP_CLOCK;
    for (size_t i = 0; i < READINGS; i++)
        stamp.seconds[i] += clock;
    return stamp;
}
