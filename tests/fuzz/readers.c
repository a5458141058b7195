#include <string.h>

#include "io/read.h"
#include "targets.h"

static const kith_read_options flag_sets[] = {
    {.format = "sif"},
    {.format = "adjlist", .comment = "none"},
    {.format = "matrix"},
    {.format = "multiplex", .min_weight = "0.5"},
    {.format = "mpx"},
    {.source = "2", .target = "1", .weight = "3", .decimal = ","},
    {.header = "yes", .skip = "1", .quote = "'"},
    {.header = "no", .separator = ";", .layer = "3"},
    {.encoding = "shift_jis", .weight = "none"},
    {.encoding = "utf-8", .min_weight = "2"},
    {.format = "table"},
    {.format = "table", .id_column = "2", .label_column = "1"},
    {.negative_weights = "absolute", .repeats = "sum"},
    {.negative_weights = "keep", .missing = "NA,0,-9"},
    {.id_column = "name", .missing = "none"},
    {.format = "dl"},
};

/* Either way the caller is told: by a result, or by a message that names the file. */
static bool accepted(kith_status status, const kith_error *error, const char *path)
{
    promise(status == KITH_OK || (error->status == status && strstr(error->message, path)));
    promise(status != KITH_ERROR_MEMORY);
    return status == KITH_OK;
}

static bool read_graph(const char *path, const char *nodes, const kith_read_options *options)
{
    kith_graph *graph = NULL;
    kith_reading reading = {0};
    kith_error error = {0};
    const bool read =
        accepted(kith_read_graph(path, nodes, options, NULL, &graph, &reading, &error), &error,
                 nodes ? nodes : path);
    promise(read == (graph != NULL));
    if (read) {
        promise(!reading.is_item_table || graph->edge_count == 0);
        const kith_status linked = kith_link_items(graph, &reading, NULL, &error);
        promise(linked == KITH_OK || linked == KITH_ERROR_INPUT);
        fuzz_check_graph(graph);
        promise(graph->node_count > 0 &&
                *kith_graph_id(graph, 0)); /* an empty id would sort first */
    }
    kith_graph_free(graph);
    kith_reading_release(&reading);
    return read;
}

bool fuzz_network(const uint8_t *data, size_t size)
{
    const size_t flags = size > 3 && data[0] == '@' && data[2] == '\n' ? 3 : 0;
    return read_graph(fuzz_file(0, data + flags, size - flags), NULL,
                      flags ? &flag_sets[(uint8_t)(data[1] - '0') % KITH_COUNT(flag_sets)] : NULL);
}

static bool read_cover(const char *path, const kith_graph *graph, const char *format)
{
    kith_cover *cover = NULL;
    kith_reading reading = {0};
    kith_error error = {0};
    const kith_read_options options = {.cover_format = format};
    const bool read = accepted((format ? kith_read_communities : kith_read_cover_as)(
                                   path, &options, graph, &cover, &reading, &error),
                               &error, path);
    if (read)
        fuzz_check_cover(cover, graph);
    kith_cover_free(cover);
    kith_reading_release(&reading);
    return read;
}

static bool read_constraints(const char *path, const kith_graph *graph, bool skip_unknown)
{
    kith_records records = {0};
    kith_reading reading = {0};
    kith_error error = {0};
    const bool read =
        accepted(kith_read_statements(path, NULL, graph, skip_unknown, &records, &reading, &error),
                 &error, path);
    promise(read || records.count == 0);
    for (size_t i = 0; i < records.count; i++) {
        const kith_record *record = &records.items[i];
        promise(record->a != record->b && record->a < graph->node_count &&
                (record->b < graph->node_count || record->b == KITH_NONE));
    }
    kith_records_release(&records);
    kith_reading_release(&reading);
    return read;
}

bool fuzz_beside(const uint8_t *data, size_t size)
{
    static const char network[] = "*Vertices 6\n1 a\n2 b\n3 \"c d\"\n4 \"#e\"\n5 1\n6 2\n"
                                  "*Edges :1\n1 2\n2 3\n*Edges :2\n3 4\n5 6\n";
    static const char *const formats[] = {"lines", "named", "memberships", "labels", "json",
                                          "gmt",   "gmx",   "columns",     "tree"};
    static const char *network_path;
    static kith_graph *graph;
    if (!graph) {
        network_path = fuzz_file(1, network, sizeof network - 1);
        promise(kith_read_graph(network_path, NULL, NULL, NULL, &graph, NULL, NULL) == KITH_OK);
    }
    const char *path = fuzz_file(0, data, size);
    read_cover(path, graph, formats[size % KITH_COUNT(formats)]);
    const bool as_nodes = read_graph(network_path, path, NULL),
               as_cover = read_cover(path, graph, NULL);
    return read_constraints(path, graph, size % 2) || as_nodes || as_cover;
}
