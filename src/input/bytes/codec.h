/* The compression libraries behind one interface. */
#ifndef INPUT_BYTES_CODEC_H
#define INPUT_BYTES_CODEC_H

#include "base/common.h"

/* A step moves both pointers on, and lowers both counts. */
struct flow {
    unsigned char *in, *out;
    size_t in_left, out_left;
};

enum codec_result { CODEC_MORE, CODEC_END, CODEC_DAMAGED, CODEC_NO_MEMORY, CODEC_NEEDS_DICTIONARY };

struct codec {
    const char *name, *magic;
    size_t magic_length;
    /* Starts a member; NULL without memory. `open` is NULL in a build without the library. */
    void *(*open)(void);
    enum codec_result (*step)(void *state, struct flow *flow);
    void (*close)(void *state);
};

/* NULL past the last. */
const struct codec *codec_at(size_t index);

#endif
