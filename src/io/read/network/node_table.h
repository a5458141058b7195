#ifndef KITH_IO_READ_NODE_TABLE_H
#define KITH_IO_READ_NODE_TABLE_H

#include "io/read/stream/feed.h"

/* Adds the table's columns to a network that is being loaded, and its nodes that the network lacks.
 * After a failure the network can only be freed. */
bool kith_read_node_table(kith_feed *input, kith_graph *graph);

#endif
