#include "input/table/header.h"

#include "input/table/legend.h"
#include "input/table/vectors.h"
#include "input/value/time_name.h"

#include <stdio.h>
#include <stdlib.h>

/* Lines above the first row in which the header is looked for. Prose often has as many words as a
 * table has columns, but seldom as many delimiters. */
enum { REACH = 16, ALIGNED_REACH = 6 };

enum { MOST_OVERHANG = 16 }; /* names that have no column */

static bool names_fit(const struct survey *names, const struct survey *row, size_t shift)
{
    const size_t named = names->count - names->kinds[CELL_EMPTY];
    return names->width + shift <= row->count + names->ends_in_remark &&
           row->width <= names->count + shift && !(shift && names->starts_with_time_name) &&
           (2 * (named + shift) >= row->width || names->width == row->width) &&
           !names->kinds[CELL_TIME];
}

/* At most so many cells. That is much cheaper to tell than what they hold. */
static bool has_width(struct detector *detector, const struct line *line,
                      struct separator separator, size_t most)
{
    const struct line text = line_uncommented(line);
    cells_split(&detector->cells, &text, separator);
    return cells_width(&detector->cells) <= most;
}

/* Adds a quoted cell to a line of names. */
static void add_name(struct buffer *line, char delimiter, struct cell name, const char *suffix)
{
    if (line->length)
        buffer_add_char(line, delimiter);
    buffer_add_char(line, '"');
    for (size_t i = 0; i < name.length; i++)
        buffer_add(line, name.text[i] == '"' ? "\"\"" : &name.text[i], name.text[i] == '"' ? 2 : 1);
    buffer_printf(line, "%s\"", suffix);
}

/* Passes over the marks at the start of a line. True if a word among them says that names follow.
 */
static bool pass_marks(struct line *line)
{
    bool is_announced = false;
    for (;;) {
        while (line->length && *line->text && strchr(" \t#%!@/*;:=>", *line->text))
            *line = (struct line){line->text + 1, line->length - 1, line->number};
        struct cell word = {line->text, 0};
        while (word.length < line->length && is_letter(word.text[word.length]))
            word.length++;
        if (is_announced || word.length == line->length ||
            !strchr(" \t:=", word.text[word.length]) ||
            !cell_is_one_of(word, "fields|columns|cols|names|variables|labels|header", true))
            return is_announced;
        is_announced = true;
        *line = (struct line){line->text + word.length, line->length - word.length, line->number};
    }
}

static bool is_in_brackets(const struct line *line)
{
    return line->length > 2 && strchr("([", *line->text) &&
           strchr(")]", line->text[line->length - 1]) &&
           !memchr(line->text + 1, *line->text, line->length - 1);
}

/* Names for aligned columns, as a list: after marks, in brackets, or with commas between. */
static bool spell_list(struct line line, bool is_announced, struct buffer *out)
{
    if (pass_marks(&line) != is_announced || !line.length)
        return false;
    const bool has_brackets = is_in_brackets(&line);
    bool is_quoted = false;
    buffer_set(out, line.text + has_brackets, line.length - (has_brackets ? 2 : 0));
    for (char *c = out->data; c < out->data + out->length; c++) {
        is_quoted ^= *c == '"';
        *c = (char)(*c == ',' && !is_quoted ? ' ' : *c);
    }
    return true;
}

/* A vector v has the elements v.0, v.1 and so on, as in JSON. */
static bool spell_vectors(struct detector *detector, const struct candidate *candidate,
                          struct line line)
{
    const struct cells *names = &detector->cells, *groups = &detector->other;
    struct separator separator = candidate->separator;
    separator.opens_vectors = false;
    vectors_open(&detector->dialect->lines[candidate->index], '\0', &detector->text);
    const struct line marked = line_of(&detector->text);
    cells_split(&detector->other, &marked, separator);
    cells_split(&detector->cells, &line, separator);
    if (cells_width(names) < cells_width(groups) || cells_width(names) > groups->count)
        return false;
    for (size_t i = 0, total = 0; i < cells_width(names) && total <= candidate->row.count; i++) {
        const bool is_vector = groups->at[i].length > 1 && *groups->at[i].text == VECTOR_MARK;
        const size_t count = is_vector ? strtoul(groups->at[i].text + 1, NULL, 10) : 1;
        for (size_t element = 0; element < count && total++ <= candidate->row.count &&
                                 detector->names.length < MAX_LINE;
             element++) {
            char suffix[24] = "";
            if (is_vector)
                snprintf(suffix, sizeof suffix, ".%zu", element);
            add_name(&detector->names, separator.delimiter, names->at[i], suffix);
        }
    }
    return true;
}

