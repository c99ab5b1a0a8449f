#include "input/table/find_table.h"

#include "base/message.h"
#include "input/table/detector.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MAX_TOP_LINES = 100000,            /* comments and rows with every value missing included */
    MAX_TITLES = 1000,                 /* other lines above the first row, */
    MAX_TITLE_CELLS = 4 * MAX_COLUMNS, /* and their cells */
    GROWTH = 256,
    MAX_TOP_BYTES = 4 * MAX_LINE,
    SETTINGS_LINES = 20 /* "Rate,1000" is a row only if this many like it follow */
};

/* Excel's "sep=;". */
static bool takes_separator_line(struct detector *detector, const struct line *line)
{
    const size_t quote = line->text[0] == '"';
    if (line->length < 5 + quote || strncasecmp(line->text + quote, "sep=", 4) != 0 ||
        !line_is_blank(&(struct line){line->text + quote + 5, line->length - quote - 5, 0}))
        return false;
    if (!detector->delimiter)
        detector->delimiter = line->text[quote + 4];
    return true;
}

/* Reads on until lines[index] exists. */
static bool has_line(struct detector *detector, size_t index)
{
    struct dialect *dialect = detector->dialect;
    struct line line;
    while (index >= dialect->line_count) {
        if (dialect->line_count == MAX_TOP_LINES || detector->dialect->bytes > MAX_TOP_BYTES ||
            !lines_next(detector->lines, &line))
            return false;
        if (line.number <= detector->options->skip || line_is_blank(&line) ||
            takes_separator_line(detector, &line))
            continue;
        line.text = copy_text(line.text, line.length);
        detector->dialect->bytes += line.length;
        if (dialect->line_count % GROWTH == 0)
            dialect->lines = reallocate(dialect->lines, dialect->line_count + GROWTH, sizeof line);
        dialect->lines[dialect->line_count++] = line;
    }
    return true;
}

bool dialect_peek(struct dialect *dialect, struct lines *lines, const struct input_options *options,
                  size_t index)
{
    return has_line(
        &(struct detector){dialect, lines, options, .delimiter = dialect->separator.delimiter},
        index);
}

/* Above a time, a text that is half digits is no name, but a stamp that has been torn. */
static bool is_half_digits(struct cell cell)
{
    size_t digits = 0;
    for (size_t i = 0; i < cell.length; i++)
        digits += is_digit(cell.text[i]);
    return 2 * digits >= cell.length;
}

/* True if a text of this line stands above a number or a time of the next. */
static bool names_the_next(struct detector *detector, size_t index, size_t next,
                           struct separator separator)
{
    const struct cells *upper = &detector->cells, *lower = &detector->other;
    cells_split(&detector->cells, &detector->dialect->lines[index], separator);
    cells_split(&detector->other, &detector->dialect->lines[next], separator);
    for (size_t i = 0; i < min_size(upper->count, lower->count); i++) {
        const enum cell_kind below = cell_kind(lower->at[i], detector->options);
        if (cell_kind(upper->at[i], detector->options) == CELL_TEXT &&
            (below == CELL_NUMBER || (below == CELL_TIME && !is_half_digits(upper->at[i]))))
            return true;
    }
    return false;
}

/* The nearest line above `index` that is no comment, or NONE. */
static size_t line_above(const struct detector *detector, size_t index)
{
    while (index-- > 0)
        if (!is_comment_at(detector, index))
            return index;
    return NONE;
}

/* Such as "Samples 600 600": it starts with a word, and has no names above it. */
static bool may_be_a_setting(struct detector *detector, const struct reading *reading)
{
    if (!reading->row.starts_with_text || reading->header == NONE)
        return reading->row.starts_with_text;
    const struct survey names = survey_at(detector, reading->header, reading->header_separator);
    return names.starts_with_text && (names.kinds[CELL_NUMBER] || names.kinds[CELL_EMPTY] > 1) &&
           !names.counts_up && !reading->row.kinds[CELL_TIME];
}

static bool is_plainly_a_row(const struct detector *detector, const struct reading *reading)
{
    const size_t *kinds = reading->row.kinds;
    const bool has_readings =
        kinds[CELL_NUMBER] >= 2 && (reading->row.fractions || !reading->row.starts_with_text);
    if (reading->header != NONE)
        return !kinds[CELL_TEXT] || kinds[CELL_TIME] ||
               (has_readings && (reading->row.fractions || !reading->row.units));
    if (reading->row.counts_up || line_above(detector, reading->first_row) != NONE)
        return false;
    return kinds[CELL_TEXT] ? has_readings && kinds[CELL_TIME]
                            : has_readings || kinds[CELL_TIME] || reading->row.fractions;
}

static bool starts_alike(struct detector *detector, size_t index, size_t next,
                         struct separator separator)
{
    cells_split(&detector->cells, &detector->dialect->lines[index], separator);
    cells_split(&detector->other, &detector->dialect->lines[next], separator);
    return cells_equal(cell_at(&detector->cells, 0), cell_at(&detector->other, 0));
}

