#ifndef KITH_CLI_SESSION_H
#define KITH_CLI_SESSION_H

/* What the commands on sessions share. */

#include "cli/command.h"
#include "cli/fields.h"
#include "session/session.h"

/* What a command does with an open session. */
typedef kith_status (*kith_session_work)(const kith_call *call, kith_session *session,
                                         kith_error *error);

/* Opens the session named by the first operand, does the work, and closes it. */
kith_status kith_with_session(const kith_call *call, bool read_only, kith_session_work work,
                              kith_error *error);

/* The same for work that shows the communities and states nothing. It works beside an open screen
 * and on a read-only file. Otherwise communities that it has to bring up to date are saved, so
 * that their numbers mean the same to the next command. */
kith_status kith_with_communities(const kith_call *call, kith_session_work work, kith_error *error);

/* Closes the session and returns `status`. The answers are safe by then, so a failure to save the
 * detectors' results is only a warning. */
kith_status kith_finish_session(kith_session *session, kith_status status);

/* Applies each --set: KEY=VALUE for the lead detector, or OWNER.KEY=VALUE. */
kith_status kith_apply_settings(const kith_call *call, kith_session *session, kith_error *error);

/* The keys of the latest audit, if there is one. */
void kith_fields_audit(kith_cli_fields *fields, const kith_session *session);

/* Says on standard error why there is no question. */
void kith_note_no_question(const kith_session *session);

static inline const char *kith_plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

#endif
