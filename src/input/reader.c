/* parser -> [sorter] -> [seen, marker] -> [gather] -> the order of time, sentinels -> [grid]
 *        -> the nodes that are no sensors */
#include "input/reader.h"

#include "base/message.h"
#include "input/parse/parser.h"
#include "input/resume/checksum.h"
#include "input/resume/mark.h"
#include "input/resume/saved.h"
#include "input/resume/seen.h"
#include "input/sample/sentinels.h"
#include "input/sample/sorter.h"
#include "input/sample/time_order.h"

#include <stdlib.h>

struct reader {
    struct parser parser;
    struct sorter sorter;
    struct row first; /* which shows what stages there must be */
    bool has_begun, has_first;
    struct seen seen;
    struct marker marker;
    struct gather gather;
    struct time_order order;
    struct sentinels sentinels;
    size_t watched; /* the layout that the sentinels are for */
    struct grid grid;
    struct source source; /* the last of those */
    struct non_sensors non_sensors;

    struct name_sums line_sums, row_sums;
    struct names saved_nodes; /* of the state's unfinished row and interval */
    uint64_t saved_rows;      /* the bookmark's, when it was loaded or saved */
    /* A trail from before version 3, of rows that were put together, and their stage. */
    struct bookmark old_mark;
    struct source old_rows;
};

static void load(struct reader *reader, struct state_header *state)
{
    struct parser *parser = &reader->parser;
    struct bookmark *mark = &state->mark;
    reader->saved_rows = mark->rows;
    parser->has_segment = mark->segment;
    buffer_add_string(&parser->segment, mark->segment ? mark->segment : "");
    buffer_add_string(&parser->precedent.top, mark->top ? mark->top : "");
    parser->precedent.is_from_old_state = mark->is_old;
    if (mark->is_old && mark->trail.times[0].parts == 0) {
        const struct timestamp last = timestamp_of_cell(state->last_time, strlen(state->last_time));
        state->last_stamp = mark->trail.times[0] = trail_time_of(&last);
    }
    if (mark->units)
        saved_read_units(&parser->known, &state->names, mark->units);
    const struct saved_reader parts = {
        &parser->precedent,       &parser->keys,          &parser->known,      &reader->saved_nodes,
        &reader->gather.progress, &reader->grid.progress, &reader->non_sensors};
    if (mark->reader.length && !saved_read(&parts, &mark->reader))
        failure_set(parser->setup.failure, EXIT_DATA, STATE_DISAGREES);
    if (!parser->setup.expected && reader->saved_nodes.count)
        parser->setup.expected = &reader->saved_nodes;
}

struct reader *reader_create(const struct reader_setup *setup)
{
    struct reader *reader = allocate(1, sizeof *reader);
    struct parser *parser = &reader->parser;
    parser_start(parser, setup);
    reader->sorter =
        (struct sorter){{files_next, parser}, &parser->origin, .limit = setup->options->sort_limit};
    reader->gather = (struct gather){.setup = &parser->setup, &parser->tags, &parser->layout};
    reader->grid.setup = &parser->setup;
    if (setup->state && !setup->failure->status)
        load(reader, setup->state);
    return reader;
}

static bool next_line(void *stage, struct row *row)
{
    struct reader *reader = stage;
    struct parser *parser = &reader->parser;
    if (reader->has_first)
        *row = reader->first;
    else if (!(parser->setup.options->sort ? sorter_next(&reader->sorter, row)
                                           : files_next(parser, row)))
        return false;
    reader->has_first = false;
    if (parser->setup.state)
        row->sum = checksum_of(row, row->tags ? &parser->tags.names : &parser->layout.nodes,
                               &reader->line_sums);
    return true;
}

static bool next_watched(void *stage, struct row *row)
{
    struct reader *reader = stage;
    if (!time_order_next(&reader->order, row))
        return false;
    if (reader->watched != row->layout)
        sentinels_free(&reader->sentinels);
    reader->watched = row->layout;
    sentinels_watch(&reader->sentinels, row, &reader_layout(reader)->nodes);
    return true;
}

static bool next_old_row(void *stage, struct row *row)
{
    struct reader *reader = stage;
    if (!reader->old_rows.next(reader->old_rows.stage, row))
        return false;
    row->sum = checksum_of(row, &reader_layout(reader)->nodes, &reader->row_sums);
    return true;
}

/* What a state had not finished only goes on in rows that are made the same way. */
static void drop_misfits(struct reader *reader)
{
    const struct reader_setup *setup = &reader->parser.setup;
    const struct span interval = setup->options->interval;
    struct gather_progress *gather = &reader->gather.progress;
    struct grid_progress *grid = &reader->grid.progress;
    const bool drops_row = setup->stands_alone || !reader->parser.kept_tags;
    const bool drops_interval = setup->stands_alone || grid->interval.amount != interval.amount ||
                                grid->interval.is_time != interval.is_time;
    if (!setup->stands_alone &&
        ((drops_row && gather_holds_readings(gather, reader->saved_nodes.count)) ||
         (drops_interval && (grid->is_open || grid->has_waiting))))
        message(MESSAGE_WARNING, "the state ends in an unfinished row, which is dropped, as the "
                                 "layout, --key or --interval is not what it was");
    if (drops_row)
        gather_forget(gather);
    if (drops_interval)
        grid_forget(grid);
}

static struct source skip_seen(struct reader *reader, struct source source, struct bookmark *mark)
{
    const struct reader_setup *setup = &reader->parser.setup;
    const char *time_name = setup->state->time_name, *own = reader->parser.layout.time_name;
    if (!setup->is_growing || !mark->rows)
        return source;
    if (time_name && !*time_name != !*own && !setup->adapts)
        failure_set(setup->failure, EXIT_DATA,
                    "--skip-seen: only one of the state and the input has a time column; give the "
                    "same -t or --no-time as before");
    reader->seen = (struct seen){source, &reader->parser.origin, mark,
                                 .is_stamped = *(time_name ? time_name : own)};
    seen_start(&reader->seen);
    return (struct source){seen_next, &reader->seen};
}

