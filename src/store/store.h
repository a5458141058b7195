#ifndef KITH_STORE_STORE_H
#define KITH_STORE_STORE_H

/* A session file: named values, named blobs and the log.
 * docs/reference/session-file.md has the format. */

#include "store/entry.h"

typedef struct kith_store kith_store;

typedef enum kith_access {
    KITH_ACCESS_WRITE,   /* one writer at a time, and only to a sound file */
    KITH_ACCESS_READ,    /* beside a writer too */
    KITH_ACCESS_SALVAGE, /* whatever can still be read of the log */
    KITH_ACCESS_GRAFT,   /* the same, without the file's first page */
} kith_access;

/* Whether the file starts as any SQLite database does; or is NAME.kith, and empty or blanked as a
 * failed copy leaves it. Never reads from a pipe. */
bool kith_store_recognises(const char *path);

/* Everything read before kith_store_end_reading is of one moment. */
kith_status kith_store_open(const char *path, kith_access access, kith_store **store,
                            kith_error *error);
void kith_store_end_reading(kith_store *store);

/* Readies a session that was opened to write, and has been read and found sound: brings it to the
 * present format, and back to the rollback journal. A kill leaves it in one format or the other. */
kith_status kith_store_upgrade(kith_store *store, kith_error *error);
/* Whether a commit failed because another file has taken this one's place. */
bool kith_store_replaced(const kith_store *store);

/* Fails, saying so, if a file has that name. */
kith_status kith_store_check_free(const char *path, kith_error *error);
/* An empty session under a passing name. It appears at `path`, whole, on kith_store_publish,
 * which closes it. */
kith_status kith_store_create(const char *path, kith_store **store, kith_error *error);
kith_status kith_store_publish(kith_store *store, kith_error *error);
void kith_store_close(kith_store *store);

/* ---- Reading ---- */

/* The values as they were on opening; "" for one that is absent. */
const char *kith_store_value(const kith_store *store, const char *key);
/* Steps `*cursor`, from 0, to the next key with this prefix, and gives the rest of the key. */
bool kith_store_next_value(const kith_store *store, const char *prefix, uint32_t *cursor,
                           const char **rest, const char **value);

/* Replaces `bytes` with the blob, which is empty if absent. */
kith_status kith_store_blob(kith_store *store, const char *name, kith_text *bytes,
                            kith_error *error);

/* Gives the number of the node with this id, or KITH_NONE. */
typedef uint32_t kith_node_finder(void *context, const char *id);
/* Gets each entry in order. Its strings and nodes last until the visitor returns. */
typedef kith_status kith_log_visitor(void *context, kith_entry *entry, kith_error *error);
kith_status kith_store_read_log(kith_store *store, kith_node_finder *find, kith_log_visitor *visit,
                                void *context, kith_error *error);

/* ---- Writing: begin, any changes, commit. The first failure is kept for the commit to report,
 * and then nothing has changed. With a NULL store they all do nothing. ---- */

void kith_store_begin(kith_store *store);
void kith_store_set(kith_store *store, const char *key, const char *format, ...) KITH_PRINTF(3, 4);
void kith_store_put_blob(kith_store *store, const char *name, const kith_text *bytes);
/* Removes the values whose keys have this prefix. */
void kith_store_unset(kith_store *store, const char *prefix);
void kith_store_append(kith_store *store, uint32_t place, const kith_entry *entry,
                       const kith_strings *ids);
void kith_store_fail_memory(kith_store *store);
/* Waits up to half a minute for programs that are reading the file. */
kith_status kith_store_commit(kith_store *store, kith_error *error);
/* Hardly waits, for what can be saved later or worked out again. */
kith_status kith_store_try_commit(kith_store *store, kith_error *error);

#endif
