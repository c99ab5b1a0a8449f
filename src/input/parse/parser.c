#include "input/parse/parser.h"

#include "input/value/number.h"

#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>

void parser_start(struct parser *parser, const struct reader_setup *setup)
{
    const struct input_options *options = setup->options;
    *parser = (struct parser){.setup = *setup};
    parser->origin =
        (struct origin){.failure = setup->failure, .wait = setup->wait, .context = setup->context};
    parser->unreadable = (struct unreadable){.strict = options->strict, .failure = setup->failure};
    parser->missing_values = allocate(options->missing_count, sizeof(double));
    for (size_t i = 0; i < options->missing_count; i++) {
        const char *text = options->missing[i];
        if (!number_read_either(text, strlen(text), &parser->missing_values[i]))
            parser->missing_values[i] = NAN;
    }
    for (size_t i = 0; i < setup->file_count; i++) {
        struct stat status;
        int result =
            strcmp(setup->files[i], "-") ? stat(setup->files[i], &status) : fstat(0, &status);
        parser->total_bytes += !result && S_ISREG(status.st_mode) ? (double)status.st_size : NAN;
    }
}

void parser_free(struct parser *parser)
{
    struct buffer *const buffers[] = {&parser->time,   &parser->segment,   &parser->place,
                                      &parser->values, &parser->line_tags, &parser->keys,
                                      &parser->kind};
    files_close(parser);
    unreadable_report(&parser->unreadable);
    for (size_t i = 0; i < COUNT_OF(buffers); i++)
        buffer_free(buffers[i]);
    layout_free(&parser->layout);
    precedent_free(&parser->precedent);
    cells_free(&parser->cells);
    cells_free(&parser->header);
    cells_free(&parser->peeked);
    fields_free(&parser->fields);
    tags_free(&parser->tags);
    tags_free(&parser->known);
    names_free(&parser->texts);
    free(parser->missing_values);
}
