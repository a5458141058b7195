#ifndef KITH_GRAPH_CONSTRAINTS_H
#define KITH_GRAPH_CONSTRAINTS_H

#include "base/map.h"
#include "base/row_index.h"
#include "graph/stated.h"

/* What was said of a pair. Must-link: they share a community; it is not transitive. */
typedef enum kith_relation {
    KITH_CANNOT_LINK = -1,
    KITH_NO_LINK = 0, /* skipped, disputed or never asked */
    KITH_MUST_LINK = 1,
} kith_relation;

/* Who chose a pair. A person may choose it for its answer, and a strategy cannot. */
typedef enum kith_chooser {
    KITH_CHOSEN_ELSEWHERE, /* it was imported or passed in */
    KITH_CHOSEN_BY_STRATEGY,
    KITH_CHOSEN_BY_ANNOTATOR,
} kith_chooser;

typedef struct kith_link {
    uint32_t a, b; /* in the order of the question */
    kith_relation relation;
    uint16_t agreeing; /* answers that said so, re-checks included; 0 counts as 1 */
    uint16_t opposing; /* answers that said the opposite and were overruled */
    kith_chooser chooser;
} kith_link;

typedef KITH_VEC(kith_link) kith_links;

/* One annotator's standing word on a pair, overruled or not. */
typedef struct kith_pair_vote {
    uint32_t a, b;
    uint32_t annotator; /* from 0, in the order in which they first spoke */
    kith_relation relation;
} kith_pair_vote;

/* An immutable snapshot of the constraints in force: each pair once, oldest first. */
typedef struct kith_constraints {
    uint32_t node_count, count;
    kith_link *links;
    kith_map by_pair;    /* pair key to place in `links` */
    kith_row_index rows; /* two a node in `partners`: its must-links, then its cannot-links */
    uint32_t *partners;  /* ascending within each of those */
    /* Whoever builds the snapshot may fill these in before sharing it; they are freed with it.
     * Without `votes`, all links count as the word of annotator 0. */
    kith_stated stated;
    KITH_VEC(kith_pair_vote) votes;
    uint32_t annotator_count;
} kith_constraints;

/* Links with no relation or with one node twice are left out; of a pair's repeats the last holds.
 */
kith_status kith_constraints_build(uint32_t node_count, const kith_link *links, size_t count,
                                   kith_constraints **constraints, kith_error *error);
void kith_constraints_free(kith_constraints *constraints);

kith_relation kith_constraints_between(const kith_constraints *constraints, uint32_t a, uint32_t b);

static inline kith_span kith_constraints_must(const kith_constraints *constraints, uint32_t node)
{
    const kith_range row = kith_row_range(&constraints->rows, 2 * node);
    return (kith_span){constraints->partners + row.first, row.end - row.first};
}

static inline kith_span kith_constraints_cannot(const kith_constraints *constraints, uint32_t node)
{
    const kith_range row = kith_row_range(&constraints->rows, 2 * node + 1);
    return (kith_span){constraints->partners + row.first, row.end - row.first};
}

/* "must-link", "cannot-link" or "skip". */
const char *kith_relation_name(kith_relation relation);
/* "same", "different" or "skip". */
const char *kith_relation_word(kith_relation relation);
/* Reads either of those, yes/no, y/n, ML/CL, true/false or 1/-1, in any case. */
bool kith_relation_parse(const char *text, kith_relation *relation);

#endif
