#ifndef KITH_CLI_SESSION_H
#define KITH_CLI_SESSION_H

/* What the commands on sessions share. */

#include "cli/command.h"
#include "session/session.h"

/* What a command does with an open session. */
typedef kith_status (*kith_session_work)(const kith_call *call, kith_session *loop,
                                         kith_error *error);

/* Opens the session named by the first operand, does the work, and closes it. */
kith_status kith_with_session(const kith_call *call, bool read_only, kith_session_work work,
                              kith_error *error);

/* Closes the loop and returns `status`. The answers are safe by then, so a failure to save the
 * detectors' results is only a warning. */
kith_status kith_finish_session(kith_session *loop, kith_status status);

/* Applies each --set: KEY=VALUE for the lead detector, or OWNER.KEY=VALUE. */
kith_status kith_apply_settings(const kith_call *call, kith_session *loop, kith_error *error);

/* Says on standard error why there is no question. */
void kith_note_no_question(const kith_session *loop);

static inline const char *kith_plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

#endif
