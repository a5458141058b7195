#ifndef KITH_ASK_GUIDED_CANDIDATES_H
#define KITH_ASK_GUIDED_CANDIDATES_H

/* The questions that the model suggests, each with what its answer would settle. */

#include "ask/strategy.h"

typedef enum kith_motive {
    KITH_MOTIVE_BELONGS, /* a node may not be where it is placed */
    KITH_MOTIVE_BETWEEN, /* it may be in another community, instead or too */
    KITH_MOTIVE_OVERLAP, /* it is placed in a second community */
    KITH_MOTIVE_ALONE,
    KITH_MOTIVE_MERGE,
    KITH_MOTIVE_CONFIRM, /* a merge that an answer supports */
    KITH_MOTIVE_SPLIT,
    KITH_MOTIVE_SPOT_CHECK,
    KITH_MOTIVE_RECHECK,
} kith_motive;

typedef struct kith_candidate {
    uint32_t a, b;
    uint32_t communities[2]; /* the guest and the host of a merge, or KITH_NONE */
    float worth;
    kith_motive motive;
} kith_candidate;

typedef KITH_VEC(kith_candidate) kith_candidates;

/* Appends them in no useful order. False when memory runs out. */
bool kith_suggest_questions(const kith_selection *selection, kith_candidates *list);

#endif
