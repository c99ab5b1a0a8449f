#include "input/table/find_table.h"

#include "base/message.h"
#include "input/named/document.h"
#include "input/table/header.h"
#include "input/table/runs.h"
#include "input/table/separator.h"
#include "input/table/vectors.h"

enum {
    MAX_TITLES = 1000,                 /* lines above the first row that are no comments, */
    MAX_TITLE_CELLS = 4 * MAX_COLUMNS, /* and their cells */
    SURE_WEIGHT = 5,                   /* of a sure row, where a line that may be a setting has 1 */
    HEADER_WEIGHT = 3,
    DOCUMENT_REACH = 64, /* lines, such as those of HTTP, after which no JSON document begins */
    NOTABLE_RUN = 3,     /* sure rows, that are not passed over in silence */
};

/* Lines between the header and the run are units or settings, unless they hold readings. */
static size_t first_row_of(struct detector *detector, const struct candidate *candidate)
{
    for (size_t index = candidate->header + 1; index < candidate->first_row; index++) {
        const struct survey line = survey_at(detector, index, candidate->separator);
        const size_t *kinds = line.kinds;
        if (is_comment_at(detector, index))
            continue;
        const bool has_readings =
            kinds[CELL_TIME] || kinds[CELL_NUMBER] > kinds[CELL_TEXT] ||
            (kinds[CELL_NUMBER] && !line.units && line.count == candidate->row.count);
        if (has_readings && (candidate->row.starts_with_text || !starts_with_word(detector, &line)))
            return index;
        if (has_readings)
            message(MESSAGE_WARNING,
                    "%s:%llu: this line starts with a word and the rows below do not, so it is "
                    "passed over",
                    detector->name, detector->dialect->lines[index].number);
    }
    return candidate->first_row;
}

/* With no header that fits, the line above the rows must not look like one. */
static bool check_title(struct detector *detector, const struct candidate *candidate)
{
    const size_t above = line_above(detector, candidate->first_row);
    const struct line *lines = detector->dialect->lines;
    const bool may_have_header = detector->options->header == HEADER_DETECT;
    if (above == NONE) {
        if (candidate->row.counts_up && may_have_header)
            message(MESSAGE_WARNING,
                    "%s:%llu: 0,1,2,... is read as a row; if it is the header, use --header",
                    detector->name, lines[0].number);
        return true;
    }
    const struct survey title = survey_at(detector, above, candidate->separator);
    const size_t values = title.kinds[CELL_NUMBER] + title.kinds[CELL_TIME];
    if (title.width <= 1 || candidate->separator.delimiter == ' ' || !may_have_header ||
        (2 * values >= title.width && !title.starts_with_time_name)) {
        message(MESSAGE_WARNING,
                "%s:%llu: this line does not fit the rows below, so it is taken as a title%s",
                detector->name, lines[above].number,
                detector->precedent->top.length ? "" : " and the columns are numbered");
        return true;
    }
    survey_at(detector, candidate->index, candidate->separator);
    const bool is_split = candidate->separator.delimiter == ',' &&
                          candidate->row.count > title.width &&
                          has_split_decimals(&detector->cells, candidate->row.count - title.width);
    return fail_data(detector->failure,
                     "%s:%llu: the line has %zu cells, but the rows below it have %zu; %smend "
                     "the header, give -d, or pass over the line with --skip %llu",
                     detector->name, lines[above].number, title.width, candidate->row.width,
                     is_split ? "the file may have decimal commas without quotes, so export it "
                                "with another delimiter; else "
                              : "",
                     lines[above].number);
}

