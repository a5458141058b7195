#ifndef KITH_IO_READ_NODE_TABLE_H
#define KITH_IO_READ_NODE_TABLE_H

/* Tables with a row a node. After a failure in any of these, the network can only be freed. */

#include "io/read/sniff/plan.h"

/* Adds the table's columns to a network that is being loaded, and its nodes that the network lacks.
 */
bool kith_read_node_table(kith_feed *input, kith_graph *graph);

/* items.c: a table of items, as a network with attributes and no edges. */
bool kith_read_items(kith_read_plan *plan, kith_graph **graph);

/* node_columns.c: what the two share. The table is held whole. */
typedef struct kith_node_rows {
    kith_graph *graph;
    kith_table *table;
    uint32_t id_column; /* KITH_NONE in a table without ids */
    uint32_t column_count;
    kith_u64s rows; /* each a node above the place of a row about it */
} kith_node_rows;

/* Sets `column_count`. */
bool kith_count_node_columns(kith_node_rows *state);
/* Refuses a row with too many cells, and warns of rows without an id. */
bool kith_check_node_rows(const kith_node_rows *state);
/* Whether the row is about a node: no comment, repeated header or row of totals, and with an id. */
bool kith_is_node_row(const kith_node_rows *state, const kith_table_row *row);
bool kith_add_node_columns(kith_node_rows *state);

#endif
