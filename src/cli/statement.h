#ifndef KITH_CLI_STATEMENT_H
#define KITH_CLI_STATEMENT_H

/* What the commands that make or take back a statement share. */

#include "cli/command.h"
#include "cli/fields.h"
#include "session/session.h"

#define KITH_STATEMENT_FLAGS KITH_FLAG_ANNOTATOR, KITH_FLAG_JSON, KITH_FLAG_THREADS

/* Tells of the session's last step, as in "Saved: Peru in Andes." with `verb` "Saved", and of its
 * warnings. With --json it prints `fields`, which may be empty, and those. Releases the fields. */
kith_status kith_report_step(const kith_call *call, const kith_session *session, const char *verb,
                             kith_cli_fields *fields, kith_error *error);

/* The keys `community` and `name`. */
void kith_fields_community_name(kith_cli_fields *fields, const kith_session *session,
                                uint32_t number);
/* The name that a community has on screen, or "" if it is not among the present ones. */
const char *kith_shown_name(const kith_session *session, uint32_t number);

#endif
