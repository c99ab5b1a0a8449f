#include "input/columns/find_time.h"

#include "base/message.h"
#include "input/value/cell_kind.h"
#include "input/value/time_name.h"

#include <math.h>

static const struct {
    const char *names;
    double least, most;
} FIELDS[TIME_FIELDS] = {
    [TIME_YEAR] = {"year|yr|yy|yyyy|jahr|an|annee|année|año|anno|jaar", 0, 2200},
    [TIME_MONTH] = {"month|mo|mm|mon|mth|monat|mois|mes|maand", 1, 12},
    [TIME_DAY] = {"day|dd|dy|da|tag|jour|dia|día|dag", 1, 31},
    [TIME_DAY_OF_YEAR] = {"doy|dayofyear|day_of_year|day of year|jday|julian|yday|day", 1, 366},
    [TIME_HOUR] = {"hour|hh|hr|stunde|heure|hora|uur", 0, 24},
    [TIME_HHMM] = {"hhmm|hrmn|hour_minute|time", 0, 2400},
    [TIME_MINUTE] = {"minute|min|mn|mm|mi", 0, 59},
    [TIME_SECOND] = {"second|sec|ss|sekunde", 0, 61},
};

static bool is_free(const struct decision *decision, size_t column)
{
    return column < decision->heading->columns && !decision->excluded[column] &&
           column != decision->layout->segment;
}

static unsigned parts_at(const struct decision *decision, size_t column)
{
    const struct cell cell = cell_at(decision->heading->sample, column);
    return is_free(decision, column) && cell_kind(cell, decision->options) == CELL_TIME
               ? timestamp_read(cell.text, cell.length).parts
               : 0;
}

/* Looks for the fields from `first` on, by their names. `listed` looks among those of -t only. */
static void find_fields(const struct decision *decision, enum time_field first, bool listed)
{
    size_t *fields = decision->layout->time.fields;
    for (enum time_field field = first; field < TIME_FIELDS; field++) {
        const bool has_hour = fields[TIME_HOUR] != NONE;
        if ((field == TIME_DAY && fields[TIME_MONTH] == NONE) ||
            (field == TIME_DAY_OF_YEAR && fields[TIME_DAY] != NONE) ||
            (field == TIME_HHMM && has_hour) || (field == TIME_MINUTE && !has_hour) ||
            (field == TIME_SECOND && fields[TIME_MINUTE] == NONE))
            continue;
        for (size_t column = 0; column < decision->heading->columns && fields[field] == NONE;
             column++) {
            const double value = number_at(decision->heading->sample, column);
            bool is_taken =
                listed ? !decision->scratch[column] : column == decision->layout->segment;
            for (size_t i = 0; i < field; i++)
                is_taken |= fields[i] == column;
            /* On its own, "min" or "hr" is a sensor's name. */
            const bool is_apart =
                !listed && field >= TIME_HOUR &&
                !(column && time_columns_hold(&decision->layout->time, column - 1));
            if (!is_taken && !is_apart &&
                cell_is_one_of(name_at(decision->heading, column), FIELDS[field].names, true) &&
                value >= FIELDS[field].least && value <= FIELDS[field].most &&
                (field == TIME_SECOND || value == floor(value)))
                fields[field] = column;
        }
    }
}

/* Without a header, a year, a month and a day may lead the row, and the hour and minute follow. */
static void find_unnamed_fields(const struct decision *decision)
{
    static const enum time_field order[] = {TIME_YEAR, TIME_MONTH, TIME_DAY, TIME_HOUR,
                                            TIME_MINUTE};
    for (size_t column = 0; column < COUNT_OF(order) && column + 1 < decision->heading->columns;
         column++) {
        const struct cell cell = cell_at(decision->heading->sample, column);
        const double value = number_at(decision->heading->sample, column);
        if (cell.length > (column ? 2 : 4) ||
            !(value >= (column ? FIELDS[order[column]].least : 1950) &&
              value <= FIELDS[order[column]].most) ||
            (order[column] == TIME_MINUTE && cell.length < 2))
            return;
        decision->layout->time.fields[order[column]] = column;
    }
}

static bool find_calendar(const struct decision *decision, bool listed)
{
    size_t *fields = decision->layout->time.fields;
    if (decision->heading->header)
        find_fields(decision, TIME_YEAR, listed);
    else if (!listed)
        find_unnamed_fields(decision);
    const bool is_date =
        fields[TIME_YEAR] != NONE && (fields[TIME_DAY] != NONE || fields[TIME_DAY_OF_YEAR] != NONE);
    for (size_t field = 0; field < TIME_FIELDS && !is_date; field++)
        fields[field] = NONE;
    return is_date;
}

static bool is_digits_at(const struct decision *decision, size_t column)
{
    const struct cell cell = cell_at(decision->heading->sample, column);
    return timestamp_of_digits(cell.text, cell.length).parts &&
           !cell_is_one_of(name_at(decision->heading, column), "epoch|unix|unixtime|unix_time",
                           true);
}

