#include "input/bytes/decode.h"

#include "base/message.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

struct decoder {
    struct stream stream;
    const char *encoding;
    iconv_t converter;
    char *in, *out; /* what is left of each array */
    size_t in_left, out_left;
    unsigned long long offset; /* of the end of the input so far */
    char input[STREAM_CHUNK], output[STREAM_CHUNK];
};

static bool is_open(iconv_t converter)
{
    return (intptr_t)converter != -1;
}

bool encoding_exists(const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    return is_open(converter) && iconv_close(converter) == 0;
}

static bool convert(struct decoder *self)
{
    for (;;) {
        char *end = self->out = self->output;
        size_t room = sizeof self->output;
        bool invalid = iconv(self->converter, &self->in, &self->in_left, &end, &room) == NONE &&
                       errno == EILSEQ;
        self->out_left = sizeof self->output - room;
        if (self->out_left)
            return true;
        self->in = memmove(self->input, self->in, self->in_left);
        size_t count = invalid ? 0
                               : stream_read(self->stream.inner, self->input + self->in_left,
                                             sizeof self->input - self->in_left);
        if (!count && self->in_left)
            stream_fail(&self->stream,
                        "byte %llu is not valid %s; name the encoding with --encoding",
                        self->offset - self->in_left + 1, self->encoding);
        if (!count) { /* a letter may be waiting for an accent, as in CP1258 */
            iconv(self->converter, NULL, NULL, &end, &room);
            return (self->out_left = sizeof self->output - room) > 0;
        }
        self->in_left += count;
        self->offset += count;
    }
}

static size_t read_decoded(struct stream *stream, char *out, size_t size)
{
    struct decoder *self = (struct decoder *)stream;
    if (!self->out_left && !convert(self))
        return 0;
    size = min_size(size, self->out_left);
    memcpy(out, self->out, size);
    self->out += size;
    self->out_left -= size;
    return size;
}

static void close_decoder(struct stream *stream)
{
    iconv_close(((struct decoder *)stream)->converter);
}

static const char *wide_encoding(struct stream *stream)
{
    static const struct {
        const char *start, *name;
        size_t length;
    } starts[] = {
        {"\xff\xfe\0\0", "UTF-32LE", 4}, {"\0\0\xfe\xff", "UTF-32BE", 4},
        {"\xff\xfe", "UTF-16LE", 2},     {"\xfe\xff", "UTF-16BE", 2},
        {"?\0?\0", "UTF-16LE", 4},       {"\0?\0?", "UTF-16BE", 4},
    };
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (stream_starts_with(stream, starts[i].start, starts[i].length))
            return starts[i].name;
    return NULL;
}

struct stream *decode(struct stream *stream, const char *encoding)
{
    encoding = encoding ? encoding : wide_encoding(stream);
    if (!encoding)
        return stream;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (!is_open(converter)) {
        stream_fail(stream, "this system cannot decode %s; save the file as UTF-8", encoding);
        return stream;
    }
    message(MESSAGE_DETAIL, "%s: encoding %s", stream->origin->name, encoding);
    struct decoder *self = allocate(1, sizeof *self);
    self->stream = (struct stream){.read = read_decoded,
                                   .close = close_decoder,
                                   .inner = stream,
                                   .origin = stream->origin,
                                   .is_sealed = stream->is_sealed};
    self->encoding = encoding;
    self->converter = converter;
    self->in = self->input;
    return &self->stream;
}

/* By table, since iconv rejects the five unassigned bytes, and a small system may lack the
 * code page. */
void decode_windows_1252(const char *text, size_t length, struct buffer *out)
{
    static const char *const specials[32] = {"€", "�", "‚", "ƒ", "„", "…", "†", "‡", "ˆ", "‰", "Š",
                                             "‹", "Œ", "�", "Ž", "�", "�", "‘", "’", "“", "”", "•",
                                             "–", "—", "˜", "™", "š", "›", "œ", "�", "ž", "Ÿ"};
    buffer_set(out, "", 0);
    for (size_t i = 0; i < length; i++) {
        const unsigned char byte = (unsigned char)text[i];
        if (byte < 0x80)
            buffer_add_char(out, text[i]);
        else if (byte < 0xa0)
            buffer_add_string(out, specials[byte - 0x80]);
        else
            buffer_add(out, (char[]){(char)(0xc0 | byte >> 6), (char)(byte & 0xbf)}, 2);
    }
}