static bool accept_table(struct detector *detector, const struct candidate *candidate)
{
    struct dialect *dialect = detector->dialect;
    const struct survey *row = &candidate->row;
    const size_t index = candidate->index;
    const bool headed = header_take(detector, candidate);
    const struct line header = line_of(&dialect->names);
    const struct survey names =
        survey_line(&detector->cells, &header, dialect->header_separator, detector->options);
    const size_t named = headed ? names.width + dialect->header_shift : 0;
    dialect->separator = candidate->separator;
    dialect->drops_last = !headed && row->width < row->count && !detector->options->columns;
    dialect->columns = headed ? max_size(named, row->width) : row->count - dialect->drops_last;
    dialect->ends_in_remark = named > row->count;
    dialect->padding =
        max_size(max_size(names.count + dialect->header_shift, dialect->columns) - dialect->columns,
                 row->count == dialect->columns + 1);
    dialect->first_row = headed && dialect->header == candidate->header
                             ? first_row_of(detector, candidate)
                             : candidate->first_row;
    /* If the next row has been read anyway, it may show that a word in this one is a stray. */
    const bool has_stray = index + 1 < dialect->line_count && !is_comment_at(detector, index + 1) &&
                           names_the_next(detector, index, index + 1, candidate->separator, NONE) &&
                           detector->other.count == row->count;
    dialect->sample = index + has_stray;
    return headed || check_title(detector, candidate);
}

static bool accept(struct detector *detector, const struct run *run, const struct run *passed)
{
    struct dialect *dialect = detector->dialect;
    dialect->form = run->form;
    dialect->first_row = run->candidate.index;
    dialect->header = NONE;
    if (run->form == FORM_JSON && !READS_JSON)
        return fail_data(
            detector->failure,
            "%s: these are JSON lines, and this build has no Jansson library; make CSV of "
            "them, with jq or mlr",
            detector->name);
    if (run->form == FORM_TABLE && !accept_table(detector, &run->candidate))
        return false;
    if (passed->sure >= NOTABLE_RUN && passed->candidate.index < dialect->first_row)
        message(MESSAGE_WARNING,
                "%s:%llu: the short table that starts here is passed over, for the longer one from "
                "line %llu on; --skip hides this notice",
                detector->name, dialect->lines[passed->candidate.index].number,
                dialect->lines[dialect->first_row].number);
    return true;
}

/* Lists of changing lengths are text, and no vectors. */
static struct run run_from(struct detector *detector, const struct candidate *plain,
                           struct buffer *is_taken)
{
    const size_t index = plain->index;
    struct run run = {0}, opened = {0};
    const bool has_vectors = vectors_open(&detector->dialect->lines[index], ' ', &detector->text) &&
                             !(detector->precedent->is_from_old_state && plain->header != NONE);
    if (has_vectors) {
        const struct candidate candidate = best_candidate(detector, index, true);
        if (candidate.row.kinds[CELL_NUMBER] && candidate.row.count <= MAX_COLUMNS)
            opened = run_of_rows(detector, &candidate, is_taken);
    }
    if (plain->may_be_row && (!opened.rows || (opened.misfits && plain->header != NONE)))
        run = run_of_rows(detector, plain, is_taken);
    return opened.rows &&
                   (!run.rows || opened.misfits <= run.misfits || 4 * opened.misfits < opened.rows)
               ? opened
               : run;
}

/* For a file that ends before any run is long enough. */
static size_t weight_of(const struct run *run)
{
    const bool headed = run->form == FORM_TABLE && run->candidate.header != NONE;
    if (!run->rows || (!run->sure && run->misfits && !(headed && run->misfits < run->rows)))
        return 0;
    return SURE_WEIGHT * run->sure + run->rows - run->sure + (headed ? HEADER_WEIGHT : 0);
}

struct document_lines {
    struct detector *detector;
    size_t next;
};

static bool next_of_document(void *context, struct line *line)
{
    struct document_lines *self = context;
    struct dialect *dialect = self->detector->dialect;
    if (!has_line(self->detector, self->next))
        return dialect_is_full(dialect) && lines_next(self->detector->lines, line);
    *line = dialect->lines[self->next++];
    return true;
}

/* Fails if a line begins one JSON document. One that stands above a table is passed over. */
static bool pass_document(struct detector *detector, size_t *index)
{
    struct document_lines lines = {detector, *index};
    const enum document document = document_judge(next_of_document, &lines, &detector->text);
    if (document == NO_DOCUMENT)
        return true;
    const bool has_more = document != BROKEN_DOCUMENT && has_line(detector, lines.next);
    if (has_more && document == DOCUMENT_IF_ALONE)
        return true;
    if (has_more && !strchr("[{", *detector->dialect->lines[lines.next].text)) {
        *index = lines.next;
        return true;
    }
    return fail_data(detector->failure,
                     "%s: this is one JSON document, not an object to a line; use %s",
                     detector->name, buffer_string(&detector->text));
}