/* 13.05.00, which on its own could be a date. */
static bool is_dotted_clock(const struct decision *decision, size_t column)
{
    const struct cell cell = cell_at(decision->heading->sample, column);
    return is_free(decision, column) && !decision_wants_node(decision, column) &&
           cell.length >= 8 && is_digit(*cell.text) && cell.text[2] == '.' && cell.text[5] == '.' &&
           (cell.length == 8 || !is_digit(cell.text[8])) && memcmp(cell.text, "25", 2) < 0 &&
           cell.text[3] < '6' && cell.text[6] < '6';
}

static bool find_stamp(const struct decision *decision)
{
    struct time_columns *time = &decision->layout->time;
    size_t column = 0;
    while (column < decision->heading->columns &&
           (!parts_at(decision, column) ||
            cell_is_one_of(name_at(decision->heading, column), "_start|_stop", false)))
        column++;
    const unsigned parts = parts_at(decision, column);
    if (!parts)
        return false;
    time->text[0] = column;
    if ((parts ^ parts_at(decision, column + 1)) == (STAMP_DATE | STAMP_CLOCK) &&
        parts != (STAMP_DATE | STAMP_CLOCK)) {
        time->text[1] = column + 1;
    } else if (parts == STAMP_DATE && is_dotted_clock(decision, column + 1)) {
        time->text[1] = column + 1;
        time->named = 1;
    }
    return true;
}

static void find_named_time(const struct decision *decision)
{
    const struct heading *heading = decision->heading;
    size_t *time = decision->layout->time.text, first = 0;
    for (size_t column = 0; column < heading->columns && time[0] == NONE; column++) {
        const struct cell name = name_at(heading, column);
        const bool is_index = heading->header && column == 0 && !name.length;
        const bool is_first = column == first;
        first += is_first && (is_index || column == decision->layout->segment);
        if (!is_free(decision, column) || decision_wants_node(decision, column))
            continue;
        if (name_means_time(name, is_first) || (is_first && name_is_clock(name))) {
            time[0] = column;
        } else if (is_first && cell_is_epoch(cell_at(heading->sample, column))) {
            time[0] = column;
            if (!is_digits_at(decision, column))
                message(name.length ? MESSAGE_WARNING : MESSAGE_DETAIL,
                        "%s: column %zu is taken as epoch time; if it is a sensor, use --no-time",
                        heading->place, column + 1);
        }
    }
}

/* Elsewhere than in front, such a name may be that of a duration. So it must hold a date, unless
 * the options need a time. */
static void find_inner_clock(const struct decision *decision)
{
    const struct input_options *options = decision->options;
    size_t *time = decision->layout->time.text;
    for (size_t column = 0; column < decision->heading->columns && time[0] == NONE; column++) {
        const struct cell name = name_at(decision->heading, column);
        if (is_free(decision, column) && !decision->chosen[column] &&
            (cell_is_epoch(cell_at(decision->heading->sample, column))
                 ? name_mentions_time(name)
                 : (options->sort || options->interval.is_time) && name_is_clock(name)))
            time[0] = column;
    }
}

static void detect(const struct decision *decision)
{
    struct time_columns *time = &decision->layout->time;
    if (!find_stamp(decision))
        find_named_time(decision);
    time->is_carried = time->text[0] != NONE;
    const bool has_date =
        time->is_carried &&
        (parts_at(decision, time->text[0]) & STAMP_DATE || is_digits_at(decision, time->text[0]) ||
         cell_is_epoch(cell_at(decision->heading->sample, time->text[0])));
    if (!has_date && time->text[1] == NONE && find_calendar(decision, false))
        return;
    for (size_t column = 0; column < decision->heading->columns && time->text[0] == NONE; column++)
        if (is_free(decision, column) && !decision->chosen[column] &&
            is_digits_at(decision, column) &&
            (column < 2 || cell_at(decision->heading->sample, column).length > 8))
            time->text[0] = column;
    find_inner_clock(decision);
}

bool time_columns_decide(const struct decision *decision)
{
    const struct input_options *options = decision->options;
    struct time_columns *time = &decision->layout->time;
    *time = (struct time_columns){.is_carried = options->time, .named = MOST_TIME_COLUMNS};
    memset(time->text, 0xff, sizeof time->text);
    memset(time->fields, 0xff, sizeof time->fields);
    if (options->time &&
        !decision_find(decision, options->time, "--time", time->text, MOST_TIME_COLUMNS))
        return false;
    if (options->time)
        find_calendar(decision, true);
    else if (!options->no_time)
        detect(decision);
    if (time->text[0] != NONE && time->text[1] == NONE) {
        const struct cell cell = cell_at(decision->heading->sample, time->text[0]);
        const double unit = name_time_unit(name_at(decision->heading, time->text[0]));
        time->is_digits = is_digits_at(decision, time->text[0]) && (unit == 0 || unit >= 3600);
        time->unit = time->is_digits || cell_is_epoch(cell) ? 0 : unit;
        if (!options->time && time->fields[TIME_YEAR] == NONE &&
            (time->is_digits ? cell.length == 8 : parts_at(decision, time->text[0]) == STAMP_DATE))
            find_fields(decision, TIME_HOUR, false);
    }
    decision->layout->has_time = time->text[0] != NONE || time->fields[TIME_YEAR] != NONE;
    return true;
}
