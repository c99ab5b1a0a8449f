#include "input/reader.h"

#include "input/inside.h"
#include "input/value/number.h"

#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>

static bool next_watched(void *stage, struct row *row)
{
    struct reader *reader = stage;
    if (!time_order_next(&reader->order, row))
        return false;
    sentinels_watch(&reader->sentinels, row, &reader_layout(reader)->nodes);
    return true;
}

/* lines -> [sorter] -> gather -> the order of time, sentinels -> [grid] */
static void join_stages(struct reader *reader)
{
    const struct reader_setup *setup = &reader->setup;
    const struct input_options *options = setup->options;
    const struct source lines = {files_next, reader}, watched = {next_watched, reader};
    const bool has_grid = options->interval.amount > 0;
    reader->sorter = (struct sorter){lines, &reader->origin, .limit = options->sort_limit};
    reader->gather =
        (struct gather){options->sort ? (struct source){sorter_next, &reader->sorter} : lines,
                        setup, &reader->tags, .table = &reader->layout};
    reader->order = (struct time_order){{gather_next, &reader->gather}, .allows_gaps = has_grid};
    reader->grid = (struct grid){watched, options, setup->failure, .holds_tail = setup->holds_tail};
    reader->source = has_grid ? (struct source){grid_next, &reader->grid} : watched;
}

struct reader *reader_create(const struct reader_setup *setup)
{
    const struct input_options *options = setup->options;
    struct reader *reader = allocate(1, sizeof *reader);
    reader->setup = *setup;
    reader->origin =
        (struct origin){.failure = setup->failure, .wait = setup->wait, .context = setup->context};
    reader->doubts = (struct doubts){.strict = options->strict, .failure = setup->failure};
    reader->missing_values = allocate(options->missing_count, sizeof(double));
    for (size_t i = 0; i < options->missing_count; i++) {
        const char *text = options->missing[i];
        if (!number_read_either(text, strlen(text), &reader->missing_values[i]))
            reader->missing_values[i] = NAN;
    }
    for (size_t i = 0; i < setup->file_count; i++) {
        struct stat status;
        int result =
            strcmp(setup->files[i], "-") ? stat(setup->files[i], &status) : fstat(0, &status);
        reader->total_bytes += !result && S_ISREG(status.st_mode) ? (double)status.st_size : NAN;
    }
    reader->has_segment = setup->last_segment;
    if (setup->last_segment)
        buffer_add_string(&reader->segment, setup->last_segment);
    buffer_add_string(&reader->top, setup->known_top ? setup->known_top : "");
    buffer_add_string(&reader->units, setup->known_units ? setup->known_units : "");
    join_stages(reader);
    return reader;
}

bool reader_next(struct reader *reader, struct row *row)
{
    return reader->source.next(reader->source.stage, row);
}

const struct layout *reader_layout(const struct reader *reader)
{
    return reader->gather.values ? &reader->gather.layout : &reader->layout;
}

const char *reader_top(const struct reader *reader)
{
    return buffer_string(&reader->top);
}

void reader_units(const struct reader *reader, const struct names *nodes, struct buffer *out)
{
    const struct layout *layout = &reader->layout;
    bool has_any = false;
    for (size_t i = 0; i < nodes->count && layout->units && !layout->is_long; i++) {
        const size_t node = names_find(&layout->nodes, nodes->name[i]);
        const bool has_one = node != NONE && layout->units[node].kind == UNIT_NAMED;
        if (has_one)
            buffer_printf(out, "%.17g %s", layout->units[node].factor, layout->units[node].base);
        buffer_add_char(out, '\n');
        has_any |= has_one;
    }
    if (!has_any)
        buffer_set(out, "", 0);
}

const struct origin *reader_origin(const struct reader *reader)
{
    return &reader->origin;
}

double reader_progress(const struct reader *reader)
{
    return (reader->earlier_bytes + (double)reader->origin.done) / reader->total_bytes;
}

void reader_report(struct reader *reader)
{
    doubts_report(&reader->doubts);
    reader->doubts = (struct doubts){0};
}

void reader_finish(struct reader *reader)
{
    struct buffer *const buffers[] = {&reader->time,   &reader->segment,   &reader->place,
                                      &reader->values, &reader->line_tags, &reader->top,
                                      &reader->units,  &reader->kind};
    files_close(reader);
    reader_report(reader);
    for (size_t i = 0; i < COUNT_OF(buffers); i++)
        buffer_free(buffers[i]);
    layout_free(&reader->layout);
    cells_free(&reader->cells);
    cells_free(&reader->header);
    cells_free(&reader->peeked);
    fields_free(&reader->fields);
    tags_free(&reader->tags);
    names_free(&reader->texts);
    row_store_free(&reader->sorter.store);
    gather_free(&reader->gather);
    grid_free(&reader->grid);
    sentinels_free(&reader->sentinels);
    free(reader->missing_values);
    free(reader);
}
