#include "input/table/runs.h"

#include "base/names.h"
#include "input/value/quantity.h"

#include <stdlib.h>

/* The lengths of a run that make it the table. */
enum {
    SHORT_RUN = 3,             /* at the very top of a file */
    LONG_RUN = 20,             /* below other lines */
    SETTINGS_RUN = 500,        /* of lines that each look like a setting, */
    HEADED_SETTINGS_RUN = 100, /* unless a header at the very top stands above them */
    NAMES_RUN = 1000,          /* of named values among which no name comes again */
    SLACK = 2, /* lines of other shapes that a header, or the syntax of JSON, makes up for */
};

/* Above a time, a text that is half digits is no name, but a stamp that has been torn. */
static bool is_half_digits(struct cell cell)
{
    size_t digits = 0;
    for (size_t i = 0; i < cell.length; i++)
        digits += is_digit(cell.text[i]);
    return 2 * digits >= cell.length;
}

bool starts_with_word(const struct detector *detector, const struct survey *line)
{
    return line->starts_with_text && !is_half_digits(detector->cells.at[0]);
}

bool names_the_next(struct detector *detector, size_t index, size_t next,
                    struct separator separator, size_t columns)
{
    const struct cells *upper = &detector->cells, *lower = &detector->other;
    cells_split(&detector->cells, &detector->dialect->lines[index], separator);
    cells_split(&detector->other, &detector->dialect->lines[next], separator);
    for (size_t i = 0; i < min_size(columns, min_size(upper->count, lower->count)); i++) {
        const enum cell_kind below = cell_kind(lower->at[i], detector->options);
        if (cell_kind(upper->at[i], detector->options) == CELL_TEXT &&
            !cell_is_quantity(upper->at[i]) && !cell_is_marker(upper->at[i]) &&
            (below == CELL_NUMBER || (below == CELL_TIME && !is_half_digits(upper->at[i]))))
            return true;
    }
    return false;
}

static void add_row(struct run *run, size_t index, bool is_sure, struct buffer *is_taken)
{
    while (is_taken->length <= index)
        buffer_add_char(is_taken, 0);
    is_taken->data[index] = 1;
    run->rows++;
    run->sure += is_sure;
}

/* Words over every column, with nothing but comments above them, and no numbers below them yet. */
static bool has_plain_header(struct detector *detector, const struct candidate *candidate)
{
    const struct survey *names = &candidate->names;
    if (candidate->header == NONE)
        return false;
    const struct line *line = &detector->dialect->lines[candidate->header],
                      known = line_of(&detector->precedent->top);
    if (lines_equal(line, &known))
        return true;
    for (size_t index = candidate->header + 1; index < candidate->first_row; index++)
        if (!is_comment_at(detector, index) &&
            survey_at(detector, index, candidate->separator).kinds[CELL_NUMBER])
            return false;
    return line_above(detector, candidate->header) == NONE &&
           (!names->kinds[CELL_NUMBER] || names->counts_up || names->starts_with_time_name ||
            detector->options->header == HEADER_YES);
}

/* A log that was cut in place may begin with half of a line. */
static bool fits_known_header(struct detector *detector, const struct candidate *candidate)
{
    const struct line known = line_of(&detector->precedent->top);
    cells_split(&detector->cells, &known, candidate->separator);
    return !known.length || candidate->row.count >= cells_width(&detector->cells);
}

