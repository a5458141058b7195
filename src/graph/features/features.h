#ifndef KITH_GRAPH_FEATURES_FEATURES_H
#define KITH_GRAPH_FEATURES_FEATURES_H

/* Node columns as vectors, between which the Euclidean distance says how unlike two nodes are.
 * The rows' mean is 0 and their mean squared length 1. A node with empty cells has a row of zeros.
 * A function here that returns bool is false when memory runs out or the task is cancelled. */

#include "graph/columns.h"
#include "graph/features/sparse.h"

typedef struct kith_column_features {
    char *name;            /* the column's, or the stem of several such as pixel_1, pixel_2... */
    kith_column_type type; /* VECTOR for those several */
    kith_u32s columns;
    kith_vectors vectors; /* one wide for a number or a date */
} kith_column_features;

typedef KITH_VEC(kith_column_features) kith_feature_list;

/* An entry for each column that is evidence, but not for one that says nothing or that repeats an
 * earlier one. Release the list either way. */
bool kith_features_of_columns(const kith_graph *graph, const kith_task *task,
                              kith_feature_list *list);
void kith_feature_list_release(kith_feature_list *list);

/* Makes the entries' vectors side by side, each times the root of its weight; NULL weighs all
 * alike, and 0 leaves an entry out. The result is rescaled, and reduced if it is very wide. */
bool kith_features_join(const kith_feature_list *list, const float *weights, uint32_t node_count,
                        const kith_task *task, kith_vectors *joined);

/* Sets a weight for each entry: 1 for a text, and for a column that is correlated with others, and
 * near 0 for one that is not. */
bool kith_features_dependence(const kith_feature_list *list, uint32_t node_count, float *weights);

/* Makes TF-IDF rows of length 1, over the terms that two or more nodes have, but not all. */
bool kith_terms_matrix(const kith_terms *terms, uint32_t node_count, kith_sparse *matrix);

/* Each node's nearest others, nearest first. Zero is empty. */
typedef struct kith_nearest {
    uint32_t count;   /* for each node */
    uint32_t *nodes;  /* KITH_NONE where there are too few, and for a row of zeros */
    float *distances; /* squared */
} kith_nearest;

/* Exact up to about a thousand rows, and close to it beyond. `count` is at most 32. */
bool kith_find_nearest(const kith_vectors *vectors, uint32_t count, const kith_task *task,
                       kith_nearest *nearest);
void kith_nearest_release(kith_nearest *nearest);

/* Replaces the network's links by links from each node to its nearest, going by the columns that
 * are evidence. On failure the network is as it was. */
kith_status kith_graph_link_neighbours(kith_graph *graph, const kith_task *task, kith_error *error);

#endif
