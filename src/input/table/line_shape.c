#include "input/table/line_shape.h"

#include "input/value/quantity.h"
#include "input/value/time_name.h"

#include <stdio.h>
#include <string.h>

static bool holds_any(struct cell cell, const char *characters)
{
    for (; *characters; characters++)
        if (memchr(cell.text, *characters, cell.length))
            return true;
    return false;
}

bool line_is_comment(const struct line *line)
{
    if (!line->length || line->text[0] != '#')
        return false;
    struct cell word = {line->text, 0};
    while (word.length < line->length && !strchr(",;|\t ", word.text[word.length]))
        word.length++;
    return !cell_is_one_of(word, "#N/A|#NA|#NV|#VALUE!|#DIV/0!|#REF!|#NUM!|#NAME?|#NULL!", true);
}

struct line line_uncommented(const struct line *line)
{
    struct line rest = *line;
    if (line_is_comment(line))
        for (; rest.length && *rest.text == '#'; rest.length--)
            rest.text++;
    return rest;
}

static bool counts_up(const struct cells *cells, size_t first, size_t width)
{
    for (size_t i = first; i < width; i++) {
        char number[24];
        snprintf(number, sizeof number, "%zu", i - first);
        if (!cell_is_one_of(cells->at[i], number, false))
            return false;
    }
    return width >= first + 2;
}

struct survey survey_line(struct cells *cells, const struct line *line, struct separator separator,
                          const struct input_options *options)
{
    const struct line text = line_uncommented(line);
    cells_split(cells, &text, separator);
    struct survey survey = {.count = cells->count, .width = cells_width(cells)};
    size_t quantities = 0;
    for (size_t i = 0; i < cells->count; i++) {
        const struct cell cell = cells->at[i];
        const enum cell_kind kind = cell_kind(cell, options);
        const bool quoted =
            (uintptr_t)cell.text - (uintptr_t)cells->unquoted.data < cells->unquoted.length;
        survey.kinds[kind]++;
        quantities += kind == CELL_TEXT && cell_is_quantity(cell);
        survey.fractions += kind == CELL_NUMBER && holds_any(cell, ".,eE-");
        survey.units += kind != CELL_TIME && kind != CELL_NUMBER && cell_is_unit(cell);
        survey.mixed += kind >= CELL_TIME && !quoted && holds_any(cell, "\t;|");
        const char *comma = kind == CELL_TEXT && !quoted && separator.delimiter == ' '
                                ? memchr(cell.text, ',', cell.length)
                                : NULL;
        survey.mixed +=
            comma && memchr(comma + 1, ',', (size_t)(cell.text + cell.length - comma - 1));
        /* "1,5 100,5" is two numbers, and not three. */
        survey.mixed +=
            kind == CELL_NUMBER && !quoted && separator.delimiter == ',' && holds_any(cell, " ");
        if (i == 0) {
            survey.starts_with_text = survey.may_start_with_label = kind == CELL_TEXT;
            survey.starts_with_time_name = name_means_time(cell, true) || name_is_clock(cell);
            survey.counts_up =
                counts_up(cells, kind == CELL_TEXT || kind == CELL_EMPTY, survey.width);
        }
    }
    survey.ends_in_remark =
        survey.width > 2 && cell_is_one_of(cells->at[survey.width - 1],
                                           "comment|comments|note|notes|remark|remarks", true);
    /* Alone on a first line, 5V and 12V are names. */
    if (survey.kinds[CELL_NUMBER] || survey.kinds[CELL_TIME] ||
        (quantities == survey.kinds[CELL_TEXT] && line->number > 1)) {
        survey.kinds[CELL_TEXT] -= quantities;
        survey.kinds[CELL_NUMBER] += quantities;
        survey.starts_with_text &= !cell_is_quantity(cell_at(cells, 0));
    }
    return survey;
}

static bool is_whole_number(struct cell cell, bool may_have_sign)
{
    size_t at = may_have_sign && cell.length > 1 && (*cell.text == '-' || *cell.text == '+');
    while (at < cell.length && is_digit(cell.text[at]))
        at++;
    return at && at == cell.length;
}

bool has_split_decimals(const struct cells *cells, size_t surplus)
{
    size_t pairs = 0;
    for (size_t i = 0; i < cells->count; i++) {
        if (memchr(cells->at[i].text, '.', cells->at[i].length) && cell_is_quantity(cells->at[i]))
            return false;
        if (is_whole_number(cells->at[i], true) && is_whole_number(cell_at(cells, i + 1), false)) {
            pairs++;
            i++;
        }
    }
    return surplus && pairs >= surplus;
}
