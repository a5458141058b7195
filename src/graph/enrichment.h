#ifndef KITH_GRAPH_ENRICHMENT_H
#define KITH_GRAPH_ENRICHMENT_H

/* What marks a community out: the values and words that its members have more often than other
 * nodes do. A number or a date counts as being in its column's highest or lowest quarter. */

#include "base/task.h"
#include "graph/columns.h"

/* An index of all columns. Build it once for a network and its column choices; it is immutable,
 * and must not outlive the network. */
typedef struct kith_enrichment kith_enrichment;

kith_status kith_enrichment_build(const kith_graph *graph, const kith_task *task,
                                  kith_enrichment **enrichment, kith_error *error);
void kith_enrichment_free(kith_enrichment *enrichment); /* accepts NULL */

typedef struct kith_mark {
    uint32_t column;
    kith_column_type type;
    const char *value;       /* such as "Baltic" or "41 or more"; lives as long as the index */
    uint32_t inside, size;   /* the members that have it, of those whose cell is not empty */
    uint32_t overall, total; /* the same over all nodes */
    /* Of Fisher's exact test, one-sided, times the number of values and of communities tested
     * (Bonferroni). At most 1. The logarithm serves where `p` is too small for a double. */
    double p, log10_p;
    bool
        is_evidence; /* the column helped to find the communities, so this is no independent test */
} kith_mark;

/* Lists up to `most` marks with a corrected p under 0.05, strongest first, and says how many.
 * The truth's column is left out. The cost goes with the members' terms. 0 if memory runs out. */
size_t kith_enrichment_marks(const kith_enrichment *enrichment, kith_span members,
                             uint32_t community_count, kith_mark *marks, size_t most);

/* The same for files, where none must mean none: false when memory runs out. */
bool kith_enrichment_list_marks(const kith_enrichment *enrichment, kith_span members,
                                uint32_t community_count, kith_mark *marks, size_t most,
                                size_t *count);

/* The member with the most weight of links inside, for the share of its links that they are. */
uint32_t kith_best_known_member(const kith_graph *graph, kith_span members);
/* Adds a name to `name`: what marks the community out, and else its best-known member. Ignored
 * columns are not used. */
void kith_suggest_name(const kith_enrichment *enrichment, kith_span members, kith_text *name);
/* Adds the evidence that ties a node, a member or not, to these members. For example
 * "5 of its 6 links lead there; it shares coast: Baltic". Adds nothing if there is none. */
void kith_explain_membership(const kith_enrichment *enrichment, kith_span members, uint32_t node,
                             kith_text *why);

#endif
