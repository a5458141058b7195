#ifndef KITH_IO_READ_PAIRS_H
#define KITH_IO_READ_PAIRS_H

#include "io/read.h"

/* A table whose two columns hold different kinds of thing, such as drugs and targets. */
typedef struct kith_pair_file {
    const char *path;
    /* Its `source` and `target` choose the columns; else they are the first two. */
    kith_read_options options;
    const char *list_separator; /* between the values in a cell; "none", or NULL to guess */
    /* Filled in by reading. */
    char found_separator; /* between the values in a cell, or 0 */
    bool columns_guessed; /* there are more than two, and none was chosen */
    bool has_smiles;      /* one of them is named so */
    char columns[600];    /* their names, for messages */
} kith_pair_file;

/* Appends each pair as its first id's place in `ids` above its second's. A cell may list several
 * values. A fingerprint, as a bit string or in an FPS file, stands for the bits that it sets. */
kith_status kith_read_pairs(kith_pair_file *file, const kith_task *task, kith_interner *ids,
                            kith_u64s *pairs, kith_reading *reading, kith_error *error);

#endif
