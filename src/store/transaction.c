/* Transactions, and SQLite's failures in plain words. */
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "base/bytes.h"
#include "store/connection.h"

enum { WAIT_FOR_READERS_MS = 30000, BRIEF_WAIT_MS = 20 };

static const char *write_fault(const kith_store *store, int code)
{
    int cause = store->db ? sqlite3_system_errno(store->db) : 0;
    if (store->db && !cause) /* a failed commit leaves it only with the file */
        sqlite3_file_control(store->db, "main", SQLITE_FCNTL_LAST_ERRNO, &cause);
    if (code == SQLITE_READONLY_DBMOVED)
        return "the file was moved or deleted while it was open; put it back, or save elsewhere";
    if (code == SQLITE_READONLY_DIRECTORY)
        return "its folder is read-only; copy the session to a folder that you can write to";
    if ((code & 0xff) == SQLITE_READONLY)
        return "it is read-only; make it writable, or work on a copy";
    if ((code & 0xff) == SQLITE_FULL || cause == ENOSPC || cause == EDQUOT)
        return "the disk is full; free some space and try again";
    if (cause == EFBIG)
        return "the disk is full, or the file has reached its size limit";
    return cause ? strerror(cause) : sqlite3_errstr(code);
}

kith_status kith_store_explain(const kith_store *store, int code, kith_error *error)
{
    switch (code & 0xff) {
    case SQLITE_OK:
    case SQLITE_ROW:
    case SQLITE_DONE:
        return KITH_OK;
    case SQLITE_NOMEM:
        return kith_fail_memory(error);
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
        return kith_fail(error, KITH_ERROR_BUSY,
                         "%s is locked by another program; close that one and try again",
                         store->path);
    case SQLITE_READONLY:
    case SQLITE_FULL:
    case SQLITE_IOERR:
    case SQLITE_CANTOPEN:
    case SQLITE_PERM:
        return kith_fail(error, KITH_ERROR_IO, "cannot %s %s: %s",
                         store->access == KITH_ACCESS_WRITE ? "save to" : "read", store->path,
                         write_fault(store, code));
    default:
        return kith_fail(error, KITH_ERROR_DAMAGED, "%s", sqlite3_errstr(code));
    }
}

bool kith_store_check(kith_store *store, int code)
{
    if (store->failure.status == KITH_OK)
        kith_store_explain(store, code, &store->failure);
    store->replaced |= code == SQLITE_READONLY_DBMOVED;
    return store->failure.status == KITH_OK;
}

void kith_store_fail_memory(kith_store *store)
{
    if (store)
        kith_store_check(store, SQLITE_NOMEM);
}

/* 0 for a draft, which no other program knows of. */
static uint64_t file_stamp(const kith_store *store)
{
    struct stat status;
    if (store->lock_fd < 0 || fstat(store->lock_fd, &status) != 0)
        return 0;
    const int64_t facts[] = {status.st_size, status.st_ctim.tv_sec, status.st_ctim.tv_nsec};
    return kith_hash(facts, sizeof facts, 0);
}

void kith_store_note_file(kith_store *store)
{
    store->file_stamp = file_stamp(store);
}

/* SQLite does not notice a file being copied over the one that it has open. A tool that only
 * tidies the file leaves its log as it was, so the log's last row tells the two apart. */
static kith_status check_still_ours(kith_store *store, bool touched, kith_error *error)
{
    kith_log_end end = {0};
    char version[32], pages[32] = "ok";
    KITH_TRY(kith_store_read_end(store, &end, error));
    KITH_TRY(kith_store_query(store, "PRAGMA user_version", version, error));
    if (touched)
        KITH_TRY(kith_store_query(store, "PRAGMA quick_check(1)", pages, error));
    const bool ours = end.id == store->end.id && end.checksum == store->end.checksum &&
                      strtol(version, NULL, 10) == KITH_FORMAT_VERSION && strcmp(pages, "ok") == 0;
    return ours ? KITH_OK : kith_fail(error, KITH_ERROR_DAMAGED, "it is another file");
}

void kith_store_begin(kith_store *store)
{
    if (!store)
        return;
    store->failure.status = KITH_OK;
    store->pending_end = store->end;
    const bool touched = file_stamp(store) != store->file_stamp;
    if (touched)
        sqlite3_db_release_memory(store->db); /* its cache may be of the file as it was */
    if (kith_store_check(store, sqlite3_exec(store->db, "BEGIN IMMEDIATE", NULL, NULL, NULL)))
        check_still_ours(store, touched, &store->failure);
    store->replaced = store->failure.status == KITH_ERROR_DAMAGED;
    if (store->replaced)
        kith_error_set(&store->failure, KITH_ERROR_IO,
                       "cannot save to %s: it was overwritten while it was open, and has been left "
                       "as it is. Save this session elsewhere",
                       store->path);
}

bool kith_store_replaced(const kith_store *store)
{
    return store && store->replaced;
}

static kith_status commit_within(kith_store *store, int wait_ms, kith_error *error)
{
    if (!store)
        return KITH_OK;
    if (kith_store_check(store, SQLITE_OK)) {
        sqlite3_busy_timeout(store->db, wait_ms);
        kith_store_check(store, sqlite3_exec(store->db, "COMMIT", NULL, NULL, NULL));
        sqlite3_busy_timeout(store->db, KITH_PATIENCE_MS);
    }
    if (store->failure.status == KITH_OK) {
        store->end = store->pending_end;
        kith_store_note_file(store);
        return KITH_OK;
    }
    sqlite3_exec(store->db, "ROLLBACK", NULL, NULL, NULL);
    if (store->failure.status == KITH_ERROR_DAMAGED)
        kith_error_prefix(&store->failure, "%s is damaged", store->path);
    if (error)
        *error = store->failure;
    return store->failure.status;
}

kith_status kith_store_commit(kith_store *store, kith_error *error)
{
    return commit_within(store, WAIT_FOR_READERS_MS, error);
}

kith_status kith_store_try_commit(kith_store *store, kith_error *error)
{
    return commit_within(store, BRIEF_WAIT_MS, error);
}

const char *kith_column_text(sqlite3_stmt *statement, int column)
{
    const char *text = (const char *)sqlite3_column_text(statement, column);
    return text ? text : "";
}
