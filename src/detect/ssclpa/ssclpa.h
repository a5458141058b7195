#ifndef KITH_DETECT_SSCLPA_SSCLPA_H
#define KITH_DETECT_SSCLPA_SSCLPA_H

#include "detect/kernel/merge.h"

/* How many edges a community asks of a newcomer (CLP condition 3), by the inner degrees of its
 * members. Edges are whole, so each bar is kept as the least number that passes it. */
typedef enum kith_bar {
    KITH_BAR_NONE,
    KITH_BAR_MINIMUM,
    KITH_BAR_QUARTILE,
    KITH_BAR_ABOVE_QUARTILE,
    KITH_BAR_MEDIAN,
    KITH_BAR_ABOVE_MEDIAN,
    KITH_BAR_CLOSED,
    KITH_BAR_COUNT,
} kith_bar;

/* The label of all nodes that are in no community. Communities are numbered from 1, densely, so
 * that what is known of them stays in the cache. */
enum { KITH_SOLO = 0 };

/* A community as it was last assessed. */
typedef struct kith_ssclpa_assessment {
    uint32_t bars[KITH_BAR_COUNT];
    uint32_t strength; /* Eq. 2, in fixed point so that equal communities tie */
    bool exempt;
    bool changed; /* whether its members or its exemption changed since the last GM */
    /* A bit for each GM in which it found no partner, with no change around it since. */
    uint8_t declined;
} kith_ssclpa_assessment;

/* The community that has most edges to a node (CLP condition 1). */
typedef struct kith_ssclpa_candidate {
    uint32_t label;         /* KITH_SOLO when that is its own, or a tie stays unbroken */
    uint32_t first, second; /* its edges to the node, and the runner-up's */
} kith_ssclpa_candidate;

typedef struct kith_ssclpa_state {
    kith_workspace work;
    kith_merge_survey survey;
    double alpha;
    const uint32_t *common;
    double *top_similarity;              /* by node: its highest Sørensen-Dice index */
    kith_ssclpa_assessment *assessments; /* by label */
    uint32_t *by_founder;              /* the labels, by the id of the node that each began with */
    uint32_t *scratch;                 /* one a node */
    kith_ssclpa_candidate *candidates; /* by node: as of its last choice */
    uint32_t community_count;
    bool changed; /* whether labels moved since the assessments were assessed */
} kith_ssclpa_state;

/* One variant of CLP and GNR. */
typedef struct kith_claim_rule {
    kith_bar ordinary, exempt;
    bool initial; /* CLP 1 and GNR 1: exemption is ignored, and a tie leaves the label */
} kith_claim_rule;

typedef enum kith_merge_variant { KITH_GM1, KITH_GM2, KITH_GM3 } kith_merge_variant;

/* Eq. 6, of the edge at `place` in the node's row. Neither end counts as the other's neighbour. A
 * heavier edge makes its ends more similar. */
static inline double kith_ssclpa_similarity(const kith_ssclpa_state *state, uint32_t node,
                                            uint64_t place)
{
    const kith_graph *graph = state->work.graph;
    const double common = (double)state->common[place] * kith_multiplicity(&state->work, place);
    return common == 0 ? 0
                       : 2 * common /
                             (kith_graph_degree(graph, node) - 2.0 +
                              kith_graph_degree(graph, graph->neighbours[place]));
}

static inline bool kith_ssclpa_solo(const kith_ssclpa_state *state, uint32_t node)
{
    return state->work.labels[node] == KITH_SOLO;
}

/* Stage 1. Each node still has its own id for a label. */
void kith_ssclpa_start(kith_ssclpa_state *state);
/* Numbers the labels that two nodes or more hold; other nodes become solo. */
void kith_ssclpa_found(kith_ssclpa_state *state);
/* Gives every label l the number numbers[l], which is below `count`. */
void kith_ssclpa_renumber(kith_ssclpa_state *state, const uint32_t *numbers, uint32_t count);
/* Brings the survey and the assessments up to date, but for exemption. */
void kith_ssclpa_assess(kith_ssclpa_state *state);
/* EC: assesses, and exempts the strongest communities. The processes below start with it. */
void kith_ssclpa_exempt(kith_ssclpa_state *state);
/* The k1 and the highest-to-highest groupings, which found all communities. */
void kith_ssclpa_seed(kith_ssclpa_state *state);
/* CLP: communities claim solo nodes. */
void kith_ssclpa_claim(kith_ssclpa_state *state, kith_claim_rule rule);
/* STL-CLP: the same, the smallest communities first. */
void kith_ssclpa_claim_for_smallest(kith_ssclpa_state *state);
/* GNR: communities claim each other's nodes. */
void kith_ssclpa_reallocate(kith_ssclpa_state *state, kith_claim_rule rule);
/* GM. */
void kith_ssclpa_merge(kith_ssclpa_state *state, kith_merge_variant variant);

#endif
