#ifndef KITH_IO_READ_EDGE_COLUMNS_H
#define KITH_IO_READ_EDGE_COLUMNS_H

#include "io/read/table/header.h"

/* What the columns of an edge list hold. KITH_NONE stands for no column. */
typedef struct kith_edge_columns {
    uint32_t source, target, weight, layer;
    uint32_t ignored;        /* row numbers, or the layer of the target in muxViz files */
    uint32_t unused_numbers; /* which --weight could take */
    uint32_t traits;         /* networkx's {'weight': 2} */
    uint32_t most_cells;     /* a longer row is an error */
    bool weight_is_sure;     /* so that text in its column is an error, and no missing value */
    bool quotes_names;
    bool in_one_cell;        /* `source` holds Cytoscape's "a (relation) b" */
    uint8_t byte_kinds[256]; /* kept by kith_read_plain_edges */
} kith_edge_columns;

/* Takes the header if there is one. `in_doubt` is set when the names may yet turn out to be nodes
 * in the rows that are not held. */
void kith_find_edge_header(kith_table *table, bool *in_doubt);

/* Heeds the flags, then the names, then the values. `in_order` says that the file's kind fixes
 * them as source, target, weight. */
bool kith_choose_edge_columns(kith_table *table, bool in_order, kith_edge_columns *columns);

/* edge_ends.c: finds the two ends, and a layer among them, by the values in the `count` columns
 * that are `open`. Warns when it is a guess. */
void kith_guess_ends(kith_table *table, const uint32_t *open, uint32_t count,
                     kith_edge_columns *columns);

/* Whether three columns are two ends and a weight, rather than row names and two ends. */
bool kith_first_column_is_an_end(const kith_table *table);

/* Whether the column's numbers are all as large as Unix times or dates such as 20240131. */
bool kith_column_holds_times(const kith_table *table, uint32_t column);

#endif
