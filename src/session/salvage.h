#ifndef KITH_SESSION_SALVAGE_H
#define KITH_SESSION_SALVAGE_H

/* The answers of a session without its network: to count them, or to rescue them. */

#include "kith/session.h"
#include "session/ledger_edit.h"
#include "store/store.h"

typedef struct kith_bare_log {
    kith_interner ids; /* the ledger's nodes are places in this */
    kith_ledger ledger;
    bool out_of_memory;
} kith_bare_log;

/* Release the log whatever this returns. */
kith_status kith_read_bare_log(const char *path, kith_access access, kith_bare_log *log,
                               kith_error *error);
void kith_bare_log_release(kith_bare_log *log);

/* A read-only session with the statements that can still be read of a damaged one. Its network has
 * their nodes, and no links. */
kith_status kith_session_rescue(const char *path, kith_session **session, kith_error *error);

/* Turns the cause in `error` into a message that names the file and the way out. */
void kith_explain_damage(const char *path, kith_error *error);

#endif