static bool spell_overhang(struct detector *detector, const struct candidate *candidate,
                           size_t index)
{
    const struct line *lines = detector->dialect->lines;
    const size_t most = candidate->row.width + MOST_OVERHANG;
    if (index + 1 >= candidate->first_row ||
        !has_width(detector, &lines[index], candidate->separator, most) ||
        !has_width(detector, &lines[index + 1], candidate->separator, most))
        return false;
    const struct survey next = survey_at(detector, index + 1, candidate->separator);
    const struct survey names = survey_at(detector, index, candidate->separator);
    if (names.width <= candidate->row.width || next.width != names.width ||
        names.kinds[CELL_NUMBER] || next.kinds[CELL_NUMBER] != names.width - candidate->row.width)
        return false;
    for (size_t i = 0; i < candidate->row.width; i++)
        add_name(&detector->names, candidate->separator.delimiter, detector->cells.at[i], "");
    return true;
}

static struct separator separator_of(const struct candidate *candidate, enum spelling spelling)
{
    return spelling == NAMES_WIDE_GAPS ? (struct separator){' ', .wide_gaps = true}
                                       : candidate->separator;
}

/* Sets `names` to a line as one spelling has it. False if that does not apply. */
static bool spell(struct detector *detector, const struct candidate *candidate, size_t index,
                  enum spelling spelling, struct line *names)
{
    const bool is_aligned = candidate->separator.delimiter == ' ';
    *names = detector->dialect->lines[index];
    if (spelling == NAMES_PLAIN || spelling == NAMES_WIDE_GAPS)
        return is_aligned ? !is_in_brackets(names) || candidate->row.count == 1
                          : spelling == NAMES_PLAIN;
    const struct line line = line_uncommented(names);
    detector->names.length = 0;
    const bool applies =
        spelling == NAMES_WRAPPED ? candidate->row.count > 1 && line_unwrap(&line, &detector->names)
        : spelling == NAMES_LISTED || spelling == NAMES_ANNOUNCED
            ? is_aligned && spell_list(line, spelling == NAMES_ANNOUNCED, &detector->names)
        : spelling == NAMES_OF_VECTORS
            ? candidate->separator.opens_vectors && spell_vectors(detector, candidate, line)
            : !is_aligned && spell_overhang(detector, candidate, index);
    *names = line_of(&detector->names);
    return applies;
}

/* Such as "gain = 2". */
static bool is_assignment(const struct cells *cells)
{
    for (size_t i = 1; i < cells->count; i++)
        if (cell_is_one_of(cells->at[i], "=|:", false))
            return true;
    return false;
}

/* Sets the candidate's spelling and names, if the line fits its row. */
static bool fits(struct detector *detector, struct candidate *candidate, size_t index)
{
    const size_t shift = candidate->header_shift;
    for (enum spelling spelling = 0; spelling < (shift ? 1 : NAMES_SPELLINGS); spelling++) {
        struct line line;
        if (!spell(detector, candidate, index, spelling, &line))
            continue;
        if (!has_width(detector, &line, separator_of(candidate, spelling),
                       candidate->row.count + 1))
            continue;
        const struct survey names = survey_line(
            &detector->cells, &line, separator_of(candidate, spelling), detector->options);
        if (names_fit(&names, &candidate->row, shift) && !is_assignment(&detector->cells) &&
            (names.kinds[CELL_TEXT] || !(names.fractions || shift))) {
            candidate->header = index;
            candidate->spelling = spelling;
            candidate->names = names;
            return true;
        }
    }
    return false;
}

static bool is_units(const struct survey *line)
{
    return 2 * line->units >= line->count - line->kinds[CELL_EMPTY];
}

/* Of two lines that both fit the rows, the lower holds units or limits, or the upper is a title. */
static bool upper_is_header(const struct survey *upper, const struct survey *lower, bool is_block)
{
    if (upper->starts_with_time_name != lower->starts_with_time_name)
        return upper->starts_with_time_name;
    if (is_units(lower) && lower->units > upper->units)
        return true;
    return upper->kinds[CELL_NUMBER] < lower->kinds[CELL_NUMBER] ||
           (is_block && upper->width >= 3 &&
            upper->kinds[CELL_NUMBER] == lower->kinds[CELL_NUMBER] &&
            upper->kinds[CELL_EMPTY] <= lower->kinds[CELL_EMPTY] && upper->units <= lower->units);
}

/* A line that is drawn across the page. */
static bool is_rule(const struct line *line)
{
    size_t strokes = 0;
    for (size_t i = 0; i < line->length; i++) {
        if (!line->text[i] || !strchr("-=_*~+#|: \t", line->text[i]))
            return false;
        strokes += strchr("-=_*~#", line->text[i]) != NULL;
    }
    return strokes > 3;
}

