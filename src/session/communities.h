#ifndef KITH_SESSION_COMMUNITIES_H
#define KITH_SESSION_COMMUNITIES_H

#include "graph/cover.h"

/* What stays with a community from run to run, and how it last changed. */
typedef struct kith_identity {
    uint32_t number;                 /* from 1; also picks its colour */
    bool is_new;                     /* it had no match in the state before */
    uint32_t before;                 /* its place in the state before, or KITH_NONE */
    uint32_t gained, lost;           /* nodes */
    uint32_t gained_node, lost_node; /* one of them, or KITH_NONE */
    uint32_t split_from;             /* a community's number, or 0 */
    uint32_t merged_with;            /* the number of a community that it absorbed, or 0 */
    uint32_t namesake; /* the member that it is called after, until the user names it */
} kith_identity;

/* The lead detector's communities at one moment. */
typedef struct kith_state {
    kith_cover *cover;
    kith_identity *identities; /* one a community */
    uint32_t answers;          /* how many there were */
    uint32_t next_number;
    double moved; /* share of memberships that differ from the state before */
} kith_state;

/* Takes over `cover`, also on failure, and matches it to `before` (or NULL) by Jaccard. */
kith_status kith_state_follow(const kith_state *before, kith_cover *cover, uint32_t answers,
                              kith_state **state, kith_error *error);
/* The place of the community with this number, or KITH_NONE. */
uint32_t kith_state_find(const kith_state *state, uint32_t number);
void kith_state_free(kith_state *state);

#endif