static bool next_lines_agree(struct detector *detector, size_t index, const struct reading *reading)
{
    const struct survey *row = &reading->row;
    const bool headed = reading->header != NONE;
    const bool is_setting = may_be_a_setting(detector, reading);
    size_t wanted =
        is_setting || (row->starts_with_text && row->kinds[CELL_NUMBER] == 1) ? SETTINGS_LINES : 1;
    for (size_t next = index + 1; wanted && has_line(detector, next); next++) {
        if (is_comment_at(detector, next))
            continue;
        const struct survey below = survey_at(detector, next, reading->separator);
        const size_t values = below.kinds[CELL_NUMBER] + below.kinds[CELL_TIME];
        if (below.width > row->count || row->width > below.count ||
            (!values && below.kinds[CELL_TEXT]))
            return headed && !row->kinds[CELL_TEXT];
        if (row->counts_up && !headed &&
            (below.fractions || row->starts_with_text || row->kinds[CELL_EMPTY]))
            return false;
        if ((!headed || row->units) && !row->kinds[CELL_TIME] &&
            names_the_next(detector, index, next, reading->separator))
            return false;
        /* Settings have a name each, and rows may all start with their kind. */
        const bool is_same_kind =
            row->kinds[CELL_NUMBER] > 1 && starts_alike(detector, index, next, reading->separator);
        wanted = is_same_kind ? 0 : wanted - 1;
    }
    return true;
}

/* Lines between the header and the first row are units, unless they hold readings. */
static size_t first_row_of(struct detector *detector, const struct reading *reading)
{
    for (size_t index = reading->header + 1; reading->header != NONE && index < reading->first_row;
         index++) {
        const struct survey line = survey_at(detector, index, reading->separator);
        if (!is_comment_at(detector, index) &&
            (line.kinds[CELL_TIME] || line.kinds[CELL_NUMBER] > line.kinds[CELL_TEXT]))
            return index;
    }
    return reading->first_row;
}

/* With no header that fits, the line above the rows must not look like one. */
static bool check_title(struct detector *detector, const struct reading *reading)
{
    const size_t above = line_above(detector, reading->first_row);
    const struct line *lines = detector->dialect->lines;
    if (above == NONE) {
        if (reading->row.counts_up && detector->options->header == HEADER_DETECT)
            message(MESSAGE_WARNING,
                    "%s:%llu: 0,1,2,... is read as a row; if it is the header, "
                    "use --header",
                    detector->name, lines[0].number);
        return true;
    }
    const struct survey title = survey_at(detector, above, reading->separator);
    if (title.width > 1 && reading->separator.delimiter != ' ' &&
        detector->options->header == HEADER_DETECT)
        return fail_data(detector->failure,
                         "%s:%llu: the line has %zu cells, but the rows below it have %zu; mend "
                         "the header, give -d, or pass over the line with --skip %llu",
                         detector->name, lines[above].number, title.width, reading->row.width,
                         lines[above].number);
    message(MESSAGE_WARNING,
            "%s:%llu: this line does not fit the rows below, so it is taken as a "
            "title and the columns are numbered",
            detector->name, lines[above].number);
    return true;
}

static bool accept(struct detector *detector, size_t index, const struct reading *reading)
{
    struct dialect *dialect = detector->dialect;
    const struct survey *row = &reading->row;
    const bool headed = reading->header != NONE;
    dialect->separator = reading->separator;
    dialect->drops_last = !headed && row->width < row->count && !detector->options->columns;
    dialect->columns =
        headed ? max_size(reading->header_width, row->width) : row->count - dialect->drops_last;
    dialect->ends_in_remark = headed && reading->header_width > row->count;
    dialect->first_row = first_row_of(detector, reading);
    /* If the next row has been read anyway, it may show that a word in this one is a stray. */
    const bool has_stray = index + 1 < dialect->line_count && !is_comment_at(detector, index + 1) &&
                           names_the_next(detector, index, index + 1, reading->separator);
    dialect->sample = index + has_stray;
    dialect->header = reading->header;
    dialect->header_separator = reading->header_separator;
    dialect->header_shift = reading->header_shift;
    return headed || check_title(detector, reading);
}

static bool accept_named(struct detector *detector, enum line_form form, size_t first)
{
    struct dialect *dialect = detector->dialect;
    dialect->form = form;
    dialect->first_row = first;
    dialect->header = NONE;
    return form != FORM_JSON || READS_JSON ||
           fail_data(detector->failure,
                     "%s: these are JSON lines, and this build has no Jansson library; make CSV of "
                     "them, with jq or mlr",
                     detector->name);
}

