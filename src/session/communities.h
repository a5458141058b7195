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
    uint32_t parent;                 /* the number of the community that it is nested in, or 0 */
    uint32_t confirmed;              /* members that a person put there */
    bool locked;
    bool caused; /* its change lies at the nodes of the latest statements, and so is news */
    /* NULL until kith_session_community_name needs them. The second takes the first one's place
     * where a community with a lower number has that name. */
    char *suggested_name, *distinct_name;
} kith_identity;

/* The lead detector's communities at one moment. */
typedef struct kith_state {
    kith_cover *cover;
    kith_identity *identities; /* one a community */
    uint32_t answers;          /* how many there were */
    uint32_t unassigned;       /* nodes in no community */
    uint32_t next_number;
    double moved;    /* share of memberships that differ from the state before */
    bool has_names;  /* all of its suggested names are there */
    uint32_t moment; /* the length of the log when it first appeared */
    uint64_t stamp;  /* of all that it follows from; 0 while a detector's result is still to come */
    uint64_t stated_hash; /* of the statements that hold in it */
} kith_state;

/* Which numbers a community that nobody has spoken of may get. */
typedef struct kith_state_numbering {
    uint32_t next;                                             /* for a new one, at least */
    bool (*is_reserved)(const void *context, uint32_t number); /* may be NULL */
    const void *context;
} kith_state_numbering;

/* Takes over `cover`, also on failure, and matches it to `before` (or NULL) by Jaccard. */
kith_status kith_state_follow(const kith_state *before, kith_cover *cover, uint32_t answers,
                              kith_state **state, kith_error *error);
/* The same. A stated community has its id as its number. */
kith_status kith_state_follow_numbered(const kith_state *before, kith_cover *cover,
                                       const kith_state_numbering *numbering, kith_state **state,
                                       kith_error *error);
/* Tells the state's changes afresh, from `before` (or NULL), going by the numbers that both have.
 */
bool kith_state_compare(const kith_state *before, kith_state *state);
/* Copies the suggested names of the communities whose members have not changed. */
void kith_state_take_names(kith_state *state, const kith_state *from);
/* The place of the community with this number, or KITH_NONE. */
uint32_t kith_state_find(const kith_state *state, uint32_t number);
void kith_state_free(kith_state *state);

#endif
