/* Any bytes may be refused, but must not crash the reader, and must read the same however they
 * are cut. */
#include "base/message.h"
#include "support/memory_input.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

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
    return 0;
}
