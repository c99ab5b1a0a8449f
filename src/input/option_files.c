#include "input/option_files.h"

#include "input/table/cells.h"
#include "input/value/number.h"

#include <math.h>
#include <stdio.h>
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

/* Takes one line of a file of pairs. */
typedef void pair_fn(void *context, const struct side_file *file, const size_t *columns,
                     const struct truth_line *line);

struct pair_reader {
    const char *what; /* the file, in a message */
    const struct names *nodes;
    pair_fn *take;
    void *context;
};

static void read_pair(struct side_file *file, const size_t *columns,
                      const struct pair_reader *reader)
{
    const struct names *nodes = reader->nodes;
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
        reader->take(reader->context, file, columns, &line);
    }
}

static bool read_pairs(const char *path, const struct pair_reader *reader, struct failure *failure)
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
        failure_set(failure, EXIT_DATA, "%s:1: %s needs a header with source and target", path,
                    reader->what);
    while (next_line(&file)) {
        cells_split(&file.cells, &file.line, separator);
        if (cells_width(&file.cells))
            read_pair(&file, columns, reader);
    }
    return close_side_file(&file);
}

static void take_truth(void *truth, const struct side_file *file, const size_t *columns,
                       const struct truth_line *line)
{
    (void)file, (void)columns;
    truth_add(truth, line);
}

bool read_truth(const char *path, const struct names *nodes, struct truth *truth,
                struct failure *failure)
{
    return read_pairs(path, &(struct pair_reader){"a truth file", nodes, take_truth, truth},
                      failure);
}

struct known_file {
    const struct knowledge *inputs;
    struct knowledge facts;     /* as they came, */
    struct names pairs;         /* each as a key, */
    struct buffer line_numbers; /* and with its line */
};

static void take_known(void *context, const struct side_file *file, const size_t *columns,
                       const struct truth_line *line)
{
    struct known_file *known = context;
    const struct fact fact = {line->source, line->target,
                              line->weight == 0 ? PRIOR_FORBIDDEN : PRIOR_KNOWN};
    char text[96];
    snprintf(text, sizeof text, "%zu %zu", fact.source, fact.target);
    const size_t earlier = names_find(&known->pairs, text);
    if (columns[WEIGHT] != NONE && isinf(line->weight)) {
        fail_cell(file, columns[SOURCE], "starts a line without a weight; give 1 or 0");
    } else if (columns[WEIGHT] != NONE && line->weight != 0 && line->weight != 1) {
        fail_cell(file, columns[WEIGHT], "is neither 1 (it drives) nor 0 (it cannot)");
    } else if (fact.source == fact.target) {
        fail_cell(file, columns[TARGET], "is its own source; a node's past is always in its fit");
    } else if (fact.prior == PRIOR_KNOWN &&
               knowledge_of(known->inputs, NONE, fact.target) == PRIOR_FORBIDDEN) {
        fail_cell(file, columns[TARGET], "is driven here, but is one of the --inputs");
    } else if (earlier == NONE) {
        names_add(&known->pairs, text);
        knowledge_add(&known->facts, fact);
        buffer_add(&known->line_numbers, (const char *)&file->line.number,
                   sizeof file->line.number);
    } else if (known->facts.facts[earlier].prior != fact.prior) {
        unsigned long long number = 0;
        memcpy(&number, known->line_numbers.data + earlier * sizeof number, sizeof number);
        snprintf(text, sizeof text, "contradicts line %llu, which has the same pair", number);
        fail_cell(file, columns[WEIGHT], text);
    }
}

bool read_known(const char *path, const struct names *nodes, struct knowledge *knowledge,
                struct failure *failure)
{
    struct known_file known = {.inputs = knowledge};
    read_pairs(path, &(struct pair_reader){"the file of --known", nodes, take_known, &known},
               failure);
    for (size_t i = 0; i < known.facts.count; i++)
        knowledge_add(knowledge, known.facts.facts[i]);
    knowledge_sort(knowledge);
    knowledge_free(&known.facts);
    names_free(&known.pairs);
    buffer_free(&known.line_numbers);
    return !failure->status;
}