static bool look_upwards(struct detector *detector, struct candidate *candidate)
{
    const struct line *lines = detector->dialect->lines;
    const bool is_aligned = candidate->separator.delimiter == ' ';
    const size_t top =
        candidate->first_row - min_size(candidate->first_row, is_aligned ? ALIGNED_REACH : REACH);
    size_t below = candidate->first_row; /* the nearest line below that is no rule */
    size_t last_fit = NONE;
    for (size_t index = candidate->first_row; index-- > top;) {
        struct candidate upper = *candidate;
        if (is_rule(&lines[index]))
            continue;
        const bool is_found = candidate->header != NONE, is_last = below == candidate->first_row;
        const bool is_above_units = is_found && candidate->header == below &&
                                    is_comment_at(detector, below) && is_units(&candidate->names);
        below = index;
        if (!fits(detector, &upper, index))
            continue;
        if (upper.spelling == NAMES_ANNOUNCED &&
            (!is_found || is_comment_at(detector, candidate->header) ||
             !candidate->names.starts_with_time_name)) {
            *candidate = upper;
            break;
        }
        /* Another comment only names the columns right above them, or above their units. */
        if (is_comment_at(detector, index) &&
            (candidate->header_shift || !(is_last || is_above_units)))
            continue;
        const bool is_block = !is_aligned && last_fit == index + 1 &&
                              lines[index].number + 1 >= lines[last_fit].number;
        last_fit = !is_found || (is_block && upper.names.kinds[CELL_NUMBER] <=
                                                 candidate->names.kinds[CELL_NUMBER])
                       ? index
                       : NONE;
        if (!is_found || (is_comment_at(detector, index)
                              ? upper.names.units < candidate->names.units
                              : (is_comment_at(detector, candidate->header) &&
                                 (!is_aligned || line_above(detector, index) == NONE)) ||
                                    upper_is_header(&upper.names, &candidate->names, is_block)))
            *candidate = upper;
    }
    return candidate->header != NONE;
}

void header_find(struct detector *detector, struct candidate *candidate, bool may_name_rows)
{
    const enum header_choice choice = detector->options->header;
    if (choice == HEADER_NO || look_upwards(detector, candidate))
        return;
    candidate->header_shift = 1;
    if (may_name_rows && candidate->row.width > 2 && look_upwards(detector, candidate))
        return;
    candidate->header_shift = 0;
    if (choice == HEADER_YES && candidate->index == 1) {
        candidate->names = survey_at(detector, 0, candidate->separator);
        candidate->header = names_fit(&candidate->names, &candidate->row, 0) ? 0 : NONE;
        candidate->first_row = 1;
    }
}

static bool take_legend(struct detector *detector, const struct candidate *candidate)
{
    struct dialect *dialect = detector->dialect;
    const size_t columns = candidate->row.width;
    const struct legend legend = legend_find(dialect, candidate->first_row, columns);
    const bool has_header =
        candidate->header != NONE &&
        (candidate->header >= legend.first + legend.count ||
         (candidate->header < legend.first &&
          (candidate->separator.delimiter != ' ' || candidate->names.starts_with_time_name)));
    if (!legend.count || has_header)
        return false;
    for (size_t column = 0; column < columns; column++)
        add_name(&dialect->names, candidate->separator.delimiter,
                 column + legend.count < columns
                     ? cell_of("")
                     : legend_name(&dialect->lines[legend.first + column + legend.count - columns]),
                 "");
    dialect->header = legend.first;
    return true;
}

/* Where each sensor has a clock, its name may stand above that, and none above its readings. */
static void move_names_off_clocks(struct detector *detector, const struct candidate *candidate)
{
    struct dialect *dialect = detector->dialect;
    const struct cells *names = &detector->cells, *row = &detector->other;
    const struct line line = line_of(&dialect->names);
    const size_t columns = round_up(candidate->row.width, 2);
    survey_line(&detector->cells, &line, dialect->header_separator, detector->options);
    cells_split(&detector->other, &dialect->lines[candidate->index], candidate->separator);
    bool are_pairs = columns >= 4;
    for (size_t i = 0; i < columns && are_pairs; i += 2)
        are_pairs = cell_at(names, i).length && !cell_at(names, i + 1).length &&
                    !name_means_time(cell_at(names, i), true) &&
                    (cell_kind(row->at[i], detector->options) == CELL_TIME ||
                     cell_is_epoch(row->at[i]) || cells_equal(row->at[i], row->at[i ? 0 : 2]));
    if (!are_pairs)
        return;
    detector->names.length = 0;
    for (size_t i = 0; i < columns; i += 2) {
        add_name(&detector->names, candidate->separator.delimiter, i ? names->at[i] : cell_of(""),
                 i ? " time" : "time");
        add_name(&detector->names, candidate->separator.delimiter, names->at[i], "");
    }
    buffer_set(&dialect->names, detector->names.data, detector->names.length);
    dialect->has_made_names = true;
}

bool header_take(struct detector *detector, const struct candidate *candidate)
{
    struct dialect *dialect = detector->dialect;
    const bool may_make_names =
        detector->options->header != HEADER_NO && !detector->precedent->is_from_old_state;
    struct line names;
    dialect->header_separator = candidate->separator;
    if ((dialect->has_made_names = may_make_names && take_legend(detector, candidate)))
        return true;
    if ((dialect->header = candidate->header) == NONE)
        return false;
    spell(detector, candidate, candidate->header, candidate->spelling, &names);
    buffer_set(&dialect->names, names.text, names.length);
    dialect->has_made_names =
        candidate->spelling != NAMES_PLAIN && candidate->spelling != NAMES_WIDE_GAPS;
    dialect->header_separator = separator_of(candidate, candidate->spelling);
    dialect->header_shift = candidate->header_shift;
    if (may_make_names && !candidate->header_shift)
        move_names_off_clocks(detector, candidate);
    return true;
}
