#ifndef KITH_IO_READ_GZIP_H
#define KITH_IO_READ_GZIP_H

/* gzip through zlib, since libarchive does not verify its checksum. */

#include <stdbool.h>
#include <stddef.h>

typedef struct kith_gzip kith_gzip;

bool kith_is_gzip(const char *bytes, size_t size);
/* The bytes must outlast it. NULL when memory runs out. */
kith_gzip *kith_gzip_open(const char *bytes, size_t size);
/* Points at the next unpacked bytes, and returns how many: 0 at the end, and -1 if the data is
 * damaged. */
ptrdiff_t kith_gzip_next(kith_gzip *gzip, const void **block);
const char *kith_gzip_fault(const kith_gzip *gzip); /* NULL if there was none */
size_t kith_gzip_used(const kith_gzip *gzip);       /* of the packed bytes */
void kith_gzip_free(kith_gzip *gzip);

#endif
