#ifndef KITH_DETECT_KERNEL_MERGE_H
#define KITH_DETECT_KERNEL_MERGE_H

#include "detect/kernel/groups.h"
#include "detect/kernel/order.h"

typedef struct kith_community {
    uint64_t inner_edges, volume; /* volume: the sum of its members' degrees */
    uint32_t size;
    bool merged; /* in the current pass */
} kith_community;

/* The communities that the workspace's labels form, as of the last survey. Edges and degrees
 * count by the workspace's multiplicities. */
typedef struct kith_merge_survey {
    kith_workspace *work;
    uint32_t label_count; /* all labels are below it */
    kith_span tie_order; /* the labels that may choose, first come first; zero for all, ascending */
    kith_groups groups;
    kith_community *communities; /* by label */
    uint32_t *inner_degrees;     /* by node: neighbours with the same label */
    uint32_t *surveyed;          /* by node: the label that those count */
    uint8_t *altered;            /* by label: whether the last update saw its members change */
    bool begun;
    uint32_t *parents;
    kith_order order;
    kith_label_tally *border;
} kith_merge_survey;

kith_merge_survey kith_survey_take(kith_workspace *work);
/* O(n + the edges of the nodes that moved since the last). */
void kith_survey_update(kith_merge_survey *survey);
/* Gives every label l the number numbers[l], which is below `count`. Update the survey next. */
void kith_survey_renumber(kith_merge_survey *survey, const uint32_t *numbers, uint32_t count);

/* The label that a community merges with, or KITH_NONE. A vote's weight in `border` is the number
 * of edges to that label, and 0 for the community's own. */
typedef uint32_t kith_choose_partner(const void *context, uint32_t label,
                                     const kith_label_tally *border);

typedef struct kith_merge_rule {
    bool largest_first;
    bool in_order_of_ids; /* the choice depends on the order of the votes in `border` */
    bool (*may_choose)(const void *context, uint32_t label); /* NULL lets all */
    kith_choose_partner *choose;
    const void *context;
} kith_merge_rule;

/* Lets each community of an up-to-date survey choose in turn, seeing the merges before it. One that
 * has been merged with waits for the next pass, which keeps a pass O(m). Returns how many merged.
 */
uint32_t kith_merge_pass(kith_merge_survey *survey, const kith_merge_rule *rule);

#endif
