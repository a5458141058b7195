#ifndef KITH_SESSION_SELECTION_H
#define KITH_SESSION_SELECTION_H

/* Choosing questions with any strategy, without those that this session should not put. */

#include "session/internal.h"

/* It has its own copies, so that a job may use it on any thread. Zero lets all pass. */
typedef struct kith_question_filter {
    kith_u32s focus;   /* ascending; a question must be on one of these, unless there are none */
    kith_map finished; /* nodes whose communities are all locked */
    const kith_share *share; /* the session's, which changes only while no job runs; may be NULL */
} kith_question_filter;

/* Release the filter whatever this returns. */
bool kith_question_filter_build(const kith_session *session, kith_question_filter *filter);
void kith_question_filter_release(kith_question_filter *filter);

/* Runs the strategy, and again while the filter leaves too few. Adds to `asked`, which is the
 * selection's. */
kith_status kith_select_filtered(const kith_strategy *strategy, const kith_selection *selection,
                                 const kith_question_filter *filter, kith_map *asked,
                                 kith_questions *questions, kith_error *error);

#endif
