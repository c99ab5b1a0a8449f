#include "support/memory_input.h"

#include "base/random.h"

#include <math.h>
#include <string.h>

struct memory {
    struct stream stream;
    const char *bytes;
    size_t left;
    struct random random;
};

static size_t read_memory(struct stream *stream, char *out, size_t size)
{
    struct memory *memory = (struct memory *)stream;
    if (memory->random.state)
        size = min_size(size,
                        1 + random_below(&memory->random, 1U << random_below(&memory->random, 9)));
    size = min_size(size, memory->left);
    if (size)
        memcpy(out, memory->bytes, size);
    memory->bytes += size;
    memory->left -= size;
    return size;
}

static struct stream *open_memory(const char *path, struct origin *origin)
{
    struct memory *memory = allocate(1, sizeof *memory);
    *memory = *(const struct memory *)origin->context;
    memory->stream = (struct stream){.read = read_memory, .origin = origin};
    origin->name = path;
    return &memory->stream;
}

static struct transcript read_all(struct memory memory, const struct input_options *options,
                                  struct state_header *state)
{
    static const char *const files[] = {"input"};
    struct transcript transcript = {0};
    struct reader *reader = reader_create(&(struct reader_setup){
        options, files, 1, state && state->names.count ? &state->names : NULL, state,
        .context = &memory, .open = open_memory, .failure = &transcript.failure,
        .is_growing = state});
    struct buffer *text = &transcript.text;
    for (struct row row; reader_next(reader, &row);) {
        const struct layout *layout = reader_layout(reader);
        if (!text->length) {
            buffer_add_string(text, layout->time_name);
            for (size_t node = 0; node < layout->nodes.count; node++)
                buffer_printf(text, "|%s", layout->nodes.name[node]);
        }
        buffer_printf(text, "/%s%.*s", row.starts ? "!" : "", (int)row.time.length, row.time.text);
        for (size_t node = 0; node < layout->nodes.count; node++)
            buffer_printf(text, isnan(row.values[node]) ? "|" : "|%.12g", row.values[node]);
        buffer_add(&transcript.values, (const char *)row.values,
                   layout->nodes.count * sizeof(double));
    }
    reader_mark(reader, true);
    reader_finish(reader);
    return transcript;
}

struct transcript read_bytes(const void *bytes, size_t length, const struct input_options *options,
                             uint64_t seed)
{
    return read_all((struct memory){.bytes = bytes, .left = length, .random = {seed}}, options,
                    NULL);
}

struct transcript read_resumed(const char *text, const struct input_options *options,
                               struct state_header *state)
{
    return read_all((struct memory){.bytes = text, .left = strlen(text)}, options, state);
}

void transcript_free(struct transcript *transcript)
{
    buffer_free(&transcript->text);
    buffer_free(&transcript->values);
}
