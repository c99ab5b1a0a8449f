/* Compression, recognised by its magic bytes. */
#ifndef INPUT_BYTES_DECOMPRESS_H
#define INPUT_BYTES_DECOMPRESS_H

#include "input/bytes/stream.h"

/* Adds the stages that the input needs, if any. A known format that is not text ends it. */
struct stream *decompress(struct stream *stream);

#endif
