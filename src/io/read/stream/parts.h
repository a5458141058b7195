#ifndef KITH_IO_READ_PARTS_H
#define KITH_IO_READ_PARTS_H

#include "io/read/report.h"

/* Which member of an archive, or sheet of a workbook, to read. */
typedef struct kith_part_choice {
    const char *asked; /* a name or a number from 1; may be NULL */
    const char *flag;  /* the flag that asks, or NULL if there is none */
    const char *words; /* failing that, words that its name is likely to hold */
} kith_part_choice;

/* The place in `names`, or KITH_NONE: with a failure if `asked` is not among them, and without one
 * if no name stands out. */
uint32_t kith_choose_part(kith_report *report, const kith_strings *names,
                          const kith_part_choice *choice);
/* "a, b, c", cut short if there are many. */
void kith_list_names(const kith_strings *names, char *list, size_t size);
/* What follows the last slash. */
const char *kith_base_name(const char *path);

#endif
