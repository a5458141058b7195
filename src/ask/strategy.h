#ifndef KITH_ASK_STRATEGY_H
#define KITH_ASK_STRATEGY_H

#include "ask/question.h"
#include "detect/detector.h"

/* All that a strategy may see. It keeps no state of its own between calls. */
typedef struct kith_selection {
    const kith_graph *graph;
    const kith_constraints *constraints;
    /* Pair key to the times it was put, skips and re-checks included; questions that are still
     * waiting count too. A pair in here may come again only as a re-check. A question about one
     * node has the key of the pair (node, KITH_NONE). */
    const kith_map *asked;
    const kith_cover *cover; /* the basis detector's, for these constraints */
    const void *model;       /* the basis detector's, if it has one */
    const kith_settings *settings;
    uint64_t seed;
    uint32_t round;  /* from 1; each call is a round */
    uint32_t wanted; /* how many the caller would like at least; a strategy may give more */
    /* Ascending: every question must be on one of these nodes. Empty leaves the choice free. */
    kith_span focus;
    const kith_task *task;
} kith_selection;

typedef struct kith_strategy {
    const char *name, *summary;
    const char *basis; /* the detector that it selects from, or NULL if it needs none */
    const char *lead;  /* the detector to show until the user picks one; NULL keeps it */
    const kith_setting *settings;
    bool asks_nodes;        /* "where does this one belong?", and not about pairs */
    bool fixes_communities; /* while it asks, the communities shown stay as they were */
    /* NULL: a round's list is worked through before the next is chosen. Otherwise the list goes
     * stale as answers come, and this says how many of it to ask before choosing afresh when the
     * caller can wait (simulate); on screen it is replaced as soon as a newer one is ready. */
    uint32_t (*batch)(const kith_graph *graph, uint32_t answers);
    /* An empty list means that nothing is left to ask. */
    kith_status (*select)(const kith_selection *selection, kith_questions *questions,
                          kith_error *error);
} kith_strategy;

size_t kith_strategy_count(void);
const kith_strategy *kith_strategy_at(size_t index); /* the first is the default */
/* The error lists the valid names. */
kith_status kith_strategy_find(const char *name, const kith_strategy **strategy, kith_error *error);

#endif
