/* Format 1 kept the names of communities in `meta`, by number. They become statements. In a session
 * that is open to write, one transaction adds those and removes the old keys. */
#include <inttypes.h>
#include <stdio.h>

#include "session/internal.h"

static void list_name(kith_batch *batch, uint32_t number, const char *name)
{
    kith_entry entry =
        kith_batch_anchor(batch, number, kith_session_members(batch->session, number));
    /* Every copy of the old session must come to the same key. Who gave the name, and when, is
     * not known. */
    char key[32];
    snprintf(key, sizeof key, "%016" PRIx64,
             kith_hash(entry.nodes.items ? (const void *)entry.nodes.items : "",
                       entry.nodes.count * sizeof(uint32_t), number));
    entry.text = kith_batch_keep(batch, key, sizeof key, 1);
    entry.origin = KITH_ORIGIN_IMPORTED;
    entry.annotator = entry.actor = entry.at = "";
    kith_batch_push(batch, entry);
    entry.kind = KITH_STATEMENT_NAME;
    entry.nodes = (kith_span){0};
    entry.text = name;
    kith_batch_push(batch, entry);
}

kith_status kith_session_migrate(kith_session *session, const kith_store *store, kith_error *error)
{
    kith_batch batch = {.session = session};
    const char *key = NULL, *name = NULL;
    uint64_t number = 0;
    for (uint32_t at = 0; kith_store_next_value(store, "community:", &at, &key, &name);)
        if (*name && kith_parse_u64(key, &number) && number && number < KITH_MOST_COMMUNITY_NUMBER)
            list_name(&batch, (uint32_t)number, name);
    const bool was_current = kith_session_state_is_current(session);
    kith_status status = KITH_OK;
    if (batch.entries.count || batch.failed || !kith_source_is_private(store)) {
        kith_store_begin(session->store);
        kith_store_unset(session->store, "community:");
        kith_put_source(session->store, session, session->path);
        status = kith_batch_commit(&batch, error);
    }
    /* The names change no member, so the communities stay as the old release showed them. */
    if (status == KITH_OK && was_current && batch.entries.count) {
        kith_history *history = &session->history;
        history->states.items[history->states.count - 1]->stamp = kith_session_state_stamp(session);
        history->kept = history->unsaved = history->present_unsaved = true;
    }
    session->feedback.step_count = 0;
    kith_batch_release(&batch);
    return status;
}
