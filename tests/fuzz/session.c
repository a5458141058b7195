/* Sessions get mailed, so they may be damaged or forged. Random bytes would stop at SQLite's header
 * or at a checksum; so the input is a list of edits to a sound session. Its first byte says what
 * they change: the file's bytes, or, with fresh checksums, a blob, a setting or the log. */
#include <sqlite3.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "session/session.h"
#include "store/store.h"
#include "targets.h"

enum { EDIT_FILE, EDIT_BLOB, EDIT_SETTING, EDIT_LOG, WHOLE_FILE, KINDS };
enum { EDIT_SIZE = 4, NODES = 12 };

typedef struct original {
    kith_text file;
    kith_strings blobs, settings;
} original;

static const kith_session_options options = {.annotator = "ann", .threads = 1};

static const char network[] = "source,target,weight,layer\n1,2,2,x\n1,3,1,x\n2,3,1,y\n2,4,1,y\n"
                              "3,4,1,x\n4,5,1,x\n5,6,1,y\n5,7,3,y\n6,7,1,x\n6,8,1,x\n7,8,1,y\n"
                              "8,9,1,y\n9,10,1,x\n9,11,1,x\n10,11,1,y\n11,12,1,x\n";

static void answer_some(kith_session *loop, int count)
{
    for (uint32_t ready = 1; count-- > 0 && ready;) {
        kith_prompt prompt;
        if (kith_session_prepare(loop, 1, NULL, &prompt, &ready, NULL) != KITH_OK)
            return;
        if (ready)
            kith_session_answer(loop, prompt.a, prompt.b,
                                count % 2 ? KITH_MUST_LINK : KITH_CANNOT_LINK, NULL);
    }
}

static void make_session(const char *path, const char *strategy)
{
    const kith_sources sources = {.graph = fuzz_file(0, network, sizeof network - 1)};
    kith_session_options chosen = options;
    chosen.strategy = strategy;
    kith_session *loop = NULL;
    unlink(path);
    promise(kith_session_create_with(path, &sources, &chosen, NULL, &loop, NULL) == KITH_OK);
    promise(kith_session_set_truth(loop, fuzz_file(0, "1 2 3 4\n4 5 6 7\n", 16), NULL, NULL) ==
            KITH_OK);
    answer_some(loop, 4);
    promise(kith_session_undo(loop, NULL) == KITH_OK);
    promise(kith_session_refresh(loop, false, NULL, NULL) == KITH_OK);
    promise(kith_session_name_community(loop, kith_session_state(loop, 0)->identities[0].number,
                                        "first", NULL) == KITH_OK);
    promise(kith_session_close(loop, NULL) == KITH_OK);
}

static int add_name(void *names, int count, char **values, char **columns)
{
    (void)count, (void)columns;
    return !kith_strings_put(names, values[0]);
}

static const original *original_for(int strategy)
{
    static original originals[2];
    original *made = &originals[strategy];
    if (made->file.length)
        return made;
    const char *path = fuzz_file(1, "", 0);
    make_session(path, strategy ? "guided" : "ac-slpa");
    sqlite3 *db = NULL;
    sqlite3_int64 size = 0;
    promise(sqlite3_open(path, &db) == SQLITE_OK);
    promise(sqlite3_exec(db, "SELECT DISTINCT name FROM blobs", add_name, &made->blobs, NULL) ==
            SQLITE_OK);
    promise(sqlite3_exec(db, "SELECT key FROM meta", add_name, &made->settings, NULL) == SQLITE_OK);
    char *bytes = (char *)sqlite3_serialize(db, "main", &size, 0);
    kith_text_add(&made->file, bytes, (size_t)size);
    sqlite3_free(bytes);
    sqlite3_close(db);
    promise(made->file.length && kith_strings_count(&made->blobs) &&
            kith_strings_count(&made->settings));
    return made;
}

/* An edit is two bytes of place, a value, and how to apply it. */
static void edit_bytes(kith_text *bytes, const uint8_t *edits, size_t size)
{
    for (; size >= EDIT_SIZE && bytes->length; edits += EDIT_SIZE, size -= EDIT_SIZE) {
        const size_t at = (edits[0] | (size_t)edits[1] << 8) % bytes->length;
        if (edits[3] == 0xff) {
            bytes->length = at;
        } else if (edits[3] % 4 == 3) {
            kith_text_add(bytes, "", 1);
            memmove(bytes->chars + at + 1, bytes->chars + at, bytes->length - at - 1);
            bytes->chars[at] = (char)edits[2];
        } else {
            bytes->chars[at] = (char)(edits[2] + (edits[3] % 4 == 2 ? bytes->chars[at] : 0));
        }
    }
}

