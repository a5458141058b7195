#ifndef KITH_IO_READ_PAIR_CELLS_H
#define KITH_IO_READ_PAIR_CELLS_H

#include "io/read/report.h"

/* One column of a table of pairs: its different cells, and the values that each stands for. */
typedef struct kith_pair_column {
    const char *name; /* for messages */
    kith_interner cells;
    kith_u64s ends; /* by cell: where its values stop */
    kith_u32s values;
    char separator; /* that the cells were cut at, or 0 */
} kith_pair_column;

/* Cuts lists and bit strings into values, which are places in `ids`. See kith_pair_file for
 * `list_separator`. */
bool kith_pair_column_split(kith_pair_column *column, const char *list_separator,
                            kith_interner *ids, kith_report *report);
void kith_pair_column_release(kith_pair_column *column);

static inline kith_span kith_pair_column_values(const kith_pair_column *column, uint32_t cell)
{
    const uint64_t start = cell ? column->ends.items[cell - 1] : 0;
    const uint32_t count = (uint32_t)(column->ends.items[cell] - start);
    return (kith_span){count ? column->values.items + start : NULL, count};
}

/* R's NA, read as a feature, would link all the items that have none. */
bool kith_is_no_feature(const char *chars, size_t length);

#endif