/* A line of named values may be a setting above a table. It is a row once a name comes again. */
static bool repeats_a_name(struct detector *detector, size_t index)
{
    const struct fields *fields = &detector->fields;
    const size_t known = detector->named.count;
    bool repeats = false;
    detector->named_from = known ? detector->named_from : index;
    for (size_t i = 0; i < fields_count(fields); i++) {
        char *name = copy_text(field_name(fields, i).text, field_name(fields, i).length);
        const size_t found = names_find(&detector->named, name);
        repeats |= found < known;
        if (found == NONE && field_at(fields, i)->kind == FIELD_VALUE)
            names_add(&detector->named, name);
        free(name);
    }
    return repeats;
}

static enum line_form form_at(struct detector *detector, size_t index)
{
    const struct input_options *options = detector->options;
    return options->delimiter || options->header == HEADER_YES
               ? FORM_TABLE
               : fields_form_of(&detector->fields, &detector->dialect->lines[index]);
}

static bool is_json_document(struct detector *detector)
{
    const struct dialect *dialect = detector->dialect;
    const struct cell first = {dialect->lines[0].text, dialect->lines[0].length};
    return cell_is_one_of(first, "[|{", false) ||
           (first.length > 2 && memcmp(first.text, "[{\"", 3) == 0);
}

static bool fail_without_rows(struct detector *detector)
{
    const struct dialect *dialect = detector->dialect;
    size_t lines = 0;
    for (size_t i = 0; i < dialect->line_count; i++)
        lines += !is_comment_at(detector, i);
    /* A header, with its title and units, may stand alone in a log that has just been rotated. */
    if (lines <= 3 && dialect->line_count < MAX_TOP_LINES &&
        detector->dialect->bytes <= MAX_TOP_BYTES)
        return false;
    return fail_data(
        detector->failure,
        "%s: no row of numbers in the first %llu lines; give the delimiter with -d, or "
        "pass over a long preamble with --skip",
        detector->name, detector->lines->count);
}

static bool detect(struct detector *detector)
{
    const enum header_choice choice = detector->options->header;
    size_t titles = 0, cells = 0;
    for (size_t index = 0;
         titles < MAX_TITLES && cells < MAX_TITLE_CELLS && has_line(detector, index); index++) {
        if (is_comment_at(detector, index))
            continue;
        if (index == 0 && is_json_document(detector))
            return fail_data(detector->failure,
                             "%s: this is one JSON document, not an object to a line; use jq -c "
                             "'.[]', or jq -c .",
                             detector->name);
        const enum line_form form = form_at(detector, index);
        if (form == FORM_JSON &&
            (!has_line(detector, index + 1) || form_at(detector, index + 1) == FORM_JSON || index))
            return accept_named(detector, form, index);
        if (form != FORM_TABLE && form != FORM_JSON &&
            (repeats_a_name(detector, index) ||
             (index == detector->named_from && !has_line(detector, index + 1))))
            return accept_named(detector, form, detector->named_from);
        titles += form != FORM_TABLE;
        if (form != FORM_TABLE)
            continue;
        names_free(&detector->named);
        struct reading reading = best_reading(detector, index);
        if (reading.row.count > MAX_COLUMNS)
            return fail_data(detector->failure,
                             "%s:%llu: more than the limit of %d columns; is each row a line?",
                             detector->name, detector->dialect->lines[index].number, MAX_COLUMNS);
        const bool is_gap = !reading.row.kinds[CELL_NUMBER] && !reading.row.kinds[CELL_TEXT];
        titles += !is_gap;
        cells += is_gap ? 0 : reading.row.width;
        if (!reading.row.kinds[CELL_NUMBER] || (choice == HEADER_YES && index == 0))
            continue;
        if (choice == HEADER_YES && reading.header == NONE && index == 1) {
            const struct survey names = survey_at(detector, 0, reading.separator);
            reading.header = names_fit(&names, &reading.row, 0) ? 0 : NONE;
            reading.header_width = names.width;
            reading.first_row = 1;
        }
        if ((choice == HEADER_NO && index == 0) ||
            (is_plainly_a_row(detector, &reading) &&
             (reading.row.kinds[CELL_TIME] || !may_be_a_setting(detector, &reading))) ||
            next_lines_agree(detector, index, &reading))
            return accept(detector, index, &reading);
    }
    return fail_without_rows(detector);
}

bool dialect_detect(struct dialect *dialect, struct lines *lines,
                    const struct input_options *options, struct failure *failure)
{
    *dialect = (struct dialect){0};
    struct detector detector = {dialect,
                                lines,
                                options,
                                failure,
                                lines->stream->origin->name,
                                .delimiter = options->delimiter};
    const bool found = lines->has_rows = detect(&detector);
    lines->delimiter = dialect->separator.delimiter;
    lines->columns = dialect->columns;
    lines->is_single = dialect->form != FORM_TABLE;
    fields_free(&detector.fields);
    names_free(&detector.named);
    cells_free(&detector.cells);
    cells_free(&detector.other);
    return found;
}