static void forge_entry(kith_store *store, const uint8_t *data, size_t size)
{
    enum { ENTRIES = 7, FIELDS = 6 };
    if (size < FIELDS)
        return;
    kith_strings ids = {0};
    promise(kith_strings_printf(&ids, "%d", data[0] % (NODES + 2)) &&
            kith_strings_printf(&ids, "%d", data[1] % (NODES + 2)));
    char text[64];
    snprintf(text, sizeof text, "%.*s", (int)(size - FIELDS), (const char *)data + FIELDS);
    const kith_statement_kind kind = data[2] / KITH_ACTION_COUNT % KITH_STATEMENT_KIND_COUNT;
    const kith_entry entry = {.kind = kind,
                              .action = (kith_action)(data[2] % KITH_ACTION_COUNT),
                              .a = 0,
                              .b = 1,
                              .community = data[0] / 64U,
                              .other = data[1] / 64U,
                              .nodes = {(const uint32_t[]){0, 1}, kind ? data[5] % 3U : 0},
                              .text = kind ? text : "",
                              .origin = (kith_origin)(data[3] % KITH_ORIGIN_COUNT),
                              .relation = (kith_relation)(data[3] / 4 % 3 - 1),
                              .target = data[4] < 16 ? data[4] : KITH_NONE,
                              .annotator = data[5] % 2 ? "ann" : text,
                              .actor = "ann",
                              .at = text,
                              .note = text,
                              .reason = text};
    kith_store_append(store, ENTRIES + (data[5] > 250), &entry, &ids);
    kith_strings_release(&ids);
}

static void forge(const char *path, const original *from, int kind, const uint8_t *data,
                  size_t size)
{
    const kith_strings *names = kind == EDIT_BLOB ? &from->blobs : &from->settings;
    const char *name = kith_strings_get(names, data[0] % kith_strings_count(names));
    kith_store *store = NULL;
    kith_text bytes = {0};
    promise(kith_store_open(path, KITH_ACCESS_WRITE, &store, NULL) == KITH_OK);
    if (kind == EDIT_BLOB)
        promise(kith_store_blob(store, name, &bytes, NULL) == KITH_OK);
    edit_bytes(&bytes, data + 1, size - 1);
    kith_store_end_reading(store);
    kith_store_begin(store);
    if (kind == EDIT_BLOB)
        kith_store_put_blob(store, name, &bytes);
    else if (kind == EDIT_SETTING)
        kith_store_set(store, name, "%.*s", (int)size - 1, (const char *)data + 1);
    else
        forge_entry(store, data, size);
    promise(kith_store_commit(store, NULL) == KITH_OK);
    kith_store_close(store);
    free(bytes.chars);
}

/* What the screen does with a session when it has opened it. */
static void look_around(kith_session *loop)
{
    const kith_session_facts info = kith_session_info(loop);
    const kith_prompt prompt = kith_session_prompt(loop);
    const kith_state *state = kith_session_state(loop, 0);
    fuzz_check_graph(info.graph);
    if (info.truth)
        fuzz_check_cover(info.truth, info.graph);
    for (size_t i = 0; i < kith_session_row_count(loop); i++)
        if (kith_session_row(loop, i)->cover)
            fuzz_check_cover(kith_session_row(loop, i)->cover, info.graph);
    for (uint32_t i = 0; state && i < state->cover->community_count; i++)
        promise(kith_session_community_name(loop, state, i) != NULL);
    kith_text why = {0};
    if (prompt.state == KITH_ASKING) {
        promise(prompt.a != prompt.b && KITH_MAX(prompt.a, prompt.b) < info.graph->node_count);
        kith_reason_format(prompt.reason, info.graph, prompt.a, prompt.b, &why);
    }
    free(why.chars);
    kith_session_progress(loop);
    kith_session_undo(loop, NULL);
}

static const char *write_session(const uint8_t *data, size_t size)
{
    const int kind = data[0] % KINDS;
    const original *from = original_for(data[0] / KINDS % 2);
    kith_text file = {0};
    if (kind == WHOLE_FILE)
        return fuzz_file(0, data + 1, size - 1);
    kith_text_add(&file, from->file.chars, from->file.length);
    if (kind == EDIT_FILE)
        edit_bytes(&file, data + 1, size - 1);
    const char *path = fuzz_file(0, file.chars, file.length);
    free(file.chars);
    if (kind != EDIT_FILE)
        forge(path, from, kind, data + 1, size - 1);
    return path;
}

/* An import also takes what can be rescued from a session that does not open. */
static void import_elsewhere(const char *path)
{
    const kith_sources sources = {.graph = fuzz_file(1, network, sizeof network - 1)};
    kith_session *loop = NULL;
    kith_error error = {0};
    promise(kith_session_create_with(NULL, &sources, &options, NULL, &loop, NULL) == KITH_OK);
    promise(kith_session_import(loop, path, KITH_IMPORT_SKIP_UNKNOWN, NULL, &error) == KITH_OK ||
            *error.message);
    kith_session_close(loop, NULL);
}

bool fuzz_session(const uint8_t *data, size_t size)
{
    kith_session *loop = NULL;
    kith_error error = {0};
    if (size < 2)
        return false;
    const char *path = write_session(data, size);
    import_elsewhere(path);
    if (kith_session_open_with(path, &options, NULL, &loop, &error) != KITH_OK) {
        promise(*error.message && !loop);
        return false;
    }
    look_around(loop);
    if (data[0] >= 200) /* seldom, since it runs the detectors */
        answer_some(loop, 2);
    kith_session_close(loop, NULL);
    return true;
}
