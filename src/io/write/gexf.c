#include <inttypes.h>

#include "io/write/escape.h"
#include "io/write/fields.h"
#include "io/write/palette.h"

/* Gephi draws a node about 10 units wide. */
static const double units_a_link = 60;

static void write_declarations(FILE *stream, const kith_graph_fields *fields)
{
    fputs("    <attributes class=\"node\" mode=\"static\">\n", stream);
    for (uint32_t field = 0; field < fields->list.count; field++) {
        fprintf(stream, "      <attribute id=\"d%" PRIu32 "\" title=\"", field);
        kith_write_markup(stream, kith_strings_get(&fields->names, field));
        fprintf(stream, "\" type=\"%s\"/>\n", fields->list.items[field].type);
    }
    fputs("    </attributes>\n", stream);
    if (fields->graph->layers.count)
        fputs("    <attributes class=\"edge\" mode=\"static\">\n"
              "      <attribute id=\"layers\" title=\"layers\" type=\"string\"/>\n"
              "    </attributes>\n",
              stream);
}

static void write_look(FILE *stream, const kith_graph_fields *fields, uint32_t node)
{
    const kith_described_cover *described = fields->described;
    if (described->cover) {
        const uint32_t home = kith_fields_community(fields, node);
        const uint32_t rgb =
            kith_community_rgb(home == KITH_NONE ? 0 : kith_described_number(described, home));
        fprintf(stream, "<viz:color r=\"%" PRIu32 "\" g=\"%" PRIu32 "\" b=\"%" PRIu32 "\"/>",
                rgb >> 16, rgb >> 8 & 255, rgb & 255);
    }
    if (described->positions)
        fprintf(stream, "<viz:position x=\"%.1f\" y=\"%.1f\" z=\"0\"/>",
                described->positions[node].x * units_a_link,
                described->positions[node].y * -units_a_link);
}

static void write_node(FILE *stream, const kith_graph_fields *fields, uint32_t node)
{
    fputs("      <node id=\"", stream);
    kith_write_markup(stream, kith_graph_id(fields->graph, node));
    fputs("\" label=\"", stream);
    kith_write_markup(stream, kith_graph_name(fields->graph, node));
    fputs("\"><attvalues>", stream);
    for (size_t field = 0; field < fields->list.count; field++)
        if (kith_fields_has(fields, field, node)) {
            fprintf(stream, "<attvalue for=\"d%zu\" value=\"", field);
            kith_fields_write(stream, fields, field, node);
            fputs("\"/>", stream);
        }
    fputs("</attvalues>", stream);
    write_look(stream, fields, node);
    fputs("</node>\n", stream);
}

static void write_edge(FILE *stream, const kith_graph *graph, uint32_t node, uint64_t place,
                       uint64_t id)
{
    fprintf(stream, "      <edge id=\"%" PRIu64 "\"", id);
    kith_fields_write_ends(stream, graph, node, graph->neighbours[place]);
    if (graph->weights) {
        fputs(" weight=\"", stream);
        kith_write_number(stream, graph->weights[place]);
        putc('"', stream);
    }
    if (graph->layers.count) {
        fputs("><attvalues><attvalue for=\"layers\" value=\"", stream);
        kith_fields_write_layers(stream, graph, node, graph->neighbours[place]);
        fputs("\"/></attvalues></edge>\n", stream);
    } else {
        fputs("/>\n", stream);
    }
}

/* Version 1.2draft, because networkx 2 reads no later one, and Gephi reads them all. */
void kith_write_gexf(FILE *stream, const kith_graph_fields *fields, const kith_task *task)
{
    const kith_graph *graph = fields->graph;
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
          "<gexf xmlns=\"http://www.gexf.net/1.2draft\" "
          "xmlns:viz=\"http://www.gexf.net/1.2draft/viz\" version=\"1.2\">\n"
          "  <meta><creator>kith</creator></meta>\n"
          "  <graph defaultedgetype=\"undirected\" mode=\"static\">\n",
          stream);
    write_declarations(stream, fields);
    fputs("    <nodes>\n", stream);
    for (uint32_t node = 0; kith_writing(task, "writing nodes", graph, node); node++)
        write_node(stream, fields, node);
    fputs("    </nodes>\n    <edges>\n", stream);
    uint64_t written = 0;
    for (uint32_t node = 0; kith_writing(task, "writing links", graph, node); node++)
        for (uint64_t place = graph->offsets[node]; place < graph->offsets[node + 1]; place++)
            if (node < graph->neighbours[place])
                write_edge(stream, graph, node, place, written++);
    fputs("    </edges>\n  </graph>\n</gexf>\n", stream);
}