/* The sure rows that it takes. */
static size_t rows_needed(struct detector *detector, const struct candidate *candidate,
                          bool is_headed)
{
    const struct survey *row = &candidate->row;
    const bool has_readings = row->fractions || row->kinds[CELL_TIME];
    if (candidate->separator.opens_vectors ||
        (!is_headed && line_above(detector, candidate->first_row) != NONE))
        return LONG_RUN;
    if (!is_headed)
        return row->starts_with_text && !row->kinds[CELL_TIME] ? LONG_RUN
               : has_readings && row->kinds[CELL_NUMBER] > 1 && !row->kinds[CELL_TEXT] &&
                       fits_known_header(detector, candidate)
                   ? 1
                   : SHORT_RUN;
    if (!row->kinds[CELL_TEXT])
        return has_readings || row->count > 1 ? 1 : SHORT_RUN;
    const bool is_prose =
        candidate->separator.delimiter == ' ' && !candidate->names.starts_with_time_name;
    return has_readings && !row->starts_with_text && !is_prose ? 1 : SHORT_RUN;
}

/* Each setting has a word of its own, and rows have none or that of their kind. Under a plain
 * header, only a word at the start counts. The line is the one that was surveyed last. */
static bool is_sure_row(struct detector *detector, const struct survey *line, bool is_headed,
                        struct buffer *word)
{
    size_t at = 0;
    while (line->kinds[CELL_TEXT] && at < detector->cells.count &&
           (cell_kind(detector->cells.at[at], detector->options) != CELL_TEXT ||
            cell_is_quantity(detector->cells.at[at])))
        at++;
    const struct cell first = cell_at(&detector->cells, at);
    const bool is_new_word = line->kinds[CELL_TEXT] && (!at || !is_headed) &&
                             buffer_update(word, first.text, first.length);
    if (!line->kinds[CELL_NUMBER] || line->kinds[CELL_TIME])
        return line->kinds[CELL_NUMBER];
    return !is_new_word &&
           (is_headed || line->count - line->kinds[CELL_EMPTY] > 2 * line->kinds[CELL_TEXT]);
}

/* True if the line that was surveyed last has one of the header's names. */
static bool repeats_header(struct detector *detector, const struct candidate *candidate)
{
    if (candidate->header == NONE)
        return false;
    cells_split(&detector->other, &detector->dialect->lines[candidate->header],
                candidate->separator);
    for (size_t i = 0; i < detector->other.count; i++)
        if (detector->other.at[i].length &&
            cells_equal(detector->other.at[i], cell_at(&detector->cells, 0)))
            return true;
    return false;
}

/* As where files were joined. */
static bool repeats_top(const struct detector *detector, const struct candidate *candidate,
                        size_t next)
{
    const struct line *lines = detector->dialect->lines;
    for (size_t i = candidate->first_row - min_size(candidate->first_row, LONG_RUN);
         i < candidate->first_row; i++)
        if (lines_equal(&lines[i], &lines[next]))
            return true;
    return false;
}

enum fit { FITS, MISFITS, ENDS_RUN };

static enum fit fit_of(struct detector *detector, const struct run *run, size_t next,
                       const struct survey *line)
{
    const struct candidate *candidate = &run->candidate;
    const struct survey *row = &candidate->row;
    const size_t columns =
        max_size(row->count, candidate->header == NONE ? 0 : candidate->names.width);
    const bool is_words =
        !line->kinds[CELL_NUMBER] && !line->kinds[CELL_TIME] && line->kinds[CELL_TEXT];
    const bool is_as_wide = line->width <= columns && row->width <= line->count;
    /* The names of another table end it, and so do readings below the 0,1,2 of pandas. */
    if (is_words && (is_as_wide || (!run->sure && line->width > columns)) && line->width > 1 &&
        2 * line->kinds[CELL_TEXT] > line->width && !repeats_header(detector, candidate))
        return ENDS_RUN;
    if (is_words || !is_as_wide)
        return MISFITS;
    if (row->counts_up && candidate->header == NONE && run->rows == 1 &&
        (line->fractions || row->starts_with_text || row->kinds[CELL_EMPTY]))
        return ENDS_RUN;
    return (!row->may_start_with_label && starts_with_word(detector, line)) ||
                   names_the_next(detector, candidate->index, next, candidate->separator,
                                  row->kinds[CELL_TIME] ? 1 : NONE)
               ? MISFITS
               : FITS;
}

