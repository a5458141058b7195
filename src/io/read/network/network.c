#include <string.h>

#include "io/read/network/node_table.h"
#include "io/read/network/readers.h"

void kith_choose_label(kith_graph *graph)
{
    int best = KITH_UNRANKED;
    for (uint32_t i = 0; i < graph->attributes.count; i++) {
        const int rank = kith_name_rank(graph->attributes.items[i].name, kith_label_names);
        if (rank < best)
            best = rank, graph->label_attribute = i;
    }
}

static bool check_trait(kith_draft *draft, const kith_trait *trait, const char *asked,
                        const char *flag)
{
    return !asked || kith_name_in(asked, "none") || trait->ever_found ||
           kith_refuse_as(draft->report, KITH_ERROR_USAGE,
                          "no edge has the attribute '%s' that %s names", asked, flag);
}

/* For formats in which --weight and --layer name an attribute of the edges. */
static bool check_traits(kith_draft *draft)
{
    const kith_read_options *options = &draft->input->options;
    draft->report->line = 0;
    return check_trait(draft, &draft->weight_trait, options->weight, "--weight") &&
           check_trait(draft, &draft->layer_trait, options->layer, "--layer");
}

static bool fill_draft(kith_draft *draft, kith_read_plan *plan)
{
    switch (plan->format) {
    case KITH_INPUT_MATRIX:
        return kith_read_matrix(draft, plan);
    case KITH_INPUT_ADJACENCY:
        return kith_read_adjacency_list(draft, plan);
    case KITH_INPUT_SIF:
        return kith_read_sif(draft, plan);
    case KITH_INPUT_GRAPHML:
        return kith_read_graphml(draft) && check_traits(draft);
    case KITH_INPUT_GEXF:
        return kith_read_gexf(draft) && check_traits(draft);
    case KITH_INPUT_XGMML:
        return kith_read_xgmml(draft) && check_traits(draft);
    case KITH_INPUT_NODE_LINK:
        return kith_read_node_link(draft, plan->json) && check_traits(draft);
    case KITH_INPUT_CX:
        return kith_read_cx(draft, plan->json) && check_traits(draft);
    case KITH_INPUT_DL:
        return kith_read_dl(draft);
    case KITH_INPUT_MTX:
        return kith_read_mtx(draft);
    case KITH_INPUT_GML:
        return kith_read_gml(draft) && check_traits(draft);
    case KITH_INPUT_PAJEK:
        return kith_read_pajek(draft);
    case KITH_INPUT_MPX:
        return kith_read_mpx(draft) && check_traits(draft);
    default:
        return kith_read_edge_list(draft, plan);
    }
}

static void read_links(kith_feed *input, kith_read_plan *plan, kith_graph **graph)
{
    kith_draft draft;
    if (kith_draft_start(&draft, input))
        fill_draft(&draft, plan);
    kith_read_plan_release(plan); /* before the network takes its memory */
    if (kith_draft_finish(&draft, graph))
        kith_choose_label(*graph);
}

static kith_status read_network(kith_feed *input, kith_graph **graph, bool *is_item_table)
{
    kith_read_plan plan = {0};
    *graph = NULL;
    if (kith_feed_open(input) && kith_make_plan(input, &plan)) {
        kith_explain_plan(&input->report, &plan);
        *is_item_table = plan.format == KITH_INPUT_ITEMS;
        if (*is_item_table)
            kith_read_items(&plan, graph);
        else
            read_links(input, &plan, graph);
    }
    kith_read_plan_release(&plan);
    if (!kith_sound(&input->report)) {
        kith_graph_free(*graph);
        *graph = NULL;
    }
    return kith_feed_close(input);
}

kith_status kith_read_nodes(const char *path, const kith_read_options *options, kith_graph *graph,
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
        (*graph ? (*graph)->edge_count >= (*graph)->node_count : status != KITH_ERROR_INPUT))
        return status;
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
        .task = task,
        .has_node_table = nodes_path != NULL};
    input.choice =
        (kith_part_choice){input.options.sheet, "--sheet", "edge link connection relationship"};
    if (nodes_path) /* then these are about the node table */
        input.options.id_column = input.options.label_column = NULL;
    bool is_item_table = false;
    kith_status status =
        check_against_name(&input, read_network(&input, graph, &is_item_table), graph);
    if (!*graph)
        return status;
    if (reading)
        reading->is_item_table = is_item_table;
    if (nodes_path)
        status = kith_read_nodes(nodes_path, options, *graph, reading, error);
    else if (input.options.label_column && !is_item_table)
        status = take_asked_label(input.options.label_column, *graph, error);
    for (uint32_t node = 0; reading && status == KITH_OK && node < (*graph)->node_count; node++)
        reading->isolated_nodes += kith_graph_degree(*graph, node) == 0;
    if (status != KITH_OK) {
        kith_graph_free(*graph);
        *graph = NULL;
    }
    return status;
}
