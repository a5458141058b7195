/* Which node columns count as evidence, and the truth, which may be one of them. The models follow
 * from those columns, and so do the links of a table of items. */
#include "session/columns.h"

#include "graph/features/features.h"
#include "session/internal.h"
#include "store/codec.h"

/* A table's new links, until they are saved. `graph` shares all else with the session's. */
typedef struct relinking {
    kith_graph graph;
    bool made;
} relinking;

static bool columns_differ(const kith_session *session)
{
    return kith_columns_hash(session->graph) != session->choices.columns_hash;
}

static kith_status relink(const kith_session *session, relinking *links, kith_error *error)
{
    *links = (relinking){.graph = *session->graph};
    if (!session->graph->links_from_columns || !columns_differ(session))
        return KITH_OK;
    links->graph.offsets = NULL;
    links->graph.neighbours = NULL;
    links->graph.weights = NULL;
    links->graph.locality = NULL;
    KITH_TRY(kith_graph_link_neighbours(&links->graph, &session->task, error));
    links->made = true;
    return KITH_OK;
}

/* A model has read the columns once and for all, so it starts afresh. */
static void forget_models(kith_session *session)
{
    for (size_t i = 0; i < session->rows.runners.count; i++) {
        kith_runner *runner = session->rows.runners.items[i];
        runner->log_length = KITH_NONE; /* so that no part of its cover is kept */
        if (!runner->row.detector || !runner->row.detector->model)
            continue;
        if (runner->model)
            runner->row.detector->model->free(runner->model);
        free(runner->packed_model.chars);
        kith_snapshot_drop(runner->snapshot);
        runner->model = NULL;
        runner->packed_model = (kith_text){0};
        runner->snapshot = NULL;
        runner->cover_stamp = 0;
    }
}

static void put_network(kith_store *store, const kith_graph *graph)
{
    if (!store)
        return;
    kith_text bytes = {0};
    kith_put_graph(&bytes, graph);
    kith_store_put_blob(store, "network", &bytes);
    free(bytes.chars);
}

/* Commits the open transaction with the new links, and only then takes them into use. */
static kith_status commit_columns(kith_session *session, relinking *links, kith_error *error)
{
    if (links->made)
        put_network(session->store, &links->graph);
    const kith_status status = kith_store_commit(session->store, error);
    if (links->made) {
        const kith_graph *unused = status == KITH_OK ? session->graph : &links->graph;
        free(unused->offsets);
        free(unused->neighbours);
        free(unused->weights);
        free(unused->locality);
        if (status == KITH_OK)
            *session->graph = links->graph;
    }
    KITH_TRY(status);
    if (columns_differ(session))
        forget_models(session);
    session->choices.columns_hash = kith_columns_hash(session->graph);
    session->history.quiet_until = kith_ledger_length(&session->ledger);
    kith_session_forget_suggested_names(session);
    return KITH_OK;
}

void kith_put_columns(kith_store *store, const kith_column_choices *columns)
{
    kith_store_set(store, "columns:use", "%s", columns->use ? columns->use : "");
    kith_store_set(store, "columns:ignore", "%s", columns->ignore ? columns->ignore : "");
    kith_store_set(store, "columns:types", "%s", columns->types ? columns->types : "");
}

static kith_status save_columns(kith_session *session, const kith_column_choices *columns,
                                kith_error *error)
{
    relinking links;
    KITH_TRY(relink(session, &links, error));
    kith_store_begin(session->store);
    kith_put_columns(session->store, columns);
    return commit_columns(session, &links, error);
}

static kith_status choose_columns(kith_session *session, const char *const given[3], bool saves,
                                  kith_error *error)
{
    kith_choices *choices = &session->choices;
    char **const held[] = {&choices->use, &choices->ignore, &choices->column_types};
    const kith_column_choices before = {*held[0], *held[1], *held[2]};
    char *copies[3];
    for (size_t i = 0; i < 3; i++)
        copies[i] = kith_string_copy(given[i] ? given[i] : *held[i] ? *held[i] : "");
    const kith_column_choices after = {copies[0], copies[1], copies[2]};
    kith_status status = copies[0] && copies[1] && copies[2]
                             ? kith_columns_choose(session->graph, &after, error)
                             : kith_fail_memory(error);
    if (status == KITH_OK && saves) {
        status = save_columns(session, &after, error);
        if (status != KITH_OK)
            kith_columns_choose(session->graph, &before, NULL);
    }
    for (size_t i = 0; i < 3; i++) {
        free(status == KITH_OK ? *held[i] : copies[i]);
        *held[i] = status == KITH_OK ? copies[i] : *held[i];
    }
    return status;
}

kith_status kith_session_set_columns(kith_session *session, const char *use, const char *ignore,
                                     const char *types, kith_error *error)
{
    if (!use && !ignore && !types)
        return KITH_OK;
    kith_session_pause(session);
    const kith_status status =
        choose_columns(session, (const char *const[]){use, ignore, types}, true, error);
    kith_session_changed(session);
    return status;
}

kith_status kith_session_withhold_column(kith_session *session, uint32_t column, kith_error *error)
{
    if (!kith_column_is_evidence(session->graph, column))
        return KITH_OK;
    kith_session_pause(session);
    session->graph->attributes.items[column].holds_truth = true;
    relinking links;
    KITH_TRY(relink(session, &links, error));
    KITH_TRY(commit_columns(session, &links, error));
    kith_session_changed(session);
    return KITH_OK;
}

kith_status kith_session_load_columns(kith_session *session, const kith_store *store,
                                      kith_error *error)
{
    const char *const columns[] = {kith_store_value(store, "columns:use"),
                                   kith_store_value(store, "columns:ignore"),
                                   kith_store_value(store, "columns:types")};
    if (choose_columns(session, columns, false, NULL) == KITH_ERROR_MEMORY)
        return kith_fail_memory(error);
    session->choices.columns_hash = kith_columns_hash(session->graph);
    return KITH_OK;
}

kith_status kith_session_keep_truth(kith_session *session, kith_cover *truth, kith_error *error)
{
    kith_session_pause(session);
    relinking links;
    kith_status status = relink(session, &links, error);
    if (status == KITH_OK) {
        kith_store_begin(session->store);
        kith_put_truth(session->store, session, truth);
        status = commit_columns(session, &links, error);
    }
    kith_cover_free(status == KITH_OK ? session->data.truth : truth);
    if (status == KITH_OK) {
        session->data.truth = truth;
        session->data.truth_hash = kith_cover_hash(truth);
    }
    kith_session_changed(session);
    return status;
}

kith_status kith_session_set_truth(kith_session *session, const char *path, kith_reading *reading,
                                   kith_error *error)
{
    /* Reading it may mark a column, which the jobs read. */
    kith_session_pause(session);
    kith_cover *truth = NULL;
    const kith_status status =
        kith_read_truth(path, &session->data.read, session->graph, &truth, reading, error);
    if (status == KITH_OK)
        return kith_session_keep_truth(session, truth, error);
    kith_session_changed(session);
    return status;
}
