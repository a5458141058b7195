#ifndef KITH_ASK_SHARE_H
#define KITH_ASK_SHARE_H

/* One annotator's share of the questions, under any strategy. The nodes are dealt out among the
 * team, and each annotator is asked about their own. Their models soon differ, so the questions
 * that all of them get are listed once, when the work is shared. */

#include "ask/strategy.h"

enum { KITH_SHARE_NAME_SIZE = 128 };

/* Zero is a session that has not been shared. */
typedef struct kith_share {
    uint32_t index, count; /* this annotator, from 0, and the size of the team */
    char annotator[KITH_SHARE_NAME_SIZE];
    uint32_t asked_before;      /* questions that had been put when it was shared */
    double overlap;             /* the part of the questions that comes from `common` */
    KITH_VEC(kith_edge) common; /* in the order to ask them; `b` is KITH_NONE for a node */
} kith_share;

/* The strategy's questions for this annotator; all of them with a focus or a NULL share. */
kith_status kith_share_select(const kith_share *share, const kith_strategy *strategy,
                              const kith_selection *selection, kith_questions *questions,
                              kith_error *error);

void kith_share_save(const kith_share *share, kith_text *bytes);
/* The bytes are untrusted. Free `common.items` also when the reader has failed. */
void kith_share_load(kith_reader *bytes, uint32_t node_count, kith_share *share);

#endif
