#include <string.h>

#include "base/ascii.h"
#include "cli/build_layer.h"
#include "cli/clashes.h"
#include "cli/console.h"
#include "cli/fields.h"
#include "io/write.h"
#include "io/write/rows.h"

/* The graph formats, with those that hold layers first and in the order of kith_rows_style. */
static const char *const formats[] = {"csv", "tsv", "edges", "graphml", "gexf"};
#define FORMATS "csv, tsv, edges, graphml, gexf"

typedef KITH_VEC(kith_build_layer) layers;

static kith_status add_layer(layers *all, const char *text, bool ready, kith_error *error)
{
    if (!kith_vec_push(all, (kith_build_layer){0}))
        return kith_fail_memory(error);
    kith_build_layer *added = &all->items[all->count - 1];
    KITH_TRY(kith_build_layer_parse(text, ready, added, error));
    for (const kith_build_layer *layer = all->items; layer < added; layer++)
        if (strcmp(layer->name, added->name) == 0)
            return kith_fail(error, KITH_ERROR_USAGE,
                             "two layers are called '%s'; name one, as in NAME=%s", added->name,
                             kith_strings_get(&added->paths, 0));
    return KITH_OK;
}

static kith_status set_on_layer(kith_build_layer *layer, kith_flag_id flag, const char *value,
                                kith_error *error)
{
    if (flag == KITH_FLAG_THRESHOLD) {
        if (kith_parse_double(value, &layer->threshold) && layer->threshold >= 0 &&
            (layer->threshold <= 1 || layer->ready))
            return KITH_OK;
        return kith_fail(error, KITH_ERROR_USAGE,
                         "--threshold takes a number from 0 to 1, not '%s'", value);
    }
    if (kith_same_word(value, "jaccard") || kith_same_word(value, "tanimoto"))
        layer->measure = KITH_MEASURE_JACCARD;
    else if (kith_same_word(value, "salton") || kith_same_word(value, "cosine"))
        layer->measure = KITH_MEASURE_SALTON;
    else
        return kith_fail(error, KITH_ERROR_USAGE,
                         "there is no measure '%s'; there are jaccard (or tanimoto) and salton (or "
                         "cosine)",
                         value);
    return KITH_OK;
}

static kith_status refuse_layer(const layers *all, const char *assignment, kith_error *error)
{
    kith_text names = {0};
    for (size_t i = 0; i < all->count; i++)
        kith_text_printf(&names, "%s%s", i ? ", " : "", all->items[i].name);
    kith_error_set(error, KITH_ERROR_USAGE, "'%s' names no layer; the layers are %s", assignment,
                   kith_text_get(&names));
    free(names.chars);
    return KITH_ERROR_USAGE;
}

/* Takes the flag's values for all layers, or with `named` those of the form NAME=VALUE. */
static kith_status apply(const kith_call *call, kith_flag_id flag, bool named, layers *all,
                         kith_error *error)
{
    const char *text = NULL;
    for (size_t at = 0; (text = kith_call_nth(call, flag, at)); at++) {
        const char *equals = strrchr(text, '=');
        const size_t length = equals ? (size_t)(equals - text) : 0;
        if (named != (equals != NULL))
            continue;
        bool found = false;
        for (size_t i = 0; i < all->count; i++) {
            const char *name = all->items[i].name;
            if (named && (strlen(name) != length || strncmp(name, text, length) != 0))
                continue;
            found = true;
            KITH_TRY(set_on_layer(&all->items[i], flag, equals ? equals + 1 : text, error));
        }
        if (!found)
            return refuse_layer(all, text, error);
    }
    return KITH_OK;
}

static kith_status plan_layers(const kith_call *call, layers *all, kith_error *error)
{
    const char *text = NULL;
    for (size_t i = 0; (text = kith_call_operand(call, i)); i++)
        KITH_TRY(add_layer(all, text, false, error));
    for (size_t i = 0; (text = kith_call_nth(call, KITH_FLAG_SIMILARITY, i)); i++)
        KITH_TRY(add_layer(all, text, true, error));
    const char *separator = kith_call_text(call, KITH_FLAG_LIST_SEPARATOR);
    if (separator && strlen(separator) != 1 && strcmp(separator, "none") != 0)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "--list-separator takes one ASCII character, or none, not '%s'",
                         separator);
    if (all->count == 0)
        return kith_fail(error, KITH_ERROR_USAGE, "build needs a table, or --similarity FILE");
    for (int named = 0; named < 2; named++) {
        KITH_TRY(apply(call, KITH_FLAG_MEASURE, named, all, error));
        KITH_TRY(apply(call, KITH_FLAG_THRESHOLD, named, all, error));
    }
    return KITH_OK;
}

static void write_row(kith_rows *rows, const char *a, const char *b, double weight,
                      const char *layer)
{
    kith_rows_text(rows, a);
    kith_rows_text(rows, b);
    kith_rows_number(rows, weight);
    kith_rows_text(rows, layer);
}

