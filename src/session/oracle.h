#ifndef KITH_SESSION_ORACLE_H
#define KITH_SESSION_ORACLE_H

#include "session/session.h"

/* Lets the session's truth answer, as a person would, until there are `answers` or no question is
 * left. It skips the nodes that the truth leaves out, and slips with probability `noise`. */
kith_status kith_oracle_answer(kith_session *loop, uint64_t answers, double noise,
                               const kith_task *task, kith_error *error);

#endif
