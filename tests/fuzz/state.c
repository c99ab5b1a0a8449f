/* Any state may be refused, but one that loads must run. The checksum is made right, or hardly
 * any input would get past it. */
#include "model/state.h"

#include "base/buffer.h"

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
    model_destroy(model);
    state_header_free(&header);
    fclose(file);
    free(bytes);
    return 0;
}
