#include "input/bytes/codec.h"

#include "base/buffer.h"

#include <stdlib.h>
#include <zlib.h>

static void advance(struct flow *flow, size_t in_left, size_t out_left)
{
    flow->in += flow->in_left - in_left;
    flow->out += flow->out_left - out_left;
    flow->in_left = in_left;
    flow->out_left = out_left;
}

static enum codec_result result_of(bool more, bool end, bool no_memory)
{
    if (more || end)
        return end ? CODEC_END : CODEC_MORE;
    return no_memory ? CODEC_NO_MEMORY : CODEC_DAMAGED;
}

static void *kept_if(bool started, void *state)
{
    if (started)
        return state;
    free(state);
    return NULL;
}

static void *gzip_open(void)
{
    z_stream *z = allocate(1, sizeof *z);
    return kept_if(inflateInit2(z, 16 + MAX_WBITS) == Z_OK, z);
}

static enum codec_result gzip_step(void *state, struct flow *flow)
{
    z_stream *z = state;
    z->next_in = flow->in;
    z->avail_in = (uInt)flow->in_left;
    z->next_out = flow->out;
    z->avail_out = (uInt)flow->out_left;
    int code = inflate(z, Z_NO_FLUSH);
    advance(flow, z->avail_in, z->avail_out);
    return result_of(code == Z_OK || code == Z_BUF_ERROR, code == Z_STREAM_END,
                     code == Z_MEM_ERROR);
}

static void gzip_close(void *state)
{
    inflateEnd(state);
    free(state);
}

#ifdef HAVE_ZSTD
#include <zstd.h>
#include <zstd_errors.h>

static void *zstd_open(void)
{
    /* The default refuses what --long=31 writes. A window takes memory only as it fills. */
    ZSTD_DStream *stream = ZSTD_createDStream();
    if (stream)
        ZSTD_DCtx_setParameter(stream, ZSTD_d_windowLogMax,
                               ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    return stream;
}

static enum codec_result zstd_step(void *state, struct flow *flow)
{
    /* A call that fails does not report its output, so drain first and feed in small pieces. */
    ZSTD_inBuffer in = {flow->in, 0, 0};
    ZSTD_outBuffer out = {flow->out, flow->out_left, 0};
    size_t code = ZSTD_decompressStream(state, &out, &in);
    if (!out.pos && code && !ZSTD_isError(code)) {
        in.size = min_size(flow->in_left, max_size(code, 4) - 3);
        code = ZSTD_decompressStream(state, &out, &in);
    }
    advance(flow, flow->in_left - in.pos, flow->out_left - out.pos);
    ZSTD_ErrorCode error = ZSTD_getErrorCode(code);
    if (error == ZSTD_error_dictionary_wrong)
        return CODEC_NEEDS_DICTIONARY;
    return result_of(!ZSTD_isError(code), code == 0,
                     error == ZSTD_error_memory_allocation ||
                         error == ZSTD_error_frameParameter_windowTooLarge);
}

static void zstd_close(void *state)
{
    ZSTD_freeDStream(state);
}
#define ZSTD_FUNCTIONS zstd_open, zstd_step, zstd_close
#else
#define ZSTD_FUNCTIONS NULL, NULL, NULL
#endif

#ifdef HAVE_XZ
#include <lzma.h>

static void *xz_open(void)
{
    lzma_stream *z = allocate(1, sizeof *z);
    return kept_if(lzma_stream_decoder(z, 1 << 30, 0) == LZMA_OK, z);
}

static enum codec_result xz_step(void *state, struct flow *flow)
{
    lzma_stream *z = state;
    z->next_in = flow->in;
    z->avail_in = flow->in_left;
    z->next_out = flow->out;
    z->avail_out = flow->out_left;
    lzma_ret code = lzma_code(z, LZMA_RUN);
    advance(flow, z->avail_in, z->avail_out);
    return result_of(code == LZMA_OK || code == LZMA_BUF_ERROR, code == LZMA_STREAM_END,
                     code == LZMA_MEM_ERROR || code == LZMA_MEMLIMIT_ERROR);
}

static void xz_close(void *state)
{
    lzma_end(state);
    free(state);
}
#define XZ_FUNCTIONS xz_open, xz_step, xz_close
#else
#define XZ_FUNCTIONS NULL, NULL, NULL
#endif

#ifdef HAVE_BZIP2
#include <bzlib.h>

static void *bzip2_open(void)
{
    bz_stream *z = allocate(1, sizeof *z);
    return kept_if(BZ2_bzDecompressInit(z, 0, 0) == BZ_OK, z);
}

static enum codec_result bzip2_step(void *state, struct flow *flow)
{
    bz_stream *z = state;
    z->next_in = (char *)flow->in;
    z->avail_in = (unsigned)flow->in_left;
    z->next_out = (char *)flow->out;
    z->avail_out = (unsigned)flow->out_left;
    int code = BZ2_bzDecompress(z);
    advance(flow, z->avail_in, z->avail_out);
    return result_of(code == BZ_OK, code == BZ_STREAM_END, code == BZ_MEM_ERROR);
}

static void bzip2_close(void *state)
{
    BZ2_bzDecompressEnd(state);
    free(state);
}
#define BZIP2_FUNCTIONS bzip2_open, bzip2_step, bzip2_close
#else
#define BZIP2_FUNCTIONS NULL, NULL, NULL
#endif

const struct codec *codec_at(size_t index)
{
    static const struct codec codecs[] = {
        {"gzip", "\x1f\x8b", 2, gzip_open, gzip_step, gzip_close},
        {"zstd", "\x28\xb5\x2f\xfd", 4, ZSTD_FUNCTIONS},
        {"zstd", "*\x2a\x4d\x18", 4, ZSTD_FUNCTIONS}, /* a skippable frame, as pzstd starts */
        {"xz", "\xfd\x37zXZ", 5, XZ_FUNCTIONS},
        {"bzip2", "BZh?1AY&", 8, BZIP2_FUNCTIONS},
        {"bzip2", "BZh?\x17rE8", 8, BZIP2_FUNCTIONS}, /* empty */
    };
    return index < COUNT_OF(codecs) ? &codecs[index] : NULL;
}
