#ifndef KITH_GRAPH_PROJECT_INCIDENCE_H
#define KITH_GRAPH_PROJECT_INCIDENCE_H

/* Two-column tables such as drug-target, and the similarity networks that follow from them
 * (section 5 of the LMFLS paper). Everything goes through inverted lists, never over all pairs. */

#include "base/task.h"
#include "graph/graph.h"

/* Which items have which features. Both are numbers, such as places in one interner. */
typedef struct kith_incidence {
    kith_u64s pairs; /* an item above a feature; ascending and unique once tidy */
} kith_incidence;

static inline bool kith_incidence_add(kith_incidence *table, uint32_t item, uint32_t feature)
{
    return kith_vec_push(&table->pairs, (uint64_t)item << 32 | feature);
}

/* Sorts, and merges repeats. The functions below take tidy tables and leave them so. */
void kith_incidence_tidy(kith_incidence *table);
/* Swaps the two columns. */
void kith_incidence_flip(kith_incidence *table);

/* In these, every number is under `id_count`. */

/* How many of the features of `table` are items of `next`. */
kith_status kith_incidence_meeting(const kith_incidence *table, const kith_incidence *next,
                                   uint32_t id_count, uint32_t *count, kith_error *error);
/* Whether any two items share a feature. */
kith_status kith_incidence_shares(const kith_incidence *table, uint32_t id_count, bool *shared,
                                  kith_error *error);
/* Replaces each feature by the features that it has in `next`. */
kith_status kith_incidence_chain(kith_incidence *table, const kith_incidence *next,
                                 uint32_t id_count, kith_error *error);
/* Gives an item a feature when the Jaccard similarity of two sets reaches `threshold`: the items
 * that share a feature with it, itself among them, and the items that have that feature. */
kith_status kith_incidence_predict(kith_incidence *table, uint32_t id_count, double threshold,
                                   const kith_task *task, kith_error *error);

typedef enum kith_measure { KITH_MEASURE_JACCARD, KITH_MEASURE_SALTON } kith_measure;

/* The network of the items, whose ids are in `ids`. Two are linked, with their similarity as the
 * weight, if they share a feature and it reaches `threshold`. */
kith_status kith_incidence_project(const kith_incidence *table, const kith_strings *ids,
                                   kith_measure measure, double threshold, const kith_task *task,
                                   kith_graph **graph, kith_error *error);

/* One network over the nodes of all `layers`. An edge's weight is its mean over them, counting 0
 * where it is absent. */
kith_status kith_average_layers(const kith_graph *const *layers, size_t count, kith_graph **graph,
                                kith_error *error);

#endif
