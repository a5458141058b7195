#ifndef KITH_IO_READ_UNPACKER_H
#define KITH_IO_READ_UNPACKER_H

#include <locale.h>
#include <stdio.h>

#include "io/read/stream/gzip.h"
#include "io/read/stream/parts.h"

/* The bytes of a file or of standard input, unpacked. */
typedef struct kith_unpacker {
    kith_report *report;
    FILE *file;
    kith_text packed; /* a compressed file is held whole, since archives are read more than once */
    struct archive *archive;
    kith_gzip *gzip;     /* between `packed` and the archive, where that is gzip */
    kith_strings member; /* the name of the one at hand */
    locale_t utf8;       /* in which libarchive gives the names; may be null */
    char first[512];     /* the bytes that were read to tell the kind of file */
    size_t first_count, first_taken;
    uint64_t size, taken; /* of the file; the size is 0 when unknown */
    uint64_t expanded;    /* bytes of the member at hand */
    char name[256];       /* the innermost file name, for its extension */
    bool is_workbook;
    bool is_damaged;
} kith_unpacker;

bool kith_unpacker_open(kith_unpacker *source, kith_report *report, const kith_part_choice *choice);
/* Fills the buffer; fewer bytes mean the end, or a failure. */
size_t kith_unpacker_read(kith_unpacker *source, char *buffer, size_t size);
/* Moves to the start of a member of the archive. Its absence is no failure. */
bool kith_unpacker_enter(kith_unpacker *source, const char *member);
/* After a complaint about the content: if the packing is damaged further on, says that instead. */
void kith_unpacker_blame_damage(kith_unpacker *source);
/* 0 to 1, or negative if unknown. */
double kith_unpacker_progress(const kith_unpacker *source);
void kith_unpacker_close(kith_unpacker *source);

#endif
