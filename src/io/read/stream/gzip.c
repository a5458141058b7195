#include "io/read/stream/gzip.h"

#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

#include "base/vec.h"

enum { BLOCK = 1 << 16, LARGEST_INPUT = 1 << 30, GZIP_ONLY = 16 + MAX_WBITS };

struct kith_gzip {
    z_stream stream;
    const char *bytes;
    size_t size, used;
    bool ended;
    const char *fault;
    unsigned char block[BLOCK];
};

bool kith_is_gzip(const char *bytes, size_t size)
{
    return size >= 3 && memcmp(bytes, "\x1f\x8b\x08", 3) == 0;
}

kith_gzip *kith_gzip_open(const char *bytes, size_t size)
{
    kith_gzip *gzip = kith_alloc(1, sizeof *gzip);
    if (!gzip || inflateInit2(&gzip->stream, GZIP_ONLY) != Z_OK) {
        free(gzip);
        return NULL;
    }
    gzip->bytes = bytes;
    gzip->size = size;
    return gzip;
}

/* Files that were joined have several members. Anything else but padding may be a damaged one. */
static void end_member(kith_gzip *gzip)
{
    if (kith_is_gzip(gzip->bytes + gzip->used, gzip->size - gzip->used)) {
        inflateReset(&gzip->stream);
        return;
    }
    gzip->ended = true;
    for (; gzip->used < gzip->size; gzip->used++)
        if (!strchr(" \r\n", gzip->bytes[gzip->used]))
            gzip->fault = "other bytes follow the compressed data";
}

ptrdiff_t kith_gzip_next(kith_gzip *gzip, const void **block)
{
    z_stream *stream = &gzip->stream;
    *block = stream->next_out = gzip->block;
    stream->avail_out = BLOCK;
    while (stream->avail_out && !gzip->ended && !gzip->fault) {
        const uInt offered = (uInt)KITH_MIN(gzip->size - gzip->used, LARGEST_INPUT);
        stream->next_in = (const Bytef *)gzip->bytes + gzip->used;
        stream->avail_in = offered;
        const int result = inflate(stream, Z_NO_FLUSH);
        gzip->used += offered - stream->avail_in;
        if (result == Z_STREAM_END)
            end_member(gzip);
        else if (result == Z_BUF_ERROR)
            gzip->fault = "it is cut short";
        else if (result == Z_MEM_ERROR)
            gzip->fault = "out of memory";
        else if (result != Z_OK)
            gzip->fault = stream->msg && strstr(stream->msg, "check")
                              ? "its checksum shows that it is damaged"
                              : "it is damaged";
    }
    return gzip->fault ? -1 : (ptrdiff_t)(BLOCK - stream->avail_out);
}

const char *kith_gzip_fault(const kith_gzip *gzip)
{
    return gzip->fault;
}

size_t kith_gzip_used(const kith_gzip *gzip)
{
    return gzip->used;
}

void kith_gzip_free(kith_gzip *gzip)
{
    if (gzip)
        inflateEnd(&gzip->stream);
    free(gzip);
}
