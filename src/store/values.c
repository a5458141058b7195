/* The named values and blobs of a session. */
#include <string.h>

#include "base/bytes.h"
#include "store/connection.h"

/* A blob of SQLite holds at most 1 GB, and is copied whole in memory. */
enum { PART_SIZE = 4 << 20 };

kith_status kith_store_load_values(kith_store *store, kith_error *error)
{
    sqlite3_stmt *rows = NULL;
    int code =
        sqlite3_prepare_v2(store->db, "SELECT key, value FROM meta ORDER BY key", -1, &rows, NULL);
    while (code == SQLITE_OK && (code = sqlite3_step(rows)) == SQLITE_ROW) {
        const bool kept = kith_strings_put(&store->keys, kith_column_text(rows, 0)) &&
                          kith_strings_put(&store->values, kith_column_text(rows, 1));
        code = kept ? SQLITE_OK : SQLITE_NOMEM;
    }
    sqlite3_finalize(rows);
    return kith_store_explain(store, code, error);
}

bool kith_store_next_value(const kith_store *store, const char *prefix, uint32_t *cursor,
                           const char **rest, const char **value)
{
    const size_t length = strlen(prefix);
    while (*cursor < kith_strings_count(&store->values)) {
        const char *key = kith_strings_get(&store->keys, *cursor);
        *value = kith_strings_get(&store->values, (*cursor)++);
        if (strncmp(key, prefix, length) == 0) {
            *rest = key + length;
            return true;
        }
    }
    return false;
}

const char *kith_store_value(const kith_store *store, const char *key)
{
    const char *rest = NULL, *value = NULL;
    for (uint32_t cursor = 0; kith_store_next_value(store, key, &cursor, &rest, &value);)
        if (!*rest)
            return value;
    return "";
}

/* A statement with its first parameter bound; NULL once the transaction has failed. */
static sqlite3_stmt *start_change(kith_store *store, const char *sql, const char *name)
{
    sqlite3_stmt *statement = NULL;
    if (store && kith_store_check(store, SQLITE_OK) &&
        kith_store_check(store, sqlite3_prepare_v2(store->db, sql, -1, &statement, NULL)))
        sqlite3_bind_text(statement, 1, name, -1, SQLITE_STATIC);
    return statement;
}

static void finish_change(kith_store *store, sqlite3_stmt *statement)
{
    if (statement && kith_store_check(store, SQLITE_OK))
        kith_store_check(store, sqlite3_step(statement));
    sqlite3_finalize(statement);
}

void kith_store_set(kith_store *store, const char *key, const char *format, ...)
{
    sqlite3_stmt *statement = start_change(store, "REPLACE INTO meta VALUES (?, ?)", key);
    if (!statement)
        return;
    kith_text value = {0};
    va_list arguments;
    va_start(arguments, format);
    kith_text_vprintf(&value, format, arguments);
    va_end(arguments);
    if (value.failed)
        kith_store_fail_memory(store);
    sqlite3_bind_text(statement, 2, kith_text_get(&value), -1, SQLITE_STATIC);
    finish_change(store, statement);
    free(value.chars);
}

void kith_store_unset(kith_store *store, const char *prefix)
{
    finish_change(store, start_change(store, "DELETE FROM meta WHERE instr(key, ?) = 1", prefix));
}

void kith_store_put_blob(kith_store *store, const char *name, const kith_text *bytes)
{
    if (bytes->failed)
        kith_store_fail_memory(store);
    finish_change(store, start_change(store, "DELETE FROM blobs WHERE name = ?", name));
    for (size_t at = 0; at < bytes->length; at += PART_SIZE) {
        sqlite3_stmt *part = start_change(store, "INSERT INTO blobs VALUES (?, ?, ?, ?)", name);
        if (!part)
            return;
        const size_t size = KITH_MIN(bytes->length - at, (size_t)PART_SIZE);
        sqlite3_bind_int64(part, 2, (int64_t)(at / PART_SIZE));
        sqlite3_bind_int64(part, 3, (int64_t)kith_hash(bytes->chars + at, size, at));
        sqlite3_bind_blob(part, 4, bytes->chars + at, (int)size, SQLITE_STATIC);
        finish_change(store, part);
    }
}

static int take_part(sqlite3_stmt *part, kith_text *bytes)
{
    const char *data = sqlite3_column_blob(part, 1);
    const size_t size = (size_t)sqlite3_column_bytes(part, 1);
    if (!data || kith_hash(data, size, bytes->length) != (uint64_t)sqlite3_column_int64(part, 0))
        return SQLITE_CORRUPT;
    kith_text_add(bytes, data, size);
    return bytes->failed ? SQLITE_NOMEM : SQLITE_OK;
}

kith_status kith_store_blob(kith_store *store, const char *name, kith_text *bytes,
                            kith_error *error)
{
    kith_text_clear(bytes);
    sqlite3_stmt *parts = NULL;
    int code = sqlite3_prepare_v2(store->db,
                                  "SELECT checksum, data FROM blobs WHERE name = ? ORDER BY part",
                                  -1, &parts, NULL);
    if (code == SQLITE_OK)
        code = sqlite3_bind_text(parts, 1, name, -1, SQLITE_STATIC);
    while (code == SQLITE_OK && (code = sqlite3_step(parts)) == SQLITE_ROW)
        code = take_part(parts, bytes);
    sqlite3_finalize(parts);
    if (code == SQLITE_CORRUPT)
        return kith_fail(error, KITH_ERROR_DAMAGED, "its part '%s' fails its checksum", name);
    return kith_store_explain(store, code, error);
}
