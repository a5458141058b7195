#ifndef KITH_DETECT_AFFILIATION_EDGE_COUNTS_H
#define KITH_DETECT_AFFILIATION_EDGE_COUNTS_H

/* How many observations each edge counts as, by its weight and its layers. */

#include "detect/affiliation/tuning.h"
#include "graph/graph.h"

enum { KITH_EDGE_UNITS = 16 }; /* in the count of a plain edge */

static inline bool kith_edges_differ(const kith_graph *graph)
{
    return graph->edge_count > 0 && (graph->weights || graph->layers.count > 1);
}

/* Fills `counts`, beside the neighbours, each at least 1. False when memory runs out. */
bool kith_count_edges(const kith_graph *graph, const kith_tuning *tuning, uint8_t *counts);

#endif
