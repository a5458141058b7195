#include <string.h>

#include "io/read/network/node_table.h"
#include "io/read/sniff/formats.h"

static void choose_label(kith_graph *graph)
{
    int best = KITH_UNRANKED;
    for (uint32_t i = 0; i < graph->attributes.count; i++) {
        const int rank = kith_name_rank(graph->attributes.items[i].name, kith_label_names);
        if (rank < best)
            best = rank, graph->label_attribute = i;
    }
}

static kith_status read_edges(kith_feed *input, kith_graph **graph)
{
    kith_draft draft;
    if (kith_draft_start(&draft, input) && kith_feed_open(input))
        kith_read_network(&draft);
    if (kith_draft_finish(&draft, graph))
        choose_label(*graph);
    return kith_feed_close(input);
}

static kith_status read_nodes(const char *path, const kith_read_options *options, kith_graph *graph,
                              kith_reading *reading, kith_error *error)
{
    kith_feed input = kith_feed_beside(path, options, reading, error);
    input.choice = (kith_part_choice){options ? options->nodes_sheet : NULL, "--nodes-sheet",
                                      "node vertex vertices attribute"};
    if (kith_feed_open(&input))
        kith_read_node_table(&input, graph);
    return kith_feed_close(&input);
}

static kith_status take_asked_label(const char *asked, kith_graph *graph, kith_error *error)
{
    graph->label_attribute = KITH_NONE;
    if (kith_name_in(asked, "none"))
        return KITH_OK;
    return kith_graph_find_attribute(graph, asked, &graph->label_attribute, error);
}

/* Nearly any few words can be read as edges, so under a session's name a network must be plain. */
static kith_status check_against_name(const kith_feed *input, kith_status status,
                                      kith_graph **graph)
{
    const char *path = input->report.path, *extension = strrchr(path, '.');
    if (!extension || strcmp(extension, ".kith") != 0 || input->options.format ||
        (status == KITH_OK ? (*graph)->edge_count >= (*graph)->node_count
                           : status != KITH_ERROR_INPUT))
        return status;
    if (status == KITH_OK)
        kith_graph_free(*graph);
    *graph = NULL;
    return kith_fail(
        input->report.error, KITH_ERROR_INPUT,
        "%s is not a kith session; if it is a network, rename it or give --input-format", path);
}

kith_status kith_read_graph(const char *path, const char *nodes_path,
                            const kith_read_options *options, const kith_task *task,
                            kith_graph **graph, kith_reading *reading, kith_error *error)
{
    kith_feed input = {
        .report = {.path = path, .is_network = true, .reading = reading, .error = error},
        .options = options ? *options : (kith_read_options){0},
        .task = task};
    input.choice =
        (kith_part_choice){input.options.sheet, "--sheet", "edge link connection relationship"};
    KITH_TRY(check_against_name(&input, read_edges(&input, graph), graph));
    kith_status status = KITH_OK;
    if (nodes_path)
        status = read_nodes(nodes_path, options, *graph, reading, error);
    else if (input.options.label_column)
        status = take_asked_label(input.options.label_column, *graph, error);
    for (uint32_t node = 0; reading && status == KITH_OK && node < (*graph)->node_count; node++)
        reading->isolated_nodes += kith_graph_degree(*graph, node) == 0;
    if (status != KITH_OK) {
        kith_graph_free(*graph);
        *graph = NULL;
    }
    return status;
}