struct run run_of_rows(struct detector *detector, const struct candidate *candidate,
                       struct buffer *is_taken)
{
    const bool is_headed = has_plain_header(detector, candidate);
    const size_t needed = rows_needed(detector, candidate, is_headed);
    struct run run = {FORM_TABLE, .candidate = *candidate};
    struct buffer word = {0};
    size_t repeats = 0;
    for (size_t next = candidate->index;
         !run.is_long_enough && run.misfits <= run.rows + (is_headed ? SLACK : 0) &&
         has_line(detector, next);
         next++) {
        if (is_comment_at(detector, next))
            continue;
        const struct survey line = survey_at(detector, next, candidate->separator);
        if (!line.kinds[CELL_NUMBER] && repeats < LONG_RUN &&
            repeats_top(detector, candidate, next)) {
            repeats++;
            continue;
        }
        const bool is_sure = is_sure_row(detector, &line, is_headed, &word);
        const enum fit fit = run.rows ? fit_of(detector, &run, next, &line) : FITS;
        if (fit == FITS)
            add_row(&run, next, is_sure, is_taken);
        run.misfits += fit != FITS;
        run.is_long_enough =
            run.sure >= needed || run.rows >= (is_headed ? HEADED_SETTINGS_RUN : SETTINGS_RUN);
        if (fit == ENDS_RUN)
            break;
    }
    buffer_free(&word);
    return run;
}

enum line_form form_at(struct detector *detector, size_t index)
{
    const struct input_options *options = detector->options;
    return options->delimiter || options->header == HEADER_YES
               ? FORM_TABLE
               : fields_form_of(&detector->fields, &detector->dialect->lines[index],
                                detector->precedent->form);
}

/* Adds the names of the line in hand. True if one has come before. */
static bool repeats_a_name(const struct fields *fields, struct names *named)
{
    const size_t known = named->count;
    bool repeats = false;
    for (size_t i = 0; i < fields_count(fields); i++) {
        char *name = copy_text(field_name(fields, i).text, field_name(fields, i).length);
        const size_t found = names_find(named, name);
        repeats |= found < known;
        if (found == NONE && field_at(fields, i)->kind == FIELD_VALUE)
            names_add(named, name);
        free(name);
    }
    return repeats;
}

/* A setting is one value, after words at most. */
static bool is_more_than_a_setting(const struct fields *fields)
{
    size_t count = 0;
    for (size_t i = 0; i < fields_count(fields); i++)
        count += field_at(fields, i)->kind != FIELD_LABEL || field_name(fields, i).length;
    return count > 1;
}

/* Named values may be settings too. They are rows once their names come again. */
struct run run_of_named_values(struct detector *detector, size_t index, enum line_form form,
                               struct buffer *is_taken)
{
    const bool is_json = form == FORM_JSON, is_at_top = line_above(detector, index) == NONE;
    const size_t needed = is_at_top && (is_json || form == detector->precedent->form ||
                                        is_more_than_a_setting(&detector->fields))
                              ? 1
                          : is_json ? SHORT_RUN
                                    : LONG_RUN;
    struct run run = {form, .candidate.index = index};
    struct names named = {0};
    for (size_t next = index;
         !run.is_long_enough && run.misfits <= (is_json ? run.rows + SLACK : run.sure) &&
         has_line(detector, next);
         next++) {
        if (is_comment_at(detector, next))
            continue;
        form = form_at(detector, next);
        if (form == FORM_TABLE || is_json != (form == FORM_JSON)) {
            run.misfits++;
            continue;
        }
        const bool is_sure = is_json ? run.rows > 0 : repeats_a_name(&detector->fields, &named);
        run.form = is_sure && !run.sure ? form : run.form;
        add_row(&run, next, is_sure, is_taken);
        run.is_long_enough = run.sure >= needed || run.rows >= NAMES_RUN;
    }
    names_free(&named);
    return run;
}
