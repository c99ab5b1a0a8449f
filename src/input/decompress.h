/* Compression, recognised by its magic bytes. */
#ifndef INPUT_DECOMPRESS_H
#define INPUT_DECOMPRESS_H

#include "input/stream.h"

/* Adds the stages that the input needs, if any. A known format that is not text ends it. */
struct stream *decompress(struct stream *stream);

#endif