/* A network has one weight an edge, so the layers, each with its own, are written from here. */
static kith_status write_layers(const layers *all, const kith_graph *whole, const char *path,
                                kith_rows_style style, kith_error *error)
{
    static const char *const columns[] = {"source", "target", "weight", "layer"};
    kith_output output;
    KITH_TRY(kith_output_open(&output, path, error));
    kith_rows rows = kith_rows_start(output.stream, style, columns, KITH_COUNT(columns));
    for (size_t i = 0; i < all->count; i++) {
        const kith_graph *graph = all->items[i].graph;
        for (uint32_t node = 0; node < graph->node_count; node++)
            for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++)
                if (node < graph->neighbours[at])
                    write_row(&rows, kith_graph_id(graph, node),
                              kith_graph_id(graph, graph->neighbours[at]),
                              kith_graph_weight_at(graph, at), all->items[i].name);
    }
    for (uint32_t node = 0; node < whole->node_count; node++)
        if (kith_graph_degree(whole, node) == 0)
            write_row(&rows, kith_graph_id(whole, node), kith_graph_id(whole, node), 1,
                      all->items[0].name);
    return kith_output_close(&output, KITH_OK, error);
}

static kith_status make_whole(const kith_call *call, layers *all, kith_graph **whole,
                              kith_error *error)
{
    for (size_t i = 0; i < all->count; i++)
        KITH_TRY(kith_build_layer_make(call, &all->items[i], error));
    const kith_graph **graphs = kith_alloc(all->count, sizeof *graphs);
    if (!graphs)
        return kith_fail_memory(error);
    for (size_t i = 0; i < all->count; i++)
        graphs[i] = all->items[i].graph;
    const kith_status status = kith_average_layers(graphs, all->count, whole, error);
    free(graphs);
    if (status == KITH_OK && (*whole)->edge_count == 0)
        return kith_fail(error, KITH_ERROR_INPUT,
                         "no two items are similar enough to link; lower --threshold");
    return status;
}

static kith_status run(const kith_call *call, kith_error *error)
{
    const char *path = kith_call_text(call, KITH_FLAG_OUTPUT);
    const bool keep = kith_call_has(call, KITH_FLAG_KEEP_LAYERS);
    KITH_TRY(kith_check_json_is_alone(call, error));
    size_t format = 0;
    KITH_TRY(kith_choose_format(FORMATS, kith_call_text(call, KITH_FLAG_EXPORT_FORMAT), path,
                                &format, error));
    if (keep && format > KITH_ROWS_TSV)
        return kith_fail(error, KITH_ERROR_USAGE, "--keep-layers writes csv or tsv, not %s",
                         formats[format]);
    layers all = {0};
    kith_graph *whole = NULL;
    kith_status status = plan_layers(call, &all, error);
    if (status == KITH_OK)
        status = make_whole(call, &all, &whole, error);
    if (status == KITH_OK)
        status = keep ? write_layers(&all, whole, path, (kith_rows_style)format, error)
                      : kith_write_graph(path, formats[format], whole, NULL, error);
    if (status == KITH_OK && kith_call_has(call, KITH_FLAG_JSON)) {
        kith_cli_fields fields = {0};
        kith_fields_count(&fields, "nodes", whole->node_count);
        kith_fields_count(&fields, "edges", whole->edge_count);
        kith_fields_count(&fields, "layers", all.count);
        status = kith_fields_print(&fields, true, error);
    }
    for (size_t i = 0; i < all.count; i++)
        kith_build_layer_release(&all.items[i]);
    free(all.items);
    kith_graph_free(whole);
    return status;
}

const kith_command kith_cmd_build = {
    .name = "build",
    .usage = "[NAME=]TABLE[,TABLE...]... [-o FILE]",
    .summary = "Make a similarity network from tables such as drug-target",
    .details = "A TABLE has two columns: an item, and something that it has. A cell may list "
               "several, or be a "
               "fingerprint; an FPS file is a table too. FILE:COLUMN:COLUMN chooses the two "
               "columns. Items that have much "
               "the same are linked. Tables with commas between them form a chain, as in "
               "drug-target.csv,target-pathway.csv. Each argument makes a layer, and the layers' "
               "weights are averaged. --measure and --threshold apply to every layer, or with "
               "NAME= to one.\n\nThe formats are " FORMATS ".",
    .most_operands = SIZE_MAX,
    .flags = KITH_FLAGS(
        KITH_FLAG_OUTPUT, KITH_FLAG_EXPORT_FORMAT, KITH_FLAG_SIMILARITY, KITH_FLAG_MEASURE,
        KITH_FLAG_THRESHOLD, KITH_FLAG_PREDICT, KITH_FLAG_PREDICT_THRESHOLD, KITH_FLAG_KEEP_LAYERS,
        KITH_FLAG_LIST_SEPARATOR, KITH_FLAG_JSON, KITH_FLAG_THREADS, KITH_FLAG_ENCODING,
        KITH_FLAG_SEPARATOR, KITH_FLAG_HEADER, KITH_FLAG_SOURCE, KITH_FLAG_TARGET, KITH_FLAG_WEIGHT,
        KITH_FLAG_SHEET, KITH_FLAG_COMMENT, KITH_FLAG_QUOTE, KITH_FLAG_DECIMAL, KITH_FLAG_SKIP),
    .run = run,
};
