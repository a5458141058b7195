#include "io/write/fields.h"
#include "io/write/rows.h"

typedef struct edge_table {
    kith_rows rows;
    const kith_graph *graph;
    bool layered, typed;
} edge_table;

static void write_row(edge_table *table, uint32_t a, uint32_t b, double weight, const char *layer)
{
    kith_rows_text(&table->rows, kith_graph_id(table->graph, a));
    kith_rows_text(&table->rows, kith_graph_id(table->graph, b));
    if (table->graph->weights)
        kith_rows_number(&table->rows, weight);
    if (table->layered)
        kith_rows_text(&table->rows, layer);
    if (table->typed)
        kith_rows_text(&table->rows, "Undirected");
}

static void write_edge(edge_table *table, uint32_t a, uint32_t b, double weight)
{
    const kith_graph *graph = table->graph;
    bool written = false;
    for (size_t i = 0; table->layered && i < graph->layers.count; i++)
        if (kith_layer_links(&graph->layers.items[i], a, b)) {
            write_row(table, a, b, weight, graph->layers.items[i].name);
            written = true;
        }
    if (!written)
        write_row(table, a, b, weight, "");
}

/* Gephi takes the links of a table for directed unless a column `Type` says otherwise. */
static void write_edge_list(FILE *stream, const kith_graph *graph, size_t format, bool for_gephi,
                            const kith_task *task)
{
    const char *columns[5] = {"source", "target"};
    size_t count = 2;
    const kith_rows_style style = format == KITH_GRAPH_CSV   ? KITH_ROWS_CSV
                                  : format == KITH_GRAPH_TSV ? KITH_ROWS_TSV
                                                             : KITH_ROWS_PLAIN;
    edge_table table = {.graph = graph,
                        .layered = graph->layers.count && style != KITH_ROWS_PLAIN,
                        .typed = for_gephi && style != KITH_ROWS_PLAIN};
    if (graph->weights)
        columns[count++] = "weight";
    if (table.layered)
        columns[count++] = "layer";
    if (table.typed)
        columns[count++] = "Type";
    table.rows = kith_rows_start(stream, style, columns, count);
    for (uint32_t node = 0; kith_writing(task, "writing links", graph, node); node++) {
        /* A self-loop is the only way in which an edge list can name a node with no link. */
        if (kith_graph_degree(graph, node) == 0)
            write_row(&table, node, node, 1, table.layered ? graph->layers.items[0].name : "");
        for (uint64_t place = graph->offsets[node]; place < graph->offsets[node + 1]; place++)
            if (node < graph->neighbours[place])
                write_edge(&table, node, graph->neighbours[place],
                           kith_graph_weight_at(graph, place));
    }
}

static kith_status write_xml(FILE *stream, const kith_graph *graph,
                             const kith_described_cover *cover, size_t format,
                             const kith_task *task, kith_error *error)
{
    kith_graph_fields fields;
    const bool gathered = kith_fields_gather(&fields, graph, cover, format);
    if (gathered)
        (format == KITH_GRAPH_GEXF ? kith_write_gexf : kith_write_graphml)(stream, &fields, task);
    kith_fields_release(&fields);
    return gathered ? KITH_OK : kith_fail_memory(error);
}

kith_status kith_write_described_graph(const char *path, const char *format,
                                       const kith_graph *graph, const kith_described_cover *cover,
                                       const kith_task *task, kith_error *error)
{
    size_t place = 0;
    kith_output output;
    KITH_TRY(kith_choose_format(KITH_GRAPH_FORMATS, format, path, &place, error));
    KITH_TRY(kith_output_open(&output, path, error));
    kith_status status = KITH_OK;
    if (place == KITH_GRAPH_GRAPHML || place == KITH_GRAPH_GEXF)
        status = write_xml(output.stream, graph, cover, place, task, error);
    else
        write_edge_list(output.stream, graph, place, cover->cover, task);
    if (status == KITH_OK && kith_task_cancelled(task))
        status = kith_fail_cancelled(error);
    return kith_output_close(&output, status, error);
}

kith_status kith_write_graph(const char *path, const char *format, const kith_graph *graph,
                             const kith_cover *cover, kith_error *error)
{
    const kith_described_cover described = {.cover = cover};
    return kith_write_described_graph(path, format, graph, &described, NULL, error);
}