static bool fail_without_rows(struct detector *detector)
{
    const struct dialect *dialect = detector->dialect;
    const struct line known = line_of(&detector->precedent->top);
    size_t lines = 0;
    bool has_header = false;
    for (size_t i = 0; i < dialect->line_count; i++) {
        lines += !is_comment_at(detector, i);
        has_header |= i + 3 > dialect->line_count && lines_equal(&known, &dialect->lines[i]);
    }
    /* A header, with its title and units, may stand alone in a log that has just been rotated. */
    if ((lines <= 3 || has_header) && !dialect_is_full(dialect))
        return false;
    return fail_data(
        detector->failure,
        "%s: no row of numbers in the first %llu lines; give the delimiter with -d, or "
        "pass over a long preamble with --skip",
        detector->name, detector->lines->count);
}

/* What has been looked at and is not the table. */
struct preamble {
    size_t titles, cells;
    struct buffer is_taken; /* as runs.h has it */
};

/* The run from a line; it has no rows if the line can be none. */
static struct run run_at(struct detector *detector, size_t index, struct preamble *preamble)
{
    const enum header_choice choice = detector->options->header;
    const bool is_taken = index < preamble->is_taken.length && preamble->is_taken.data[index];
    const enum line_form form = is_taken ? FORM_TABLE : form_at(detector, index);
    preamble->titles++;
    if (is_taken || (choice == HEADER_YES && index == 0))
        return (struct run){0};
    if (form != FORM_TABLE)
        return run_of_named_values(detector, index, form, &preamble->is_taken);
    const struct candidate candidate = best_candidate(detector, index, false);
    if (candidate.row.count > MAX_COLUMNS) {
        failure_set(detector->failure, EXIT_DATA,
                    "%s:%llu: more than the limit of %d columns; is each row a line?",
                    detector->name, detector->dialect->lines[index].number, MAX_COLUMNS);
        return (struct run){0};
    }
    const bool is_gap = !candidate.row.kinds[CELL_NUMBER] && !candidate.row.kinds[CELL_TEXT];
    preamble->titles -= is_gap;
    preamble->cells += is_gap ? 0 : candidate.row.width;
    if (choice == HEADER_NO && index == 0 && candidate.row.kinds[CELL_NUMBER] &&
        !candidate.row.kinds[CELL_TEXT])
        return (struct run){FORM_TABLE, candidate, .is_long_enough = true};
    return run_from(detector, &candidate, &preamble->is_taken);
}

static bool detect(struct detector *detector, struct preamble *preamble)
{
    struct run best = {0};
    for (size_t index = 0; preamble->titles < MAX_TITLES && preamble->cells < MAX_TITLE_CELLS &&
                           has_line(detector, index);
         index++) {
        if (is_comment_at(detector, index))
            continue;
        if (index < DOCUMENT_REACH && !best.sure && !pass_document(detector, &index))
            return false;
        const struct run run =
            is_comment_at(detector, index) ? (struct run){0} : run_at(detector, index, preamble);
        if (run.is_long_enough)
            return accept(detector, &run, &best);
        if (detector->failure->status && !detector->lines->stream->origin->cut)
            return false;
        if (weight_of(&run) + (run.misfits < best.misfits) > weight_of(&best) && weight_of(&run))
            best = run;
    }
    return weight_of(&best) ? accept(detector, &best, &(struct run){0})
                            : fail_without_rows(detector);
}

bool dialect_detect(struct dialect *dialect, struct lines *lines,
                    const struct input_options *options, const struct precedent *precedent,
                    struct failure *failure)
{
    *dialect = (struct dialect){.given_delimiter = options->delimiter};
    struct detector detector = {dialect,   lines,   options,
                                precedent, failure, .name = lines->stream->origin->name};
    struct preamble preamble = {0};
    const bool found = lines->has_rows = detect(&detector, &preamble);
    lines->delimiter = dialect->separator.delimiter;
    lines->columns = dialect->columns;
    lines->is_single = dialect->form != FORM_TABLE;
    buffer_free(&preamble.is_taken);
    fields_free(&detector.fields);
    cells_free(&detector.cells);
    cells_free(&detector.other);
    buffer_free(&detector.text);
    buffer_free(&detector.names);
    return found;
}
