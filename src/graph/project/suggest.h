#ifndef KITH_GRAPH_PROJECT_SUGGEST_H
#define KITH_GRAPH_PROJECT_SUGGEST_H

#include "graph/cover.h"
#include "graph/graph.h"

/* A member that has classes, but not the commonest one of its community. */
typedef struct kith_class_suggestion {
    uint32_t node, community;
    uint32_t suggested;        /* a place in `classes` */
    uint32_t holders, classed; /* the members with that class, and with any */
    /* holders / classed, times the share of the node's link weight that goes to those holders. */
    double strength;
} kith_class_suggestion;

/* Zero is empty. */
typedef struct kith_suggestions {
    KITH_VEC(kith_class_suggestion) list; /* strongest first */
    kith_interner classes;
    bool has_atc_codes; /* whole ones, which few drugs share */
} kith_suggestions;

/* `values` has a cell a node, with ';' or '|' between several classes. A `level` above 0
 * cuts each to that level of its hierarchy. A community whose commonest
 * class is tied, or has one member, suggests nothing. Release the result whatever this returns. */
kith_status kith_suggest(const kith_graph *graph, const kith_cover *cover,
                         const kith_strings *values, uint32_t level, kith_suggestions *found,
                         kith_error *error);
void kith_suggestions_release(kith_suggestions *found);

#endif
