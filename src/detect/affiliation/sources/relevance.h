#ifndef KITH_DETECT_AFFILIATION_SOURCES_RELEVANCE_H
#define KITH_DETECT_AFFILIATION_SOURCES_RELEVANCE_H

/* The node columns, and how much each has to do with communities: judged first by the links, and
 * then by the answers. */

#include "graph/cover.h"
#include "graph/features/features.h"

typedef struct kith_column_rating {
    float agreement; /* the correlation between linked nodes; 0 if chance could explain it */
    float relevance; /* the share of its variance that lies between communities */
    bool alone;      /* it is a source of its own, and not one of the fields */
} kith_column_rating;

/* Zero is empty. */
typedef struct kith_columns {
    kith_feature_list features;
    kith_column_rating *ratings; /* beside the features */
    float field_relevance;       /* the sum over the fields */
} kith_columns;

/* False when memory runs out or the task is cancelled. Release the columns either way. */
bool kith_columns_read(kith_columns *columns, const kith_graph *graph, const kith_task *task);
void kith_columns_release(kith_columns *columns);
/* Puts them side by side, each by its agreement. `joined` stays empty if none has any. */
bool kith_columns_join(const kith_columns *columns, const kith_graph *graph, const kith_task *task,
                       kith_vectors *joined);
/* Rates them afresh by `nodes`, whose communities are `known`. False when memory runs out. */
bool kith_columns_rate(kith_columns *columns, const kith_cover *known, kith_span nodes);

/* Of all the fields together; 0 for a column that is alone or negligible. */
float kith_field_share(const kith_columns *columns, uint32_t entry);
/* The weight that its sources start from, against 1 for the links. */
float kith_column_prior(const kith_columns *columns, uint32_t entry);

/* The correlation of rows between linked nodes, from a sample of the links, or 0 if chance could
 * explain it. The rows' mean is 0 and their mean squared length 1. */
float kith_link_agreement(const kith_graph *graph, const kith_vectors *vectors);

#endif
