#include "input/table/detector.h"

#include <limits.h>
#include <string.h>

enum { HEADER_REACH = 6 }; /* lines above the first row in which the header is looked for */

bool names_fit(const struct survey *names, const struct survey *row, size_t shift)
{
    const size_t named = names->count - names->kinds[CELL_EMPTY];
    return names->width + shift <= row->count + names->ends_in_remark &&
           row->width <= names->count + shift && !(shift && names->starts_with_time_name) &&
           (2 * (named + shift) >= row->width || names->width == row->width) &&
           !names->kinds[CELL_TIME];
}

/* Of two lines that both fit the rows, the lower holds the units or the upper is a title. */
static bool upper_is_header(const struct survey *upper, const struct survey *lower, bool aligned)
{
    if (upper->starts_with_time_name != lower->starts_with_time_name)
        return upper->starts_with_time_name;
    const size_t filled = lower->count - lower->kinds[CELL_EMPTY];
    if (2 * lower->units >= filled && lower->units > upper->units)
        return true;
    return upper->kinds[CELL_NUMBER] < lower->kinds[CELL_NUMBER] ||
           (!aligned && upper->width >= 3 &&
            upper->kinds[CELL_NUMBER] == lower->kinds[CELL_NUMBER] &&
            upper->kinds[CELL_EMPTY] <= lower->kinds[CELL_EMPTY] && upper->units <= lower->units);
}

/* Looks upwards from the first row for names that fit it. */
static bool find_header(struct detector *detector, struct reading *reading,
                        struct separator separator, size_t shift)
{
    const size_t top = reading->first_row - min_size(reading->first_row, HEADER_REACH);
    struct survey best = {0};
    for (size_t index = reading->first_row; index-- > top;) {
        const bool comment = is_comment_at(detector, index);
        struct survey names = survey_at(detector, index, separator);
        const bool found = reading->header != NONE;
        const bool is_above_units = found && reading->header == index + 1 &&
                                    is_comment_at(detector, index + 1) &&
                                    2 * best.units >= best.width && names.units < best.units;
        if (!names_fit(&names, &reading->row, shift) ||
            (names.fractions && !names.kinds[CELL_TEXT]) ||
            (comment && (shift || (index + 1 < reading->first_row && !is_above_units))))
            continue;
        if (found && !is_comment_at(detector, reading->header) &&
            !upper_is_header(&names, &best, separator.delimiter == ' '))
            continue;
        best = names;
        reading->header = index;
        reading->header_separator = separator;
        reading->header_shift = shift;
        reading->header_width = names.width + shift;
    }
    return reading->header != NONE;
}

static struct reading read_with(struct detector *detector, size_t index, struct separator separator)
{
    struct reading reading = {
        separator, separator, survey_at(detector, index, separator), index, NONE, 0, 0};
    if (!reading.row.kinds[CELL_NUMBER])
        return reading;
    const struct cell first = detector->cells.count ? detector->cells.at[0] : (struct cell){"", 0};
    const bool names_rows =
        reading.row.starts_with_text || reading.row.kinds[CELL_TIME] ||
        (cell_is_one_of(first, "0|1", false) &&
         (separator.delimiter != ',' || *detector->dialect->lines[index].text == '"'));
    for (size_t above = index; above-- > 0;) {
        if (is_comment_at(detector, above))
            continue;
        const struct survey row = survey_at(detector, above, separator);
        if (row.count != reading.row.count || row.kinds[CELL_NUMBER] ||
            (row.kinds[CELL_TEXT] && !row.kinds[CELL_TIME]) ||
            (row.units + row.kinds[CELL_EMPTY] == row.count && row.kinds[CELL_MISSING]))
            break;
        reading.first_row = above;
    }
    if (detector->options->header == HEADER_NO || find_header(detector, &reading, separator, 0))
        return reading;
    if (separator.delimiter == ' ' &&
        find_header(detector, &reading, (struct separator){' ', .wide_gaps = true}, 0))
        return reading;
    if (names_rows && reading.row.width > 2)
        find_header(detector, &reading, separator, 1);
    return reading;
}

struct reading best_reading(struct detector *detector, size_t index)
{
    static const struct separator usual[] = {{.delimiter = '\t'},        {.delimiter = ';'},
                                             {.delimiter = '|'},         {.delimiter = ','},
                                             {' ', .joins_clock = true}, {.delimiter = ' '}};
    const char given = detector->delimiter;
    if (given && given != ' ')
        return read_with(detector, index, (struct separator){.delimiter = given});
    const struct line *line = &detector->dialect->lines[index];
    struct reading best = {0};
    long best_score = LONG_MIN;
    for (size_t i = 0; i < COUNT_OF(usual); i++) {
        const bool aligned = usual[i].delimiter == ' ';
        if (!aligned && (given || !memchr(line->text, usual[i].delimiter, line->length)))
            continue;
        const struct reading reading = read_with(detector, index, usual[i]);
        const struct survey *row = &reading.row;
        const long score = (reading.header == NONE ? 0 : 3 - (long)reading.header_shift) +
                           (row->kinds[CELL_NUMBER] ? 1000 : 0) -
                           (long)min_size(row->kinds[CELL_TEXT] + 4 * row->mixed, 900);
        if ((aligned || row->count > 1) && score > best_score) {
            best = reading;
            best_score = score;
        }
    }
    if (best.separator.joins_clock && !best.row.kinds[CELL_TIME])
        best.separator.joins_clock = false;
    return best;
}
