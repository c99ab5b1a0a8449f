#include "input/bytes/decompress.h"

#include "base/buffer.h"
#include "base/message.h"
#include "input/bytes/codec.h"

#include <string.h>

enum { MAX_LAYERS = 3 };

struct decompressor {
    struct stream stream;
    const struct codec *codec;
    void *state; /* NULL between members */
    enum codec_result result;
    struct flow flow;
    unsigned char input[STREAM_CHUNK];
};

static bool refill(struct decompressor *self)
{
    self->flow.in = self->input;
    self->flow.in_left = stream_read(self->stream.inner, (char *)self->input, sizeof self->input);
    return self->flow.in_left > 0;
}

/* Zero bytes between members are padding. */
static bool has_member(struct decompressor *self)
{
    for (; self->flow.in_left || refill(self); self->flow.in++, self->flow.in_left--)
        if (*self->flow.in)
            return true;
    return false;
}

static void end_member(struct stream *stream)
{
    struct decompressor *self = (struct decompressor *)stream;
    if (self->state)
        self->codec->close(self->state);
    self->state = NULL;
}

static size_t read_decompressed(struct stream *stream, char *out, size_t size)
{
    struct decompressor *self = (struct decompressor *)stream;
    const char *name = self->codec->name;
    size = min_size(size, STREAM_CHUNK);
    self->flow.out = (unsigned char *)out;
    self->flow.out_left = size;
    while (self->flow.out_left == size) {
        if (self->result == CODEC_DAMAGED)
            return stream_fail(stream, "the %s data is damaged; restore the file from a copy",
                               name);
        if (self->result == CODEC_NO_MEMORY)
            return stream_fail(stream,
                               "too little memory for this %s data; pipe it through %s -dc%s", name,
                               name, strcmp(name, "zstd") ? "" : " --long=31");
        if (self->result == CODEC_NEEDS_DICTIONARY)
            return stream_fail(
                stream,
                "this zstd data needs its dictionary; pipe it through zstd -dc -D DICTIONARY");
        if (!self->state && !has_member(self))
            return 0;
        if (!self->state)
            self->state = self->codec->open();
        self->result = self->state ? self->codec->step(self->state, &self->flow) : CODEC_NO_MEMORY;
        if (self->result == CODEC_END)
            end_member(stream);
        bool starved =
            self->result == CODEC_MORE && self->flow.out_left == size && !self->flow.in_left;
        if (starved && !refill(self))
            return stream_fail(stream,
                               "the %s data is cut short; the rows before the cut were read", name);
    }
    return size - self->flow.out_left;
}

static const struct codec *codec_of(struct stream *stream)
{
    const struct codec *codec = NULL;
    for (size_t i = 0; (codec = codec_at(i)); i++)
        if (stream_starts_with(stream, codec->magic, codec->magic_length))
            break;
    return codec;
}

static void refuse_other_formats(struct stream *stream)
{
    static const struct {
        const char *magic, *advice;
    } formats[] = {
        {"PK\x03\x04", "a zip archive or an xlsx workbook; use 'unzip -p FILE | rfnltiso', or save "
                       "the sheet as CSV"},
        {"\xd0\xcf\x11\xe0", "an xls workbook; save the sheet as CSV"},
        {"PAR1\x15", "a Parquet file; export it as CSV"},
        {"\x89HDF", "an HDF5 file; export it as CSV"},
        {"\x89RFN", "a state file; give it to --state"},
        {"\x04\x22\x4d\x18", "lz4 data; pipe it through lz4 -dc"},
        {"7z\xbc\xaf", "a 7z archive; use '7z e -so FILE | rfnltiso'"},
    };
    if (stream_starts_with(stream, "\x5d\0\0", 3))
        stream_fail(
            stream,
            "this is lzma data, the format before xz; pipe it through xz -dc --format=lzma");
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (stream_starts_with(stream, formats[i].magic, strlen(formats[i].magic))) {
            stream_fail(stream, "this is %s", formats[i].advice);
            return;
        }
    }
}

struct stream *decompress(struct stream *stream)
{
    const struct codec *codec = NULL;
    for (size_t layer = 0; layer < MAX_LAYERS && (codec = codec_of(stream)); layer++) {
        if (!codec->open) {
            stream_fail(stream,
                        "this is %s data, and this build has no %s library; pipe it through %s -dc",
                        codec->name, codec->name, codec->name);
            return stream;
        }
        message(MESSAGE_DETAIL, "%s: compressed with %s", stream->origin->name, codec->name);
        struct decompressor *self = allocate(1, sizeof *self);
        self->stream = (struct stream){.read = read_decompressed,
                                       .close = end_member,
                                       .inner = stream,
                                       .origin = stream->origin,
                                       .is_sealed = true};
        self->codec = codec;
        stream = &self->stream;
    }
    refuse_other_formats(stream);
    return stream;
}
