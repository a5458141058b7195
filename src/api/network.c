#include "api/network.h"

#include <math.h>
#include <string.h>

#include "api/options.h"
#include "graph/builder.h"
#include "session/caller.h"

const char *kith_version(void)
{
    return KITH_VERSION;
}

static kith_status keep_if_sound(kith_status status, kith_network **network)
{
    if (status != KITH_OK) {
        kith_network_free(*network);
        *network = NULL;
    }
    return status;
}

static kith_status read_into(kith_network *network, const char *path, const char *const *list,
                             kith_caller *caller, kith_error *error)
{
    kith_api_options options;
    KITH_TRY(kith_api_options_parse(list, &caller->options, &options, error));
    const kith_session_options *given = &options.session;
    const kith_task task = kith_caller_task(caller, given->threads);
    KITH_TRY(kith_read_graph(path, options.nodes, &given->read, &task, &network->graph,
                             &network->reading, error));
    KITH_TRY(kith_columns_choose(
        network->graph, &(kith_column_choices){given->use, given->ignore, given->column_types},
        error));
    return kith_link_items(network->graph, &network->reading, &task, error);
}

kith_status kith_network_read_with(const char *path, const char *const *options,
                                   kith_progress_callback *progress, void *context,
                                   kith_network **network, kith_error *error)
{
    if (!(*network = kith_alloc(1, sizeof **network)))
        return kith_fail_memory(error);
    kith_caller caller = {.progress = progress, .context = context};
    const kith_status status = read_into(*network, path, options, &caller, error);
    kith_strings_release(&caller.options);
    return keep_if_sound(status, network);
}

kith_status kith_network_read(const char *path, kith_network **network, kith_error *error)
{
    return kith_network_read_with(path, NULL, NULL, NULL, network, error);
}

static kith_status check_edges(const char *const *ends, const double *weights, size_t edge_count,
                               kith_error *error)
{
    for (size_t i = 0; i < edge_count; i++) {
        if (!ends[2 * i] || !*ends[2 * i] || !ends[2 * i + 1] || !*ends[2 * i + 1])
            return kith_fail(error, KITH_ERROR_USAGE, "edge %zu lacks an id", i);
        if (weights && !(weights[i] > 0 && isfinite(weights[i])))
            return kith_fail(error, KITH_ERROR_USAGE,
                             "edge %zu has the weight %g; weights are positive", i, weights[i]);
    }
    return KITH_OK;
}

static kith_handle declare(kith_builder *builder, const char *id)
{
    const kith_handle node = kith_builder_handle(builder, id, strlen(id));
    kith_builder_declare(builder, node);
    return node;
}

static kith_status check_table(const char *const *columns, size_t column_count,
                               const char *const *cells, size_t row_count, kith_error *error)
{
    for (size_t column = 1; column < column_count; column++)
        if (!columns[column] || !*columns[column])
            return kith_fail(error, KITH_ERROR_USAGE, "column %zu lacks a name", column);
    for (size_t row = 0; row < row_count; row++)
        if (!column_count || !cells[row * column_count] || !*cells[row * column_count])
            return kith_fail(error, KITH_ERROR_USAGE, "row %zu lacks an id", row);
    return KITH_OK;
}

kith_status kith_network_create_with_nodes(const char *const *ends, const double *weights,
                                           const char *const *layers, size_t edge_count,
                                           const char *const *columns, size_t column_count,
                                           const char *const *cells, size_t row_count,
                                           kith_network **network, kith_error *error)
{
    *network = NULL;
    KITH_TRY(check_edges(ends, weights, edge_count, error));
    KITH_TRY(check_table(columns, column_count, cells, row_count, error));
    kith_network *made = *network = kith_alloc(1, sizeof *made);
    if (!made)
        return kith_fail_memory(error);
    kith_builder builder = {0};
    for (size_t i = 0; i < edge_count; i++) {
        const kith_handle a = declare(&builder, ends[2 * i]);
        const kith_handle b = declare(&builder, ends[2 * i + 1]);
        const bool has_layer = layers && layers[i] && *layers[i];
        kith_builder_edge(&builder, a, b, weights ? weights[i] : 1,
                          has_layer ? kith_builder_layer(&builder, layers[i]) : KITH_NONE);
    }
    for (size_t row = 0; row < row_count; row++) {
        const char *const *values = cells + row * column_count;
        const kith_handle node = declare(&builder, values[0]);
        for (size_t column = 1; column < column_count; column++)
            kith_builder_attribute(&builder, node, columns[column],
                                   values[column] ? values[column] : "");
    }
    KITH_TRY(keep_if_sound(kith_builder_finish(&builder, &made->graph, NULL, error), network));
    kith_choose_label(made->graph);
    made->reading.is_item_table = !edge_count && row_count && column_count > 1;
    return keep_if_sound(kith_link_items(made->graph, &made->reading, NULL, error), network);
}

kith_status kith_network_create(const char *const *ends, const double *weights, size_t edge_count,
                                kith_network **network, kith_error *error)
{
    return kith_network_create_with_nodes(ends, weights, NULL, edge_count, NULL, 0, NULL, 0,
                                          network, error);
}

void kith_network_free(kith_network *network)
{
    if (!network)
        return;
    kith_graph_free(network->graph);
    kith_reading_release(&network->reading);
    free(network->links.items);
    kith_map_release(&network->by_pair);
    free(network);
}

const char *kith_network_id(const kith_network *network, size_t node)
{
    return node < network->graph->node_count ? kith_graph_id(network->graph, (uint32_t)node) : NULL;
}

const char *kith_network_warning(const kith_network *network, size_t index)
{
    const kith_strings *warnings = &network->reading.warnings;
    return index < kith_strings_count(warnings) ? kith_strings_get(warnings, (uint32_t)index)
                                                : NULL;
}

kith_status kith_network_constrain(kith_network *network, const char *a, const char *b,
                                   int relation, kith_error *error)
{
    if (relation < KITH_CANNOT_LINK || relation > KITH_MUST_LINK)
        return kith_fail(error, KITH_ERROR_USAGE, "a relation is 1, -1 or 0, not %d", relation);
    const kith_link link = {.a = kith_graph_find(network->graph, a),
                            .b = kith_graph_find(network->graph, b),
                            .relation = (kith_relation)relation};
    if (link.a == KITH_NONE || link.b == KITH_NONE)
        return kith_fail(error, KITH_ERROR_USAGE, "there is no node '%s'",
                         link.a == KITH_NONE ? a : b);
    if (link.a == link.b)
        return kith_fail(error, KITH_ERROR_USAGE, "a pair needs two nodes, not '%s' twice", a);
    const uint64_t key = kith_pair_key(link.a, link.b);
    uint32_t place = kith_map_get(&network->by_pair, key);
    if (place == KITH_NONE) {
        place = (uint32_t)network->links.count;
        if (!kith_vec_reserve(&network->links, (size_t)place + 1) ||
            !kith_map_put(&network->by_pair, key, place))
            return kith_fail_memory(error);
        network->links.count++;
    }
    network->links.items[place] = link;
    return KITH_OK;
}
