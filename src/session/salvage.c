#include "session/salvage.h"

#include <string.h>

#include "graph/builder.h"
#include "session/internal.h"

static uint32_t find_node(void *context, const char *id)
{
    kith_bare_log *log = context;
    const uint32_t node = kith_interner_add(&log->ids, id, strlen(id));
    log->out_of_memory |= node == KITH_NONE;
    return node;
}

static kith_status replay(void *context, kith_entry *entry, kith_error *error)
{
    kith_bare_log *log = context;
    return log->out_of_memory ? kith_fail_memory(error)
                              : kith_ledger_replay(&log->ledger, entry, error);
}

kith_status kith_read_bare_log(const char *path, kith_access access, kith_bare_log *log,
                               kith_error *error)
{
    *log = (kith_bare_log){0};
    kith_store *store = NULL;
    kith_status status = kith_store_open(path, access, &store, error);
    if (status == KITH_OK)
        status = kith_store_read_log(store, find_node, replay, log, error);
    kith_store_close(store);
    if (status == KITH_ERROR_DAMAGED && access >= KITH_ACCESS_SALVAGE)
        kith_error_prefix(error, "%s is damaged, and none of its answers can be read", path);
    else if (status == KITH_ERROR_DAMAGED)
        kith_explain_damage(path, error);
    return status;
}

void kith_bare_log_release(kith_bare_log *log)
{
    kith_interner_release(&log->ids);
    kith_ledger_release(&log->ledger);
}

static kith_status make_session(const kith_strings *ids, kith_session **session, kith_error *error)
{
    kith_builder builder = {0};
    for (uint32_t i = 0; i < kith_strings_count(ids); i++) {
        const char *id = kith_strings_get(ids, i);
        kith_builder_declare(&builder, kith_builder_handle(&builder, id, strlen(id)));
    }
    kith_graph *nodes = NULL;
    KITH_TRY(kith_builder_finish(&builder, &nodes, NULL, error));
    const kith_status status = kith_session_create_with(
        NULL, &(kith_sources){.graph = "rescued", .network = nodes}, NULL, NULL, session, error);
    kith_graph_free(nodes);
    return status;
}

static uint32_t renumber(const kith_bare_log *log, const kith_session *session, uint32_t node)
{
    return node == KITH_NONE
               ? KITH_NONE
               : kith_graph_find(session->graph, kith_strings_get(&log->ids.strings, node));
}

static kith_status copy_log(const kith_bare_log *log, kith_session *session, kith_error *error)
{
    kith_u32s nodes = {0};
    kith_status status = KITH_OK;
    for (uint32_t place = 0; status == KITH_OK && place < kith_ledger_length(&log->ledger);
         place++) {
        kith_entry entry = *kith_ledger_entry(&log->ledger, place);
        entry.a = renumber(log, session, entry.a);
        entry.b = renumber(log, session, entry.b);
        bool listed = true;
        for (nodes.count = 0; listed && nodes.count < entry.nodes.count;)
            listed = kith_vec_push(&nodes, renumber(log, session, entry.nodes.items[nodes.count]));
        kith_sort_u32(nodes.items, nodes.count);
        entry.nodes.items = nodes.items;
        status =
            listed ? kith_ledger_replay(&session->ledger, &entry, error) : kith_fail_memory(error);
    }
    free(nodes.items);
    KITH_TRY(status);
    session->read_only = true;
    return kith_settle(&session->ledger, &session->settled) ? KITH_OK : kith_fail_memory(error);
}

kith_status kith_session_rescue(const char *path, kith_session **session, kith_error *error)
{
    *session = NULL;
    kith_bare_log log;
    kith_status status = kith_read_bare_log(path, KITH_ACCESS_SALVAGE, &log, error);
    if (status == KITH_ERROR_DAMAGED || (status == KITH_OK && !kith_ledger_length(&log.ledger))) {
        kith_bare_log_release(&log);
        status = kith_read_bare_log(path, KITH_ACCESS_GRAFT, &log, error);
    }
    if (status == KITH_OK && !kith_ledger_length(&log.ledger))
        status = kith_fail(error, KITH_ERROR_DAMAGED,
                           "%s is damaged, and no answer can be read from it", path);
    if (status == KITH_OK)
        status = make_session(&log.ids.strings, session, error);
    if (status == KITH_OK)
        status = copy_log(&log, *session, error);
    kith_bare_log_release(&log);
    if (status != KITH_OK) {
        kith_session_close(*session, NULL);
        *session = NULL;
    }
    return status;
}

void kith_explain_damage(const char *path, kith_error *error)
{
    if (error)
        kith_error_set(
            error, KITH_ERROR_DAMAGED,
            "%s is damaged (%s), and has been left as it is. Rescue its statements with: "
            "kith new NETWORK --session NEW.kith, and then kith import NEW.kith %s",
            path, error->message, path);
}
