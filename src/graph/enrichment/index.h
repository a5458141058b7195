#ifndef KITH_GRAPH_ENRICHMENT_INDEX_H
#define KITH_GRAPH_ENRICHMENT_INDEX_H

#include "graph/enrichment.h"

typedef struct kith_indexed_column {
    uint32_t column;
    kith_column_type type;
    const kith_terms *terms;
    kith_terms *quarters; /* the terms of numbers; the network owns those of other types */
    uint32_t filled;      /* nodes whose cell is not empty */
    bool *is_filled; /* by node, for numbers, where a filled cell may have no term; else NULL */
} kith_indexed_column;

struct kith_enrichment {
    const kith_graph *graph;
    KITH_VEC(kith_indexed_column) columns;
    uint64_t tested; /* terms that two or more nodes have */
};

/* Which marks to list. */
typedef struct kith_mark_query {
    kith_span members;
    uint32_t node; /* only the values that this node has; KITH_NONE for any */
    bool evidence_only;
    double tests; /* what p is multiplied by */
} kith_mark_query;

size_t kith_find_marks(const kith_enrichment *enrichment, const kith_mark_query *query,
                       kith_mark *marks, size_t most);

#endif
