#ifndef KITH_IO_READ_HEADER_H
#define KITH_IO_READ_HEADER_H

#include "io/read/table/table.h"

/* What the held rows say of a table's shape. Rows are given by their place among those held, and
 * marked rows count for nothing. */

/* The first row from `from` that is not marked, or the number of rows. */
size_t kith_row_from(const kith_table *table, size_t from);
size_t kith_rows_from(const kith_table *table, size_t from); /* how many */
/* The commonest number of cells in the rows that remain. */
uint32_t kith_usual_count(const kith_table *table);
/* The first cell of the column that is filled, in the rows that remain; or "". */
const char *kith_first_value(const kith_table *table, uint32_t column);
/* From the row `from` on, whether the column has numbers, and else only missing values. */
bool kith_column_is_numeric(const kith_table *table, size_t from, uint32_t column);
/* How many different values it has; counting stops at `enough`. */
size_t kith_column_variety(const kith_table *table, size_t from, uint32_t column, size_t enough);
bool kith_column_is_distinct(const kith_table *table, size_t from, uint32_t column);
/* Whether the column counts the rows from `from` on, starting at 0 or 1. */
bool kith_column_counts_rows(const kith_table *table, size_t from, uint32_t column);
/* Whether the row's cells from `first` on are 0, 1, 2..., as pandas names its columns. */
bool kith_row_counts_columns(const kith_table_row *row, uint32_t first);
/* The same after an empty corner, which makes it surely a header. */
static inline bool kith_is_numbered_header(const kith_table_row *row)
{
    return !*kith_cell(row, 0) && kith_row_counts_columns(row, 1);
}
/* Whether the cell is this number, 0 or 1, or the word for it. */
bool kith_indicates(const char *cell, double value);
/* From the row `from` on, whether the columns from `first` to `end` are several, and all 0 or 1. */
bool kith_holds_indicators(const kith_table *table, size_t from, uint32_t first, uint32_t end);
/* Whether the cell stands again in the first columns of a later row. */
bool kith_cell_recurs(const kith_table *table, size_t row, uint32_t column);

typedef enum kith_likeness { KITH_UNLIKE, KITH_LIKE, KITH_SURELY } kith_likeness;
/* Whether these column names, taken from the row, are those of a header. */
typedef kith_likeness kith_header_test(const kith_table *table, size_t row,
                                       const kith_strings *names);

/* Looks for a header among the first rows, or in the comments above them, and takes it. */
bool kith_find_header(kith_table *table, kith_header_test *test);
/* Takes the row's cells as the names, and passes over it and all above it. */
void kith_take_header(kith_table *table, size_t row);
/* Passes over the first rows while they are shaped unlike the table. */
void kith_pass_titles(kith_table *table);
/* Whether the row says again what the header said, as in files that were joined. */
bool kith_repeats_header(const kith_table *table, const kith_table_row *row);

/* Whether a separator within a value seems to have cut the row into over `most` cells. A note in a
 * column without a name is no such thing, and a sheet has no separators. */
static inline bool kith_row_overflows(const kith_table *table, const kith_table_row *row,
                                      uint32_t most)
{
    return row->count > most && row->width != table->header_width &&
           !table->input->source.is_workbook;
}

static inline bool kith_has_header(const kith_table *table)
{
    return kith_strings_count(&table->names) > 0;
}

static inline const char *kith_column_name(const kith_table *table, uint32_t column)
{
    return column < kith_strings_count(&table->names) ? kith_strings_get(&table->names, column)
                                                      : "";
}

/* names.c */

/* The place of the name that stands earliest in `words`, or KITH_NONE. */
uint32_t kith_find_name(const kith_strings *names, const char *words);
/* Two names that go together, such as source and target or gene1 and gene2. */
kith_likeness kith_find_name_pair(const kith_strings *names, uint32_t *first, uint32_t *second);
/* The row numbers that pandas and R put first. */
bool kith_is_index_name(const char *name);
/* The column that a flag names or numbers; KITH_NONE for "none". Without `asked`, no change. */
bool kith_asked_column(kith_table *table, const char *asked, const char *flag, uint32_t *column);

#endif
