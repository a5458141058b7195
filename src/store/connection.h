#ifndef KITH_STORE_CONNECTION_H
#define KITH_STORE_CONNECTION_H

/* What the files of the store share. */

#include <sqlite3.h>

#include "store/store.h"

enum {
    KITH_APPLICATION_ID = 0x6b697468, /* "kith" */
    KITH_FORMAT_VERSION = 2,
    KITH_PATIENCE_MS = 2000, /* with another writer */
};

/* The last row of the log, which tells this session from any older or other copy. */
typedef struct kith_log_end {
    int64_t id, checksum;
} kith_log_end;

struct kith_store {
    sqlite3 *db;
    sqlite3_stmt *append; /* kept, since an import runs it many times */
    kith_access access;
    int32_t version;
    int lock_fd;
    kith_log_end end, pending_end; /* as committed, and with the open transaction */
    uint64_t file_stamp;           /* of its size and time, when we last read or wrote it */
    bool replaced;
    char *path;
    char *draft_path; /* until a new session is published */
    kith_strings keys, values;
    kith_error failure; /* the first of the transaction */
};

/* Puts an SQLite result into plain words. */
kith_status kith_store_explain(const kith_store *store, int code, kith_error *error);
/* Keeps the transaction's first failure, and says whether all is still well. */
bool kith_store_check(kith_store *store, int code);

/* Brings a session of format `version`, or an empty file at 0, to the present format. */
int kith_store_migrate(sqlite3 *db, int32_t version);
/* Fills an empty database in memory with the file, under a sound first page. */
int kith_store_graft(sqlite3 *db, const char *path);
/* Makes the log's table, and nothing else, in an empty database. */
int kith_store_create_log(sqlite3 *db);
/* Notes the file's size and time, so that a later change by another program is noticed. */
void kith_store_note_file(kith_store *store);
kith_status kith_store_read_end(kith_store *store, kith_log_end *end, kith_error *error);
/* Runs a statement, and gives the first column of its first row. */
kith_status kith_store_query(kith_store *store, const char *sql, char word[32], kith_error *error);
kith_status kith_store_load_values(kith_store *store, kith_error *error);

/* Never NULL. */
const char *kith_column_text(sqlite3_stmt *statement, int column);

#endif
