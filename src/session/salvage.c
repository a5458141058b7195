#include "session/salvage.h"

#include <string.h>

#include "io/write.h"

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

static kith_status write_log(const kith_bare_log *log, const char *path, const char *format,
                             size_t *count, kith_error *error)
{
    kith_records records = {0};
    kith_graph *nodes = NULL;
    kith_status status =
        kith_graph_from_edges(kith_strings_count(&log->ids.strings), NULL, NULL, 0, &nodes, error);
    if (status == KITH_OK && !(kith_strings_put_all(&nodes->ids, &log->ids.strings) &&
                               kith_ledger_records(&log->ledger, false, &records)))
        status = kith_fail_memory(error);
    if (status == KITH_OK)
        status = kith_write_constraints(path, format, nodes, &records, NULL, error);
    *count = records.count;
    kith_records_release(&records);
    kith_graph_free(nodes);
    return status;
}

kith_status kith_salvage_constraints(const char *session, const char *path, const char *format,
                                     size_t *count, kith_error *error)
{
    kith_bare_log log;
    kith_status status = kith_read_bare_log(session, KITH_ACCESS_SALVAGE, &log, error);
    if (status == KITH_ERROR_DAMAGED || (status == KITH_OK && !kith_ledger_length(&log.ledger))) {
        kith_bare_log_release(&log);
        status = kith_read_bare_log(session, KITH_ACCESS_GRAFT, &log, error);
    }
    if (status == KITH_OK && !kith_ledger_length(&log.ledger))
        status = kith_fail(error, KITH_ERROR_DAMAGED,
                           "%s is damaged, and no answer can be read from it", session);
    if (status == KITH_OK)
        status = write_log(&log, path, format, count, error);
    kith_bare_log_release(&log);
    return status;
}

void kith_explain_damage(const char *path, kith_error *error)
{
    if (error)
        kith_error_set(error, KITH_ERROR_DAMAGED,
                       "%s is damaged (%s), and has been left as it is. Rescue its answers with: "
                       "kith export %s constraints -o rescued.csv",
                       path, error->message, path);
}
