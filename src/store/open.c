/* Opening, locking and creating session files. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/folder.h"
#include "base/system.h"
#include "store/connection.h"

enum {
    HEADER_SIZE = 100,
    APPLICATION_ID_AT = 68,
    WRITER_LOCK_BYTE = 0x40001000, /* past the bytes that SQLite locks */
    LOCK_POLL_MS = 10,
};

static const char sqlite_magic[] = "SQLite format 3";

/* How many bytes of a regular file's header were read, or -1 with errno set. */
static ssize_t read_header(const char *path, uint8_t header[HEADER_SIZE])
{
    struct stat status;
    if (stat(path, &status) != 0)
        return -1;
    if (!S_ISREG(status.st_mode))
        return 0;
    const int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return -1;
    const ssize_t size = read(fd, header, HEADER_SIZE);
    close(fd);
    return size;
}

static bool is_named_as_session(const char *path)
{
    const char *extension = strrchr(path, '.');
    return extension && strcmp(extension, ".kith") == 0;
}

bool kith_store_recognises(const char *path)
{
    uint8_t header[HEADER_SIZE] = {0};
    const ssize_t size = read_header(path, header);
    if (size >= (ssize_t)sizeof sqlite_magic &&
        memcmp(header, sqlite_magic, sizeof sqlite_magic) == 0)
        return true;
    return size >= 0 && !header[0] && is_named_as_session(path);
}

/* Done by hand, so that SQLite never touches another program's database. */
static kith_status check_header(const char *path, kith_error *error)
{
    uint8_t header[HEADER_SIZE] = {0};
    const ssize_t size = read_header(path, header);
    if (size < 0)
        return kith_fail(error, KITH_ERROR_IO, "cannot open %s: %s", path, strerror(errno));
    if (size > 0 && !header[0] && is_named_as_session(path))
        return kith_fail(error, KITH_ERROR_DAMAGED, "its start is blank");
    if (memcmp(header, sqlite_magic, sizeof sqlite_magic) != 0)
        return kith_fail(error, KITH_ERROR_INPUT,
                         "%s is not a kith session%s; make one with: kith new GRAPH --session FILE",
                         path, size ? "" : " (it is empty, or not a file)");
    if (size < HEADER_SIZE)
        return kith_fail(error, KITH_ERROR_DAMAGED, "it is cut short");
    if (memcmp(header + APPLICATION_ID_AT, "kith", 4) != 0)
        return kith_fail(error, KITH_ERROR_INPUT,
                         "%s is not a kith session, but another program's SQLite database", path);
    return KITH_OK;
}

/* The lock belongs to the open file, so the system drops it however kith ends. */
static kith_status lock_for_writing(kith_store *store, kith_error *error)
{
    if (!kith_is_writable(store->path))
        return kith_store_explain(store, SQLITE_READONLY, error);
    char real[PATH_MAX]; /* the journal goes beside the file, not beside a link to it */
    if (!kith_folder_is_writable(realpath(store->path, real) ? real : store->path))
        return kith_store_explain(store, SQLITE_READONLY_DIRECTORY, error);
    store->lock_fd = open(store->path, O_RDWR | O_CLOEXEC);
    if (store->lock_fd < 0)
        return kith_fail(error, KITH_ERROR_IO, "cannot open %s: %s", store->path, strerror(errno));
    for (int waited = 0; waited < KITH_PATIENCE_MS; waited += LOCK_POLL_MS) {
        /* Where the file system has no such locks, the log's key still stops a second writer. */
        if (kith_lock_byte(store->lock_fd, WRITER_LOCK_BYTE) ||
            (errno != EAGAIN && errno != EACCES))
            return KITH_OK;
        sqlite3_sleep(LOCK_POLL_MS);
    }
    return kith_fail(error, KITH_ERROR_BUSY,
                     "%s is locked: it is in use by another kith. Close that one, or work on a "
                     "copy and import it later",
                     store->path);
}

/* Sessions get mailed, so nothing that a file defines may run. A reader still opens for writing
 * where it can: only so can SQLite roll back what a killed writer left. */
