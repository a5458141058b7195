#ifndef KITH_BASE_ROW_INDEX_H
#define KITH_BASE_ROW_INDEX_H

/* Where each row's entries lie in a list that is sorted by row. It is for many rows of which few
 * have entries: building it costs those entries, and an empty row takes two bits. */

#include "base/memory.h"

/* Places in a list, from `first` up to but without `end`. */
typedef struct kith_range {
    uint32_t first, end;
} kith_range;

/* Zero is empty. */
typedef struct kith_row_index {
    struct kith_row_word {
        uint64_t filled; /* a bit for each of 64 rows */
        uint32_t before; /* the filled rows before them */
    } * words;
    uint32_t *offsets; /* by filled row, and then the end */
    uint32_t longest;  /* row */
} kith_row_index;

/* `keys` ascend, and have their row in the high half. False when memory runs out. */
bool kith_row_index_build(kith_row_index *index, size_t row_count, const uint64_t *keys,
                          size_t count);
void kith_row_index_release(kith_row_index *index);

static inline kith_range kith_row_range(const kith_row_index *index, uint32_t row)
{
    const uint64_t bit = (uint64_t)1 << row % 64;
    if (!index->words || !(index->words[row / 64].filled & bit))
        return (kith_range){0};
    const struct kith_row_word word = index->words[row / 64];
    const uint32_t *at =
        index->offsets + word.before + __builtin_popcountll(word.filled & (bit - 1));
    return (kith_range){at[0], at[1]};
}

#endif
