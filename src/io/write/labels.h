#ifndef KITH_IO_WRITE_LABELS_H
#define KITH_IO_WRITE_LABELS_H

#include "graph/graph.h"

/* Makes `labelled` a view of the network in which each node's id is its label, for the writers.
 * A label that several nodes have gets the id after it: "Lee (17)". Release `labelled->ids` alone,
 * also on failure. The ids are in no order, so nothing can be looked up. `warnings` may be NULL. */
kith_status kith_graph_by_label(const kith_graph *graph, kith_graph *labelled,
                                kith_strings *warnings, kith_error *error);

#endif
