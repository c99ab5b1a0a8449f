#include "input/option_files.h"

#include "input/table/cells.h"
#include "input/value/number.h"

#include <math.h>
#include <string.h>

struct side_file {
    struct origin origin;
    struct lines lines;
    struct line line;
    struct cells cells;
    struct buffer name;
};

static bool open_side_file(struct side_file *file, const char *path, struct failure *failure)
{
    *file = (struct side_file){.origin = {.failure = failure}};
    struct stream *stream = stream_open(path, &file->origin);
    if (stream)
        lines_open(&file->lines, stream, NULL);
    return stream;
}

/* Passes over blank lines and comments. */
static bool next_line(struct side_file *file)
{
    while (!file->origin.failure->status && lines_next(&file->lines, &file->line))
        if (file->line.length &&
            !(file->line.text[0] == '#' && (file->line.length == 1 || file->line.text[1] == ' ')))
            return true;
    return false;
}

static bool close_side_file(struct side_file *file)
{
    lines_close(&file->lines);
    cells_free(&file->cells);
    buffer_free(&file->name);
    return !file->origin.failure->status;
}

static bool fail_cell(const struct side_file *file, size_t column, const char *cause)
{
    const struct cell cell = file->cells.at[column];
    return fail_data(file->origin.failure, "%s:%llu: column %zu: '%.*s' %s", file->origin.name,
                     file->line.number, column + 1, cell_shown(cell), cell.text, cause);
}

bool read_frequencies(const char *path, struct settings *settings, struct failure *failure)
{
    struct side_file file;
    if (!open_side_file(&file, path, failure))
        return false;
    settings->frequencies = allocate(MAX_FREQUENCIES, sizeof *settings->frequencies);
    settings->frequency_count = 0;
    while (next_line(&file)) {
        cells_split(&file.cells, &file.line, (struct separator){.delimiter = ' '});
        for (size_t i = 0; i < file.cells.count; i++) {
            const struct cell cell = file.cells.at[i];
            double value = 0;
            if (memchr(cell.text, ',', cell.length) ||
                !number_read(cell.text, cell.length, '.', &value) || fabs(value) > 1e100)
                fail_cell(&file, i, "is not a frequency; give numbers separated by white space");
            else if (settings->frequency_count == MAX_FREQUENCIES)
                fail_cell(&file, i, "is past the limit of 10000 frequencies");
            else
                settings->frequencies[settings->frequency_count++] = value;
        }
    }
    if (!settings->frequency_count)
        failure_set(failure, EXIT_DATA, "%s: no frequencies; give numbers separated by white space",
                    path);
    return close_side_file(&file);
}

enum { SOURCE, TARGET, LAG, WEIGHT, ROW, FIELDS };

static bool read_node(struct side_file *file, size_t column, const struct names *nodes,
                      size_t *node)
{
    buffer_set(&file->name, file->cells.at[column].text, file->cells.at[column].length);
    *node = names_find(nodes, file->name.data);
    if (*node == NONE && file->name.data[0] == '\'') /* as the CSV output guards a formula */
        *node = names_find(nodes, file->name.data + 1);
    return *node != NONE || fail_cell(file, column, "is not a node of the input; mend the name");
}

/* An absent or empty cell leaves the value as it is. */
static bool read_field(const struct side_file *file, size_t column, bool is_count, double *value)
{
    if (column >= file->cells.count || !file->cells.at[column].length)
        return true;
    const struct cell cell = file->cells.at[column];
    if (!number_read(cell.text, cell.length, memchr(cell.text, ',', cell.length) ? ',' : '.',
                     value))
        return fail_cell(file, column, "is not a number");
    return !is_count || (*value >= 0 && *value < 1e18 && *value == floor(*value)) ||
           fail_cell(file, column, "is not a whole number of rows");
}

static void read_edge(struct side_file *file, const size_t *columns, const struct names *nodes,
                      struct truth *truth)
{
    struct truth_line line = {.weight = INFINITY};
    double lag = 0, row = 0;
    if (file->cells.count <= max_size(columns[SOURCE], columns[TARGET]))
        fail_cell(file, 0, "starts a line without a source and a target");
    else if (read_node(file, columns[SOURCE], nodes, &line.source) &&
             read_node(file, columns[TARGET], nodes, &line.target) &&
             read_field(file, columns[LAG], true, &lag) &&
             read_field(file, columns[ROW], true, &row) &&
             read_field(file, columns[WEIGHT], false, &line.weight)) {
        line.lag = (size_t)lag;
        line.row = (uint64_t)row;
        truth_add(truth, &line);
    }
}

bool read_truth(const char *path, const struct names *nodes, struct truth *truth,
                struct failure *failure)
{
    static const char *const names[FIELDS] = {"source", "target", "lag", "weight", "t"};
    struct side_file file;
    struct separator separator = {.delimiter = ','};
    size_t columns[FIELDS] = {NONE, NONE, NONE, NONE, NONE};
    if (!open_side_file(&file, path, failure))
        return false;
    if (next_line(&file)) {
        for (const char *other = ";\t"; *other; other++)
            if (memchr(file.line.text, *other, file.line.length))
                separator.delimiter = *other;
        cells_split(&file.cells, &file.line, separator);
    }
    for (size_t field = 0; field < FIELDS; field++)
        for (size_t column = 0; column < file.cells.count; column++)
            if (cell_is_one_of(file.cells.at[column], names[field], true))
                columns[field] = column;
    if (columns[SOURCE] == NONE || columns[TARGET] == NONE)
        failure_set(failure, EXIT_DATA, "%s:1: a truth file needs a header with source and target",
                    path);
    while (next_line(&file)) {
        cells_split(&file.cells, &file.line, separator);
        if (cells_width(&file.cells))
            read_edge(&file, columns, nodes, truth);
    }
    return close_side_file(&file);
}
