#ifndef KITH_SESSION_ORACLE_H
#define KITH_SESSION_ORACLE_H

/* The session's truth, answering through the same calls as a person. It skips the nodes that the
 * truth leaves out: that they are in no community is more than it knows. */

#include "session/session.h"

/* Set `session` and `noise`, and leave the rest zero. */
typedef struct kith_oracle {
    kith_session *session;
    double noise;      /* the chance that an answer is wrong */
    uint32_t *numbers; /* by true community: its number in the session, or 0 before it has one */
    uint32_t *counts;  /* by true community; all zero between uses */
    uint32_t node;     /* the last one placed */
    kith_u32s places;  /* the true communities that it goes to, slips included */
    uint32_t stated;   /* how many of those the budget has allowed so far */
    uint32_t unknown;  /* nodes skipped, which have no membership to cost an answer */
    /* Questions on nodes, and those with a right suggestion first or among the first three. */
    uint32_t placed, first_right, top3_right;
} kith_oracle;

/* What the budget counts: pairs, skipped ones too, and memberships. */
uint32_t kith_oracle_spent(const kith_oracle *oracle);

/* Answers until that is `answers`, or no question is left. */
kith_status kith_oracle_answer(kith_oracle *oracle, uint64_t answers, const kith_task *task,
                               kith_error *error);

/* Audits the present communities until `count` nodes are judged, with no slips. `*true_right` is
 * the share that the audit estimates, over all the nodes that it could have judged. */
kith_status kith_oracle_audit(kith_oracle *oracle, uint32_t count, const kith_task *task,
                              double *true_right, kith_error *error);

void kith_oracle_release(kith_oracle *oracle);

#endif
