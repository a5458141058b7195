#ifndef KITH_SESSION_COLUMNS_H
#define KITH_SESSION_COLUMNS_H

/* A session's choice of node columns. session.h has the user's ways to change it. */

#include "graph/columns.h"
#include "session/session.h"
#include "store/store.h"

/* Keeps a column from the detectors as if it held the truth. For a read-only session. */
kith_status kith_session_withhold_column(kith_session *session, uint32_t column, kith_error *error);

void kith_put_columns(kith_store *store, const kith_column_choices *columns);
kith_status kith_session_load_columns(kith_session *session, const kith_store *store,
                                      kith_error *error);

#endif
