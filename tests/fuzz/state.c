/* Any state may be refused, but one that loads must run. The checksum is made right, or hardly
 * any input would get past it. */
#include "model/state.h"

#include "base/message.h"
#include "support/memory_input.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void exercise(struct model *model, const struct settings *settings)
{
    struct batch *batch = model_batch(model);
    struct failure failure = {0};
    for (size_t row = 0; row < 20 && !failure.status; row++) {
        batch->rows = 1;
        for (size_t node = 0; node < settings->nodes; node++)
            batch->values[node] = (double)(row * (node + 3) % 7);
        model_run(model, &failure);
    }
    const struct edge edge = model_edges(model, 0)[0];
    struct curve curve;
    if (settings_decide_edges(settings))
        model_curve(model, &edge, &curve);
}

static void resume(struct state_header *header, size_t choice)
{
    static const char *const logs[] = {
        "time,tag,value,unit\n10:02,b,ON,y\n10:03,a,2 kW,x\n10:09,a,3,x\n",
        "m,id=x a=1i,b=t 6\nm,id=x a=2 70\nm,id=x a=3 400\n",
        "a,,b,\n10:02,1,10:02,3A\n10:07,2,10:07,4B\n"};
    const struct input_options options = {.interval = {choice % 2 ? 60 : 0, true}};
    message_set_level(MESSAGE_ERROR);
    struct transcript transcript =
        read_resumed(logs[choice / 2 % COUNT_OF(logs)], &options, header);
    transcript_free(&transcript);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 4)
        return 0;
    uint8_t *bytes = memcpy(allocate(size, 1), data, size);
    const uLong checksum = crc32_z(0, bytes, size - 4);
    for (size_t i = 0; i < 4; i++)
        bytes[size - 4 + i] = (uint8_t)(checksum >> 8 * i);
    FILE *file = fmemopen(bytes, size, "rb");
    const struct run_mode mode = {.kernel = kernel_at(0), .threads = 1, .max_memory = 6e7};
    struct state_header header = {0};
    struct failure failure = {0};
    struct model *model = state_load(file, &header, &mode, &failure);
    if (model)
        exercise(model, &header.settings);
    if (!failure.status)
        resume(&header, checksum);
    model_destroy(model);
    state_header_free(&header);
    fclose(file);
    free(bytes);
    return 0;
}
