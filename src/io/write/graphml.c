#include "io/write/escape.h"
#include "io/write/fields.h"

static void write_key(FILE *stream, const char *id, const char *owner, const char *name,
                      const char *type)
{
    fprintf(stream, "  <key id=\"%s\" for=\"%s\" attr.name=\"", id, owner);
    kith_write_markup(stream, name);
    fprintf(stream, "\" attr.type=\"%s\"/>\n", type);
}

/* The ids are not the usual d0, d1...: Gephi takes the key d3 for the label, whatever its name. */
static void write_keys(FILE *stream, const kith_graph_fields *fields)
{
    if (fields->graph->label_attribute != KITH_NONE)
        write_key(stream, "label", "node", "label", "string");
    for (uint32_t field = 0; field < fields->list.count; field++) {
        char id[16];
        snprintf(id, sizeof id, "a%u", field);
        write_key(stream, id, "node", kith_strings_get(&fields->names, field),
                  fields->list.items[field].type);
    }
    if (fields->graph->weights)
        write_key(stream, "weight", "edge", "weight", "double");
    if (fields->graph->layers.count)
        write_key(stream, "layers", "edge", "layers", "string");
}

static void write_node(FILE *stream, const kith_graph_fields *fields, uint32_t node)
{
    fputs("    <node id=\"", stream);
    kith_write_markup(stream, kith_graph_id(fields->graph, node));
    fputs("\">", stream);
    if (fields->graph->label_attribute != KITH_NONE) {
        fputs("<data key=\"label\">", stream);
        kith_write_markup(stream, kith_graph_name(fields->graph, node));
        fputs("</data>", stream);
    }
    for (size_t field = 0; field < fields->list.count; field++)
        if (kith_fields_has(fields, field, node)) {
            fprintf(stream, "<data key=\"a%zu\">", field);
            kith_fields_write(stream, fields, field, node);
            fputs("</data>", stream);
        }
    fputs("</node>\n", stream);
}

static void write_edge(FILE *stream, const kith_graph *graph, uint32_t node, uint64_t place)
{
    fputs("    <edge", stream);
    kith_fields_write_ends(stream, graph, node, graph->neighbours[place]);
    putc('>', stream);
    if (graph->weights) {
        fputs("<data key=\"weight\">", stream);
        kith_write_number(stream, graph->weights[place]);
        fputs("</data>", stream);
    }
    if (graph->layers.count) {
        fputs("<data key=\"layers\">", stream);
        kith_fields_write_layers(stream, graph, node, graph->neighbours[place]);
        fputs("</data>", stream);
    }
    fputs("</edge>\n", stream);
}

void kith_write_graphml(FILE *stream, const kith_graph_fields *fields, const kith_task *task)
{
    const kith_graph *graph = fields->graph;
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
          "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n",
          stream);
    write_keys(stream, fields);
    fputs("  <graph id=\"G\" edgedefault=\"undirected\">\n", stream);
    for (uint32_t node = 0; kith_writing(task, "writing nodes", graph, node); node++)
        write_node(stream, fields, node);
    for (uint32_t node = 0; kith_writing(task, "writing links", graph, node); node++)
        for (uint64_t place = graph->offsets[node]; place < graph->offsets[node + 1]; place++)
            if (node < graph->neighbours[place])
                write_edge(stream, graph, node, place);
    fputs("  </graph>\n</graphml>\n", stream);
}
