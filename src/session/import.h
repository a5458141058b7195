#ifndef KITH_SESSION_IMPORT_H
#define KITH_SESSION_IMPORT_H

/* An import first lists the entries that it would add, and then saves them in one transaction. */

#include "session/internal.h"

typedef struct kith_import {
    kith_session *loop;
    const char *path;
    bool skip_unknown;
    kith_imported *result;
    kith_entries entries;
    uint32_t clashes; /* pairs answered differently, here and there, under one name */
    char now[32];
} kith_import;

/* These two list the entries and commit them. */
kith_status kith_import_rows(kith_import *job, kith_error *error);
kith_status kith_import_session(kith_import *job, kith_error *error);

/* A vote as either kind of source gives it. */
typedef struct kith_import_vote {
    uint32_t a, b;
    kith_relation relation;
    const char *annotator, *actor, *at, *note;
} kith_import_vote;

/* Whether the log has ever held this very answer. */
bool kith_import_has_logged(const kith_ledger *ledger, const kith_import_vote *vote);
kith_entry kith_import_entry(kith_import *job, kith_action action, const kith_import_vote *vote);
/* Counts a vote that the session has already, and lists its note if that is new. */
bool kith_import_known(kith_import *job, const kith_import_vote *vote);
/* Saves the entries. `mark`, unless NULL, is a key by which the source is known next time. */
kith_status kith_import_commit(kith_import *job, const char *mark, kith_error *error);

#endif