static int connect(kith_store *store, const char *path)
{
    char *plain = sqlite3_mprintf("%s%s", *path == '/' ? "" : "./", path); /* never a URI */
    const int code =
        plain ? sqlite3_open_v2(plain, &store->db, SQLITE_OPEN_READWRITE, NULL) : SQLITE_NOMEM;
    sqlite3_free(plain);
    if (code != SQLITE_OK)
        return code;
    const int salvaging = store->access == KITH_ACCESS_SALVAGE;
    sqlite3_extended_result_codes(store->db, 1);
    sqlite3_busy_timeout(store->db, KITH_PATIENCE_MS);
    sqlite3_db_config(store->db, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
    sqlite3_db_config(store->db, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    sqlite3_db_config(store->db, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
    sqlite3_drop_modules(store->db, NULL);
    /* With a writable schema, SQLite reads on in a file that is shorter than its header says. */
    sqlite3_db_config(store->db, SQLITE_DBCONFIG_DEFENSIVE, !salvaging, NULL);
    sqlite3_db_config(store->db, SQLITE_DBCONFIG_WRITABLE_SCHEMA, salvaging, NULL);
    return sqlite3_exec(
        store->db,
        store->access == KITH_ACCESS_WRITE
            ? "PRAGMA cell_size_check = ON; PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON"
            : "PRAGMA cell_size_check = ON; PRAGMA query_only = ON",
        NULL, NULL, NULL);
}

kith_status kith_store_query(kith_store *store, const char *sql, char word[32], kith_error *error)
{
    sqlite3_stmt *statement = NULL;
    int code = sqlite3_prepare_v2(store->db, sql, -1, &statement, NULL);
    if (code == SQLITE_OK)
        code = sqlite3_step(statement);
    snprintf(word, 32, "%s", code == SQLITE_ROW ? kith_column_text(statement, 0) : "");
    sqlite3_finalize(statement);
    return kith_store_explain(store, code, error);
}

static kith_status check_format(kith_store *store, kith_error *error)
{
    char word[32];
    KITH_TRY(kith_store_query(store, "PRAGMA user_version", word, error));
    const long version = strtol(word, NULL, 10);
    if (version > KITH_FORMAT_VERSION)
        return kith_fail(error, KITH_ERROR_INPUT,
                         "%s was saved by a newer kith (format version %ld; this one reads up to "
                         "%d); upgrade kith to open it",
                         store->path, version, KITH_FORMAT_VERSION);
    store->version = (int32_t)version;
    if (store->access == KITH_ACCESS_SALVAGE)
        return KITH_OK;
    KITH_TRY(kith_store_query(store, "PRAGMA quick_check(1)", word, error));
    if (version < 1 || strcmp(word, "ok") != 0)
        return kith_fail(error, KITH_ERROR_DAMAGED, "its pages are inconsistent");
    return kith_store_load_values(store, error);
}

static kith_store *new_store(const char *path, kith_access access)
{
    kith_store *store = kith_alloc(1, sizeof *store);
    if (store)
        *store = (kith_store){.access = access, .lock_fd = -1, .path = kith_string_copy(path)};
    if (store && store->path)
        return store;
    free(store);
    return NULL;
}

static kith_status attach_grafted(kith_store *store, kith_error *error)
{
    int code = sqlite3_open(":memory:", &store->db);
    if (code == SQLITE_OK)
        code = kith_store_graft(store->db, store->path);
    if (code == SQLITE_OK)
        code = sqlite3_exec(store->db, "PRAGMA cell_size_check = ON", NULL, NULL, NULL);
    return kith_store_explain(store, code, error);
}

static kith_status attach(kith_store *store, kith_error *error)
{
    if (store->access == KITH_ACCESS_GRAFT)
        return attach_grafted(store, error);
    KITH_TRY(check_header(store->path, error));
    if (store->access == KITH_ACCESS_WRITE)
        KITH_TRY(lock_for_writing(store, error));
    KITH_TRY(kith_store_explain(store, connect(store, store->path), error));
    KITH_TRY(kith_store_explain(store, sqlite3_exec(store->db, "BEGIN", NULL, NULL, NULL), error));
    KITH_TRY(check_format(store, error));
    return store->access == KITH_ACCESS_WRITE ? kith_store_read_end(store, &store->end, error)
                                              : KITH_OK;
}

static kith_status keep_or_close(kith_store **store, kith_status status)
{
    if (status != KITH_OK) {
        kith_store_close(*store);
        *store = NULL;
    }
    return status;
}

kith_status kith_store_open(const char *path, kith_access access, kith_store **store,
                            kith_error *error)
{
    *store = new_store(path, access);
    return *store ? keep_or_close(store, attach(*store, error)) : kith_fail_memory(error);
}

void kith_store_end_reading(kith_store *store)
{
    sqlite3_exec(store->db, "ROLLBACK", NULL, NULL, NULL);
}

kith_status kith_store_upgrade(kith_store *store, kith_error *error)
{
    /* Write-ahead logging sticks to a file once any tool has set it. Leaving it fails while that
     * tool has the file open, and is then left to the next time. */
    sqlite3_exec(store->db, "PRAGMA journal_mode = DELETE", NULL, NULL, NULL);
    /* What is replaced, such as a path, must not stay in a file that gets mailed. A large import
     * stays in memory until its commit, so that it waits for readers only once. */
    sqlite3_exec(store->db, "PRAGMA secure_delete = FAST; PRAGMA cache_spill = OFF", NULL, NULL,
                 NULL);
    const kith_status status =
        kith_store_explain(store, kith_store_migrate(store->db, store->version), error);
    sqlite3_exec(store->db, "ROLLBACK", NULL, NULL, NULL);
    if (status == KITH_OK)
        store->version = KITH_FORMAT_VERSION;
    kith_store_note_file(store);
    return status;
}

static kith_status cannot_create(const char *path, int cause, kith_error *error)
{
    if (cause == EEXIST)
        return kith_fail(error, KITH_ERROR_IO,
                         "%s already exists; open it to resume, or choose another --session", path);
    return kith_fail(error, KITH_ERROR_IO,
                     "cannot create %s: %s; choose another place with --session or KITH_SESSIONS",
                     path, cause == EROFS ? "its folder is read-only" : strerror(cause));
}

kith_status kith_store_check_free(const char *path, kith_error *error)
{
    return access(path, F_OK) == 0 ? cannot_create(path, EEXIST, error) : KITH_OK;
}

static kith_status start_draft(kith_store *store, kith_error *error)
{
    if (!kith_make_folders(store->path))
        return cannot_create(store->path, errno, error);
    if (!kith_folder_is_writable(store->path))
        return cannot_create(store->path, EROFS, error);
    store->draft_path = kith_string_format("%s.%ld.new", store->path, (long)getpid());
    if (!store->draft_path)
        return kith_fail_memory(error);
    unlink(store->draft_path);
    const int fd = open(store->draft_path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (fd < 0)
        return cannot_create(store->path, errno, error);
    close(fd);
    KITH_TRY(kith_store_explain(store, connect(store, store->draft_path), error));
    /* A draft that fails is thrown away, so it needs no journal on disk. */
    sqlite3_exec(store->db, "PRAGMA journal_mode = MEMORY", NULL, NULL, NULL);
    return kith_store_explain(store, kith_store_migrate(store->db, 0), error);
}

kith_status kith_store_create(const char *path, kith_store **store, kith_error *error)
{
    *store = new_store(path, KITH_ACCESS_WRITE);
    return *store ? keep_or_close(store, start_draft(*store, error)) : kith_fail_memory(error);
}

kith_status kith_store_publish(kith_store *store, kith_error *error)
{
    /* The journal of a deleted session of this name must not be played into the new one. */
    char *journal = kith_string_format("%s-journal", store->path);
    kith_status status = journal ? KITH_OK : kith_fail_memory(error);
    if (journal && access(store->path, F_OK) != 0)
        unlink(journal);
    if (journal && !kith_rename_unless_taken(store->draft_path, store->path))
        status = cannot_create(store->path, errno, error);
    free(journal);
    kith_store_close(store);
    return status;
}

void kith_store_close(kith_store *store)
{
    if (!store)
        return;
    sqlite3_finalize(store->append);
    sqlite3_close(store->db);
    if (store->lock_fd >= 0)
        close(store->lock_fd);
    if (store->draft_path)
        unlink(store->draft_path);
    kith_strings_release(&store->keys);
    kith_strings_release(&store->values);
    free(store->draft_path);
    free(store->path);
    free(store);
}
