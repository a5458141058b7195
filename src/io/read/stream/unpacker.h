#ifndef KITH_IO_READ_UNPACKER_H
#define KITH_IO_READ_UNPACKER_H

#include <stdio.h>

#include "io/read/report.h"

/* Which member of an archive, or sheet of a workbook, to read. */
typedef struct kith_part_choice {
    const char *asked; /* a name or a number from 1; may be NULL */
    const char *flag;  /* the flag that asks, or NULL if there is none */
    const char *words; /* failing that, words that its name is likely to hold */
} kith_part_choice;

/* The bytes of a file or of standard input, unpacked. */
typedef struct kith_unpacker {
    kith_report *report;
    FILE *file;
    kith_text packed; /* a compressed file is held whole, since archives are read more than once */
    struct archive *archive;
    char first[512]; /* the bytes that were read to tell the kind of file */
    size_t first_count, first_taken;
    uint64_t size, taken; /* of the file; the size is 0 when unknown */
    uint64_t expanded;    /* bytes of the member at hand */
    char name[256];       /* the innermost file name, for its extension */
    bool is_workbook;
} kith_unpacker;

bool kith_unpacker_open(kith_unpacker *source, kith_report *report, const kith_part_choice *choice);
/* Fills the buffer; fewer bytes mean the end, or a failure. */
size_t kith_unpacker_read(kith_unpacker *source, char *buffer, size_t size);
/* Moves to the start of a member of the archive. Its absence is no failure. */
bool kith_unpacker_enter(kith_unpacker *source, const char *member);
/* 0 to 1, or negative if unknown. */
double kith_unpacker_progress(const kith_unpacker *source);
void kith_unpacker_close(kith_unpacker *source);

/* The place in `names`, or KITH_NONE: with a failure if `asked` is not among them, and without one
 * if no name stands out. */
uint32_t kith_choose_part(kith_report *report, const kith_strings *names,
                          const kith_part_choice *choice);
/* "a, b, c", cut short if there are many. */
void kith_list_names(const kith_strings *names, char *list, size_t size);

#endif
