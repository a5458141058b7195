#include "base/row_index.h"

bool kith_row_index_build(kith_row_index *index, size_t row_count, const uint64_t *keys,
                          size_t count)
{
    *index = (kith_row_index){0};
    if (count == 0)
        return true;
    index->words = kith_alloc(row_count / 64 + 1, sizeof *index->words);
    index->offsets = kith_alloc_raw(count + 1, sizeof *index->offsets);
    if (!index->words || !index->offsets || count > UINT32_MAX) {
        kith_row_index_release(index);
        return false;
    }
    uint32_t filled = 0;
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        const uint32_t row = (uint32_t)(keys[first] >> 32);
        while (end < count && keys[end] >> 32 == row)
            end++;
        struct kith_row_word *word = &index->words[row / 64];
        word->before = word->filled ? word->before : filled;
        word->filled |= (uint64_t)1 << row % 64;
        index->offsets[filled++] = first;
        index->longest = end - first > index->longest ? end - first : index->longest;
    }
    index->offsets[filled] = (uint32_t)count;
    return true;
}

void kith_row_index_release(kith_row_index *index)
{
    free(index->words);
    free(index->offsets);
    *index = (kith_row_index){0};
}
