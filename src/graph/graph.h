#ifndef KITH_GRAPH_GRAPH_H
#define KITH_GRAPH_GRAPH_H

#include "base/map.h"
#include "base/sort.h"

typedef enum kith_column_type {
    KITH_COLUMN_GUESS, /* nobody has said; graph/columns.h guesses it */
    KITH_COLUMN_CATEGORY,
    KITH_COLUMN_LIST, /* several categories in a cell */
    KITH_COLUMN_NUMBER,
    KITH_COLUMN_DATE,
    KITH_COLUMN_TEXT,
    KITH_COLUMN_VECTOR,     /* a list of numbers in a cell */
    KITH_COLUMN_IDENTIFIER, /* labels, serial numbers and the like, which are no evidence */
} kith_column_type;

/* A column of the node table: a value for every node, "" where it has none. */
typedef struct kith_attribute {
    char *name;
    kith_strings values;
    kith_column_type type;
    bool ignored;     /* the user does not want it as evidence */
    bool holds_truth; /* the truth or the classes came from it, so it is never evidence */
    /* As each type that has terms, once kith_column_terms was asked for them. */
    struct kith_terms *_Atomic terms[KITH_COLUMN_TEXT + 1];
} kith_attribute;

/* The edges of one layer, as ascending pair keys. Each is an edge of the network too. */
typedef struct kith_layer {
    char *name;
    kith_u64s edges;
} kith_layer;

/* A simple undirected network, immutable once loaded. Nodes are numbered in natural order of
 * their ids and each row of neighbours ascends, so nothing depends on the order of a file's rows.
 */
typedef struct kith_graph {
    uint32_t node_count;
    uint64_t edge_count;
    uint64_t *offsets;    /* node_count + 1 places in `neighbours` */
    uint32_t *neighbours; /* each edge twice */
    double *weights;      /* beside `neighbours`, positive and finite; NULL when unweighted */
    kith_strings ids;     /* empty in a working graph that no user sees */
    KITH_VEC(kith_attribute) attributes;
    KITH_VEC(kith_layer) layers; /* empty without a layer column */
    uint32_t label_attribute;    /* the column that names nodes on screen, or KITH_NONE */
    bool links_from_columns;     /* a table of items, each linked to those most like it */
    uint32_t *_Atomic locality;  /* see detect/locality.h; NULL until a detector asks for it */
} kith_graph;

typedef struct kith_edge {
    uint32_t a, b;
} kith_edge;

/* Builds the adjacency, with no ids. Self-loops go, and repeats merge into their largest weight.
 * `weights` may be NULL. */
kith_status kith_graph_from_edges(uint32_t node_count, const kith_edge *edges,
                                  const double *weights, size_t edge_count, kith_graph **graph,
                                  kith_error *error);
/* Gives the nodes the ids 1, 2, 3... */
kith_status kith_graph_number_nodes(kith_graph *graph, kith_error *error);
void kith_graph_free(kith_graph *graph);

static inline uint32_t kith_graph_degree(const kith_graph *graph, uint32_t node)
{
    return (uint32_t)(graph->offsets[node + 1] - graph->offsets[node]);
}

static inline kith_span kith_graph_neighbours(const kith_graph *graph, uint32_t node)
{
    return (kith_span){graph->neighbours + graph->offsets[node], kith_graph_degree(graph, node)};
}

/* The weight at a place in `neighbours`. */
static inline double kith_graph_weight_at(const kith_graph *graph, uint64_t place)
{
    return graph->weights ? graph->weights[place] : 1;
}

static inline bool kith_graph_linked(const kith_graph *graph, uint32_t a, uint32_t b)
{
    return kith_span_has(kith_graph_neighbours(graph, a), b);
}

static inline const char *kith_graph_id(const kith_graph *graph, uint32_t node)
{
    return kith_strings_get(&graph->ids, node);
}

/* What people call the node: its label where it has one, else its id. */
const char *kith_graph_name(const kith_graph *graph, uint32_t node);
bool kith_layer_links(const kith_layer *layer, uint32_t a, uint32_t b);

/* By exact id, or KITH_NONE. */
uint32_t kith_graph_find(const kith_graph *graph, const char *id);
/* The node whose id or name is spelt most like `text`, or KITH_NONE if none is close. */
uint32_t kith_graph_nearest(const kith_graph *graph, const char *text);
/* A node as a person typed it: an id, or a name that just one node has. The error suggests one. */
kith_status kith_graph_resolve(const kith_graph *graph, const char *text, uint32_t *node,
                               kith_error *error);
/* By name, ignoring case. The error lists the columns. */
kith_status kith_graph_find_attribute(const kith_graph *graph, const char *name, uint32_t *column,
                                      kith_error *error);

#endif
