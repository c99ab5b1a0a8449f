/* Any bytes may be refused, but must not crash the reader, and must read the same however they
 * are cut. Some inputs are also read with a piece repeated into a long line, on which a time that
 * is not linear runs into the fuzzer's limit. */
#include "base/message.h"
#include "support/memory_input.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum { STRETCH_ONE_IN = 512, LONGEST_PIECE = 6, LONG_LINE = 1 << 16 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void read_stretched(const char *data, size_t size, size_t choice,
                           const struct input_options *options)
{
    const size_t at = choice / LONGEST_PIECE % size,
                 length = min_size(1 + choice % LONGEST_PIECE, size - at);
    if (memchr(data + at, '\n', length) || memchr(data + at, '\r', length))
        return;
    struct buffer text = {0};
    buffer_add(&text, data, at);
    while (text.length < LONG_LINE)
        buffer_add(&text, data + at, length);
    buffer_add(&text, data + at, size - at);
    struct transcript transcript = read_bytes(text.data, text.length, options, 0);
    transcript_free(&transcript);
    buffer_free(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct input_options choices[] = {
        {.strict = false},
        {.strict = true},
        {.header = HEADER_YES, .segment = "1"},
        {.header = HEADER_NO, .time = "1,2"},
        {.delimiter = ' ', .columns = "2-", .skip = 1},
        {.sort = true, .sort_limit = 1e6},
        {.interval = {60, true}},
        {.key = "2", .interval = {3, false}},
    };
    const struct input_options *options = &choices[size % 2 ? 0 : size / 2 % COUNT_OF(choices)];
    message_set_level(MESSAGE_ERROR);
    struct transcript whole = read_bytes(data, size, options, 0);
    struct transcript cut = read_bytes(data, size, options, size + 1);
    if (!whole.failure.status != !cut.failure.status ||
        (!whole.failure.status &&
         strcmp(buffer_string(&whole.text), buffer_string(&cut.text)) != 0))
        abort();
    transcript_free(&whole);
    transcript_free(&cut);
    const size_t hash = crc32_z(0, data, size);
    if (size && hash % STRETCH_ONE_IN == 0)
        read_stretched((const char *)data, size, hash / STRETCH_ONE_IN, options);
    return 0;
}
