#ifndef KITH_DETECT_LMFLS_LMFLS_H
#define KITH_DETECT_LMFLS_LMFLS_H

#include "detect/kernel/order.h"

/* The state of LMFLS between its steps. Only nodes of degree 2 or more take part in them. */
typedef struct kith_lmfls_state {
    kith_workspace work;
    const double *weights; /* beside `neighbours`; NULL when all are 1 */
    /* The paper's worked example differs from its authors' program in three rules. */
    bool as_example;
    const uint32_t *common;
    uint8_t *takes_part;
    uint32_t *shell, *h_index;
    double *dominance, *importance;
    kith_span by_importance; /* those that take part, most important first */
} kith_lmfls_state;

static inline double kith_lmfls_weight(const kith_lmfls_state *state, uint64_t place)
{
    return state->weights ? state->weights[place] : 1;
}

/* Eq. 1 to 6: fills in everything but the workspace and the weights. */
void kith_lmfls_rank(kith_lmfls_state *state);
/* Eq. 2. */
double kith_lmfls_improved_shell(const kith_lmfls_state *state, uint32_t node);
/* The most important neighbour that takes part, other than `except`; or KITH_NONE. */
uint32_t kith_lmfls_top_neighbour(const kith_lmfls_state *state, uint32_t node, uint32_t except);
/* Eq. 7; the node itself when all its neighbours are leaves. */
uint32_t kith_lmfls_most_similar(const kith_lmfls_state *state, uint32_t node);

/* Steps 4 and 5. */
void kith_lmfls_attract(kith_lmfls_state *state);
/* The frequencies of the labels around a node. */
void kith_lmfls_count_labels(const kith_lmfls_state *state, uint32_t node, kith_label_tally *tally);
/* Eq. 8 to 10, into the weights of that tally. */
void kith_lmfls_weigh_labels(const kith_lmfls_state *state, uint32_t node, kith_label_tally *tally);
/* Step 6. */
void kith_lmfls_select(kith_lmfls_state *state, uint32_t iterations, double threshold);
/* Step 7. */
void kith_lmfls_select_finally(kith_lmfls_state *state, uint32_t iterations);
/* Eq. 11. */
double kith_lmfls_ambassador_score(const kith_lmfls_state *state, uint32_t node);
/* Step 8. */
void kith_lmfls_merge(kith_lmfls_state *state);

#endif
