#ifndef KITH_SESSION_AUDIT_H
#define KITH_SESSION_AUDIT_H

/* What the latest audit says of a session's communities, for the commands, screen and report. */

#include "session/session.h"

typedef struct kith_audit {
    bool running;
    uint32_t answers, right_count; /* nodes judged, without the skipped ones; 0 with no audit */
    uint32_t population;           /* the nodes that were unconfirmed when it began */
    double right;                  /* the share of those that kith had right; NAN with no answer */
    double low, high;              /* its 95% interval */
} kith_audit;

kith_audit kith_session_audit(const kith_session *session);

/* Adds "43 of 50 audited nodes were right: 86%, with a 95% interval of 73% to 95%." The interval
 * is rounded outwards. It adds nothing without an answer. */
void kith_audit_put(const kith_audit *audit, kith_text *text);

#endif
