#ifndef KITH_SESSION_SHARE_H
#define KITH_SESSION_SHARE_H

#include "session/session.h"

/* Writes FOLDER/NAME.kith for each annotator: a copy of the session that asks their share of the
 * questions, of which `overlap` are common to all. It writes all of them or none, replaces no
 * file, and appends their paths to `paths`. */
kith_status kith_session_share(kith_session *session, const kith_strings *annotators,
                               double overlap, const char *folder, const kith_task *task,
                               kith_strings *paths, kith_error *error);

#endif