static bool join_stages(struct reader *reader)
{
    const struct reader_setup *setup = &reader->parser.setup;
    struct source source = {next_line, reader};
    if (!(reader->has_first = next_line(reader, &reader->first)))
        return false;
    const bool gathers = reader->first.tags, has_grid = setup->options->interval.amount > 0;
    if (setup->state) {
        struct bookmark *mark = &setup->state->mark;
        drop_misfits(reader);
        if (mark->is_old && (gathers || has_grid)) {
            reader->old_mark = *mark;
            *mark = (struct bookmark){0};
            reader->saved_rows = 0;
        }
        reader->marker = (struct marker){skip_seen(reader, source, mark), .mark = mark};
        source = (struct source){marker_next, &reader->marker};
    }
    reader->gather.source = source;
    if (setup->failure->status ||
        (gathers && !gather_begin(&reader->gather, &reader->saved_nodes, reader->parser.kept_tags)))
        return false;
    reader->order = (struct time_order){
        gathers ? (struct source){gather_next, &reader->gather} : source, .allows_gaps = has_grid};
    source = reader->grid.source = (struct source){next_watched, reader};
    if (has_grid) {
        grid_begin(&reader->grid, reader_layout(reader), &reader->saved_nodes);
        source = (struct source){grid_next, &reader->grid};
    }
    reader->source = reader->old_rows = source;
    if (!setup->state || !reader->old_mark.rows || !setup->is_growing)
        return true;
    reader->source = skip_seen(reader, (struct source){next_old_row, reader}, &reader->old_mark);
    return !setup->failure->status;
}

bool reader_next(struct reader *reader, struct row *row)
{
    if (!reader->has_begun && !join_stages(reader))
        reader->source.next = NULL;
    reader->has_begun = true;
    if (!reader->source.next || !reader->source.next(reader->source.stage, row))
        return false;
    /* Labels may also be among the readings that a state has kept. */
    non_sensors_watch(&reader->non_sensors, row, reader_layout(reader),
                      reader->parser.has_labels || reader->saved_nodes.count);
    return true;
}

const struct layout *reader_layout(const struct reader *reader)
{
    return reader->gather.values ? &reader->gather.layout : &reader->parser.layout;
}

bool reader_knows_nodes(const struct reader *reader)
{
    return reader->source.next;
}

enum finding reader_finding(const struct reader *reader, size_t node)
{
    const enum suspicion suspicion = reader->non_sensors.nodes[node].suspicion;
    return suspicion == HOLDS_LABELS ? FOUND_LABELS
           : suspicion == IS_CLOCK   ? FOUND_CLOCK
                                     : FOUND_NOTHING;
}

uint64_t reader_skipped(const struct reader *reader)
{
    return reader->seen.skipped;
}

bool reader_has_moved(const struct reader *reader)
{
    return reader->marker.mark && !(reader->old_mark.rows && reader->seen.active) &&
           (reader->marker.has_row || reader->marker.mark->rows != reader->saved_rows);
}

bool reader_mark(struct reader *reader, bool with_last_row)
{
    struct parser *parser = &reader->parser;
    struct bookmark *mark = reader->marker.mark;
    const bool is_unfit =
        !reader_knows_nodes(reader) && (parser->setup.expected || parser->setup.failure->status);
    if (!mark || is_unfit || reader->seen.has_failed ||
        (reader->old_mark.rows && seen_is_busy(&reader->seen)))
        return false;
    if (with_last_row && !reader->gather.has_failed)
        marker_commit(&reader->marker);
    struct tags nodes = {0};
    struct names none = {0};
    if (!parser->keys.length)
        files_list_types(parser, &nodes);
    const bool has_unfinished = reader->gather.progress.nodes || reader->grid.progress.nodes;
    saved_write(&(struct saved_reader){&parser->precedent, &parser->keys,
                                       parser->keys.length ? &parser->tags : &nodes,
                                       !has_unfinished         ? &none
                                       : reader->gather.values ? &reader->gather.layout.nodes
                                                               : &parser->layout.nodes,
                                       &reader->gather.progress, &reader->grid.progress,
                                       &reader->non_sensors},
                &mark->reader);
    tags_free(&nodes);
    free(mark->top);
    mark->top = copy_string(buffer_string(&parser->precedent.top));
    mark->segment = mark->segment ? mark->segment : copy_string("");
    reader->saved_rows = mark->rows;
    return mark->reader.length || fail_data(parser->setup.failure, "out of memory");
}

const struct origin *reader_origin(const struct reader *reader)
{
    return &reader->parser.origin;
}

double reader_progress(const struct reader *reader)
{
    const struct parser *parser = &reader->parser;
    return (parser->earlier_bytes + (double)parser->origin.done) / parser->total_bytes;
}

void reader_report(struct reader *reader)
{
    unreadable_report(&reader->parser.unreadable);
}

void reader_finish(struct reader *reader)
{
    parser_free(&reader->parser);
    row_store_free(&reader->sorter.store);
    seen_free(&reader->seen);
    buffer_free(&reader->marker.segment);
    gather_free(&reader->gather);
    sentinels_free(&reader->sentinels);
    grid_free(&reader->grid);
    non_sensors_free(&reader->non_sensors);
    free(reader->line_sums.sums);
    free(reader->row_sums.sums);
    names_free(&reader->saved_nodes);
    bookmark_free(&reader->old_mark);
    free(reader);
}
