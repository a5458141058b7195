#include "io/read/sniff/plan.h"

static const struct {
    const char *names; /* what --input-format takes: the name, then its synonyms */
    const char *title;
} formats[KITH_INPUT_UNKNOWN] = {
    [KITH_INPUT_EDGES] = {"edges edgelist csv tsv txt xlsx ncol multiplex", "edge list"},
    [KITH_INPUT_MATRIX] = {"matrix adjacencymatrix", "matrix"},
    [KITH_INPUT_ADJACENCY] = {"adjlist adjacencylist", "adjacency list"},
    [KITH_INPUT_SIF] = {"sif", "SIF"},
    [KITH_INPUT_ITEMS] = {"table items", "table of items"},
    [KITH_INPUT_GRAPHML] = {"graphml", "GraphML"},
    [KITH_INPUT_GEXF] = {"gexf", "GEXF"},
    [KITH_INPUT_XGMML] = {"xgmml", "XGMML"},
    [KITH_INPUT_NODE_LINK] = {"json nodelink cyjs", "node-link JSON"},
    [KITH_INPUT_CX] = {"cx cx2", "NDEx CX"},
    [KITH_INPUT_DL] = {"dl ucinet", "UCINET DL"},
    [KITH_INPUT_MTX] = {"mtx matrixmarket", "Matrix Market"},
    [KITH_INPUT_GML] = {"gml", "GML"},
    [KITH_INPUT_PAJEK] = {"pajek net paj", "Pajek"},
    [KITH_INPUT_MPX] = {"mpx multinet", "multinet (.mpx)"},
};

const char *kith_format_title(kith_input_format format)
{
    return formats[format].title;
}

static bool is_table(kith_input_format format)
{
    return format <= KITH_INPUT_ITEMS || format == KITH_INPUT_UNKNOWN;
}

static bool take_asked_format(kith_feed *input, kith_read_plan *plan)
{
    const char *asked = input->options.format;
    if (kith_name_in(asked, "multiplex") && !input->options.layer)
        input->options.layer = "1";
    for (plan->format = 0; plan->format < KITH_INPUT_UNKNOWN; plan->format++)
        if (kith_name_in(asked, formats[plan->format].names) &&
            (is_table(plan->format) || !input->source.is_workbook))
            return true;
    return kith_refuse_as(&input->report, KITH_ERROR_USAGE,
                          "cannot be read as '%s'; --input-format takes edges, multiplex, matrix, "
                          "adjlist, sif or table, and for text also gml, graphml, gexf, xgmml, "
                          "pajek, mtx, json, cx, dl or mpx",
                          asked);
}

static bool recognise_format(kith_feed *input, kith_read_plan *plan)
{
    const char *text = kith_feed_text(input);
    plan->format = kith_recognise_document(text, input->source.name);
    const char *foreign =
        plan->format == KITH_INPUT_UNKNOWN ? kith_foreign_kind(text, input->source.name) : NULL;
    return !foreign ||
           kith_refuse(&input->report,
                       "is %s, which kith does not read; give it the network as GraphML or CSV "
                       "(or, if this is an edge list, --input-format edges)",
                       foreign);
}

static bool check_options(kith_feed *input)
{
    const kith_read_options *options = &input->options;
    if (options->decimal && strcmp(options->decimal, ".") != 0 &&
        strcmp(options->decimal, ",") != 0)
        return kith_refuse_as(&input->report, KITH_ERROR_USAGE,
                              "--decimal takes a point or a comma, not '%s'", options->decimal);
    if (options->header && strcmp(options->header, "yes") != 0 &&
        strcmp(options->header, "no") != 0)
        return kith_refuse_as(&input->report, KITH_ERROR_USAGE,
                              "--header takes yes or no, not '%s'", options->header);
    return true;
}

/* CX is a list in which an object holds nothing but a list of nodes. */
static bool lists_aspects(const json_t *root)
{
    for (size_t i = 0; i < json_array_size(root); i++)
        if (json_object_size(json_array_get(root, i)) == 1 &&
            json_is_array(json_object_get(json_array_get(root, i), "nodes")))
            return true;
    return false;
}

/* A data frame with ids, or a list of objects of which none is an edge, or wraps one as
 * Cytoscape.js does. */
static bool lists_items(json_t *root)
{
    if (json_is_object(root))
        return kith_is_data_frame(root) &&
               kith_json_member(root, "id Id ID name Name columns schema") &&
               !kith_json_member(root, "nodes links edges elements graph " KITH_TARGET_KEYS);
    for (size_t i = 0; i < json_array_size(root); i++) {
        const json_t *row = json_array_get(root, i);
        if (json_object_size(row) < 2 || json_is_object(json_object_get(row, "data")) ||
            (kith_json_member(row, KITH_SOURCE_KEYS) && kith_json_member(row, KITH_TARGET_KEYS)))
            return false;
    }
    return json_array_size(root) > 1;
}

static bool plan_json(kith_feed *input, kith_read_plan *plan)
{
    plan->json = kith_json_whole(input);
    if (lists_aspects(plan->json))
        plan->format = KITH_INPUT_CX;
    if (!plan->json || plan->format == KITH_INPUT_CX || input->options.format ||
        !lists_items(plan->json))
        return plan->json != NULL;
    kith_table_start(&plan->table, input, (kith_dialect){.comments = ""});
    if (!kith_table_from_json(&plan->table, plan->json))
        return false;
    const kith_item_verdict items = kith_judge_items(&plan->table);
    if (items == KITH_LIKELY_ITEMS)
        kith_warn(&input->report, "read each object as an item and its attributes, with no links; "
                                  "--input-format table or edges settles it");
    if (items >= KITH_LIKELY_ITEMS)
        plan->format = KITH_INPUT_ITEMS;
    return plan->format != KITH_INPUT_ITEMS || kith_plan_items(plan);
}

bool kith_make_plan(kith_feed *input, kith_read_plan *plan)
{
    *plan = (kith_read_plan){.format = KITH_INPUT_UNKNOWN, .decimal = '.', .id_column = KITH_NONE};
    if (!check_options(input) ||
        !(input->options.format ? take_asked_format(input, plan) : recognise_format(input, plan)))
        return false;
    if (plan->format == KITH_INPUT_NODE_LINK || plan->format == KITH_INPUT_CX)
        return plan_json(input, plan);
    return !is_table(plan->format) || kith_plan_table(input, plan);
}

void kith_read_plan_release(kith_read_plan *plan)
{
    json_decref(plan->json);
    kith_table_release(&plan->table);
    plan->json = NULL;
}
